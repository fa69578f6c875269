"""Finds a mission table's header, its delimiter, and which column is which."""

import csv
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from trust_observer.core.errors import InputError
from trust_observer.recordings.tables.exports import FOXGLOVE, PLAIN, Export, recognise
from trust_observer.recordings.tables.grid import lines_of
from trust_observer.recordings.tables.picks import (
    EVERYDAY,
    NAMES,
    NO_COLUMN,
    READABLE,
    SIGNALS,
    Names,
    Pick,
    inside_cells,
    matches,
)

COLUMNS = (*NAMES, "time", *SIGNALS)
"""The columns of the tables that we write."""
WORK = ("status", "performance", "outcome")
"""These columns say how the robot is doing."""
SEARCHED_LINES = 50
_HEADER_LINES = 200
"""The most lines that one header may take, with line breaks inside its quoted cells."""
_LONGEST = 1 << 20


class NotAMissionTable(InputError):
    """The file cannot be read as a mission table. In a folder, such a file is passed over."""


class NoHeader(NotAMissionTable):
    """No line names the time and a signal."""


@dataclass(frozen=True)
class Header:
    line: int
    """The header's last line, counted from 0."""
    delimiter: str
    cells: list[str]
    items: dict[str, list[Pick]]
    """Each of our columns that the table has. A signal's several items are averaged, and of
    several synonyms for the supervisor, the first that holds names is read."""
    export: Export = PLAIN

    @property
    def picks(self) -> dict[str, Pick]:
        return {ours: picks[0] for ours, picks in self.items.items()}

    @property
    def is_estimates(self) -> bool:
        return {"stddev", "lower", "upper", "mode"} <= set(self.cells)

    @property
    def has_progress(self) -> bool:
        return "status" in self.items or "performance" in self.items

    @property
    def unread(self) -> dict[int, str]:
        """The headers, by their places, that are none of our columns, or only the task."""
        taken = {pick.at for ours, own in self.items.items() for pick in own if ours != "task"}
        return {
            at: cell
            for at, cell in enumerate(self.cells)
            if cell and at not in taken and cell.lower() not in self.export.own
        }

    def find(self, name: str) -> int | None:
        return next(
            (at for at, cell in enumerate(self.cells) if cell.lower() == name.lower()), None
        )

    def exactly(self, name: str) -> Pick | None:
        """The column that is spelt so, or the value at `COLUMN.KEY` in such a column's JSON."""
        if name in self.cells:
            return Pick(self.cells.index(name))
        inner = inside_cells(name, self.cells)
        return next((pick for pick in inner if name.startswith(self.cells[pick.at])), None)

    def lacks(self, column: str, names: Names) -> str:
        """The message for a column that is needed and is not there."""
        wanted = {"status": "'status', 'performance' or 'outcome'"}.get(column, f"'{column}'")
        cure = f"name yours with --column {column}=NAME"
        if column == "time":
            cure += ", or pass --column time=row if each row, or each number in headers such as "
            cure += "trust_1, is a trial"
        return (
            f"no column {repr(names[column][0]) if column in names else wanted} among "
            f"{', '.join(self.cells)[:300]}; {cure}"
        )


def find_header(text: str, names: Names) -> Header:
    """The first line that names the time and a signal. Status or performance counts for most."""
    best, best_rank = Header(0, ",", [], {}), (False, 0, 0)
    lines = first_lines(text)
    for number, delimiter, cells in split_lines(lines):
        export = recognise(cells, lines[number + 1 :])
        found = {ours: matches(ours, cells, export, names) for ours in READABLE}
        items = {ours: [picks[0] for picks in own] for ours, own in found.items() if own}
        header = Header(number, delimiter, cells, items, export)
        usable = "time" in items and (export is FOXGLOVE or not items.keys().isdisjoint(SIGNALS))
        if usable and header.has_progress:
            return _without_twins(header, names)
        if not best_rank[0] and (rank := (usable, len(items), len(cells))) > best_rank:
            best, best_rank = header, rank
    if best_rank[0]:
        return _without_twins(best, names)
    if not any(best.cells):
        raise NoHeader("the file is empty")
    asked = [ours for ours in names if NO_COLUMN not in names[ours]]
    missing = [column for column in ("time", *asked, "status") if column not in best.items]
    lack = best.lacks(missing[0], names)
    if len(lines) > SEARCHED_LINES and len(best.items) < 2:
        lack += f"; or keep to the limit of {SEARCHED_LINES - 1} lines above the header"
    raise NoHeader(lack)


def first_lines(text: str) -> list[str]:
    """The lines among which the header must be."""
    return [line[:_LONGEST] for line in islice(lines_of(text), SEARCHED_LINES + _HEADER_LINES)]


def split_lines(lines: list[str]) -> Iterator[tuple[int, str, list[str]]]:
    """Each row that could be the header, with each delimiter: its last line, and its cells."""
    for first in range(min(len(lines), SEARCHED_LINES)):
        for delimiter in ",;\t|":
            rows = csv.reader(lines[first:], delimiter=delimiter, skipinitialspace=True)
            try:
                cells = [one_line(cell) for cell in next(rows, [])]
            except csv.Error:
                continue
            yield first + rows.line_num - 1, delimiter, cells


def one_line(cell: str) -> str:
    """A header as flags name it: a line break in it is a space."""
    return " ".join(filter(None, map(str.strip, cell.splitlines())))


def _without_twins(header: Header, names: Names) -> Header:
    for ours in list(header.items):
        for first, *others in matches(ours, header.cells, header.export, names):
            if others and ours in EVERYDAY and not first.asked and header.has_progress:
                del header.items[ours]
            elif others:
                kind = InputError if header.has_progress else NotAMissionTable
                raise kind(
                    f"columns {first.at + 1} and {others[0].at + 1} could both be '{ours}'; "
                    "rename one"
                )
    return header
