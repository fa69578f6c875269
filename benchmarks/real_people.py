"""Accuracy on real people, given one report in five. docs/accuracy.md has the figures.

./run bench real_people          the four studies: with no fit, each left out, and fitted
./run bench real_people TABLE    any mission table: with no fit, and fitted
"""

import argparse
import random
from collections.abc import Iterable
from pathlib import Path

from benchmarks.learn_general import learn
from benchmarks.studies import studies
from trust_observer.cli.common.terminal import print_table
from trust_observer.core.mission import Mission
from trust_observer.estimators.model import Model
from trust_observer.estimators.registry import make_estimator
from trust_observer.evaluation.scores import Score, Targets, estimate_path, evaluate
from trust_observer.fitting import pipeline
from trust_observer.fitting.folds import folds
from trust_observer.fitting.paper.groups import FitOptions
from trust_observer.formats import load_model
from trust_observer.recordings.options import ReadOptions
from trust_observer.recordings.tables.reader import read_table

EVERY = 5
DEFAULT = load_model("general")
Round = tuple[Model, list[Mission]]
"""A model, and the missions to score it on."""


def fit(missions: list[Mission]) -> Model:
    """What `trust-observer fit` does by default."""
    return pipeline.fit(missions, DEFAULT, FitOptions()).model


def cross_validation(missions: list[Mission]) -> list[Round]:
    return [
        (
            fit([mission for mission in missions if mission.supervisor not in held_out]),
            [mission for mission in missions if mission.supervisor in held_out],
        )
        for held_out in folds(mission.supervisor for mission in missions)
    ]


def score(rounds: Iterable[Round]) -> Score:
    total = Score()
    for model, missions in rounds:
        estimator = make_estimator(model)
        for mission in missions:
            total.add(Targets.of(mission, 1.0, EVERY), estimate_path(mission, estimator, EVERY))
    return total


def at_a_robots_pace(missions: list[Mission]) -> list[Mission]:
    """The same trials, 20 to 90 s apart."""
    draw, slowed = random.Random(0), []
    for mission in missions:
        times, now = {}, 0
        for time in dict.fromkeys(sample.time for sample in mission.samples):
            times[time] = now = now + draw.randint(20, 90)
        samples = (sample._replace(time=times[sample.time]) for sample in mission.samples)
        slowed.append(Mission.of(mission.supervisor, mission.name, samples))
    return slowed


def column(missions: list[Mission], others: list[list[Mission]]) -> dict[str, str]:
    known, slow = evaluate(missions, DEFAULT, report_every=EVERY), at_a_robots_pace(missions)
    scores = {"hold_last": known["hold_last"], "beta": known["beta"]}
    if others:
        scores["general, learned without this study"] = score([(learn(others), missions)])
    scores |= {
        "general": known["adaptive"],
        "  20-90 s apart": score([(DEFAULT, slow)]),
        "  interventions ignored": score([(DEFAULT.where_intervention_means("nothing"), missions)]),
        "fitted, cross-validated": score(cross_validation(missions)),
        "  20-90 s apart, fitted so": score(cross_validation(slow)),
    }
    return {label: _cell(own) for label, own in scores.items()}


def _cell(own: Score) -> str:
    figures = own.summary()
    coverage = f" ({figures['coverage90']:.1%})" if figures["coverage90"] else ""
    return f"{figures['rmse']:.2f}{coverage}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", type=Path, nargs="?")
    table = parser.parse_args().table
    if table and not table.exists():
        print(f"skipped: there is no {table}")
        return
    groups = {table.stem: read_table(table, ReadOptions())} if table else studies()
    columns = [
        column(missions, [group for group in groups.values() if group is not missions])
        for missions in groups.values()
    ]
    print("RMSE on the withheld reports (coverage of the 90% interval)")
    print_table([["", *groups], *([row, *(c[row] for c in columns)] for row in columns[0])])


if __name__ == "__main__":
    main()
