"""Finds a mission table's header, its delimiter, and which column is which."""

import csv
import re
from collections.abc import Mapping
from dataclasses import dataclass

from trust_observer.core.errors import InputError

COLUMNS = (
    *("supervisor", "mission", "time"),
    *("status", "performance", "intervention", "trust", "outcome", "reliability", "cue"),
)
WORK = ("status", "performance", "outcome")
"""A table needs one of these, which say how the robot is doing."""
SEARCHED_LINES = 50

_SECONDS = {
    1.0: ("", "s", "sec", "secs", "second", "seconds", "utc", "iso", "iso 8601"),
    1e-3: ("ms", "msec", "millis", "milliseconds"),
    1e-6: ("us", "µs", "μs", "microseconds"),
    1e-9: ("ns", "nsec", "nanoseconds"),
    60.0: ("min", "mins", "minutes"),
    3600.0: ("h", "hr", "hours"),
}
TIME_UNITS = {name: seconds for seconds, names in _SECONDS.items() for name in names}
PERCENT_UNITS = ("%", "pct", "percent", "0-100", "0–100")
_SUFFIXES = {*TIME_UNITS, *PERCENT_UNITS, "id", "km"}


class NotAMissionTable(InputError):
    """The file has no header with our columns. In a folder, such a file is passed over."""


@dataclass(frozen=True)
class Header:
    line: int
    """Counted from 0."""
    delimiter: str
    cells: list[str]
    index: dict[str, int]
    units: dict[str, str]

    @property
    def is_estimates(self) -> bool:
        return {"stddev", "lower", "upper", "mode"} <= set(self.cells)


def find_header(lines: list[str], renamed: Mapping[str, str]) -> Header:
    """The first line that names `time` and one of `WORK`."""
    nearest = Header(0, ",", [], {}, {})
    for number, line in enumerate(lines[:SEARCHED_LINES]):
        for delimiter in ",;\t|":
            try:
                cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
            except csv.Error:
                continue
            header = _match(number, delimiter, [cell.strip() for cell in cells], renamed)
            if not _missing(header, renamed):
                _refuse_twins(header, renamed)
                return header
            if (len(header.index), len(cells)) > (len(nearest.index), len(nearest.cells)):
                nearest = header
    if not any(nearest.cells):
        raise NotAMissionTable("the file is empty")
    column = _missing(nearest, renamed)[0]
    wanted = {"status": "'status', 'performance' or 'outcome'"}.get(column, f"'{column}'")
    raise NotAMissionTable(
        f"no column {repr(renamed[column]) if column in renamed else wanted} among "
        f"{', '.join(nearest.cells)[:300]}; name yours with --column {column}=NAME"
    )


def _missing(header: Header, renamed: Mapping[str, str]) -> list[str]:
    needed = ["time", *renamed, *([] if header.index.keys() & WORK else ["status"])]
    return [column for column in needed if column not in header.index]


def _split(cell: str) -> tuple[str, str]:
    """`Time (s)`, `time [s]` and `time_s` are all ('time', 's')."""
    cell = " ".join(cell.lower().lstrip("#\ufeff").split())
    if match := re.fullmatch(r"(.*?)\s*[(\[](.*)[)\]]", cell):
        return match[1], match[2].strip()
    match = re.fullmatch(r"(.+?)(?:[ _/]+(?:in )?|(?=%))([^ _/]+)", cell)
    return (match[1], match[2]) if match and match[2] in _SUFFIXES else (cell, "")


def _candidates(column: str, cells: list[str], renamed: Mapping[str, str]) -> list[int]:
    wanted = renamed.get(column, column).strip().lower()
    others = {name.strip().lower() for key, name in renamed.items() if key != column}
    free = [(i, cell) for i, cell in enumerate(cells) if cell.lower() not in others]
    exact = [i for i, cell in free if cell.lower() == wanted]
    return exact or [i for i, cell in free if _split(cell)[0] == wanted]


def _match(line: int, delimiter: str, cells: list[str], renamed: Mapping[str, str]) -> Header:
    index = {column: at[0] for column in COLUMNS if (at := _candidates(column, cells, renamed))}
    units = {column: _split(cells[at])[1] for column, at in index.items()}
    return Header(line, delimiter, cells, index, units)


def _refuse_twins(header: Header, renamed: Mapping[str, str]) -> None:
    for column in header.index:
        first, *others = _candidates(column, header.cells, renamed)
        if others:
            raise InputError(
                f"columns {first + 1} and {others[0] + 1} could both be '{column}'; rename one"
            )
