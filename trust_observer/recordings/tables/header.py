"""Finds a mission table's header, its delimiter, and which column is which."""

import csv
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from trust_observer.core.errors import InputError
from trust_observer.recordings.tables.exports import FOXGLOVE, JSPSYCH, PLAIN, Export, recognise

NAMES = ("supervisor", "mission")
SIGNALS = ("status", "performance", "intervention", "trust", "outcome", "reliability", "cue")
COLUMNS = (*NAMES, "time", *SIGNALS)
"""The columns of the tables that we write."""
READABLE = (*NAMES, "robot", "time", *SIGNALS)
WORK = ("status", "performance", "outcome")
"""These columns say how the robot is doing."""
EVERYDAY = ("outcome", "reliability", "cue")
"""Words that tables also use for other things. Such a column is read only if it fits."""
SEARCHED_LINES = 50
ROW_ORDER = -1
"""The place of the time after `--column time=row`, which takes it from no column."""
NO_COLUMN = "none"
"""`--column robot=none` leaves the table's own `robot` column unread."""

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

_ID = "(id|no|nr|num|number|code|name)"
_SYNONYMS = {
    "supervisor": re.compile(
        rf"(participant|subject|subj|respondent|proband|supervisor){_ID}?|(prolific)?p?pid"
        rf"|(person|user|operator|worker|prolific|sub|part|pp){_ID}"
    ),
    "robot": re.compile(rf"robot{_ID}?"),
}
"""Headers that mean one of our columns, once they are reduced to their letters and digits."""

Names = Mapping[str, Sequence[str]]
"""For each of our columns, what the user says that it is called, the last flag first."""


class NotAMissionTable(InputError):
    """The file cannot be read as a mission table. In a folder, such a file is passed over."""


class NoHeader(NotAMissionTable):
    """No line names the time and a signal."""


class Pick(NamedTuple):
    """Where one of our columns is."""

    at: int
    unit: str = ""
    asked: str = ""
    """The name by which the user chose it, if they did."""
    is_synonym: bool = False
    """Whether its header only resembles ours, as `participant_id` does."""
    is_reversed: bool = False
    """Whether it is an item of a scale that is scored the other way round."""
    key: str = ""
    """jsPsych: the question, among the answers that a cell holds."""
    series: Sequence[str] = ()
    """Foxglove: the series whose rows are read."""


@dataclass(frozen=True)
class Header:
    line: int
    """The header's line, counted from 0."""
    delimiter: str
    cells: list[str]
    items: dict[str, list[Pick]]
    """Each of our columns that the table has. Only a signal may have several, to be averaged."""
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
        """The headers, by their places, that are none of our columns."""
        taken = {pick.at for picks in self.items.values() for pick in picks}
        return {
            at: cell
            for at, cell in enumerate(self.cells)
            if cell and at not in taken and cell.lower() not in self.export.own
        }

    def find(self, name: str) -> int | None:
        return next(
            (at for at, cell in enumerate(self.cells) if cell.lower() == name.lower()), None
        )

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


def find_header(lines: list[str], names: Names) -> Header:
    """The first line that names the time and a signal. Status or performance counts for most."""
    best, best_rank = Header(0, ",", [], {}), (False, 0, 0)
    for number, delimiter, cells in split_lines(lines):
        export = recognise(cells, lines[number + 1 :])
        found = {ours: _matches(ours, cells, export, names) for ours in READABLE}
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
    raise NoHeader(best.lacks(missing[0], names))


def split_lines(lines: list[str]) -> Iterator[tuple[int, str, list[str]]]:
    """Each line that could be the header, with each delimiter and the cells that it gives."""
    for number, line in enumerate(lines[:SEARCHED_LINES]):
        for delimiter in ",;\t|":
            rows = csv.reader([line[:_LONGEST]], delimiter=delimiter, skipinitialspace=True)
            try:
                yield number, delimiter, [cell.strip() for cell in next(rows, [])]
            except csv.Error:
                continue


def base_name(cell: str) -> str:
    """A header in lower case and without its unit."""
    return _split(cell)[0]


