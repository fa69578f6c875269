"""Trust at 21 levels, and how probability moves among them."""

import math
from bisect import bisect_left, bisect_right
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

SPACING = 5.0
LEVELS = np.linspace(0.0, 100.0, 21)


_ROOM = LEVELS * (100 - LEVELS) / 50**2
"""How much room each level has to vary: 1 in the middle of the scale, and 0 at its ends."""
_ONES, _POWERS = np.ones(len(LEVELS)), np.array([LEVELS, LEVELS**2])


@cache
def _first_cells(kinds: int) -> NDArray[np.int_]:
    """For each cell of a table, the place of its row's first cell in the flattened table."""
    return np.repeat(len(LEVELS) * np.arange(kinds), len(LEVELS)).reshape(kinds, -1)


def by_kind(table: Array) -> Array:
    """Each row's sum. On a table this narrow, a product is much faster than a sum."""
    return table @ _ONES


def moments(chances: Array) -> tuple[float, float]:
    """The mean and the variance, given each level's probability."""
    mean, square = (_POWERS @ chances).tolist()
    return mean, max(square - mean**2, 0.0)


def moved(table: Array, targets: Array) -> Array:
    """Sends each level's probability to its target, split between the two nearest levels."""
    position = targets * (1 / SPACING)
    below = np.minimum(position.astype(int), len(LEVELS) - 2)
    upper_part = (table * (position - below)).ravel()
    cells = (below + _first_cells(len(table))).ravel()
    result = np.bincount(cells, table.ravel() - upper_part, table.size)
    result[1:] += np.bincount(cells, upper_part, table.size - 1)
    return np.asarray(result, float).reshape(table.shape)


def _walk() -> tuple[Array, Array, Array]:
    """The eigenvalues of a random walk's rates, and its right and left eigenvectors.

    The walk has no drift, and its variance grows by `_ROOM`. So it slows toward the ends and stops
    there, as nothing else on a bounded scale keeps the mean. That is the Moran process, whose modes
    are known. Calling LAPACK for them would add over 1 MB to a node's memory.
    """
    last, rates = len(LEVELS) - 1, _ROOM / (2 * SPACING**2)
    order = np.arange(2, last + 1)
    decays = -order * (order - 1) * rates[1] / (last - 1)
    right = np.zeros((len(LEVELS), len(order)))
    right[1] = 1
    for level in range(1, last // 2):
        right[level + 1] = (2 + decays / rates[level]) * right[level] - right[level - 1]
    right[last // 2 + 1 :] = right[last // 2 - 1 :: -1] * (-1) ** order
    # The two modes that never decay are the chances of ending at 0 and at 100.
    ends, left = np.array([1 - LEVELS / 100, LEVELS / 100]).T, np.zeros_like(right.T)
    left[:, 1:-1] = right[1:-1].T / rates[1:-1]
    left /= (left * right.T).sum(axis=1, keepdims=True)
    left[:, [0, -1]] = -left @ ends
    stopped = np.eye(len(LEVELS))[[0, -1]]
    return np.append(decays, [0, 0]), np.hstack([right, ends]), np.vstack([left, stopped])


_DECAYS, _MODES, _FROM_MODES = _walk()


def diffused(table: Array, variance: Array | float) -> Array:
    """The table times exp(variance·walk). `variance` may be a column, with one for each kind."""
    # Rounding can leave a probability of −1e-17.
    result: Array = np.abs(((table @ _MODES) * np.exp(variance * _DECAYS)) @ _FROM_MODES)
    return result


def report_chances(noise: Array, end_noise: float) -> Array:
    """[report, kind, level]: the chance that the level plus noise is nearest to that report.

    `noise` is a column with each kind's at the level 50. At 0 and 100 it is `end_noise` times that.
    """
    stddev = noise * np.sqrt(end_noise**2 + (1 - end_noise**2) * _ROOM)
    scores = (LEVELS - LEVELS[:-1, None, None] - SPACING / 2) / (stddev * math.sqrt(2))
    below = np.fromiter(map(math.erfc, scores.flat), float).reshape(scores.shape) / 2
    chances: Array = np.diff(below, axis=0, prepend=0.0, append=1.0)
    return chances


_CELL_ENDS = [0.0, *(LEVELS[1:-2] + SPACING / 2).tolist(), 100.0]
"""The two end cells are points, as the reports that are clipped to the scale pile up there."""


class ReportCdf(NamedTuple):
    """The distribution of a report, with each level's chance spread over its cell."""

    below: list[float]
    """The chance up to each of `_CELL_ENDS`. The rest is that of a report of 100."""

    @classmethod
    def of(cls, chances: Array) -> "ReportCdf":
        return cls(chances[:-1].cumsum().tolist())

    def __call__(self, report: float) -> float:
        """The chance that the report is at most this."""
        if not 0 <= report < 100:
            return float(report > 0)
        return _between(report, _CELL_ENDS, self.below, bisect_right(_CELL_ENDS, report))

    def quantile(self, chance: float) -> float:
        at = bisect_left(self.below, chance)
        if at in (0, len(_CELL_ENDS)):
            return 100.0 if at else 0.0
        return _between(chance, self.below, _CELL_ENDS, at)


def _between(x: float, xs: list[float], ys: list[float], at: int) -> float:
    return ys[at - 1] + (x - xs[at - 1]) / (xs[at] - xs[at - 1]) * (ys[at] - ys[at - 1])
