"""What a bag looks like on disk: its storage files, and what its metadata declares."""

import logging
import re
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from trust_observer.core.errors import InputError
from trust_observer.formats.text import natural_key
from trust_observer.formats.yaml_file import read_yaml

log = logging.getLogger(__name__)

_STORAGE = re.compile(r".*\.(mcap|db3)(\.zstd)?|.*\.bag(\.active)?")
_DATED_PART = re.compile(r"(\d+)_(.*)_\d{4}(?:_\d\d){2}-\d\d(?:_\d\d){2}\.(?:mcap|db3)(?:\.zstd)?")
"""From Lyrical on, a part is named for its number, its bag and its date."""


@dataclass
class Layout:
    files: list[Path]
    declared: Counter[str] = field(default_factory=Counter)
    """Messages by topic, according to `metadata.yaml`."""
    custom: dict[str, str] = field(default_factory=dict)
    distribution: str = ""
    """The release of ROS 2 that recorded it, where its metadata says."""

    @property
    def how_to_record_actions(self) -> str:
        """From Kilted on, rosbag2 picks an action's topics by the action, hidden or not."""
        if ".bag" in self.files[0].suffixes:
            return "to record an action, give 'rosbag record' its topic NAME/status"
        flags = "--all-actions (from Kilted on) or --include-hidden-topics (before)"
        if self.distribution not in ("", "rosbags"):  # That is a library. Releases go by alphabet.
            flags = "--all-actions" if self.distribution >= "kilted" else "--include-hidden-topics"
        return f"to record actions, give 'ros2 bag record' {flags}"


def is_bag(path: Path) -> bool:
    """A storage file, or a folder whose storage files are the parts of one recording."""
    if not path.is_dir():
        return bool(_STORAGE.fullmatch(path.name))
    files = _storage_files(path)
    if (path / "metadata.yaml").is_file() and files:
        return True
    dated = [found for file in files if (found := _DATED_PART.fullmatch(file.name))]
    if len(dated) == len(files) > 1:
        return len({own[2] for own in dated}) == 1 and len({own[1] for own in dated}) == len(files)
    # rosbag2 numbers its parts from 0. Other storage files side by side are separate bags.
    stems = {re.sub(r"_\d+\.(mcap|db3)(\.zstd)?$", "", file.name) for file in files}
    others = any(item.suffix in (".csv", ".tsv") or item.is_dir() for item in path.iterdir())
    starts = any(re.search(r"_0\.(mcap|db3)", file.name) for file in files)
    return len(stems) == 1 and (not others if len(files) == 1 else starts)


def bag_at(path: Path) -> Path:
    """The bag that a user means by this path, which may be that of its metadata."""
    bag = path.parent if path.name == "metadata.yaml" else path
    if not (bag.exists() and is_bag(bag)):
        raise InputError(f"{bag} is not a bag")
    return bag


def read_layout(path: Path) -> Layout:
    """The storage files are what counts. Metadata only says what ought to be in them."""
    if not path.is_dir():
        return Layout([path])
    layout = Layout(_storage_files(path))
    metadata = path / "metadata.yaml"
    if not metadata.exists():
        if not layout.files[0].name.endswith(".bag"):
            log.warning("%s has no metadata.yaml, so it is unknown whether parts are missing", path)
        return layout
    try:
        info = read_yaml(metadata)["rosbag2_bagfile_information"]
        for entry in info["topics_with_message_count"]:
            layout.declared[entry["topic_metadata"]["name"]] += int(entry["message_count"])
        layout.custom = {key: str(value) for key, value in (info.get("custom_data") or {}).items()}
        layout.distribution = str(info.get("ros_distro") or "")
        # Old versions list paths with the folder's former name in front.
        listed = [Path(name).name.removesuffix(".zstd") for name in info["relative_file_paths"]]
    except (AttributeError, KeyError, TypeError, ValueError) as error:
        cause = error if isinstance(error, InputError) else f"{metadata} is damaged"
        log.warning("%s; reading the storage files without it", cause)
        return layout
    present = {file.name.removesuffix(".zstd") for file in layout.files}
    if missing := [name for name in listed if name not in present]:
        log.warning("%s lacks %s, which its metadata lists", path, ", ".join(missing))
    return layout


def _storage_files(folder: Path) -> list[Path]:
    files = {f for f in folder.iterdir() if _STORAGE.fullmatch(f.name) and f.name[0] != "."}
    # Where a part is there both plain and compressed, the plain one is sure to be whole.
    single = [f for f in files if not (f.suffix == ".zstd" and f.with_suffix("") in files)]
    return sorted(single, key=lambda file: natural_key(file.name))
