"""The kinds of people that the filter weighs, and their section of a model file."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from trust_observer.core.errors import InputError
from trust_observer.core.section import Section, to_number

GROUPS = ("quick_to_lose", "even", "quick_to_gain")
"""The names under which the kinds are shown to people."""
UNEVEN = 1.5
"""A kind is quick to lose or to gain if one of its rates is over this many times the other."""
MAX_KINDS = 4096


class Kind(NamedTuple):
    """One way in which a person's trust follows the robot. Levels and noises are in points."""

    share: float
    """Its share of all people."""
    initial: float
    """The level around which trust begins."""
    up: float
    """The share of the way to `high` that a success moves trust."""
    down: float
    """The share of the way to `low` that a failure moves trust."""
    high: float
    low: float
    bend: float
    """Above 1, a middling outcome feels more like a failure than like a success."""
    task_noise: float
    """The standard deviation of trust's unexplained move in one task."""
    report_noise: float
    """The standard deviation of a report about trust."""

    @property
    def group(self) -> str:
        if self.down > UNEVEN * self.up:
            return GROUPS[0]
        return GROUPS[2] if self.up > UNEVEN * self.down else GROUPS[1]


Kinds = tuple[Kind, ...]
_RANGES = dict.fromkeys(Kind._fields, (0.0, 100.0)) | {
    "share": (1e-9, 1.0),
    "up": (0.0, 1.0),
    "down": (0.0, 1.0),
    "bend": (0.1, 10.0),
    "report_noise": (0.5, 100.0),
}


def read_kinds(section: Section) -> Kinds:
    """The section is a table: `columns` names the parameters, and `kinds` has a row for each."""
    columns, rows = section.get("columns"), section.get("kinds")
    if not isinstance(columns, list) or sorted(map(str, columns)) != sorted(Kind._fields):
        raise InputError(f"general.columns must list each of {', '.join(Kind._fields)} once")
    if not isinstance(rows, list) or not 0 < len(rows) <= MAX_KINDS:
        raise InputError(f"general.kinds must be a list of 1 to {MAX_KINDS:,} rows")
    return tuple(_read_kind(number, columns, row) for number, row in enumerate(rows, 1))


def dump_kinds(kinds: Kinds) -> dict[str, Any]:
    return {"columns": list(Kind._fields), "kinds": [list(kind) for kind in kinds]}


def _read_kind(number: int, columns: Sequence[str], row: Any) -> Kind:
    name = f"row {number} of general.kinds"
    if not isinstance(row, list) or len(row) != len(columns):
        raise InputError(f"{name} must have {len(columns)} numbers, one for each column")
    cells = zip(columns, row, strict=True)
    return Kind(**{key: to_number(x, f"{key} in {name}", *_RANGES[key]) for key, x in cells})
