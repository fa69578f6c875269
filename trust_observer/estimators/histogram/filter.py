"""The filter's equations. Each method takes a table p[kind, level] and gives the next one.

The laws hold by construction. A success moves no level down and a failure moves none up, the noise
keeps the mean, and a takeover's likelihood falls with the level. docs/model.md has the equations.
"""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from trust_observer.estimators.histogram.kinds import Kind
from trust_observer.estimators.histogram.levels import (
    LEVELS,
    SPACING,
    by_kind,
    by_level,
    diffused,
    moved,
    report_chances,
)

Table = NDArray[np.float64]
"""The probability of each kind of person with each level of trust. It sums to 1."""

INITIAL_SPREAD = 25.0
"""The standard deviation of trust about a kind's `initial`, before the first report."""
FIRST_IMPRESSION = 0.5
"""The first task adds this to the log-odds of both rates, and each later task half as much."""
KIND_CHANGE = 0.02
"""The chance, at each task, that the person's kind is drawn anew."""
SLIP = 0.005
"""The chance that a report is a slip of the hand, which says nothing."""
JUMP = 0.03
"""The chance that something unseen has put trust at any level by the time of a report."""
UNSEEN_STDDEV = 16.0
"""How far trust may have moved between two reports that have no outcome between them."""
_AFTER_JUMP = (1 - JUMP) * np.eye(len(LEVELS)) + JUMP / len(LEVELS)
_TINY = 1e-300
"""It keeps a division safe once a kind's probability has underflowed to 0."""


class HistogramFilter:
    """With `kinds_alone`, only a kind's own dynamics move trust, and the kinds never mix.

    Learning needs that, to read off how well each kind explains a person.
    """

    def __init__(self, kinds: Sequence[Kind], *, kinds_alone: bool = False) -> None:
        share, initial, up, down, high, low, bend, task_noise, report_noise = np.array(kinds).T[
            ..., None
        ]
        self._share, self._initial = share / share.sum(), initial
        self._kind_change = 0.0 if kinds_alone else KIND_CHANGE
        self._unseen_variance = 0.0 if kinds_alone else UNSEEN_STDDEV**2
        self._rates, self._bend, self._task_variance = np.array([up, down]), bend, task_noise**2
        self._gain = np.maximum(high - LEVELS, 0)
        self._loss = np.minimum(low - LEVELS, 0)
        self._reports = (1 - SLIP) * report_chances(report_noise[:, 0]) + SLIP / len(LEVELS)

    def prior(self, trust: float) -> Table:
        """The table before any evidence, tilted as little as it can be to have this mean."""
        table = np.exp(-0.5 * ((LEVELS - self._initial) / INITIAL_SPREAD) ** 2)
        return _with_mean(self._share * table / table.sum(axis=1, keepdims=True), trust)

    def after_task(
        self, table: Table, outcome: float, *, done: float, size: float = 1.0, credit: float = 1.0
    ) -> Table:
        """T′ = T + up·w·max(high − T, 0) + down·(1 − w)·min(low − T, 0), and then noise.

        Args:
            outcome: from −1 to 1. It gives w = ((outcome + 1)/2)^bend.
            done: how many tasks came before.
            size: the part of a task that this is.
            credit: the share of a success that the robot is given credit for.
        """
        w, boost = ((outcome + 1) / 2) ** self._bend, math.exp(FIRST_IMPRESSION * 0.5**done)
        rates = self._rates
        up, down = 1 - ((1 - rates) / (1 + (boost - 1) * rates)) ** size
        table = moved(table, LEVELS + credit * up * w * self._gain + down * (1 - w) * self._loss)
        table = self.after_time(table, size)
        change = 1 - (1 - self._kind_change) ** size
        redrawn: Table = (1 - change) * table + self._share @ (change * by_level(table))[None]
        return redrawn

    def after_time(self, table: Table, tasks: float) -> Table:
        """The noise of this many tasks, with nothing else happening."""
        return diffused(table, tasks * self._task_variance)

    def after_unseen(self, table: Table) -> Table:
        """Someone who reports again with no outcome in between has seen what the robot has not."""
        return diffused(table, self._unseen_variance)

    def after_cue(self, table: Table, figure: float, share: float, variance: float) -> Table:
        """Each level moves a share of the way to the figure. `variance` is that of the move.

        Someone who reacts against cues has a share below 0, and is pushed away from the figure.
        """
        if share < 0:
            return diffused(self.after_push(table, share * (figure - mean(table))), variance)
        return diffused(moved(table, LEVELS + share * (figure - LEVELS)), variance)

    def after_push(self, table: Table, points: float) -> Table:
        """The mean moves by about so many points, and by less as it nears the end of the scale."""
        end = 100.0 if points > 0 else 0.0
        share = -math.expm1(-abs(points) / (abs(end - mean(table)) + SPACING))
        return moved(table, LEVELS + share * (end - LEVELS))

    def after_report(self, table: Table, report: float) -> Table:
        weighted = self._with_report(table, report)
        normalised: Table = weighted / weighted.sum()
        return normalised

    def after_other_report(self, table: Table, other: Table, report: float) -> Table:
        """A report on another robot, whose table was `other`, reweighs the kinds alone."""
        levels = (other + _TINY) / (other + _TINY).sum(axis=1, keepdims=True)
        weighted = table * self._with_report(levels, report).sum(axis=1, keepdims=True)
        normalised: Table = weighted / weighted.sum()
        return normalised

    def after_takeover(self, table: Table, slope: float) -> Table:
        """Multiplies by the likelihood exp(−slope·T/100). It says nothing of the kind."""
        weighted = table * np.exp(-slope * LEVELS / 100)
        scale = by_kind(table) / (by_kind(weighted) + _TINY)
        rescaled: Table = weighted * scale[:, None]
        return rescaled

    def forecast(self, table: Table) -> NDArray[np.float64]:
        """The chance that a report now would be nearest to each level."""
        chances: NDArray[np.float64] = self._reports.reshape(len(LEVELS), -1) @ table.ravel()
        return chances

    def _with_report(self, table: Table, report: float) -> Table:
        """The joint probability of each kind and level with this report."""
        below = min(int(report / SPACING), len(LEVELS) - 2)
        part = report / SPACING - below
        likelihood = (1 - part) * self._reports[below] + part * self._reports[below + 1]
        joint: Table = table @ _AFTER_JUMP * likelihood
        return joint


def mean(table: Table) -> float:
    """The mean level."""
    return float(by_level(table) @ LEVELS)


def level_variance(table: Table) -> float:
    levels = by_level(table)
    return float(levels @ (LEVELS - levels @ LEVELS) ** 2)


def _with_mean(table: Table, trust: float) -> Table:
    """Multiplies by exp(θ·T), with the θ that gives this mean. It is found by bisection."""
    levels, low, high = by_level(table), -6.0, 6.0
    for _ in range(50):
        theta = (low + high) / 2
        tilt = np.exp(theta * (LEVELS - 50))
        low, high = (theta, high) if (levels * tilt) @ (LEVELS - trust) < 0 else (low, theta)
    tilted: Table = table * tilt / (levels @ tilt)
    return tilted
