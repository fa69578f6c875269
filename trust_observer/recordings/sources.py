"""Finds the tables and bags that a user names, and whose they are."""

import logging
import os
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from trust_observer.core.errors import InputError
from trust_observer.formats.text import natural_key
from trust_observer.recordings.bags.layout import is_bag
from trust_observer.recordings.people import PER_FOLDER, is_one_person
from trust_observer.recordings.studies import is_left_out
from trust_observer.recordings.tables.memory import sheet_of
from trust_observer.recordings.tables.sheet import Sheet

log = logging.getLogger(__name__)

CSV_SUFFIXES = (".csv", ".tsv")
TABLE_SUFFIXES = (*CSV_SUFFIXES, ".xlsx", ".xlsm", ".json", ".jsonl", ".ndjson")

_NO_DATA = re.compile(
    r"(?i)readme.*|licen[cs]e.*|thumbs\.db|.*\.(md|rst|pdf|docx?|pptx?|tex|html|ya?ml|toml|ini|rviz"
    r"|png|jpe?g|gif|svg|pgm|mp4|mov|mkv|avi|webm|wav|mp3|py|pyc|ipynb|r|rmd|m|sh|msg|action)"
)
"""Documents, settings, pictures and programs, which nobody expects to be read as recordings."""
_OUR_OUTPUT = re.compile(
    rb'trust,stddev,lower,upper,mode|event,source,value,note,trust_before|^\{\s*"format": \d'
)
"""The start of our estimates, events, state files and studies' notes."""
_MOST_LISTED = 8


class Recording(NamedTuple):
    """A table or a bag that is to be read."""

    path: Path
    named: bool
    """Whether the user named it, rather than a folder around it."""
    person: str
    """The folder that says whose mission it is, if one does."""
    guessed: bool = False
    """Whether that, or its absence, is a guess from the files' names. A bag's own word wins."""
    person_per: str | None = None
    sheet: Sheet | None = None
    """A table that was given in memory. Its `path` is then only a name."""

    @property
    def is_bag(self) -> bool:
        return self.sheet is None and is_bag(self.path)

    @property
    def is_incidental(self) -> bool:
        """Whether it is a workbook or JSON file in a folder, which often is not a recording."""
        return not (self.named or self.is_bag or self.path.suffix.lower() in CSV_SUFFIXES)


def find_sources(inputs: Sequence[Any], person_per: str | None = None) -> list[Recording]:
    """Each input is a path, or a table in memory such as a dict of columns or a DataFrame.

    `person_per` settles whether the recordings in a lone folder are one person's.
    """
    paths = [Path(item) for item in inputs if isinstance(item, (str, os.PathLike))]
    sources = _find_files(paths, person_per) if paths else []
    for number, item in enumerate(inputs, 1):
        if not isinstance(item, (str, os.PathLike)):
            name = f"table {number}" if len(inputs) > 1 else "table"
            sources.append(Recording(Path(name), True, "", sheet=sheet_of(item, name)))
    return [source._replace(person_per=person_per) for source in sources]


def source_files(sources: Sequence[Recording]) -> list[Path]:
    """Every file that holds input, so that none is written over."""
    files = []
    for path, named in ((source.path, source.named) for source in sources if not source.sheet):
        if path.is_dir():
            files += [f for f in path.iterdir() if f.name == "metadata.yaml" or is_bag(f)]
        elif named or not _is_our_output(path):
            files.append(path)
    return files


def _find_files(inputs: list[Path], person_per: str | None) -> list[Recording]:
    sources: dict[Path, Recording] = {}
    inputs = [path.parent if path.name == "metadata.yaml" else path for path in inputs]
    apart = len({path.absolute().parent for path in inputs}) > 1
    folders, others = [], list[Path]()
    for path in inputs:
        if not path.exists():
            raise InputError(f"{path}: no such file or folder")
        if path.is_dir() and not is_bag(path):
            folders.append(path)
            found = _in_folder(path, path.resolve().name if len(inputs) > 1 else "", others)
        else:
            found = [Recording(path, True, path.resolve().parent.name if apart else "")]
        for source in found:
            sources.setdefault(source.path.resolve(), source)
    found = list(sources.values())
    _mention_passed_over([path for path in others if path.resolve() not in sources])
    _mention_tables_in_bags(found)
    if apart or (folders and len(inputs) > 1):
        if person_per:
            log.warning(
                "--person-per is not used for files that name no supervisor, as each input's "
                "folder says whose it is"
            )
        return found
    if len(found) == 1:
        return found
    return _in_one_folder(found, folders[0] if folders else inputs[0].parent, person_per)


