"""Accuracy on a mission table of real people, cross-validated over people.

./run bench real_people TABLE
"""

import argparse
from pathlib import Path

from trust_observer.cli.terminal import print_table
from trust_observer.core.estimators import make_estimator
from trust_observer.core.mission import Mission
from trust_observer.core.model import Model
from trust_observer.fitting.folds import folds
from trust_observer.fitting.groups import FitOptions, fit_groups
from trust_observer.fitting.paper import paper_model
from trust_observer.fitting.series import Data
from trust_observer.formats.options import ReadOptions
from trust_observer.formats.tables.reader import read_table
from trust_observer.scoring.scores import Score, Targets, estimate_path, evaluate, score_table


def fit(missions: list[Mission]) -> Model:
    """What `trust-observer fit` does by default."""
    data = Data.of(missions, 1.0)
    groups = fit_groups(data, FitOptions())
    return paper_model(groups, data)


def cross_validate(missions: list[Mission]) -> dict[int, dict[str, Score]]:
    rounds = [
        (
            fit([mission for mission in missions if mission.supervisor not in held_out]),
            [mission for mission in missions if mission.supervisor in held_out],
        )
        for held_out in folds(mission.supervisor for mission in missions)
    ]
    results = {}
    for every in (5, 10, 0):
        # The baselines take nothing from the model but P*, and beta cross-validates itself.
        results[every] = scores = evaluate(missions, rounds[0][0], report_every=every)
        for name in ("adaptive", "switched"):
            scores[name] = Score()
            for model, unseen in rounds:
                for mission in unseen:
                    path = estimate_path(mission, make_estimator(model, name), every)
                    scores[name].add(Targets.of(mission, 1.0, every), path)
    return results


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", type=Path)
    table = parser.parse_args().table
    if not table.exists():
        print(f"skipped: there is no {table}")
        return
    for every, scores in cross_validate(read_table(table, ReadOptions())).items():
        print(f"\n--report-every {every}")
        print_table(score_table(scores))


if __name__ == "__main__":
    main()
