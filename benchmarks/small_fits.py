"""Fits on a few people, each scored on the rest of their study against no fit."""

import argparse
import random
from collections.abc import Iterator

import numpy as np

from benchmarks.measure import verdict
from benchmarks.real_people import DEFAULT, fitted_without, score
from benchmarks.studies import studies
from trust_observer.cli.common.terminal import print_table
from trust_observer.core.mission import Mission
from trust_observer.fitting.learning import Learner

SIZES = (1, 3, 10)


def draws(
    missions: list[Mission], learner: Learner, size: int, draw: random.Random
) -> Iterator[tuple[float, float]]:
    """For each random choice of people: the RMSE against no fit's, and the coverage."""
    people = sorted({mission.supervisor for mission in missions})
    while True:
        others = set(people) - set(draw.sample(people, size))
        rest = [mission for mission in missions if mission.supervisor in others]
        own, default = (score([(m, rest)]) for m in (fitted_without(learner, others), DEFAULT))
        yield own.rmse / default.rmse, own.coverage


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--draws", type=int, default=20)
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    table, worst = [["study", "people", "mean change of RMSE", "worst", "least coverage"]], 0.0
    for name, missions in studies().items():
        learner, draw = Learner(missions, DEFAULT), random.Random(args.seed)
        for size in SIZES:
            results = draws(missions, learner, size, draw)
            ratios, coverages = np.array([next(results) for _ in range(args.draws)]).T
            changes = f"{ratios.mean() - 1:+.1%}", f"{ratios.max() - 1:+.1%}"
            table.append([name, str(size), *changes, f"{coverages.min():.0%}"])
            worst = max(worst, ratios.max() if size <= 3 else 0.0)
    print_table(table)
    verdict("the worst fit on 1 or 3 people, against no fit", worst, 1.1)


if __name__ == "__main__":
    main()