def _split(cell: str) -> tuple[str, str]:
    """`Time (s)`, `time [s]` and `time_s` are all ('time', 's')."""
    cell = " ".join(cell[:200].lower().lstrip("#\ufeff").split())
    if match := re.fullmatch(r"(.*?)\s*[(\[](.*)[)\]]", cell):
        return match[1], match[2].strip()
    match = re.fullmatch(r"(.+?)(?:[ _/]+(?:in )?|(?=%))([^ _/]+)", cell)
    return (match[1], match[2]) if match and match[2] in _SUFFIXES else (cell, "")


def _called(name: str, cells: list[str]) -> list[Pick]:
    """The columns with this name. An exact match wins over one that has a unit."""
    name = " ".join(name.lower().split())
    near = [(at, cell) for at, cell in enumerate(cells) if name[:1] in cell.lower()]
    exact = [at for at, cell in near if " ".join(cell.lower().split()) == name]
    places = exact or [at for at, cell in near if base_name(cell) == name]
    return [Pick(at, _split(cells[at])[1]) for at in places]


def _matches(ours: str, cells: list[str], export: Export, names: Names) -> list[list[Pick]]:
    """For each item of one of our columns, the table's columns that it could be."""
    given = names.get(ours, ())
    if asked := [picks for name in given if (picks := _asked_for(ours, name, cells, export))]:
        distinct = {(picks[0].at, picks[0].key): picks for picks in asked}
        return list(distinct.values())[::-1] if ours in SIGNALS else asked[:1]
    if NO_COLUMN in given:
        return []
    if picks := _by_default(ours, cells, export, names):
        return [picks]
    if export is FOXGLOVE and ours in SIGNALS and given:
        return [[Pick(_called("value", cells)[0].at, asked=given[0], series=given)]]
    return []


def _asked_for(ours: str, name: str, cells: list[str], export: Export) -> list[Pick]:
    if picks := _called(name, cells):
        return [pick._replace(asked=name) for pick in picks]
    if ours == "time" and name.lower() == "row":
        return [Pick(ROW_ORDER, asked=name)]
    if ours == "trust" and name.startswith("-") and name.strip("- "):
        picks = _asked_for(ours, name.lstrip("-"), cells, export)
        return [pick._replace(asked=name, is_reversed=True) for pick in picks]
    whole, _, key = name.partition(".")
    if export is JSPSYCH and key and (picks := _called(whole, cells)):
        return [Pick(picks[0].at, asked=name, key=key)]
    return []


def _by_default(ours: str, cells: list[str], export: Export, names: Names) -> list[Pick]:
    taken = {name.strip().lower() for given in names.values() for name in given}.union(export.own)
    free = ["" if cell.lower() in taken else cell for cell in cells]
    picks = _called(ours, free)
    if ours in EVERYDAY:  # Not `cue_id` or `outcome (text)`.
        picks = [p for p in picks if p.unit in ("", *PERCENT_UNITS) or p.unit[-1].isdigit()]
    elif ours == "robot":  # Not `robot (km)`.
        picks = [pick for pick in picks if not pick.unit][:1]
    for name in export.times if ours == "time" else ():
        picks = picks or _called(name, cells)
    if picks or ours not in _SYNONYMS:
        return picks
    # `meta.participant` is a nested key of a JSON file.
    bare = (re.sub(r"[\W_]", "", re.sub(r"^\w+\.(?=\w{3})", "", cell).lower()) for cell in free)
    whole = (re.sub(r"[\W_]", "", cell.lower()) for cell in free)
    alike = (any(map(_SYNONYMS[ours].fullmatch, pair)) for pair in zip(bare, whole, strict=True))
    return [Pick(at, is_synonym=True) for at, is_alike in enumerate(alike) if is_alike][:1]


def _without_twins(header: Header, names: Names) -> Header:
    for ours in list(header.items):
        for first, *others in _matches(ours, header.cells, header.export, names):
            if others and ours in EVERYDAY and not first.asked and header.has_progress:
                del header.items[ours]
            elif others:
                kind = InputError if header.has_progress else NotAMissionTable
                raise kind(
                    f"columns {first.at + 1} and {others[0].at + 1} could both be '{ours}'; "
                    "rename one"
                )
    return header
