"""What the observer can be told. Every adapter, bag and table ends in these.

Each fact has a `time` in seconds, the `robot` of a fleet that it is about (with no name it is about
them all), the action, topic or column that is its `source`, and a `note` in words. Each also has a
`signal` and a `value`, for code that lists or plots them. Where it has none, they are None and NaN.
"""

import math
from typing import NamedTuple

from trust_observer.core.samples import Sample
from trust_observer.core.signals import HELD, Signal


class TaskResult(NamedTuple):
    """A task ended at `time`. A later result with the same robot, source and id revises it."""

    time: float
    score: float
    """From −1 (failed) to 1 (succeeded)."""
    robot: str = ""
    source: str = ""
    note: str = ""
    task: str = ""
    """Its kind, such as `dock_robot`."""
    id: str = ""
    start: float | None = None
    assisted: bool = False
    """The observer sets this where a takeover overlaps the task."""

    @property
    def signal(self) -> Signal:
        return Signal.OUTCOME

    @property
    def value(self) -> float:
        return self.score


class TaskStart(NamedTuple):
    """A task is under way, until a fact with the same robot, source and id ends it."""

    time: float
    robot: str = ""
    source: str = ""
    note: str = ""
    task: str = ""
    id: str = ""

    @property
    def signal(self) -> None:
        return None

    @property
    def value(self) -> float:
        return math.nan


class PartResult(NamedTuple):
    """A part of a task ended, such as a delivery's drive. It has a chance, and moves no trust."""

    time: float
    score: float
    robot: str = ""
    source: str = ""
    note: str = ""
    task: str = ""
    id: str = ""

    @property
    def signal(self) -> None:
        return None

    @property
    def value(self) -> float:
        return math.nan


class Ignored(NamedTuple):
    """Something did not count, and `note` says why. With an id, it ends or revises that task."""

    time: float
    signal: Signal
    robot: str = ""
    source: str = ""
    note: str = ""
    task: str = ""
    id: str = ""
    cause: str = ""
    """The reason as one word, for programs: see `REPEAT` and those beside it."""

    @property
    def value(self) -> float:
        return math.nan


REPEAT, REFUSED, CANCELLED = "repeat", "refused", "cancelled"


class Report(NamedTuple):
    """The supervisor rated their trust, from 0 to 100."""

    time: float
    value: float
    robot: str = ""
    source: str = ""
    note: str = ""

    @property
    def signal(self) -> Signal:
        return Signal.REPORT


class Cue(NamedTuple):
    """The supervisor was told that the robot's chance of success is `value`, from 0 to 100."""

    time: float
    value: float
    robot: str = ""
    source: str = ""
    note: str = ""

    @property
    def signal(self) -> Signal:
        return Signal.CUE


class Intervention(NamedTuple):
    """What the supervisor does to the robot from `time` on. `takeovers.py` tells what it means."""

    time: float
    value: float
    robot: str = ""
    source: str = ""
    note: str = ""
    tasks_have_starts: bool = False
    """Whether each of the robot's tasks has a `TaskStart`, so that with none it is idle."""
    on_task_row: bool = False
    """Whether a table has it on an outcome's row, so that it belongs to that task alone."""

    @property
    def signal(self) -> Signal:
        return Signal.INTERVENTION


class HeldSample(NamedTuple):
    """A status, a performance or a reliability, which holds until the next."""

    time: float
    signal: Signal
    value: float
    robot: str = ""
    source: str = ""
    note: str = ""


class Handover(NamedTuple):
    """`supervisor` is on duty from now on. An empty name is nobody in particular."""

    time: float
    supervisor: str
    robot: str = ""
    source: str = ""
    note: str = ""
    anew: bool = False
    """Whether what is known of this person is forgotten, so that they come as a newcomer."""

    @property
    def signal(self) -> None:
        return None

    @property
    def value(self) -> float:
        return math.nan


class Break(NamedTuple):
    """The observer missed the time from `time` to `until`, which ends a job that has a status."""

    time: float
    until: float
    robot: str = ""
    source: str = ""
    note: str = ""

    @property
    def signal(self) -> None:
        return None

    @property
    def value(self) -> float:
        return math.nan


TaskEnd = TaskResult | PartResult | Ignored
Fact = TaskEnd | TaskStart | Report | Cue | Intervention | HeldSample | Handover | Break

_BY_SIGNAL: dict[Signal, type[TaskResult | Report | Cue | Intervention]] = {
    Signal.OUTCOME: TaskResult,
    Signal.REPORT: Report,
    Signal.CUE: Cue,
    Signal.INTERVENTION: Intervention,
}


def fact_of(
    time: float, signal: Signal, value: float, robot: str = "", source: str = "", note: str = ""
) -> Fact:
    """The fact that one value of a signal stands for."""
    if signal in HELD:
        return HeldSample(time, signal, value, robot, source, note)
    return _BY_SIGNAL[signal](time, value, robot, source, note)


def as_fact(sample: Sample | Fact) -> Fact:
    """A plain tuple of a sample's fields is taken for a sample."""
    return sample if isinstance(sample, Fact) else fact_of(*sample)


def shifted(fact: Fact, seconds: float) -> Fact:
    """The fact on a clock that is so many seconds ahead."""
    if isinstance(fact, TaskResult) and fact.start is not None:
        fact = fact._replace(start=fact.start + seconds)
    elif isinstance(fact, Break):
        fact = fact._replace(until=fact.until + seconds)
    return fact._replace(time=fact.time + seconds)


def bounds_a_mission(fact: Fact) -> bool:
    """Whether a mission's steps reach to this fact. The others move no trust."""
    return not isinstance(fact, TaskStart | PartResult | Ignored)
