"""Which of a table's columns is each of ours: by a flag, by its header, or by a synonym."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from trust_observer.recordings.tables.exports import FOXGLOVE, JSPSYCH, Export

NAMES = ("supervisor", "mission")
SIGNALS = ("status", "performance", "intervention", "trust", "outcome", "reliability", "cue")
READABLE = (*NAMES, "robot", "task", "time", *SIGNALS)
EVERYDAY = ("outcome", "reliability", "cue")
"""Words that tables also use for other things. Such a column is read only if it fits."""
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

_ID = "(id|no|nr|num|number|code|name)"
_WHICH = "(private|public|external|anon|anonymous|anonymi[sz]ed|hashed|unique|prolific|mturk)?"
_SYNONYMS = {
    "supervisor": (
        rf"{_WHICH}(participant|subj|respondent|proband|supervisor)({_WHICH}{_ID})?"
        rf"|{_WHICH}(subject|person|user|operator|worker|prolific|sub|pp){_WHICH}{_ID}"
        r"|(prolific)?p?pid",
        "subject|partid",
    ),
    "robot": (f"robot{_ID}?",),
    "task": ("task(name|type|kind)",),
}
"""Headers that mean one of our columns once they are reduced to their letters and digits, with the
surest first."""

Names = Mapping[str, Sequence[str]]
"""For each of our columns, what the user says that it is called, the last flag first."""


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
    """The path of the value, where the column's cells hold JSON."""
    series: Sequence[str] = ()
    """Foxglove: the series whose rows are read."""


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


def matches(ours: str, cells: list[str], export: Export, names: Names) -> list[list[Pick]]:
    """For each item of one of our columns, the table's columns that it could be."""
    given = names.get(ours, ())
    if asked := [picks for name in given if (picks := _asked_for(ours, name, cells, export))]:
        distinct = {(picks[0].at, picks[0].key): picks for picks in asked}
        return list(distinct.values())[::-1] if ours in SIGNALS else asked[:1]
    if NO_COLUMN in given:
        return []
    if picks := _by_default(ours, cells, export, names):
        return [[pick] for pick in picks] if picks[0].is_synonym else [picks]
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
    if ":" in name and export is not JSPSYCH:  # It names another file's column, or a series.
        return []
    return [pick._replace(asked=name) for pick in inside_cells(name, cells)[:1]]


def inside_cells(name: str, cells: list[str]) -> list[Pick]:
    """Each way to read a name as `COLUMN.KEY` or `COLUMN[0]`, with the longest header first."""
    cuts = [found.start() for found in re.finditer(r"(?<=.)(\.(?=.)|\[-?\d)", name)]
    return [
        Pick(pick.at, key=name[cut:].removeprefix("."))
        for cut in reversed(cuts)
        for pick in _called(name[:cut], cells)
    ]


def _by_default(ours: str, cells: list[str], export: Export, names: Names) -> list[Pick]:
    taken = {name.strip().lower() for given in names.values() for name in given}.union(export.own)
    free = ["" if cell.lower() in taken else cell for cell in cells]
    picks = _called(ours, free)
    if ours in EVERYDAY:  # Not `cue_id` or `outcome (text)`.
        picks = [p for p in picks if p.unit in ("", *PERCENT_UNITS) or p.unit[-1].isdigit()]
    elif ours in ("robot", "task"):  # Not `robot (km)` or `task_id`.
        picks = [pick for pick in picks if not pick.unit][:1]
    for name in export.times if ours == "time" else ():
        picks = picks or _called(name, cells)
    if picks or ours not in _SYNONYMS:
        return picks
    # `meta.participant` is a nested key of a JSON file.
    bare = (re.sub(r"[\W_]", "", re.sub(r"^\w+\.(?=\w{3})", "", cell).lower()) for cell in free)
    whole = (re.sub(r"[\W_]", "", cell.lower()) for cell in free)
    forms = list(zip(bare, whole, strict=True))
    alike = {
        at: Pick(at, is_synonym=True)
        for pattern in _SYNONYMS[ours]
        for at, own in enumerate(forms)
        if any(re.fullmatch(pattern, form) for form in own)
    }
    return list(alike.values())[: None if ours == "supervisor" else 1]
