"""What a fit on a few people does for the rest of their study, against no fit.

./run bench small_fits [--draws N] [--seed N]
"""

import argparse
import random

import numpy as np

from benchmarks.real_people import DEFAULT, fit
from benchmarks.studies import studies
from trust_observer.cli.common.terminal import print_table
from trust_observer.core.mission import Mission
from trust_observer.estimators.terms.filter import TermsFilter
from trust_observer.fitting.learning import errors
from trust_observer.fitting.walk import walk

SIZES = (1, 3, 10)


def rows(missions: list[Mission], draws: int, seed: int) -> list[list[str]]:
    walks = [(mission.supervisor, walk(mission, TermsFilter(DEFAULT))) for mission in missions]
    people, draw, result = sorted({name for name, _ in walks}), random.Random(seed), []
    for size in SIZES:
        ratios, coverages = [], []
        for _ in range(draws):
            chosen = draw.sample(people, size)
            fitted = TermsFilter(
                fit([mission for mission in missions if mission.supervisor in chosen])
            )
            scored = [
                e for name, stops in walks if name not in chosen for e in errors(stops, fitted)
            ]
            default, own, coverage = np.mean(scored, axis=0)
            ratios.append(np.sqrt(own / default) - 1)
            coverages.append(coverage)
        figures = f"{np.mean(ratios):+.1%}", f"{max(ratios):+.1%}", f"{min(coverages):.1%}"
        result.append([str(size), *figures])
    return result


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--draws", type=int, default=30)
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    table = [["study", "people", "mean change of RMSE", "worst", "least coverage"]]
    for name, missions in studies().items():
        table += [[name, *row] for row in rows(missions, args.draws, args.seed)]
    print_table(table)


if __name__ == "__main__":
    main()
