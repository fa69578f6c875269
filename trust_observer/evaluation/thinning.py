"""Which of a mission's reports an estimator is given, and what it is scored against."""

import math
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from trust_observer.core.facts import Handover, Report
from trust_observer.core.mission import Mission, marked_samples
from trust_observer.core.steps import step_from
from trust_observer.evaluation.runs import Steps, Wanted, even_steps, robots_of
from trust_observer.fitting.arrays import Array

STEPS_A_FACT, FEWEST_STEPS, MOST_STEPS = 20, 1000, 3600
"""A figure over all of a mission's steps is taken at so many of them, shared among its robots, so
that its cost follows the facts. A shorter mission has it exactly."""


class MarkedReport(NamedTuple):
    time: float
    step: int
    """The first step at or after the report."""
    value: float
    given: bool


class Targets(NamedTuple):
    """What every estimator is scored against, for one person with one robot in one mission."""

    robot: str
    supervisor: str
    reports: list[MarkedReport]
    spread: Steps
    """Steps spread evenly over the person's time on duty, from their first report on."""

    @property
    def withheld(self) -> list[MarkedReport]:
        return [report for report in self.reports if not report.given]

    @property
    def steps(self) -> Steps:
        """Those of the withheld reports, and then `spread`."""
        return np.array([*(report.step for report in self.withheld), *self.spread], np.int64)

    def last_report(self, steps: Steps, *, given: bool = False) -> Array:
        """The last report at each step, or with `given` the last that the estimators got."""
        reports = [report for report in self.reports if report.given or not given]
        values = np.array([math.nan, *(report.value for report in reports)])
        return values[np.searchsorted([report.step for report in reports], steps, "right")]


def targets_of(mission: Mission, period: float, report_every: int) -> list[Targets]:
    """The targets of each pair that has a report. A report that names no robot is on them all."""
    steps, robots, facts = mission.steps(period), robots_of(mission), 0
    reports: defaultdict[tuple[str, str], list[MarkedReport]] = defaultdict(list)
    handovers, people = [], [mission.supervisor]
    for fact, given in marked_samples(mission, report_every):
        facts += 1
        if isinstance(fact, Handover):
            handovers.append(step_from(fact.time, period))
            people.append(fact.supervisor or mission.supervisor)
        elif isinstance(fact, Report):
            marked = MarkedReport(fact.time, step_from(fact.time, period), fact.value, given)
            for robot in [fact.robot] if fact.robot else robots:
                reports[robot, people[-1]].append(marked)
    most = min(max(STEPS_A_FACT * facts, FEWEST_STEPS), MOST_STEPS)
    spread = even_steps(steps, max(most // len(robots), FEWEST_STEPS // 5))
    on_duty = np.array(people)[np.searchsorted(handovers, spread, "right")]
    return [
        Targets(robot, person, own, spread[(on_duty == person) & (spread >= own[0].step)])
        for (robot, person), own in reports.items()
    ]


def scored_steps(targets: list[Targets]) -> Wanted:
    robots = {own.robot for own in targets}
    return {
        robot: np.concatenate([own.steps for own in targets if own.robot == robot])
        for robot in robots
    }
