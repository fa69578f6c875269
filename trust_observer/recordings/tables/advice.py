"""What to tell a user when a column that we lack seems to be there under another name."""

import re
from collections.abc import Iterator

from trust_observer.recordings.tables.exports import FOXGLOVE, PLAIN
from trust_observer.recordings.tables.header import COLUMNS, EVERYDAY, NAMES, Header


def advice(header: Header, has_rivals: bool) -> Iterator[tuple[str, str]]:
    """Our column, and the advice. `has_rivals` if some time has two values of one signal."""
    taken = {pick.at for pick in header.picks.values()}
    unused = [
        cell
        for at, cell in enumerate(header.cells)
        if cell and at not in taken and cell.lower() not in header.export.own
    ]
    listing = ", ".join(unused)[:300]
    for column in COLUMNS if unused else ():
        if column in header.picks or column in EVERYDAY:
            continue
        alike = [cell for cell in unused if re.search(f"(?<![a-z]){column}", _spaced(cell))]
        if alike and header.export is PLAIN:
            flag = f"--column '{column}={alike[0]}'"
            yield column, f"column '{alike[0]}' is not read; to read it, pass {flag}"
        elif column == "trust" and header.export is FOXGLOVE:
            yield column, "there are no reports; choose their series with --reports TOPIC:FIELD"
        elif column == "trust":
            yield column, f"there are no reports; if one of {listing} is, pass --column trust=NAME"
        elif column in NAMES and has_rivals:
            rivals = "some times have two values of one signal"
            flag = f"--column {column}=NAME"
            yield column, f"{rivals}; if one of {listing} tells them apart, pass {flag}"


def _spaced(cell: str) -> str:
    """So that `myTrust` has the word trust, but `transmission` has no mission."""
    return re.sub("(?<=[a-z])(?=[A-Z])", " ", cell).lower()
