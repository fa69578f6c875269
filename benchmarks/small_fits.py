"""Fits on a few people, each scored on the rest of their study against no fit."""

import argparse
import random
from collections.abc import Iterator
from itertools import chain

import numpy as np

from benchmarks.measure import report_target
from benchmarks.real_people import DEFAULT, fitted_without
from benchmarks.studies import studies
from trust_observer.cli.common.terminal import print_table
from trust_observer.core.estimator import make_estimator
from trust_observer.core.mission import DEFAULT_REPORT_EVERY, Mission, withheld_reports
from trust_observer.estimators.model import Model
from trust_observer.fitting.learning import Learner

SIZES = (1, 3, 10)


def misses(model: Model, missions: list[Mission]) -> list[list[tuple[float, bool]]]:
    """For each mission's withheld reports: the squared error, and whether the interval held it."""
    estimator = make_estimator(model)
    return [
        [
            ((e.trust - report) ** 2, e.lower <= report <= e.upper)
            for report, e in withheld_reports(mission, estimator, DEFAULT_REPORT_EVERY)
        ]
        for mission in missions
    ]


def draws(
    missions: list[Mission], learner: Learner, size: int, draw: random.Random
) -> Iterator[tuple[float, float]]:
    """For each random choice of people: the RMSE against no fit's, and the coverage."""
    people, unfitted = sorted({m.supervisor for m in missions}), misses(DEFAULT, missions)
    while True:
        others = set(people) - set(draw.sample(people, size))
        rest = [n for n, mission in enumerate(missions) if mission.supervisor in others]
        fitted = misses(fitted_without(learner, others), [missions[n] for n in rest])
        own, coverage = np.mean(list(chain(*fitted)), axis=0)
        default, _ = np.mean(list(chain(*(unfitted[n] for n in rest))), axis=0)
        yield (own / default) ** 0.5, coverage


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--draws", type=int, default=10)
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    table, worst = [["study", "people", "mean change of RMSE", "worst", "least coverage"]], 0.0
    for name, missions in studies().items():
        if name == "atc":  # Each draw would replay 59,000 tasks.
            continue
        learner, draw = Learner(missions, DEFAULT), random.Random(args.seed)
        for size in SIZES:
            results = draws(missions, learner, size, draw)
            ratios, coverages = np.array([next(results) for _ in range(args.draws)]).T
            changes = f"{ratios.mean() - 1:+.1%}", f"{ratios.max() - 1:+.1%}"
            table.append([name, str(size), *changes, f"{coverages.min():.0%}"])
            worst = max(worst, ratios.max() if size <= 3 else 0.0)
    print_table(table)
    report_target("the worst fit on 1 or 3 people, against no fit", worst, 1.1)


if __name__ == "__main__":
    main()
