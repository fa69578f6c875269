"""Finds when a task's or a robot's success changed, with a permutation test.

A *series* is the results of all the tasks, of one kind, of one robot, or of one kind on one robot.
Each is cut into blocks, and scanned for the run of blocks that differs most from the rest. That is
a change only if no shuffle of the blocks gives a run that differs as much. Shuffling allows for
having scanned every time, and whole blocks allow for failures that come in bursts. The more series
there are, the more shuffles each must beat, so that `FALSE_ALARM` holds for them all together.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from trust_observer.evaluation.work.log import Rows, among, places
from trust_observer.fitting.arrays import Array

FALSE_ALARM = 0.01
"""The chance of naming a change, in a record that has none, is at most this."""
BLOCKS = 80
_LATE_BLOCKS = 6
"""A fall that has lasted longer than so many blocks is left to the permutation test."""
MAX_SEARCHES = 8
_SPARED = 3.0
"""Standard errors by which a robot or a kind must fall short of a change, to be left out of it."""
_LARGEST_BATCH = 256

Places = NDArray[np.intp]


class Scope(NamedTuple):
    """Some kinds of task, on some robots. No names means all."""

    tasks: tuple[str, ...] = ()
    robots: tuple[str, ...] = ()

    def holds(self, rows: Rows) -> NDArray[np.bool_]:
        return among(rows["task"], self.tasks) & among(rows["robot"], self.robots)


class Change(NamedTuple):
    scope: Scope
    before: Rows
    after: Rows
    """The scope's tasks on either side, as far as its other changes."""
    since: float
    until: float
    """The times of those other changes, which are infinite where there are none."""

    @property
    def time(self) -> float:
        return float(self.after["time"][0])

    @property
    def size(self) -> float:
        """The change in the rate of success."""
        return float(self.after["success"].mean() - self.before["success"].mean())


def find_changes(tasks: Rows) -> list[Change]:
    """The changes in time order. The clearest is found first, and taken out of the next search."""
    series, draw = list(_series(tasks)), np.random.default_rng(0)
    cells = np.zeros(len(tasks), int)
    for cell, own in enumerate(places(tasks["task"], tasks["robot"]).values()):
        cells[own] = cell
    edges: dict[Scope, set[int]] = {}
    for _ in range(MAX_SEARCHES):
        surprise = _surprise(tasks["success"], cells)
        ranked = sorted(series, key=lambda one: -_clearest_run(surprise[one[1]])[0])
        found = (one for one in ranked if _beats_shuffles(surprise[one[1]], one[2], draw))
        if (best := next(found, None)) is None:
            break
        scope, own, _ = best
        scope = _narrowed(scope, tasks[own], _stretch(surprise[own]))
        own = np.flatnonzero(scope.holds(tasks))
        stretch = _stretch(surprise[own])
        edges.setdefault(scope, set()).update((0, stretch.start, stretch.stop, len(own)))
        cells *= 2
        cells[own[stretch]] += 1
        cells = np.unique(cells, return_inverse=True)[1]
    changes = []
    for scope, own_edges in edges.items():
        parts = np.split(tasks[scope.holds(tasks)], sorted(own_edges)[1:-1])
        times = [-math.inf, *(part["time"][0] for part in parts[1:]), math.inf]
        for index, (before, after) in enumerate(pairwise(parts)):
            changes.append(Change(scope, before, after, times[index], times[index + 2]))
    return sorted(changes, key=lambda change: change.time)


