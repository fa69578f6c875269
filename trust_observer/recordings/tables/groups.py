"""Which supervisor, mission and robot each row of a table belongs to."""

import logging
import re
from collections.abc import Iterator, Sequence

import numpy as np

from trust_observer.core.errors import InputError
from trust_observer.recordings.names import Spellings, fold
from trust_observer.recordings.tables.cells import tidy
from trust_observer.recordings.tables.grid import Column, Indices, Mask, require_filled
from trust_observer.recordings.tables.samples import Texts
from trust_observer.wiring.fleet import MAX_ROBOTS

log = logging.getLogger(__name__)

MAX_MISSIONS = 100_000

_EVERY_ROBOT = ("all", "both", "*")
_FRACTION = re.compile(r"[-+]?\d*[.,]\d+([eE][-+]?\d+)?")


class NameColumn:
    """A column of names, with one code for all the spellings of each."""

    def __init__(self, column: Column, ours: str, rows: Mask) -> None:
        self.column, spellings = column, Spellings(ours)
        codes: dict[str, int] = {}

        def code(name: str) -> int:
            if (number := codes.setdefault(spellings(name), len(codes))) == MAX_MISSIONS:
                raise ValueError(f"is past the limit of {MAX_MISSIONS:,} {ours}s")
            return number

        self.codes: Indices = np.nan_to_num(column.only(rows).convert(code), nan=-1).astype(np.intp)
        """By row, the name's place in `names`, or -1 if there is none."""
        self.names = list(codes)


def people_column(table: str, column: Column, rows: Mask) -> NameColumn | None:
    """The names under a header such as `participant_id`, unless it holds something else."""
    if _holds_amounts(column) or not column.filled().any():
        return None
    try:
        people = NameColumn(column, "supervisor", rows)
        if len(people.names) > 1:
            require_filled([column], rows)
    except InputError as error:
        log.warning(
            "%s: column '%s' is not read, so all rows are one supervisor's (%s)",
            *(table, column.name, error),
        )
        return None
    return people


def robots_by_row(
    table: str, column: Column, rows: Mask, missions: Sequence[Indices], is_asked_for: bool
) -> Texts | None:
    """Each row's robot, which is empty if the row is about them all, or None for no robots."""
    try:
        if not is_asked_for and _holds_amounts(column):
            raise InputError("it does not hold names")
        robots = NameColumn(column.edited(_robot_name), "robot", rows)
        for own in missions if len(robots.names) > MAX_ROBOTS else ():
            if (count := np.count_nonzero(np.unique(robots.codes[own]) >= 0)) > MAX_ROBOTS:
                raise InputError(
                    f"a mission has {count} robots, past the limit of {MAX_ROBOTS}; give each part "
                    "of the fleet a mission of its own"
                )
    except InputError as error:
        if is_asked_for:
            raise
        log.warning(
            "%s: column '%s' is not read, so all rows are about one robot (%s)",
            *(table, column.name, error),
        )
        return None
    return np.array([*robots.names, ""], object)[robots.codes] if robots.names else None


def mission_rows(
    supervisors: NameColumn | None, missions: NameColumn | None, rows: Mask
) -> Iterator[tuple[str | None, str | None, Indices]]:
    """Each supervisor and mission, in order of appearance, with its rows."""
    indices = np.flatnonzero(rows)
    codes = np.zeros(len(indices), np.int64)
    for column in filter(None, (supervisors, missions)):
        codes = codes * MAX_MISSIONS + column.codes[indices]
    distinct, firsts, counts = np.unique(codes, return_index=True, return_counts=True)
    if len(distinct) > MAX_MISSIONS:
        raise InputError(f"has more than the limit of {MAX_MISSIONS:,} missions")
    parts = np.split(indices[np.argsort(codes, kind="stable")], np.cumsum(counts)[:-1])
    for own in (parts[index] for index in np.argsort(firsts)):
        person, name = (c.names[c.codes[own[0]]] if c else None for c in (supervisors, missions))
        yield person, name, own


def _robot_name(cell: str) -> str:
    """A namespace's slashes are no part of its robot's name."""
    return "" if fold(cell) in _EVERY_ROBOT else tidy(cell).strip("/")


def _holds_amounts(column: Column) -> bool:
    """A column called `pid` may be a controller's output, and one called `robot` a yes or no."""
    cells = column.holding(r"[^\0\d]")
    return any(_FRACTION.fullmatch(cell) or cell.lower() in ("true", "false") for cell in cells)
