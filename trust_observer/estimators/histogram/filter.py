"""The filter's equations. Each method takes a table p[kind, level] and gives the next one.

The laws hold by construction. A success moves no level down and a failure moves none up, the noise
keeps the mean, and a takeover's likelihood falls with the level. docs/model.md has the equations.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from trust_observer.estimators.histogram.constants import FilterConstants
from trust_observer.estimators.histogram.familiarity import Familiarity
from trust_observer.estimators.histogram.kinds import Kind
from trust_observer.estimators.histogram.levels import (
    LEVELS,
    SPACING,
    Array,
    by_kind,
    diffused,
    moved,
    report_chances,
)

Table = Array
"""The probability of each level of trust, given each kind of person. Each row sums to 1."""


class ReportPrediction(NamedTuple):
    """What the person would report now. The interval, the update and learning all come from it."""

    table: Table
    """The trust that the report would be about."""
    likelihoods: Array
    """p[report, kind, level]."""

    def chances(self, kinds: Array) -> Array:
        """The chance that the report is nearest to each level, given the kinds' probabilities."""
        chances: Array = (
            self.likelihoods.reshape(len(LEVELS), -1) @ (kinds[:, None] * self.table).ravel()
        )
        return chances

    def given(self, report: float) -> tuple[Table, Array]:
        """Bayes' rule: the table after this report, and the report's likelihood for each kind."""
        below = min(int(report / SPACING), len(LEVELS) - 2)
        part = report / SPACING - below
        likelihood = (1 - part) * self.likelihoods[below] + part * self.likelihoods[below + 1]
        return given_kind(self.table * likelihood)


class HistogramFilter:
    """The equations for these kinds of people. It holds no belief."""

    def __init__(self, kinds: Sequence[Kind], constants: FilterConstants) -> None:
        share, initial, up, down, high, low, bend, task_noise, report_noise = np.array(kinds).T[
            ..., None
        ]
        self._constants, self._share, self._initial = constants, share / share.sum(), initial
        self._rates, self._bend, self._task_variance = np.array([up, down]), bend, task_noise**2
        self._gain = np.maximum(high - LEVELS, 0)
        self._loss = np.minimum(low - LEVELS, 0)
        chances = report_chances(report_noise, constants.end_noise)
        self._reports = (1 - constants.slip) * chances + constants.slip / len(LEVELS)

    def prior(self, trust: float, evidence: Array) -> Array:
        """p(kind, level) for a new pair, tilted as little as it can be to have this mean.

        `evidence` weighs the kinds by what is known of the person. It is left out of the result.
        """
        bells = np.exp(-0.5 * ((LEVELS - self._initial) / self._constants.initial_spread) ** 2)
        joint: Array = self._share * given_kind(bells)[0]
        levels, low, high = evidence @ joint, -6.0, 6.0
        for _ in range(50):  # Bisection finds the θ of the tilt exp(θ·T).
            theta = (low + high) / 2
            tilt = np.exp(theta * (LEVELS - 50))
            low, high = (theta, high) if (levels * tilt) @ (LEVELS - trust) < 0 else (low, theta)
        tilted: Array = joint * tilt / (levels @ tilt)
        return tilted

    def after_task(
        self, table: Table, success: float, familiarity: Familiarity, part: float, credit: float
    ) -> Table:
        """T′ = T + up′·w·max(high − T, 0) + down′·(1 − w)·min(low − T, 0), and then noise.

        Args:
            success: from 0 to 1. It gives w = success^bend.
            familiarity: gives the task's sizes, by which up′ = 1 − (1 − up)^size, and so for down′.
            part: the part of a task that this is.
            credit: the share of the rise that the robot is given credit for.
        """
        constants, rates, w = self._constants, self._rates, success**self._bend
        if constants.first_impression:
            boost = math.exp(constants.first_impression * 0.5**familiarity.done)
            rates = boost * rates / (1 + (boost - 1) * rates)
        up_size, down_size = familiarity.sizes(constants)
        targets = LEVELS
        if success > 0:
            up = 1 - (1 - rates[0]) ** (part * up_size)
            targets = targets + credit * up * w * self._gain
        if success < 1:
            down = 1 - (1 - rates[1]) ** (part * down_size)
            targets = targets + down * (1 - w) * self._loss
        size = success * up_size + (1 - success) * down_size
        return self.after_time(moved(table, targets), part * size**2)

    def redrawn(self, table: Table, kinds: Array, part: float) -> Array:
        """p(kind, level) once some of the person's kind has been drawn anew, as format 3 has it."""
        change = 1 - (1 - self._constants.kind_change) ** part
        joint: Array = (1 - change) * kinds[:, None] * table + change * self._share * (
            kinds @ table
        )
        return joint

    def after_time(self, table: Table, tasks: float) -> Table:
        """The noise of this many tasks, with nothing else happening."""
        return diffused(table, tasks * self._task_variance)

    def predict_report(self, table: Table, *, rated: bool, tasks: float) -> ReportPrediction:
        """Someone who has `rated` since the last outcome, and rates again, has seen something.

        Their trust has then taken the noise of so many `tasks`.
        """
        constants, jump = self._constants, self._constants.jump
        if rated and (tasks or constants.unseen_stddev):
            table = diffused(table, constants.unseen_stddev**2 + tasks * self._task_variance)
        return ReportPrediction((1 - jump) * table + jump / len(LEVELS), self._reports)


def after_cue(table: Table, trust: float, figure: float, share: float, variance: float) -> Table:
    """Each level moves a share of the way to the figure. `variance` is that of the move.

    Someone who reacts against cues has a share below 0, and is pushed away from the figure.
    """
    if share < 0:
        return diffused(after_push(table, trust, share * (figure - trust)), variance)
    return diffused(moved(table, LEVELS + share * (figure - LEVELS)), variance)


def after_push(table: Table, trust: float, points: float) -> Table:
    """The mean `trust` moves by about so many points, and by less near the end of the scale."""
    end = 100.0 if points > 0 else 0.0
    share = -math.expm1(-abs(points) / (abs(end - trust) + SPACING))
    return moved(table, LEVELS + share * (end - LEVELS))


def after_takeover(table: Table, slope: float) -> Table:
    """Multiplies by the likelihood exp(−slope·T/100). It says nothing of the kind."""
    return given_kind(table * np.exp(-slope * LEVELS / 100))[0]


def given_kind(joint: Array) -> tuple[Table, Array]:
    """Splits p(kind, level) into p(level given kind) and p(kind)."""
    kinds = by_kind(joint)
    return joint / kinds[:, None], kinds
