"""Scores estimators on the reports that they did not get."""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from statistics import fmean
from typing import Any

import numpy as np

from trust_observer.core.estimate import INITIAL_TRUST
from trust_observer.core.estimator import make_estimator
from trust_observer.core.mission import DEFAULT_REPORT_EVERY, Mission
from trust_observer.estimators.model import Model
from trust_observer.estimators.paper.model import POPULATION
from trust_observer.evaluation import baselines
from trust_observer.evaluation.intervals import Interval, difference_interval, rmse_interval
from trust_observer.evaluation.runs import Run, run_for_trust
from trust_observer.evaluation.thinning import Targets, scored_steps, targets_of
from trust_observer.fitting.arrays import Array

ESTIMATORS = ("adaptive", "switched")
BASELINES = ("hold_last", "beta")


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

    def add(self, targets: Sequence[Targets], paths: Sequence[Array]) -> None:
        """Add a mission. Each path has a row for each of its targets' steps.

        A row holds trust, and then the interval's ends if there is one.
        """
        squares: defaultdict[str, list[float]] = defaultdict(list)
        for own, path in zip(targets, paths, strict=True):
            for report, (trust, *ends) in zip(own.withheld, path.tolist(), strict=False):
                self.errors.append(trust - report.value)
                self.people.append(own.supervisor)
                if ends and not math.isnan(ends[0]):
                    self.covered.append(ends[0] <= report.value <= ends[1])
            errors = path[len(own.withheld) :, 0] - own.last_report(own.spread)
            squares[own.robot] += (errors**2).tolist()
        mse = [fmean(own) for own in squares.values() if own]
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
    runs: Sequence[Run] = (),
    progress: Callable[[], object] = lambda: None,
) -> dict[str, Score]:
    """Score both estimators and both baselines. `progress` is called after each mission.

    The estimators follow a fleet as the observer does, and the baselines run for each person and
    robot. `runs` are the adaptive estimator's with these settings, if it has been run already.
    """
    targets = [targets_of(mission, model.sample_period, report_every) for mission in missions]
    paper_profile = profile if profile in model.profiles else model.main_profile
    adaptive = make_estimator(model, "adaptive", profile)
    switched = make_estimator(model, "switched", paper_profile)
    options = {"report_every": report_every, "initial_trust": initial_trust}
    betas = baselines.beta(missions, targets, model)
    scores = {name: Score() for name in (*ESTIMATORS, *BASELINES)}
    for index, (mission, own) in enumerate(zip(missions, targets, strict=True)):
        wanted = scored_steps(own)
        for estimator, known in ((adaptive, runs), (switched, ())):
            run = known[index] if known else run_for_trust(mission, estimator, wanted, **options)
            scores[estimator.name].add(own, [_path(run, pair) for pair in own])
        scores["hold_last"].add(own, [baselines.hold_last(pair)[:, None] for pair in own])
        scores["beta"].add(own, [next(betas)[:, None] for _ in own])
        progress()
    return scores


def summaries(scores: Mapping[str, Score]) -> dict[str, dict[str, Any]]:
    """Each score's summary, with its RMSE's difference from each baseline's."""
    figures = {name: score.summary() for name, score in scores.items()}
    for name, score in scores.items():
        for baseline in BASELINES:
            interval = score.against(scores[baseline]) if score.errors else (None, None, None)
            keys = (f"minus_{baseline}{suffix}" for suffix in ("", "_low", "_high"))
            figures[name].update(zip(keys, interval, strict=True))
    return figures


def _path(run: Run, targets: Targets) -> Array:
    estimates = run.at(targets.robot, targets.steps)
    return np.column_stack([estimates[name] for name in ("trust", "lower", "upper")])
