"""Accuracy on real people's withheld reports. docs/evidence.md has the figures.

./run bench real_people          the six studies: each left out, as shipped, and fitted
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


def score(rounds: Iterable[Round], every: int = DEFAULT_REPORT_EVERY) -> Figures:
    rows, people = [], []
    for model, missions in rounds:
        estimator = make_estimator(model)
        for mission in missions:
            for report, e in withheld_reports(mission, estimator, every):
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


def column(missions: list[Mission], every: int, left_out: Model | None) -> dict[str, str]:
    baselines = evaluate(missions, DEFAULT, report_every=every)
    cells = {name: f"{baselines[name].summary()['rmse']:.2f}" for name in ("hold_last", "beta")}
    rounds: dict[str, list[Round]] = {}
    if left_out:
        unseen = list(dict.fromkeys(mission.supervisor for mission in missions))[1::2]
        rounds["learned without this study"] = [(left_out, missions)]
        rounds["  every second person"] = [
            (left_out, [m for m in missions if m.supervisor in unseen])
        ]
    rounds |= {
        "as shipped": [(DEFAULT, missions)],
        "  20-90 s apart": [(DEFAULT, at_a_robots_pace(missions))],
        "  takeovers ignored": [(DEFAULT.where_intervention_means("nothing"), missions)],
        "fitted, in five folds": cross_validation(missions),
    }
    form = "{0.rmse:.2f} {1} {0.coverage:.1%} {0.width:.0f} {0.crps:4.1f}"
    scores = {label: score(own, every) for label, own in rounds.items()}
    return cells | {label: form.format(own, own.interval.ends()) for label, own in scores.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", type=Path, nargs="?")
    if table := parser.parse_args().table:
        columns = {table.stem: column(read_table(table, ReadOptions()), DEFAULT_REPORT_EVERY, None)}
    else:
        groups, columns = studies(), {}
        rows = {name: log_likelihoods(missions) for name, missions in groups.items()}
        for name, missions in groups.items():
            model = learn({other: own for other, own in rows.items() if other != name})
            columns[name] = column(missions, DEFAULT_REPORT_EVERY, model)
    print(
        "On the withheld reports: the RMSE [its 95% interval over people], the 90% interval's "
        "coverage and width, and the CRPS"
    )
    labels = next(iter(columns.values()))
    print_table([["", *columns], *([row, *(c[row] for c in columns.values())] for row in labels)])


if __name__ == "__main__":
    main()
