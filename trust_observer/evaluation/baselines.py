"""The baselines that `evaluate` compares with: `hold_last`, and Guo and Yang's `beta`.

Each follows one robot, so a fleet's mission is first taken apart with `by_robot`.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from trust_observer.core import idle
from trust_observer.core.estimator import make_estimator
from trust_observer.core.mission import Mission, replay
from trust_observer.estimators.model import Model
from trust_observer.evaluation.thinning import thinned_reports
from trust_observer.fitting.arrays import Array
from trust_observer.fitting.folds import folds

_BLOCK = 128
"""Steps that are computed at once, which bounds the memory that a long mission takes."""


def hold_last(mission: Mission, period: float, report_every: int, initial: float) -> Array:
    """The last given report, at each step that is taken."""
    runs = idle.taken_steps(mission, period)
    steps = runs[0].start + idle.step_numbers(runs)
    given = [report for report in thinned_reports(mission, period, report_every) if report.given]
    values = np.array([initial, *(report.value for report in given)])
    at = np.searchsorted([report.step for report in given], steps, "right")
    return values[at]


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
    """What the Beta model needs of one mission."""

    successes: Array
    """The number of successes before each step that is taken."""
    numbers: Array
    """The numbers of those steps, counted from the first."""
    steps: Array
    """Each report's place among those steps."""
    reports: Array
    given: list[int]
    """The places among `reports` of those that the baseline is given."""

    def trust(self, grid: Array, at: Array) -> Array:
        return _beta_trust(grid, self.successes[at], self.numbers[at])

    def squared_error(self, chosen: Array) -> Array:
        """Each candidate's sum of squares over the chosen reports."""
        total = np.zeros(_grid().shape[1])
        for start in range(0, len(chosen), _BLOCK):
            block = chosen[start : start + _BLOCK]
            errors = self.trust(_grid(), self.steps[block]) - self.reports[block, None]
            total += (errors**2).sum(axis=0)
        return total


def beta(missions: Sequence[Mission], model: Model, report_every: int) -> Iterator[Array]:
    """Each mission's trust at each step, by the Beta model of arXiv 2007.13151.

    A step with P ≥ P* is a success, which adds w_s to α; any other adds w_f to β. As in that
    paper, a prior over the parameters comes from other people, and each report that the baseline
    is given updates it. No person's prior has seen any report of theirs.
    """
    records = [_record(mission, model, report_every) for mission in missions]
    errors = np.array([record.squared_error(np.arange(len(record.steps))) for record in records])
    counts = np.array([len(record.steps) for record in records])
    priors: dict[str, tuple[Array, float]] = {}
    for held_out in folds(mission.supervisor for mission in missions):
        others = np.array([m.supervisor not in held_out for m in missions]) & (counts > 0)
        priors |= dict.fromkeys(held_out, _learn_prior(errors[others], counts[others]))
    for mission, record in zip(missions, records, strict=True):
        yield _track(record, *priors[mission.supervisor])


def _record(mission: Mission, model: Model, report_every: int) -> _Record:
    runs = idle.taken_steps(mission, model.sample_period)
    numbers = idle.step_numbers(runs)
    estimates = replay(mission, make_estimator(model, "switched", model.main_profile), only=runs)
    good = np.fromiter((e.performance >= model.constants.p_star for e in estimates), bool)
    reports = thinned_reports(mission, model.sample_period, report_every)
    successes = good * idle.weights(numbers)
    return _Record(
        successes=np.cumsum(successes) - successes,
        numbers=numbers,
        steps=numbers.searchsorted([report.step - runs[0].start for report in reports]),
        reports=np.array([report.value for report in reports]),
        given=[index for index, report in enumerate(reports) if report.given],
    )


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


def _track(record: _Record, log_weights: Array, variance: float) -> Array:
    """The posterior mean at each step, from the reports given so far."""
    trust, start = np.empty(len(record.successes)), 0
    for index in (*record.given, None):
        stop = len(trust) if index is None else record.steps[index]
        weights = _normalised(log_weights)
        alive = weights > 1e-9
        for first in range(start, stop, _BLOCK):
            at = np.arange(first, min(first + _BLOCK, stop))
            trust[at] = record.trust(_grid()[:, alive], at) @ weights[alive]
        if index is not None:
            log_weights = log_weights - 0.5 * record.squared_error(np.array([index])) / variance
        start = stop
    return trust


def _normalised(log_weights: Array) -> Array:
    weights = np.exp(np.maximum(log_weights - log_weights.max(axis=-1, keepdims=True), -400))
    shares: Array = weights / weights.sum(axis=-1, keepdims=True)
    return shares
