"""Whether the recordings side by side in a folder are one person's, or each of someone else."""

import re
from collections.abc import Collection
from pathlib import Path

PER_FOLDER, PER_FILE = CHOICES = "folder", "file"

_PERSON = re.compile(
    r"(p{1,2}|s|u|id|op|sub|subj|subject|participant|person|user|operator|supervisor)[-_ ]?\d+"
)
_MOST_NUMBERED = 5
"""More files than this with bare numbers for names are likely to be a study's participants."""
_COLLECTION = re.compile(
    r"(run|mission|session|trial|log|bag|rosbag|recording|result|table|file|export|input|csv"
    r"|participant|subject|supervisor|operator|user|download|document)s"
    r"|data(set)?|csv|study|cohort|people|experiment|all|desktop|tmp"
)
_OCCASION = re.compile(
    r"(mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?|morning|afternoon|evening|night"
    r"|run|mission|session|trial|day|week|shift|block|round|part|task|flight|take|visit|first"
    r"|second|third|before|after|log|bag|rosbag|recording|robot|ratings?|reports?|incomplete"
)


def is_one_person(folder: Path, entries: Collection[Path]) -> bool | None:
    """Yes for `ann/monday.csv` and `p01/hall.csv`; no for `runs/1.csv` and `pilot/p01.csv`.

    `entries` are the recordings in the folder, or the folders that hold them. None means that
    the names do not tell, as in `pilot/ann.csv`.
    """
    name = folder.name.lower()
    words = (word for entry in entries for word in re.split(r"[-_ .](?=\D)", entry.name.lower()))
    if len({word for word in words if _PERSON.fullmatch(word)}) > 1:
        return False
    if _PERSON.fullmatch(name):
        return True
    if not name or any(map(_COLLECTION.fullmatch, _words(name))):
        return False
    if sum(entry.stem.isdigit() and len(entry.stem) < 6 for entry in entries) > _MOST_NUMBERED:
        return None
    return all(_is_occasion(entry, _words(name)) for entry in entries) or None


def _is_occasion(entry: Path, folder_words: list[str]) -> bool:
    name = entry.name.lower().partition(".")[0]
    words = [word for word in _words(name) if word not in folder_words and len(word) > 1]
    if not words and entry.is_dir():  # Numbered folders are usually people, unless they are dates.
        return bool(re.search(r"\d{4}\D?\d\d\D?\d\d", name))
    return all(map(_OCCASION.fullmatch, words))


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W\d_]+", name)