def find_late_fall(tasks: Rows, changes: Sequence[Change]) -> Change | None:
    """The clearest fall that lasts to the end, and is too short to be told from a burst.

    It takes the results as independent. The chance of a likelihood ratio is then at most its
    inverse, which is weighed against the number of series and of lengths that are tried.
    """
    for change in changes:
        tasks = tasks[~change.scope.holds(tasks)]
    best, margin = None, 0.0
    for scope, own, odds in _series(tasks):
        success = tasks["success"][own]
        lengths = np.arange(1, len(own) * _LATE_BLOCKS // BLOCKS + 1)
        late = np.cumsum(success[::-1])[: len(lengths)]
        early, rest = success.sum() - late, len(own) - lengths
        ratios = _fit(late, lengths) + _fit(early, rest) - _fit(success.sum(), len(own))
        if not len(ratios := ratios * (late / lengths < early / rest)):
            continue
        before, after = np.split(tasks[own], [rest[ratios.argmax()]])
        last = after["success"][-max(len(after) // 4, 1) :].mean()
        goes_on = last < (before["success"].mean() + after["success"].mean()) / 2
        if goes_on and (own_margin := ratios.max() - math.log(odds * len(lengths))) > margin:
            best, margin = Change(scope, before, after, -math.inf, math.inf), own_margin
    return best


def _fit(successes: ArrayLike, counts: Places | int) -> Array:
    """The log-likelihood of so many successes, at their own rate."""
    rate = np.clip(np.divide(successes, counts), 1e-12, 1 - 1e-12)
    fit: Array = counts * (rate * np.log(rate) + (1 - rate) * np.log(1 - rate))
    return fit


def _series(tasks: Rows) -> Iterator[tuple[Scope, Places, int]]:
    """Each series, and the shuffles that it must beat. The four families share the false alarms."""
    kinds, robots = places(tasks["task"]), places(tasks["robot"])
    families = [{Scope(): np.arange(len(tasks))}]
    if len(kinds) > 1:
        families.append({Scope(tasks=name): own for name, own in kinds.items()})
    if len(robots) > 1:
        families.append({Scope(robots=name): own for name, own in robots.items()})
    if len(families) == 3:
        pairs = places(tasks["task"], tasks["robot"])
        families.append({Scope((task,), (robot,)): own for (task, robot), own in pairs.items()})
    for family in families:
        shuffles = round(len(families) * len(family) / FALSE_ALARM)
        yield from ((scope, own, shuffles) for scope, own in family.items() if len(own) > 1)


def _surprise(success: Array, cells: NDArray[np.int_]) -> Array:
    """Each result less its cell's mean, in standard deviations, so a new mix is no change."""
    sums, counts = np.bincount(cells, success)[cells], np.bincount(cells)[cells]
    rate = (sums + 1) / (counts + 2)
    surprise: Array = (success - sums / counts) / np.sqrt(rate * (1 - rate))
    return surprise


def _blocks(values: Array) -> Array:
    """A row for each block. The first few values are left over, so that all are of one size."""
    size = math.ceil(len(values) / BLOCKS)
    return values[len(values) % size :].reshape(-1, size)


def _scan(sums: Array) -> tuple[Array, Places, Places]:
    """For each run of blocks, the squared error that a mean of its own saves, and its two ends."""
    count = sums.shape[-1]
    first, stop = np.triu_indices(count, 1)
    centred = sums - sums.mean(axis=-1, keepdims=True)
    totals = np.cumsum(centred, axis=-1) - centred
    # A run that reaches the end is left out, as it saves as much as the run before it.
    weights = count / ((stop - first) * (count - stop + first))
    return (totals[..., stop] - totals[..., first]) ** 2 * weights, first, stop


def _clearest_run(values: Array) -> tuple[float, int, int]:
    """The squared error that the run saves, and its two ends among the values."""
    blocks = _blocks(values)
    gains, first, stop = _scan(blocks.sum(axis=1))
    best, size, left_over = gains.argmax(), blocks.shape[1], len(values) - blocks.size
    return gains[best] / size, left_over + size * first[best], left_over + size * stop[best]


def _beats_shuffles(values: Array, shuffles: int, draw: np.random.Generator) -> bool:
    """It gives up at the first shuffle that does as well, so only a real change costs them all."""
    sums, batch = _blocks(values).sum(axis=1), 4
    gain = _scan(sums)[0].max()
    while shuffles > 0:
        shuffled = sums[draw.random((min(batch, shuffles), len(sums))).argsort()]
        if _scan(shuffled)[0].max() >= gain - 1e-9:
            return False
        shuffles, batch = shuffles - batch, min(2 * batch, _LARGEST_BATCH)
    return True


def _stretch(values: Array) -> slice:
    """The tasks that differ from the rest. It runs to the end, unless a return is clear too."""
    count, totals = len(values), np.r_[0, np.cumsum(values - values.mean())]

    def best_edge(other: int) -> tuple[float, int]:
        lengths = abs(np.arange(count + 1) - other)
        gains = (totals - totals[other]) ** 2 * count / (lengths * (count - lengths)).clip(min=1)
        return gains.max(), int(gains.argmax())

    one_gain, only = best_edge(count)
    _, first = best_edge(_clearest_run(values)[2])
    two_gain, second = best_edge(first)
    first, second = sorted((first, second))
    # The price of a second edge is Schwarz's, for its time and its rate.
    price = 3 * math.log(count) * max(values[first:second].var(), values.var())
    return slice(first, second) if two_gain - one_gain > price else slice(only, count)


def _narrowed(scope: Scope, rows: Rows, stretch: slice) -> Scope:
    """The scope without the kinds and the robots that clearly had no part in the change."""
    inside = np.zeros(len(rows), bool)
    inside[stretch] = True

    def shift(own: Places) -> tuple[float, float]:
        """The difference that the stretch makes to these rows, and its standard error."""
        sides = [rows["success"][own[inside[own] == side]] for side in (True, False)]
        if not all(map(len, sides)):
            return math.nan, math.nan
        rates = [(side.sum() + 1) / (len(side) + 2) for side in sides]
        variance = sum(r * (1 - r) / len(side) for r, side in zip(rates, sides, strict=True))
        return sides[0].mean() - sides[1].mean(), math.sqrt(variance)

    for column, field in (("task", "tasks"), ("robot", "robots")):
        kept = np.flatnonzero(scope.holds(rows))
        members = {name: kept[own] for (name,), own in places(rows[column][kept]).items()}
        shifts = {name: shift(own) for name, own in members.items()}
        while whole := shift(np.concatenate(list(members.values())))[0]:
            spared = [
                name
                for name in members
                if 1 - shifts[name][0] / whole > max(0.5, _SPARED * shifts[name][1] / abs(whole))
            ]
            if not spared or len(spared) == len(members):
                break
            members = {name: own for name, own in members.items() if name not in spared}
            scope = scope._replace(**{field: tuple(members)})
    return scope
