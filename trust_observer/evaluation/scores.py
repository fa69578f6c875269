"""Scores estimators on the reports that they did not get."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from trust_observer.core import idle
from trust_observer.core.estimator import Estimator
from trust_observer.core.mission import (
    DEFAULT_REPORT_EVERY,
    Mission,
    is_given,
    replay,
    report_steps,
)
from trust_observer.core.samples import INITIAL_TRUST
from trust_observer.estimators.model import Model
from trust_observer.estimators.paper.model import POPULATION
from trust_observer.estimators.registry import make_estimator
from trust_observer.evaluation import baselines
from trust_observer.fitting.arrays import Array


class Targets(NamedTuple):
    """What every estimator is scored against on one mission."""

    held_out: list[tuple[int, float]]
    """Each report not given, with its place among the steps that are taken."""
    held: Array | None
    """The last report at each step, or None if the mission has no report."""
    weights: Array

    @classmethod
    def of(cls, mission: Mission, period: float, report_every: int) -> "Targets":
        runs, reports = idle.taken_steps(mission, period), report_steps(mission, period)
        steps = idle.step_numbers(runs)
        held_out = [
            (int(steps.searchsorted(step - runs[0].start)), value)
            for index, (step, value) in enumerate(reports)
            if not is_given(index, report_every)
        ]
        held = baselines.hold_last(mission, period, 1, math.nan) if reports else None
        return cls(held_out, held, idle.weights(steps))


@dataclass
class Score:
    """One estimator's errors. Scores of separate missions add up."""

    errors: list[float] = field(default_factory=list)
    covered: list[bool] = field(default_factory=list)
    mission_mse: list[float] = field(default_factory=list)
    """The paper's figure: over all steps, against the last report held. NaN with no report."""

    def add(self, targets: Targets, path: Array) -> None:
        """`path` has a row for each step: trust, then the interval's ends if there is one."""
        for step, value in targets.held_out:
            trust, *ends = path[step].tolist()
            self.errors.append(trust - value)
            if ends and not math.isnan(ends[0]):
                self.covered.append(ends[0] <= value <= ends[1])
        mse = math.nan
        if targets.held is not None:
            known = ~np.isnan(targets.held)
            mse = np.average(
                (path[:, 0] - targets.held)[known] ** 2, weights=targets.weights[known]
            )
        self.mission_mse.append(float(mse))

    def summary(self) -> dict[str, Any]:
        """What `evaluate --json` prints. A figure that does not exist is None."""
        errors, mse = np.array(self.errors), [m for m in self.mission_mse if not math.isnan(m)]
        return {
            "rmse": math.sqrt(np.mean(errors**2)) if self.errors else None,
            "mae": float(np.mean(abs(errors))) if self.errors else None,
            "count": len(errors),
            "coverage90": float(np.mean(self.covered)) if self.covered else None,
            "mean_mse": float(np.mean(mse)) if mse else None,
            "max_mse": max(mse, default=None),
            "mission_mse": [None if math.isnan(m) else m for m in self.mission_mse],
        }


def estimate_path(
    mission: Mission, estimator: Estimator, report_every: int, initial_trust: float = INITIAL_TRUST
) -> Array:
    """Trust and the interval's ends at each step that is taken."""
    runs = idle.taken_steps(mission, estimator.period)
    estimates = replay(
        mission, estimator, report_every=report_every, initial_trust=initial_trust, only=runs
    )
    numbers = chain.from_iterable((e.trust, e.lower, e.upper) for e in estimates)
    return np.fromiter(numbers, float).reshape(-1, 3)


def evaluate(
    missions: Sequence[Mission],
    model: Model,
    *,
    profile: str = POPULATION,
    report_every: int = DEFAULT_REPORT_EVERY,
    initial_trust: float = INITIAL_TRUST,
    progress: Callable[[], object] = lambda: None,
) -> dict[str, Score]:
    """Score both estimators and both baselines. `progress` is called after each mission."""
    period = model.sample_period
    idle.check_size(missions, period)
    estimators = [
        make_estimator(model, "adaptive", profile),
        make_estimator(
            model, "switched", profile if profile in model.profiles else model.main_profile
        ),
    ]
    scores = {name: Score() for name in ("adaptive", "switched", "hold_last", "beta")}
    for mission, beta in zip(missions, baselines.beta(missions, model, report_every), strict=True):
        paths = {e.name: estimate_path(mission, e, report_every, initial_trust) for e in estimators}
        held = baselines.hold_last(mission, period, report_every, initial_trust)
        targets = Targets.of(mission, period, report_every)
        for name, path in (paths | {"hold_last": held[:, None], "beta": beta[:, None]}).items():
            scores[name].add(targets, path)
        progress()
    return scores


def score_table(scores: dict[str, Score]) -> list[list[str]]:
    """The scores as text, under a header row."""
    formats = {
        "RMSE": ("rmse", "{:.3f}"),
        "MAE": ("mae", "{:.3f}"),
        "90% coverage": ("coverage90", "{:.1%}"),
        "mean MSE": ("mean_mse", "{:.1f}"),
        "max MSE": ("max_mse", "{:.1f}"),
    }
    rows = [["estimator", *formats]]
    for name, score in scores.items():
        figures = score.summary()
        cells = ("-" if figures[k] is None else f.format(figures[k]) for k, f in formats.values())
        rows.append([name, *cells])
    return rows


def describe_thinning(report_every: int) -> str:
    """Which reports the estimators get, in words."""
    if report_every == 1:
        return "every report"
    n = report_every
    return f"reports 0, {n}, {2 * n}, … of each mission" if n else "each mission's first report"
