"""Whether a fleet's robots should share one estimate, none, or what is learned of the person.

The people of the drones study each watched two drones. The estimator gets their reports on one
drone at trials 0 and 10, and on the other at 5 and 15. It is scored on the rest before trial 15.
"""

import math
import random
from collections.abc import Iterator, Mapping
from pathlib import Path
from statistics import fmean

import numpy as np

from benchmarks.learn_general import learn, log_likelihoods
from benchmarks.studies import DATA, studies
from trust_observer.cli.common.terminal import print_table
from trust_observer.core.estimator import Estimator, make_estimator
from trust_observer.core.events import INFERRED
from trust_observer.core.facts import Fact, Report, TaskResult
from trust_observer.core.mission import Mission, events_of, replay
from trust_observer.core.signals import Signal
from trust_observer.estimators.model import Model
from trust_observer.fitting.folds import folds
from trust_observer.formats import load_model
from trust_observer.recordings.options import ReadOptions
from trust_observer.recordings.tables.reader import read_table

GIVEN = ((0, 10), (5, 15))
LAST_TRIAL = 15


def squared_errors(estimator: Estimator, given: list[Fact], scored: list[Fact]) -> Iterator[float]:
    trust = {(e.robot, e.time): e.trust for e in replay(Mission.of("", "", given), estimator)}
    return ((trust[report.robot, report.time] - report.value) ** 2 for report in scored)


def rmse_by_arrangement(table: Path, models: Mapping[str, Model] = {}) -> dict[str, float]:
    """`models` has the model for each supervisor who does not get the default."""
    default = load_model("general")
    pooled: list[float] = []
    apart: list[float] = []
    shared: list[float] = []
    for mission in read_table(table, ReadOptions()):
        estimator = make_estimator(models.get(mission.supervisor, default))
        trials = dict(zip(mission.robots, GIVEN, strict=True))
        given, scored = list[Fact](), list[Fact]()
        for sample in mission.samples:
            if sample.signal is not Signal.REPORT or sample.time in trials[sample.robot]:
                given.append(sample)
            elif sample.time < LAST_TRIAL:
                scored.append(sample)
        shared += squared_errors(estimator, given, scored)
        unnamed = ([s._replace(robot="") for s in samples] for samples in (given, scored))
        pooled += squared_errors(estimator, *unnamed)
        for robot in mission.robots:
            own = ([s for s in samples if s.robot == robot] for samples in (given, scored))
            apart += squared_errors(estimator, *own)
    return {
        "one estimate for both drones": math.sqrt(fmean(pooled)),
        "an observer for each drone": math.sqrt(fmean(apart)),
        "one observer for the fleet": math.sqrt(fmean(shared)),
    }


def inferred_moves(*, is_rated: bool, count: int = 150) -> list[float]:
    """How far a random report on one simulated robot moves the estimate for another."""
    estimator, draw, moves = make_estimator(load_model("general")), random.Random(0), []
    for _ in range(count):
        tasks, facts = draw.choice([3, 10, 30, 100]), list[Fact]()
        for robot in "ab":
            rate = draw.choice([0.95, 0.7, 0.3])
            scores = draw.choices([1, -1], [rate, 1 - rate], k=tasks)
            facts += (TaskResult(30 * n, score, robot) for n, score in enumerate(scores))
        facts += [Report(30 * tasks, draw.uniform(0, 100), "b")] * is_rated
        facts.append(Report(30 * tasks + 5, draw.uniform(0, 100), "a"))
        last = events_of(Mission.of("", "", facts), estimator)[-2:]
        own = [e for e in last if (e.event, e.robot) == (INFERRED, "b")]
        moves.append(abs(own[0].trust_after - own[0].trust_before) if own else 0.0)
    return moves


def main() -> None:
    missions, table = studies(), DATA / "two_drones.csv"
    watchers = missions.pop("drones")
    others = {name: log_likelihoods(own) for name, own in missions.items()}
    people, unseen = [mission.supervisor for mission in watchers], dict[str, Model]()
    for fold in folds(people):
        rest = log_likelihoods([m for m in watchers if m.supervisor not in fold])
        unseen |= dict.fromkeys(fold, learn(others | {"drones": rest}))
    columns = {
        "learned without drones": rmse_by_arrangement(table, dict.fromkeys(people, learn(others))),
        "without these people": rmse_by_arrangement(table, unseen),
        "as shipped": rmse_by_arrangement(table),
    }
    names = columns["as shipped"]
    rows = ([name, *(f"{own[name]:.2f}" for own in columns.values())] for name in names)
    print_table([["RMSE", *columns], *rows])
    for label, is_rated in (("never rated", False), ("just rated", True)):
        cuts = np.percentile(inferred_moves(is_rated=is_rated), [50, 90, 100]).round()
        print(f"Inferred moves of a robot that was {label}: median, 90% and largest {cuts}")


if __name__ == "__main__":
    main()
