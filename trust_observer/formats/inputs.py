"""Finds the tables and bags that a user names, and reads them all as missions."""

import logging
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from trust_observer.core.errors import InputError
from trust_observer.core.mission import Mission
from trust_observer.formats.bags.layout import is_bag
from trust_observer.formats.options import ReadOptions
from trust_observer.formats.tables.header import NotAMissionTable
from trust_observer.formats.tables.reader import read_table
from trust_observer.formats.text import natural_key

log = logging.getLogger(__name__)

_PRACTICE = re.compile(r"practice(_\d+)?(\.incomplete)?\.csv")


class Source(NamedTuple):
    path: Path
    named: bool
    """Whether the user named it, rather than a folder around it."""
    person: str
    """The folder that says whose mission it is, if one does."""


def find_sources(inputs: Sequence[Path]) -> list[Source]:
    sources: dict[Path, Source] = {}
    inputs = [path.parent if path.name == "metadata.yaml" else path for path in inputs]
    apart = len({path.absolute().parent for path in inputs}) > 1
    for path in inputs:
        if not path.exists():
            raise InputError(f"{path}: no such file or folder")
        if path.is_dir() and not is_bag(path):
            own = path.resolve().name if len(inputs) > 1 else ""
            found = [
                Source(item, False, own if item.parent == path else item.relative_to(path).parts[0])
                for item in _walk(path)
            ]
            if not found:
                raise InputError(f"{path}: no mission table (.csv, .tsv) or bag in this folder")
        else:
            found = [Source(path, True, path.resolve().parent.name if apart else "")]
        for source in found:
            sources.setdefault(source.path.resolve(), source)
    return list(sources.values())


def source_files(sources: Sequence[Source]) -> list[Path]:
    """Every file that holds input, so that none is written over."""
    files = []
    for path, named, _ in sources:
        if path.is_dir():
            files += [f for f in path.iterdir() if f.name == "metadata.yaml" or is_bag(f)]
        elif named or not _holds_estimates(path):
            files.append(path)
    return files


def read_missions(sources: Sequence[Source], options: ReadOptions) -> list[Mission]:
    missions: list[Mission] = []
    for path, named, person in sources:
        owner = person or (path.resolve().stem if len(sources) > 1 else "1")
        if is_bag(path):
            # Imported here because rosbags is slow to load, and tables do not need it.
            from trust_observer.formats.bags.reader import read_bag

            missions += read_bag(path, options, owner, known=bool(person))
            continue
        if options.topics and named:
            raise InputError(
                f"{path} is a table, which has no topics; use --column to name columns"
            )
        try:
            missions += read_table(path, options, owner)
        except NotAMissionTable as error:
            if named:
                raise
            if not _holds_estimates(path):
                log.warning("passed over %s", error)
    if not missions:
        raise InputError("none of the files is a mission table or a bag")
    return _with_distinct_names(missions)


def _walk(folder: Path) -> Iterator[Path]:
    for item in sorted(folder.iterdir(), key=lambda item: natural_key(item.name)):
        if item.name.startswith((".", "~$")) or _PRACTICE.fullmatch(item.name):
            continue
        if is_bag(item) or (item.is_file() and item.suffix.lower() in (".csv", ".tsv")):
            yield item
        elif item.is_dir() and not (
            item.is_symlink() and folder.resolve().is_relative_to(item.resolve())
        ):
            yield from _walk(item)


def _holds_estimates(path: Path) -> bool:
    with path.open("rb") as file:
        return b"trust,stddev,lower,upper,mode" in file.readline(200)


def _with_distinct_names(missions: list[Mission]) -> list[Mission]:
    """Two files never share a mission: where their names collide, add the file's."""
    counts = Counter((mission.supervisor, mission.name) for mission in missions)
    return [
        replace(m, name=f"{m.name} ({m.source})") if counts[m.supervisor, m.name] > 1 else m
        for m in missions
    ]
