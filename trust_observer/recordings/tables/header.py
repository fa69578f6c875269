"""Finds a mission table's header, its delimiter, and which column is which."""

import csv
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from trust_observer.core.errors import InputError
from trust_observer.recordings.tables.exports import FOXGLOVE, JSPSYCH, PLAIN, Export, recognise

NAMES = ("supervisor", "mission")
SIGNALS = ("status", "performance", "intervention", "trust", "outcome", "reliability", "cue")
COLUMNS = (*NAMES, "time", *SIGNALS)
WORK = ("status", "performance", "outcome")
"""These say how the robot is doing."""
EVERYDAY = ("outcome", "reliability", "cue")
"""Words that tables also use for other things. Such a column is read only if it fits."""
SEARCHED_LINES = 50

_SECONDS = {
    1.0: ("", "s", "sec", "secs", "second", "seconds", "utc", "iso", "iso 8601"),
    1e-3: ("ms", "msec", "millis", "milliseconds"),
    1e-6: ("us", "µs", "μs", "usec", "micros", "microseconds"),
    1e-9: ("ns", "nsec", "nanos", "nanoseconds"),
    60.0: ("min", "mins", "minutes"),
    3600.0: ("h", "hr", "hours"),
}
TIME_UNITS = {name: seconds for seconds, names in _SECONDS.items() for name in names}
PERCENT_UNITS = ("%", "pct", "percent", "0-100", "0–100")
_SUFFIXES = {*TIME_UNITS, *PERCENT_UNITS, "id", "km"}
_LONGEST = 1 << 20

Names = Mapping[str, Sequence[str]]
"""For each of our columns, what the user says that it may be called, the best first."""


class NotAMissionTable(InputError):
    """The file has no header with our columns. In a folder, such a file is passed over."""


class Pick(NamedTuple):
    """Where one of our columns is."""

    at: int
    unit: str = ""
    named: bool = False
    """Whether the user chose it."""
    key: str = ""
    """jsPsych: the question, among the answers that a cell holds."""
    series: Sequence[str] = ()
    """Foxglove: only these series' rows."""


@dataclass(frozen=True)
class Header:
    line: int
    """Counted from 0."""
    delimiter: str
    cells: list[str]
    picks: dict[str, Pick]
    export: Export = PLAIN

    @property
    def is_estimates(self) -> bool:
        return {"stddev", "lower", "upper", "mode"} <= set(self.cells)

    @property
    def has_progress(self) -> bool:
        return "status" in self.picks or "performance" in self.picks

    def find(self, name: str) -> int | None:
        return next(
            (at for at, cell in enumerate(self.cells) if cell.lower() == name.lower()), None
        )

    def lacks(self, column: str, names: Names) -> str:
        """The message for a column that is needed and is not there."""
        wanted = {"status": "'status', 'performance' or 'outcome'"}.get(column, f"'{column}'")
        return (
            f"no column {repr(names[column][0]) if column in names else wanted} among "
            f"{', '.join(self.cells)[:300]}; name yours with --column {column}=NAME"
        )


def find_header(lines: list[str], names: Names) -> Header:
    """The first line that names the time and a signal. Status or performance counts for most."""
    best, best_rank = Header(0, ",", [], {}), (False, 0, 0)
    for number, line in enumerate(lines[:SEARCHED_LINES]):
        for delimiter in ",;\t|":
            try:
                rows = csv.reader([line[:_LONGEST]], delimiter=delimiter, skipinitialspace=True)
                cells = [cell.strip() for cell in next(rows, [])]
            except csv.Error:
                continue
            export = recognise(cells, lines[number + 1 :])
            header = Header(number, delimiter, cells, _pick(cells, export, names), export)
            usable = "time" in header.picks and (
                export is FOXGLOVE or not header.picks.keys().isdisjoint(SIGNALS)
            )
            if usable and header.has_progress:
                return _without_twins(header, names)
            if not best_rank[0] and (rank := (usable, len(header.picks), len(cells))) > best_rank:
                best, best_rank = header, rank
    if best_rank[0]:
        return _without_twins(best, names)
    if not any(best.cells):
        raise NotAMissionTable("the file is empty")
    missing = [column for column in ("time", *names, "status") if column not in best.picks]
    raise NotAMissionTable(best.lacks(missing[0], names))


def _split(cell: str) -> tuple[str, str]:
    """`Time (s)`, `time [s]` and `time_s` are all ('time', 's')."""
    cell = " ".join(cell[:200].lower().lstrip("#\ufeff").split())
    if match := re.fullmatch(r"(.*?)\s*[(\[](.*)[)\]]", cell):
        return match[1], match[2].strip()
    match = re.fullmatch(r"(.+?)(?:[ _/]+(?:in )?|(?=%))([^ _/]+)", cell)
    return (match[1], match[2]) if match and match[2] in _SUFFIXES else (cell, "")


def _called(name: str, cells: list[str]) -> list[int]:
    name = name.strip().lower()
    near = [(at, cell) for at, cell in enumerate(cells) if name[:1] in cell.lower()]
    exact = [at for at, cell in near if cell.lower() == name]
    return exact or [at for at, cell in near if _split(cell)[0] == name]


def _candidates(column: str, cells: list[str], export: Export, names: Names) -> list[Pick]:
    for name in names.get(column, ()):
        whole, _, key = name.partition(".")
        if found := _called(name, cells):
            return [Pick(at, _split(cells[at])[1], named=True) for at in found]
        if export is JSPSYCH and key and (found := _called(whole, cells)):
            return [Pick(found[0], named=True, key=key)]
    taken = {name.strip().lower() for given in names.values() for name in given}.union(export.own)
    for name in (column, *(export.times if column == "time" else ())):
        free = cells if name != column else ["" if c.lower() in taken else c for c in cells]
        picks = [Pick(at, _split(cells[at])[1]) for at in _called(name, free)]
        if column in EVERYDAY:  # Not `cue_id` or `outcome (text)`.
            picks = [p for p in picks if p.unit in ("", *PERCENT_UNITS) or p.unit[-1].isdigit()]
        if picks:
            return picks
    if export is FOXGLOVE and column in SIGNALS and column in names:
        return [Pick(_called("value", cells)[0], named=True, series=names[column])]
    return []


def _pick(cells: list[str], export: Export, names: Names) -> dict[str, Pick]:
    found = ((column, _candidates(column, cells, export, names)) for column in COLUMNS)
    return {column: picks[0] for column, picks in found if picks}


def _without_twins(header: Header, names: Names) -> Header:
    for column in list(header.picks):
        first, *others = _candidates(column, header.cells, header.export, names)
        if others and column in EVERYDAY and not first.named and header.has_progress:
            del header.picks[column]
        elif others:
            kind = InputError if header.has_progress else NotAMissionTable
            raise kind(
                f"columns {first.at + 1} and {others[0].at + 1} could both be '{column}'; "
                "rename one"
            )
    return header
