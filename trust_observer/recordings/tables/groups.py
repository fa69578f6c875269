"""Which supervisor, mission and robot each row of a table belongs to."""

import logging
import re
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from trust_observer.core.errors import InputError
from trust_observer.core.facts import Handover
from trust_observer.core.mission import MAX_SPAN
from trust_observer.recordings.names import Spellings, fold
from trust_observer.recordings.robots import check_fleet_size
from trust_observer.recordings.tables.cells import tidy
from trust_observer.recordings.tables.grid import Column, Floats, Indices, Mask, require_filled
from trust_observer.recordings.tables.samples import Texts
from trust_observer.wiring.fleet import MAX_ROBOTS

log = logging.getLogger(__name__)

MAX_MISSIONS = 100_000

_NEARLY_ALL = 0.8
_FEWEST_TASKS = 3
_BLINDED = (["BLIND"], ["BLINDED"])
"""Gorilla writes one of these in place of every participant's public id."""
_EVERY_ROBOT = ("all", "both", "*")
_FRACTION = re.compile(r"[-+]?\d*[.,]\d+([eE][-+]?\d+)?")

Group = tuple[str | None, str | None, Indices]
"""A mission's supervisor and name, where columns give them, and its rows."""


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


def people_column(table: str, columns: Sequence[Column], rows: Mask) -> NameColumn | None:
    """The names under the first of some headers such as `participant_id` that holds people."""
    for column in columns:
        if _holds_amounts(column) or not column.filled().any():
            continue
        try:
            people = NameColumn(column, "supervisor", rows)
            if len(people.names) > 1:
                require_filled([column], rows)
        except InputError as error:
            log.warning(
                "%s: column '%s' is not read as the supervisor (%s)", table, column.name, error
            )
            continue
        if people.names not in _BLINDED and not _holds_workpieces(people, rows):
            return people
    return None


def robots_by_row(
    table: str, column: Column, rows: Mask, missions: Sequence[Indices], is_asked_for: bool
) -> Texts | None:
    """Each row's robot, which is empty if the row is about them all, or None for no robots."""
    if not is_asked_for and _holds_amounts(column):
        log.warning(
            "%s: column '%s' is not read, as it holds no names, so all rows are about one robot",
            *(table, column.name),
        )
        return None
    robots = NameColumn(column.edited(_robot_name), "robot", rows)
    for own in missions if len(robots.names) > MAX_ROBOTS else ():
        check_fleet_size(int((np.unique(robots.codes[own]) >= 0).sum()))
    return np.array([*robots.names, ""], object)[robots.codes] if robots.names else None


def names_tasks(column: Column, people: Iterable[Indices], is_task: Mask, seconds: Floats) -> bool:
    """Whether a column of missions changes with nearly every task, on one clock for each person.

    Args:
        people: each supervisor's rows.
        is_task: the rows that end a task.
    """
    names = np.array(list(column.cells()), object)
    missions = tasks = persons = 0
    for rows in people:
        rows = rows[np.argsort(seconds[rows], kind="stable")]
        named = rows[names[rows] != ""]
        starts = dict(zip(names[named[::-1]], seconds[named[::-1]], strict=True))
        # Missions that begin together have clocks of their own.
        if 2 * len(set(starts.values())) <= len(starts) or np.ptp(seconds[rows]) > MAX_SPAN:
            return False
        missions += len(set(names[named[is_task[named]]]))
        tasks, persons = tasks + int(is_task[rows].sum()), persons + 1
    return missions >= max(_NEARLY_ALL * tasks, _FEWEST_TASKS * persons)


def mission_rows(
    supervisors: NameColumn | None, missions: NameColumn | None, rows: Mask
) -> Iterator[Group]:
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


def handovers(column: Column, rows: Mask, seconds: Floats) -> list[Handover]:
    """A handover at each row, in time order, whose supervisor is not the last one named."""
    people = NameColumn(column, "supervisor", rows)
    named = np.flatnonzero(people.codes >= 0)
    named = named[np.argsort(seconds[named], kind="stable")]
    firsts = named[np.diff(people.codes[named], prepend=-1) != 0].tolist()
    return [
        Handover(float(seconds[row]), people.names[people.codes[row]], source=column.name)
        for row in firsts
    ]


def _robot_name(cell: str) -> str:
    """A namespace's slashes are no part of its robot's name."""
    return "" if fold(cell) in _EVERY_ROBOT else tidy(cell).strip("/")


def _holds_workpieces(people: NameColumn, rows: Mask) -> bool:
    """A `part_id` is a participant's only if each has one run of several rows."""
    if not re.search(r"(?i)part\W?_?id$", people.column.name):
        return False
    runs = 1 + np.count_nonzero(np.diff(people.codes[rows]))
    return bool(runs > len(people.names) or 2 * runs > rows.sum())


def _holds_amounts(column: Column) -> bool:
    """A column called `pid` may be a controller's output, and one called `robot` a yes or no."""
    cells = column.holding(r"[^\0\d]")
    return any(_FRACTION.fullmatch(cell) or cell.lower() in ("true", "false") for cell in cells)