def _in_folder(folder: Path, person: str, others: list[Path]) -> list[Recording]:
    """The folder's recordings. Its other files are added to `others`."""
    found = []
    for item in _walk(folder):
        is_table = item.is_file() and item.suffix.lower() in TABLE_SUFFIXES
        if is_bag(item) or (is_table and not is_left_out(item)):
            own = person if item.parent == folder else item.relative_to(folder).parts[0]
            found.append(Recording(item, False, own))
        else:
            others.append(item)
    if not (found := [source for source in found if not _is_our_output(source.path)]):
        having = f", only {_listing(others)}" if others else ""
        raise InputError(
            f"{folder}: no mission table (.csv, .tsv, .xlsx, .json) or bag in this folder{having}"
        )
    return found


def _in_one_folder(
    sources: list[Recording], folder: Path, person_per: str | None
) -> list[Recording]:
    if person_per is None:
        telling = [source for source in sources if not source.is_incidental] or sources
        one = is_one_person(folder.resolve(), [folder / (s.person or s.path.name) for s in telling])
    else:
        one = person_per == PER_FOLDER
    name, guessed = folder.resolve().name, person_per is None
    if one:
        return [source._replace(person=name, guessed=guessed) for source in sources]
    return [source._replace(guessed=one is None and not source.person) for source in sources]


def _walk(folder: Path) -> Iterator[Path]:
    """The files and bags below the folder, but for hidden ones and the locks of open workbooks."""
    for item in sorted(folder.iterdir(), key=lambda item: natural_key(item.name)):
        if item.name.startswith((".", "~$")):
            continue
        if not item.is_dir() or is_bag(item):
            yield item
        elif not (item.is_symlink() and folder.resolve().is_relative_to(item.resolve())):
            yield from _walk(item)


def _mention_passed_over(files: list[Path]) -> None:
    files = [file for file in files if not file.name.endswith((".db3-wal", ".db3-shm"))]
    expected = {f for f in files if _NO_DATA.fullmatch(f.name) or is_left_out(f)}
    if unexpected := [file for file in files if file not in expected]:
        log.warning(
            "passed over %s; a folder gives its bags and its %s files, so name any other table "
            "itself, or save it as CSV",
            *(_listing(unexpected), ", ".join(TABLE_SUFFIXES)),
        )
    if repeated := [file for file in files if file in expected and file.match("mission_*.csv")]:
        log.info("passed over %s, which were cut short and flown again", _listing(repeated))
    if rest := [file for file in files if file in expected and file not in repeated]:
        log.info("passed over %s", _listing(rest))


def _mention_tables_in_bags(sources: Sequence[Recording]) -> None:
    read = {source.path.resolve() for source in sources}
    for bag in (source.path for source in sources if source.path.is_dir()):
        for path in sorted(bag.glob("[!.~]*")):
            is_table = path.suffix.lower() in (*TABLE_SUFFIXES, ".xls", ".ods")
            if is_table and path.resolve() not in read and not _is_our_output(path):
                log.warning("%s is inside a bag, so it is read only if you name it too", path)


def _listing(files: Sequence[Path]) -> str:
    more = len(files) - _MOST_LISTED
    return ", ".join(map(str, files[:_MOST_LISTED])) + f" and {more} more" * (more > 0)


def _is_our_output(path: Path) -> bool:
    if not (path.is_file() and os.access(path, os.R_OK)):
        return False
    with path.open("rb") as file:
        return bool(_OUR_OUTPUT.search(file.read(200)))
