"""Accuracy on real people's withheld reports. docs/evidence.md has the figures.

./run bench real_people          the eight studies: each left out, as shipped, and fitted
./run bench real_people TABLE    any mission table, given one report in five: as shipped, and fitted
"""

import argparse
import random
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.learn_general import learn, log_likelihoods
from benchmarks.studies import studies
from trust_observer.cli.common.terminal import print_table
from trust_observer.core.estimator import make_estimator
from trust_observer.core.mission import DEFAULT_REPORT_EVERY, Mission, withheld_reports
from trust_observer.estimators.model import Model
from trust_observer.evaluation.intervals import Interval, rmse_interval
from trust_observer.evaluation.scores import evaluate
from trust_observer.fitting.folds import folds
from trust_observer.fitting.learning import Learner
from trust_observer.formats import load_model
from trust_observer.recordings.options import ReadOptions
from trust_observer.recordings.tables.reader import read_table

DEFAULT = load_model("general")
Round = tuple[Model, list[Mission]]
"""A model, and the missions to score it on."""


class Figures(NamedTuple):
    rmse: float
    coverage: float
    width: float
    """The mean width of the 90% interval."""
    crps: float
    """The mean continuous ranked probability score of the whole forecast, in points."""
    interval: Interval
    """The RMSE's 95% interval over people."""


def score(rounds: Iterable[Round]) -> Figures:
    rows, people = [], []
    for model, missions in rounds:
        estimator = make_estimator(model)
        for mission in missions:
            for report, e in withheld_reports(mission, estimator, DEFAULT_REPORT_EVERY):
                assert e.report_cdf
                crps = sum((e.report_cdf(x + 0.5) - (report <= x + 0.5)) ** 2 for x in range(100))
                covered = e.lower <= report <= e.upper
                rows.append((e.trust - report, covered, e.upper - e.lower, crps))
                people.append(mission.supervisor)
    errors, *others = np.array(rows, float).T
    interval, (coverage, width, crps) = rmse_interval(people, errors), np.mean(others, axis=1)
    return Figures(interval.value, coverage, width, crps, interval)


def fitted_without(learner: Learner, people: set[str]) -> Model:
    return replace(DEFAULT, general=learner.learn(lambda mission: mission.supervisor not in people))


def cross_validation(missions: list[Mission]) -> list[Round]:
    learner = Learner(missions, DEFAULT)
    return [
        (fitted_without(learner, part), [m for m in missions if m.supervisor in part])
        for part in folds(mission.supervisor for mission in missions)
    ]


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


def print_figures(name: str, missions: list[Mission], left_out: Model | None) -> None:
    rounds: dict[str, list[Round]] = {}
    if left_out:
        unseen = list(dict.fromkeys(mission.supervisor for mission in missions))[1::2]
        plain = left_out.where_intervention_means("nothing")
        rounds = {
            "learned without this study": [(left_out, missions)],
            "  takeovers ignored": [(plain, missions)],
            "  every second person": [(left_out, [m for m in missions if m.supervisor in unseen])],
            "  20-90 s apart": [(left_out, at_a_robots_pace(missions))],
        }
    rounds["as shipped"] = [(DEFAULT, missions)]
    rounds["fitted, in five folds"] = cross_validation(missions)
    table = [[name, "RMSE", "95% over people", "coverage", "width", "CRPS"]]
    for label, own in rounds.items():
        rmse, coverage, width, crps, interval = score(own)
        cells = f"{rmse:.2f}", interval.ends(), f"{coverage:.1%}", f"{width:.0f}", f"{crps:.1f}"
        table.append([label, *cells])
    baselines = evaluate(missions, DEFAULT)
    for label in ("hold_last", "beta"):
        table.append([label, f"{baselines[label].summary()['rmse']:.2f}", "", "", "", ""])
    print_table(table)
    print(flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", type=Path, nargs="?")
    if table := parser.parse_args().table:
        print_figures(table.stem, read_table(table, ReadOptions()), None)
        return
    groups = studies()
    rows = {name: log_likelihoods(missions) for name, missions in groups.items()}
    for name, missions in groups.items():
        print_figures(name, missions, learn({n: own for n, own in rows.items() if n != name}))


if __name__ == "__main__":
    main()
