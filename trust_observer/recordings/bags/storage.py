"""Opens one storage file of a bag, whatever its format."""

from collections.abc import Collection, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Protocol

from trust_observer.core.errors import InputError
from trust_observer.recordings.bags import sqlite_file
from trust_observer.recordings.bags.damage import READ_ERRORS, sound_extent, zstd
from trust_observer.recordings.bags.layout import read_layout
from trust_observer.recordings.bags.topic import Messages, Topic

__all__ = ["READ_ERRORS", "ZSTD_MAGIC", "Storage", "Topic", "open_storage", "topic_names", "zstd"]

ZSTD_MAGIC = b"\x28\xb5\x2f\xfd"


class Storage(Protocol):
    """What each format of bag must offer."""

    topics: list[Topic]

    def messages(self, ids: Collection[int]) -> Messages:
        """These topics' messages, in the order in which they were recorded."""

    def end_time(self) -> int | None:
        """The receive time of the last message on any topic, in ns, if the file says."""

    def close(self) -> None: ...


@contextmanager
def open_storage(path: Path) -> Iterator[Storage]:
    """Open a file by its content. One that was cut short is recovered, with a warning."""
    with TemporaryDirectory(prefix="trust_observer_") as scratch, ExitStack() as files:
        try:
            storage = _open(path, Path(scratch), files)
        except InputError:
            raise
        except READ_ERRORS as error:
            cause = getattr(error, "strerror", None) or error
            raise InputError(f"{path}: nothing in this file can be read ({cause})") from None
        with closing(storage):
            yield storage


def topic_names(bag: Path) -> set[str]:
    """The topics that have messages, as far as that is known without reading them."""
    layout = read_layout(bag)
    names = {name for name, count in layout.declared.items() if count}
    for file in () if names else layout.files:
        with suppress(InputError), open_storage(file) as storage:
            names |= {topic.name for topic in storage.topics if topic.count != 0}
    return {"/" + name.strip("/") for name in names}


def _open(shown: Path, scratch: Path, files: ExitStack) -> Storage:
    path, head = shown, _head(shown)
    if head.startswith(ZSTD_MAGIC):
        path = _inflate(shown, scratch / "inflated")
        head = _head(path)
    if head.startswith(sqlite_file.MAGIC):
        return sqlite_file.SqliteFile(path, shown, scratch)
    # These two are imported here because they are slow to load, and a bag needs at most one.
    if head.startswith(b"\x89MCAP0\r\n"):
        from trust_observer.recordings.bags.mcap_file import McapFile

        return McapFile(files.enter_context(path.open("rb")), shown)
    if head.startswith(b"#ROSBAG V2.0"):
        from trust_observer.recordings.bags.ros1_file import Ros1File

        return Ros1File(path, shown, scratch)
    fault = "not an MCAP, sqlite3 or ROS 1 bag" if any(head) else "empty file"
    raise InputError(f"{shown}: {fault}")


def _head(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(100)


def _inflate(path: Path, target: Path) -> Path:
    """What a cut file still gives is itself a cut file, which is recovered and reported in turn."""
    with path.open("rb") as file, target.open("wb") as out, suppress(zstd.ZstdError):
        end, edge = sound_extent(file)
        # A whole file may end in a zero or two. Those of a power loss would inflate to nonsense.
        left, frame = edge if edge - end <= 4 else end, zstd.ZstdDecompressor()
        while True:
            data = b""
            if frame.eof:
                data, frame = frame.unused_data, zstd.ZstdDecompressor()
            if frame.needs_input and not data:
                data = file.read(min(left, 1 << 16))
                left -= len(data)
                if not data:
                    break
            out.write(frame.decompress(data, 1 << 17))
    return target
