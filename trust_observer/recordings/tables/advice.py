"""What to tell a user when a column that we lack seems to be there under another name."""

import re
from collections.abc import Iterator

from trust_observer.recordings.tables.exports import FOXGLOVE, PLAIN
from trust_observer.recordings.tables.header import Header
from trust_observer.recordings.tables.picks import EVERYDAY, NAMES, NO_COLUMN, READABLE, Names

_ALIKE = {
    "supervisor": r"(?<![a-z])supervisor|^(person|user|operator|worker|player|pilot|rater|human)$"
    r"|participant.*(?<![a-z])id$",
    "status": r"^(?!participant).*(?<![a-z])status",
    "robot": r"^(drone|uav|ugv|agv|amr|vehicle|agent|namespace)([ _](id|name))?$",
}
"""Patterns of headers. For our other columns it is their own name, at the start of a word."""


def column_advice(header: Header, names: Names) -> Iterator[str]:
    """How to read each of our columns that the table seems to have under another name."""
    tasks = [pick.at for pick in header.items.get("task", ())]
    unread = [cell for at, cell in header.unread.items() if at not in tasks]
    for ours in READABLE if unread else ():
        if ours in header.items or ours in (*EVERYDAY, "task") or NO_COLUMN in names.get(ours, ()):
            continue
        pattern = _ALIKE.get(ours, f"(?<![a-z]){ours}")
        alike = [cell for cell in unread if re.search(pattern, _spaced(cell))]
        if alike and header.export is PLAIN:
            cure = "to average a scale's items, repeat the flag"
            several = f"; {cure}" if ours == "trust" and len(alike) > 1 else ""
            yield (
                f"column '{alike[0]}' is not read; to read it, pass "
                f"--column '{ours}={alike[0]}'{several}"
            )
        elif ours == "trust" and header.export is FOXGLOVE:
            yield "there are no reports; choose their series with --reports TOPIC:FIELD"
        elif ours == "trust":
            unread_names = ", ".join(unread)[:300]
            yield f"there are no reports; pass --column trust=NAME with one of: {unread_names}"


def conflict_warning(header: Header) -> str:
    """The warning for a table in which some time has two values of one signal."""
    flags = [f"--column {ours}=NAME" for ours in (*NAMES, "robot") if ours not in header.items]
    if not (flags and header.unread):
        return ""
    return (
        f"some times have two values of one signal; if one of {_listing(header)} tells them apart, "
        f"pass {' or '.join(flags)}; or if the rows are trials in order, --column time=row"
    )


def _listing(header: Header) -> str:
    return ", ".join(header.unread.values())[:300]


def _spaced(cell: str) -> str:
    """The header with its words apart: `myTrust` has the word trust, `transmission` no mission."""
    return re.sub("(?<=[a-z])(?=[A-Z])", " ", cell).lower()
