"""Scores estimators on the reports that they did not get."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain
from statistics import fmean
from typing import Any, NamedTuple

import numpy as np

from trust_observer.core import idle
from trust_observer.core.estimate import INITIAL_TRUST
from trust_observer.core.estimator import Estimator, make_estimator
from trust_observer.core.mission import DEFAULT_REPORT_EVERY, Mission, replay
from trust_observer.core.robots import by_robot
from trust_observer.estimators.model import Model
from trust_observer.estimators.paper.model import POPULATION
from trust_observer.evaluation import baselines
from trust_observer.evaluation.intervals import Interval, difference_interval, rmse_interval
from trust_observer.evaluation.thinning import thinned_reports
from trust_observer.fitting.arrays import Array

ESTIMATORS = ("adaptive", "switched")
BASELINES = ("hold_last", "beta")


class Targets(NamedTuple):
    """What every estimator is scored against, on one robot's part of a mission."""

    withheld: list[tuple[int, float]]
    """Each report that is not given, with its place among the steps that are taken."""
    last_report: Array
    """The last report at each step, which is NaN before the first."""
    weights: Array
    """How many steps each step stands for."""

    @classmethod
    def of(cls, part: Mission, period: float, report_every: int) -> "Targets":
        runs = idle.taken_steps(part, period)
        steps = idle.step_numbers(runs)
        withheld = [
            (int(steps.searchsorted(report.step - runs[0].start)), report.value)
            for report in thinned_reports(part, period, report_every)
            if not report.given
        ]
        return cls(withheld, baselines.hold_last(part, period, 1, math.nan), idle.weights(steps))


@dataclass
class Score:
    """One estimator's errors, gathered over missions."""

    errors: list[float] = field(default_factory=list)
    people: list[str] = field(default_factory=list)
    """The supervisor to whom each error belongs."""
    covered: list[bool] = field(default_factory=list)
    mission_mse: list[float] = field(default_factory=list)
    """The paper's figure: over all steps, against the last report held. A fleet's is the mean over
    its robots. It is NaN for a mission with no report."""

    def add(self, supervisor: str, robots: Iterable[tuple[Targets, Array]]) -> None:
        """Add a mission, as each robot's targets and path.

        A path has a row for each step: trust, and then the interval's ends if there is one.
        """
        mse = []
        for targets, path in robots:
            for step, value in targets.withheld:
                trust, *ends = path[step].tolist()
                self.errors.append(trust - value)
                self.people.append(supervisor)
                if ends and not math.isnan(ends[0]):
                    self.covered.append(ends[0] <= value <= ends[1])
            if (known := ~np.isnan(targets.last_report)).any():
                squares = (path[:, 0] - targets.last_report)[known] ** 2
                mse.append(float(np.average(squares, weights=targets.weights[known])))
        self.mission_mse.append(fmean(mse) if mse else math.nan)

    def rmse(self) -> Interval:
        return rmse_interval(self.people, self.errors)

    def against(self, baseline: "Score") -> Interval:
        """This RMSE less the baseline's, so below 0 is better."""
        return difference_interval(self.people, self.errors, baseline.errors)

    def summary(self) -> dict[str, Any]:
        """The figures by their names in `evaluate --json`. One that does not exist is None."""
        rmse, low, high = self.rmse() if self.errors else (None, None, None)
        mse = [value for value in self.mission_mse if not math.isnan(value)]
        return {
            "rmse": rmse,
            "rmse_low": low,
            "rmse_high": high,
            "mae": fmean(map(abs, self.errors)) if self.errors else None,
            "count": len(self.errors),
            "coverage90": fmean(self.covered) if self.covered else None,
            "mean_mse": fmean(mse) if mse else None,
            "max_mse": max(mse, default=None),
            "mission_mse": [None if math.isnan(value) else value for value in self.mission_mse],
        }


def evaluate(
    missions: Sequence[Mission],
    model: Model,
    *,
    profile: str = POPULATION,
    report_every: int = DEFAULT_REPORT_EVERY,
    initial_trust: float = INITIAL_TRUST,
    progress: Callable[[], object] = lambda: None,
) -> dict[str, Score]:
    """Score both estimators and both baselines. `progress` is called after each mission.

    The estimators follow a fleet as the observer does, and the baselines run for each robot.
    """
    period = model.sample_period
    parts = [list(by_robot(mission).values()) for mission in missions]
    every_part = list(chain.from_iterable(parts))
    idle.check_size(every_part, period)
    paper_profile = profile if profile in model.profiles else model.main_profile
    estimators = [
        make_estimator(model, "adaptive", profile),
        make_estimator(model, "switched", paper_profile),
    ]
    betas = baselines.beta(every_part, model, report_every)
    scores = {name: Score() for name in (*ESTIMATORS, *BASELINES)}
    for mission, own in zip(missions, parts, strict=True):
        paths = {e.name: _paths(mission, own, e, report_every, initial_trust) for e in estimators}
        paths["hold_last"] = [
            baselines.hold_last(part, period, report_every, initial_trust)[:, None] for part in own
        ]
        paths["beta"] = [next(betas)[:, None] for _ in own]
        targets = [Targets.of(part, period, report_every) for part in own]
        for name, score in scores.items():
            score.add(mission.supervisor, zip(targets, paths[name], strict=True))
        progress()
    return scores


def summaries(scores: Mapping[str, Score]) -> dict[str, dict[str, Any]]:
    """Each score's summary, with its RMSE's difference from each baseline's."""
    figures = {name: score.summary() for name, score in scores.items()}
    for name, score in scores.items():
        for baseline in BASELINES:
            interval = score.against(scores[baseline])
            keys = (f"minus_{baseline}{suffix}" for suffix in ("", "_low", "_high"))
            figures[name].update(zip(keys, interval, strict=True))
    return figures


def _paths(
    mission: Mission,
    parts: Sequence[Mission],
    estimator: Estimator,
    report_every: int,
    initial_trust: float,
) -> list[Array]:
    """For each robot, trust and the interval's ends at each step that its part takes."""
    runs = idle.taken_steps(mission, estimator.period)
    estimates = replay(
        mission, estimator, report_every=report_every, initial_trust=initial_trust, only=runs
    )
    numbers = chain.from_iterable((e.trust, e.lower, e.upper) for e in estimates)
    table = np.fromiter(numbers, float).reshape(-1, len(parts), 3)
    steps = idle.step_numbers(runs)
    own_steps = (idle.step_numbers(idle.taken_steps(part, estimator.period)) for part in parts)
    return [
        table[steps.searchsorted(own, "right") - 1, robot] for robot, own in enumerate(own_steps)
    ]
