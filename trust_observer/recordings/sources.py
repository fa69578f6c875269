"""Finds the tables and bags that a user names, and whose they are."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from trust_observer.core.errors import InputError
from trust_observer.formats.text import natural_key
from trust_observer.recordings.bags.layout import is_bag
from trust_observer.recordings.people import PER_FOLDER, is_one_person

_PRACTICE = re.compile(r"practice(_\d+)?(\.incomplete)?\.csv")


class Source(NamedTuple):
    path: Path
    named: bool
    """Whether the user named it, rather than a folder around it."""
    person: str
    """The folder that says whose mission it is, if one does."""
    guessed: bool = False
    """Whether that, or its absence, is a guess from the files' names. A bag's own word wins."""


def find_sources(inputs: Sequence[Path], person_per: str | None = None) -> list[Source]:
    """`person_per` settles whether the recordings in a lone folder are one person's."""
    sources: dict[Path, Source] = {}
    inputs = [path.parent if path.name == "metadata.yaml" else path for path in inputs]
    apart = len({path.absolute().parent for path in inputs}) > 1
    folders = []
    for path in inputs:
        if not path.exists():
            raise InputError(f"{path}: no such file or folder")
        if path.is_dir() and not is_bag(path):
            folders.append(path)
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
    found = list(sources.values())
    if apart or len(found) == 1 or (folders and len(inputs) > 1):
        return found
    return _in_one_folder(found, folders[0] if folders else inputs[0].parent, person_per)


def _in_one_folder(sources: list[Source], folder: Path, person_per: str | None) -> list[Source]:
    if person_per is None:
        own = (source for source in sources if not holds_estimates(source.path))
        one = is_one_person(folder.resolve(), [folder / (s.person or s.path.name) for s in own])
    else:
        one = person_per == PER_FOLDER
    name, guessed = folder.resolve().name, person_per is None
    if one:
        return [source._replace(person=name, guessed=guessed) for source in sources]
    return [source._replace(guessed=one is None and not source.person) for source in sources]


def source_files(sources: Sequence[Source]) -> list[Path]:
    """Every file that holds input, so that none is written over."""
    files = []
    for path, named, *_ in sources:
        if path.is_dir():
            files += [f for f in path.iterdir() if f.name == "metadata.yaml" or is_bag(f)]
        elif named or not holds_estimates(path):
            files.append(path)
    return files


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


def holds_estimates(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return b"trust,stddev,lower,upper,mode" in file.readline(200)
