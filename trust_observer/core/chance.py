"""The chance that something happens in the next task, such as a success or a takeover."""

import math
from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from trust_observer.core.tuning import Tuning

Array = NDArray[np.float64]

RECENT = 5
"""How many of the last tasks are kept, for a cue to cite."""
MAX_TASKS = 200
OTHER_TASKS = "(other tasks)"
"""Past `MAX_TASKS` kinds of task, further kinds share the record of this name."""

CHANCES = (np.arange(40) + 0.5) / 40
_LOG_CHANCES = np.log([CHANCES, 1 - CHANCES])
_MOMENTS = np.tile([CHANCES, CHANCES**2], 3)
_ANY_CHANCE = np.full((len(CHANCES), 1), 1 / len(CHANCES))
_EVEN = np.full((3, len(CHANCES)), 1 / (3 * len(CHANCES)))


class Chance(NamedTuple):
    """A chance from 0 to 1, and its standard deviation."""

    mean: float
    stddev: float


class ChanceFilter(NamedTuple):
    """An exact Bayesian filter over a chance that may change at any task.

    Before each task the chance either stays or is drawn anew, and how often that happens is learned
    too. So a steady robot earns a steady figure, and one that has changed soon loses its old one.
    """

    weights: Array = _EVEN
    """The probability of each rate of change with each of `CHANCES`, at the next task."""
    chance: Chance = Chance(0.5, float(CHANCES.std()))
    recent: tuple[float | None, ...] = ()
    """The last results, from 0 to 1. None is a task that showed nothing."""
    tasks: int = 0
    average: float = 0.5
    grading: float = 0.0
    """The average of result · (1 − result), which is 0 where results are all or nothing."""

    def after(self, result: float | None, tuning: Tuning) -> "ChanceFilter":
        """After a result from 0 to 1. None is a task that showed nothing, and only ages it."""
        weights, _, recent, tasks, average, grading = self
        if result is not None:
            rate = 1 / min(tasks + 2, tuning.scatter_tasks)
            average += rate * (result - average)
            grading += rate * (result * (1 - result) - grading)
            # A grade scatters less than a coin with the same mean, so it counts as several tosses.
            scatter = 1 - grading / max(average * (1 - average), 1e-9)
            tosses = 1 / max(scatter, 1 / tuning.most_tosses)
            weights = weights * np.exp((tosses * result, tosses * (1 - result)) @ _LOG_CHANCES)
            weights /= weights.sum()
        change_rates, next_rate = _transitions(tuning)
        weights = next_rate @ (weights + change_rates * (weights @ _ANY_CHANCE - weights))
        recent = (*recent, result)[-RECENT:]
        return ChanceFilter(weights, chance_of(weights), recent, tasks + 1, average, grading)

    @property
    def recent_failures(self) -> int:
        return sum(result is not None and result < 0.5 for result in self.recent)


class TaskChances(NamedTuple):
    """A chance for each kind of task: its own filter's, mixed with that of all the tasks.

    Each kind's weight follows which of the two has lately predicted it better. So kinds that are
    alike share their evidence, and one that goes its own way is soon judged alone.
    """

    pooled: ChanceFilter = ChanceFilter()
    by_task: Mapping[str, tuple[ChanceFilter, float]] = {}
    """Each kind's own filter, and its weight."""

    def name_of(self, task: str) -> str:
        """The name under which this kind is kept."""
        is_kept = not task or task in self.by_task or len(self.by_task) < MAX_TASKS
        return task if is_kept else OTHER_TASKS

    def chance(self, task: str) -> Chance:
        """A kind that has never been done, or has no name, gets the pooled chance."""
        pooled = self.pooled.chance
        if (kept := self.by_task.get(self.name_of(task))) is None:
            return pooled
        own, w = kept[0].chance, kept[1]
        apart = w * (1 - w) * (own.mean - pooled.mean) ** 2
        variance = w * own.stddev**2 + (1 - w) * pooled.stddev**2 + apart
        return Chance(w * own.mean + (1 - w) * pooled.mean, math.sqrt(variance))

    def after(
        self, task: str, result: float | None, tuning: Tuning, *, is_part: bool = False
    ) -> "TaskChances":
        """A part of a task has a chance of its own, and leaves the pooled one alone."""
        pooled = self.pooled if is_part else self.pooled.after(result, tuning)
        if not task:
            return TaskChances(pooled, self.by_task)
        name = self.name_of(task)
        own, w = self.by_task.get(name) or (ChanceFilter(), tuning.own_weight)
        if result is not None:
            for_own = w * _likelihood(own, result)
            w = for_own / (for_own + (1 - w) * _likelihood(self.pooled, result))
            w += tuning.weight_return * (tuning.own_weight - w)
        return TaskChances(pooled, {**self.by_task, name: (own.after(result, tuning), w)})


def too_many_tasks(robot: str) -> str:
    """The warning for a robot whose record has come to hold `OTHER_TASKS`."""
    return (
        f"{robot or 'the robot'} has over {MAX_TASKS} kinds of task, so further kinds share one "
        "record; check that a task's name is its kind, and not its id"
    )


def chance_of(weights: Array) -> Chance:
    mean, square = (_MOMENTS @ weights.ravel()).tolist()
    return Chance(mean, math.sqrt(square - mean * mean))


def _likelihood(record: ChanceFilter, result: float) -> float:
    mean = record.chance.mean
    return float(mean**result * (1 - mean) ** (1 - result))


@cache
def _transitions(tuning: Tuning) -> tuple[Array, Array]:
    """The three rates of change as a column, and the chances of moving from one to another."""
    rates = np.array([[tuning.slow_change], [tuning.medium_change], [tuning.fast_change]])
    return rates, (1 - tuning.rate_switch) * np.eye(3) + tuning.rate_switch / 3
