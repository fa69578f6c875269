"""What the order of a table's rows says when its times do not rise."""

import re
from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np

from trust_observer.formats.text import natural_key
from trust_observer.recordings.tables.grid import Column, Floats, Indices

_COUNTER = re.compile(r"run|trial|episode|task|goal|attempt|round|step|stamp|date", re.IGNORECASE)
_LONGEST_TASK = 86400.0
_SEARCHED_ROWS = 20_000


def order_warning(
    time: Column,
    seconds: Floats,
    missions: Sequence[Indices],
    unread: Callable[[], list[Column]],
    *,
    is_trials: bool,
) -> str:
    """The warning for times that go back, if sorting the rows by them is probably wrong.

    Args:
        missions: the rows of each mission, in the table's order.
        unread: gives the table's other columns, one of which may explain the times.
        is_trials: whether nearly every row is a finished task.
    """
    unsorted = [rows for rows in missions if (np.diff(seconds[rows]) < 0).any()]
    if not unsorted:
        return ""
    rows = max(unsorted, key=len)
    back = np.flatnonzero(np.diff(seconds[rows]) < 0)
    rows = rows[: max(_SEARCHED_ROWS, back[0] + 2)]
    times, back = seconds[rows], back[back < len(rows) - 1]
    others = {column.name: _cells(column, rows) for column in unread()}
    for name, cells in others.items():
        if _restarts_with(cells, back):
            return (
                f"the times in '{time.name}' start again where '{name}' changes, and the rows are "
                f"sorted into one mission; to keep them apart, pass --column 'supervisor={name}' "
                f"or --column 'mission={name}'"
            )
    if times.max() > _LONGEST_TASK or times.min() < 0 or _is_evenly_spaced(times):
        return ""
    counters = [name for name, cells in others.items() if _rises(cells)]
    counters.sort(key=lambda name: not _COUNTER.search(name))
    if not counters and not (is_trials and 1 < len(back) < len(rows) - 1 and times.min() > 0):
        return ""
    counter = next((name for name in counters if others[name][0][:1].isdigit()), "row")
    flag = f"time={counter}" if counter.isidentifier() else f"'time={counter}'"
    beside = f" while '{counters[0]}' rises" if counters else ""
    return (
        f"the times in '{time.name}' go up and down{beside}, as durations do, and the rows are "
        f"sorted by them; to keep the rows' order, pass --column {flag}"
    )


def _cells(column: Column, rows: Indices) -> list[str]:
    cells = list(column.cells())
    return [cells[row] for row in rows.tolist()]


def _restarts_with(cells: list[str], back: Indices) -> bool:
    """Whether the column has one value for each run of rows, and the clock goes back between."""
    changes = [index for index, (one, two) in enumerate(pairwise(cells)) if one != two]
    has_runs = 2 * (len(changes) + 1) <= len(cells)
    return has_runs and set(back.tolist()) <= set(changes) and len(changes) <= 2 * len(back)


def _rises(cells: list[str]) -> bool:
    if not all(re.search(r"\d", cell) for cell in cells):
        return False
    return all(one < two for one, two in pairwise(natural_key(cell[:100]) for cell in cells))


def _is_evenly_spaced(times: Floats) -> bool:
    """Such times are a clock's ticks or trials' numbers, in whatever order."""
    steps = np.diff(np.unique(times))
    return len(steps) > 3 and bool(np.allclose(steps, steps[0]))
