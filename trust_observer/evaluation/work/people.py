"""Whether the supervisors noticed a fall, and where trust stood far from what was deserved."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from trust_observer.evaluation.work.changes import Change
from trust_observer.evaluation.work.log import Rows, WorkLog, among, grouped, places

RATING_NOISE = 5.0
"""Ratings are taken to scatter at least this much, and a smaller fall in them is none."""
CLEAR = 2.5
"""Standard errors that make a difference clear."""


class Reaction(NamedTuple):
    """One person's mean rating of the robots in question, around a change."""

    supervisor: str
    before: float
    """It is NaN if they gave none."""
    after: float
    has_fallen: bool


class Gap(NamedTuple):
    """One person's mean trust, during a stretch of one kind of task."""

    task: str
    change: Change | None
    """The change that began the stretch."""
    supervisor: str
    tasks: int
    trust: float
    deserved: float


def reactions(log: WorkLog, change: Change) -> list[Reaction]:
    """Those of the people who have rated since the change."""
    ratings = log.ratings[among(log.ratings["robot"], change.scope.robots)]
    found = []
    for person, own in grouped(ratings, "supervisor"):
        before = own["value"][(change.since <= own["time"]) & (own["time"] <= change.time)]
        after = own["value"][(change.time < own["time"]) & (own["time"] <= change.until)]
        if len(before) and len(after):
            error = math.sqrt(sum(max(v.var(), RATING_NOISE**2) / len(v) for v in (before, after)))
            has_fallen = before.mean() - after.mean() > max(CLEAR * error, RATING_NOISE)
            found.append(Reaction(person, before.mean(), after.mean(), bool(has_fallen)))
        elif len(after):
            found.append(Reaction(person, math.nan, after.mean(), False))
    return found


def gaps(log: WorkLog, changes: Sequence[Change], band: float) -> list[Gap]:
    """Where trust lay clearly more than `band` from a task's rate of success, the widest first."""
    tasks, stretches = log.tasks, np.full(len(log.tasks), -1)
    for number, change in enumerate(changes):
        stretches[change.scope.holds(tasks) & (tasks["time"] >= change.time)] = number
    found = []
    for (task, number), own in places(tasks["task"], stretches).items():
        deserved, error = _rate_and_error(rows := tasks[own])
        for person, watched in grouped(rows[~np.isnan(rows["trust"])], "supervisor"):
            trust, began = watched["trust"].mean(), changes[number] if number >= 0 else None
            if abs(trust - 100 * deserved) > band + CLEAR * 100 * error:
                found.append(Gap(task, began, person, len(watched), trust, 100 * deserved))
    return sorted(found, key=lambda gap: -abs(gap.trust - gap.deserved))


def _rate_and_error(tasks: Rows) -> tuple[float, float]:
    """The rate of success, and a standard error that is never 0."""
    rate = (tasks["success"].sum() + 1) / (len(tasks) + 2)
    return tasks["success"].mean(), math.sqrt(rate * (1 - rate) / len(tasks))
