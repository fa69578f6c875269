"""The tasks and the ratings of some missions, as two tables in time order."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from trust_observer.core import events
from trust_observer.core.chance import MAX_TASKS, OTHER_TASKS
from trust_observer.evaluation.clock import Clock
from trust_observer.evaluation.runs import Run

Rows = NDArray[Any]
UNNAMED = "(unnamed)"

_WHO = [("time", float), ("robot", object), ("supervisor", object)]
_RATING = np.dtype([*_WHO, ("value", float)])
_TASK = np.dtype(
    [*_WHO, ("task", object), ("success", float), ("trust", float)]
    + [(name, bool) for name in ("helped", "failed", "taken_over")]
)


@dataclass(frozen=True)
class WorkLog:
    tasks: Rows
    """`trust` is the estimate as the task ended. It is NaN until that person rates that robot."""
    ratings: Rows
    clock: Clock
    is_history: bool
    """Whether these are the same robots on one clock. In a study, each mission has its own."""

    @classmethod
    def of(cls, runs: Sequence[Run]) -> "WorkLog":
        kinds = Counter(e.task for run in runs for e in run.events if e.event == events.OUTCOME)
        names = {task: task or UNNAMED for task, _ in kinds.most_common(MAX_TASKS)}
        tasks, ratings = [], []
        for run in runs:
            rated = set()
            for event in run.events:
                who = event.time, event.robot, event.supervisor or run.mission.supervisor
                if event.event == events.REPORT:
                    rated.add(who[1:])
                    ratings.append((*who, event.value))
                elif event.event == events.OUTCOME:
                    trust = event.trust_before if who[1:] in rated else np.nan
                    helped = event.assisted and not event.is_trouble
                    flags = helped, event.is_trouble, event.taken_over
                    task = names.get(event.task, OTHER_TASKS)
                    tasks.append((*who, task, success_of(event), trust, *flags))
        clock = Clock.of([run.mission for run in runs])
        has_names = any(kinds) or any(run.mission.robots for run in runs)
        is_history = len(runs) == 1 or (clock.has_dates and has_names)
        return cls(_by_time(tasks, _TASK), _by_time(ratings, _RATING), clock, is_history)

    @property
    def has_kinds(self) -> bool:
        return bool((self.tasks["task"] != UNNAMED).any())


def success_of(task: events.Event) -> float:
    """From 0 to 1. A task that needed help is no success of the robot's."""
    return 0.0 if task.assisted else (task.value + 1) / 2


def places(*columns: Rows) -> dict[tuple[Any, ...], NDArray[np.intp]]:
    """For each combination of values, in their sorted order, the rows that have it."""
    found: dict[tuple[Any, ...], list[int]] = {}
    for place, key in enumerate(zip(*(column.tolist() for column in columns), strict=True)):
        found.setdefault(key, []).append(place)
    return {key: np.array(found[key]) for key in sorted(found)}


def grouped(rows: Rows, column: str) -> Iterator[tuple[str, Rows]]:
    return ((name, rows[own]) for (name,), own in places(rows[column]).items())


def among(column: Rows, names: Sequence[str]) -> NDArray[np.bool_]:
    """Which values are among these names. With no names, all are."""
    chosen = set(names)
    return np.array([not chosen or name in chosen for name in column.tolist()], bool)


def _by_time(rows: Sequence[tuple[Any, ...]], kind: "np.dtype[Any]") -> Rows:
    table = np.array(rows, kind)
    return table[np.argsort(table["time"], kind="stable")]
