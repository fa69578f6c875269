"""The baselines that `evaluate` compares with: `hold_last`, and Guo and Yang's `beta`.

Each follows one person with one robot, and gives their trust at the steps of their `Targets`.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import groupby
from typing import NamedTuple

import numpy as np

from trust_observer.core.facts import HeldSample, TaskResult
from trust_observer.core.mission import Mission
from trust_observer.core.robots import by_robot
from trust_observer.core.signals import Signal
from trust_observer.core.steps import Step, step_from
from trust_observer.estimators.model import Model
from trust_observer.estimators.paper.performance import PerformanceSignal
from trust_observer.evaluation.runs import Steps
from trust_observer.evaluation.thinning import MarkedReport, Targets
from trust_observer.fitting.arrays import Array
from trust_observer.fitting.folds import folds

_BLOCK = 128
"""Steps that are computed at once, which bounds the memory that a long mission takes."""


def hold_last(targets: Targets) -> Array:
    return targets.last_report(targets.steps, given=True)


@cache
def _grid() -> Array:
    """Candidates for logit(α₀), log √(w_s·w_f) and log(w_s/w_f), with α₀ + β₀ = 1."""
    start = np.linspace(0.025, 0.975, 20)
    axes = np.log(start / (1 - start)), np.linspace(-9, 3, 9), np.linspace(-4, 4, 21)
    return np.stack(np.meshgrid(*axes, indexing="ij")).reshape(3, -1)


def _beta_trust(grid: Array, successes: Array, steps: Array) -> Array:
    """100·α/(α + β), with a row for each moment and a column for each candidate."""
    gained = successes[:, None] * np.exp(grid[1] + grid[2] / 2)
    lost = (steps - successes)[:, None] * np.exp(grid[1] - grid[2] / 2)
    trust: Array = 100 * (1 / (1 + np.exp(-grid[0])) + gained) / (1 + gained + lost)
    return trust


class _Record(NamedTuple):
    """One robot's count of successful steps, which is linear between the steps that it lists."""

    steps: Array
    successes: Array

    def trust(self, grid: Array, at: Steps) -> Array:
        return _beta_trust(grid, np.interp(at, self.steps, self.successes), at - self.steps[0])

    def squared_error(self, reports: Sequence[MarkedReport]) -> Array:
        """Each candidate's sum of squares over these reports."""
        total = np.zeros(_grid().shape[1])
        for start in range(0, len(reports), _BLOCK):
            _, steps, values, _ = map(np.array, zip(*reports[start : start + _BLOCK], strict=True))
            total += ((self.trust(_grid(), steps) - values[:, None]) ** 2).sum(axis=0)
        return total


def beta(
    missions: Sequence[Mission], targets: Sequence[Sequence[Targets]], model: Model
) -> Iterator[Array]:
    """Trust for each mission's targets in turn, by the Beta model of arXiv 2007.13151.

    A step with P ≥ P* is a success, which adds w_s to α; any other adds w_f to β. As in that
    paper, a prior over the parameters comes from other people, and each report that the baseline
    is given updates it. No person's prior has seen any report of theirs.
    """
    pairs: list[tuple[Targets, _Record]] = []
    for mission, its_targets in zip(missions, targets, strict=True):
        records = {robot: _record(part, model) for robot, part in by_robot(mission).items()}
        pairs += ((own, records[own.robot]) for own in its_targets)
    errors = np.array([record.squared_error(own.reports) for own, record in pairs])
    counts = np.array([len(own.reports) for own, _ in pairs])
    priors: dict[str, tuple[Array, float]] = {}
    for held_out in folds(own.supervisor for own, _ in pairs):
        others = np.array([own.supervisor not in held_out for own, _ in pairs])
        priors |= dict.fromkeys(held_out, _learn_prior(errors[others], counts[others]))
    for own, record in pairs:
        yield _track(own, record, *priors[own.supervisor])


def _record(part: Mission, model: Model) -> _Record:
    period, span = model.sample_period, part.steps(model.sample_period)
    memory = model.memory_steps(model.profile(model.main_profile).memory)
    signal, steps, successes = PerformanceSignal(), [span.start], [0]

    def count(length: int, outcomes: Sequence[float] = ()) -> None:
        is_good = signal.at(Step(steps[-1], 0.0, outcomes), memory) >= model.constants.p_star
        steps.append(steps[-1] + length)
        successes.append(successes[-1] + length * is_good)

    def wait_for(step: int) -> None:
        """Once a status is older than the memory, P hardly changes, and the strides grow."""
        since = steps[-1]
        while (left := step - steps[-1]) > 0:
            stride = max(steps[-1] - since - memory, 1)
            count(left if signal.is_steady else min(stride, left))

    for step, group in groupby(part.samples, lambda fact: step_from(fact.time, period)):
        if step in span:
            wait_for(step)
            outcomes = []
            for fact in group:
                if isinstance(fact, TaskResult):
                    outcomes.append(fact.score)
                elif isinstance(fact, HeldSample) and fact.signal is not Signal.RELIABILITY:
                    signal = signal.after(fact, period, memory)
            count(1, outcomes)
    wait_for(span.stop)
    return _Record(np.array(steps, float), np.array(successes, float))


def _learn_prior(errors: Array, counts: Array) -> tuple[Array, float]:
    """A Gaussian log-prior over the grid, and the reports' variance, fitted by EM."""
    grid = _grid()
    mean, spread, variance = grid.mean(axis=1), np.diag(grid.var(axis=1)), 10.0**2
    vague = spread
    for _ in range(15):
        offsets = grid - mean[:, None]
        log_prior = -0.5 * (offsets * np.linalg.solve(spread, offsets)).sum(axis=0)
        if not len(errors):
            break
        weights = _normalised(log_prior - 0.5 * errors / variance)
        variance = max(float((weights * errors).sum() / counts.sum()), 1.0)
        mixture = weights.mean(axis=0)
        mean = grid @ mixture
        # One imaginary person with the vague prior keeps a few real ones from making it narrow.
        spread = (len(errors) * np.cov(grid, aweights=mixture, ddof=0) + vague) / (len(errors) + 1)
    return log_prior, variance


def _track(targets: Targets, record: _Record, log_weights: Array, variance: float) -> Array:
    """The posterior mean at each of the targets' steps, from the reports given until then."""
    steps, given = targets.steps, [report for report in targets.reports if report.given]
    trust, known = np.empty(len(steps)), np.searchsorted([r.step for r in given], steps, "right")
    for count, report in enumerate(given, 1):
        log_weights = log_weights - 0.5 * record.squared_error([report]) / variance
        weights, places = _normalised(log_weights), np.flatnonzero(known == count)
        alive = weights > 1e-9
        for first in range(0, len(places), _BLOCK):
            at = places[first : first + _BLOCK]
            trust[at] = record.trust(_grid()[:, alive], steps[at]) @ weights[alive]
    return trust


def _normalised(log_weights: Array) -> Array:
    weights = np.exp(np.maximum(log_weights - log_weights.max(axis=-1, keepdims=True), -400))
    shares: Array = weights / weights.sum(axis=-1, keepdims=True)
    return shares
