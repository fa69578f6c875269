"""Turns status and held performance into tasks' worth of good or bad work, at the job's own pace.

No real people's trust has been recorded with such signals, so all of this is assumption. Models of
format 2 use it too, and must keep their numbers.
"""

from typing import NamedTuple


class Pace(NamedTuple):
    """A model file of format 4 gives these. Earlier formats have the defaults, which must stay."""

    task: float = 5.0
    """Percent of a job that count as one task."""
    finished: float = 96.5
    """The status at which a job is done. The default sampler holds back the last 3%."""
    grain: float = 3.2
    """Percent that status can advance before that sampler says so."""
    slack: float = 2.0
    """Percent that status may slip, as noise does, before ground counts as lost."""
    patience: float = 4.0
    """A robot has stalled after this many of its usual waits for an advance. Where advances come at
    random, one wait in 55 is that long."""
    first_wait: float = 120.0
    """Seconds that a robot gets to show its pace."""
    stall_weight: float = 2.0
    """Tasks' worth of bad work for each task that a stall leaves undone."""
    least_undone: float = 2.0
    """A stall leaves as many tasks undone as the job has had, and at least this many."""
    held_pace: float = 1.5
    """While a performance holds, tasks accrue at this many times the pace of its past swings."""


PACE = Pace()
PACE_RANGES = dict.fromkeys(Pace._fields, (0.0, 1000.0)) | {
    "task": (0.1, 100.0),
    "first_wait": (1e-3, 1e9),
}


class Work(NamedTuple):
    tasks: float = 0.0
    quality: float = 0.0
    """From −1 to 1, as an outcome."""


NO_WORK = Work()


class Progress(NamedTuple):
    """How a job is going, by its status. Times are seconds spent on unfinished work."""

    mark: float
    """The status from which the next advance or loss is measured."""
    gained: float = 0.0
    advances: int = 0
    elapsed: float = 0.0
    waited: float = 0.0
    """Since the last advance."""
    resting: bool = False
    """The job has ended, so standing still is no stall."""
    losing: bool = False
    has_lost: bool = False

    def after(self, status: float, seconds: float, pace: Pace = PACE) -> tuple["Progress", Work]:
        mark, gained, advances, elapsed, waited, resting, losing, has_lost = self
        change, done = status - mark, status >= pace.finished
        if change > (pace.slack if losing else 0.0):
            mark, gained, advances, waited = status, gained + change, advances + 1, 0.0
            resting = losing = False
        elif change < -pace.slack:
            if resting:  # The next job begins.
                return self._replace(mark=status, waited=0.0, resting=done), NO_WORK
            lost = self._replace(mark=status, elapsed=elapsed + seconds, losing=True, has_lost=True)
            return lost, Work(-change / pace.task, -1.0)
        elif resting:
            return self, NO_WORK
        elapsed, waited = elapsed + seconds, waited + seconds
        following = Progress(mark, gained, advances, elapsed, waited, done, losing, has_lost)
        usual = (elapsed - waited) * max(1 / advances, pace.grain / gained) if advances else 0.0
        span = max(elapsed, pace.first_wait)
        if losing or waited > max(pace.patience * usual, pace.first_wait / (1 + advances)):
            undone = max(gained / pace.task, pace.least_undone)
            return following, Work(pace.stall_weight * undone * seconds / span, -1.0)
        return following, Work(gained / pace.task * seconds / span, 1.0)


class Performance(NamedTuple):
    """A held performance signal. Its unit is the largest size that it has had.

    A swing by a whole unit is one task. While it holds, tasks accrue at the pace of past swings.
    """

    unit: float = 0.0
    level: float = 0.0
    """Its value at the last swing."""
    swings: int = 0
    steps: int = 0

    def after(self, value: float, count: int = 1, pace: Pace = PACE) -> tuple["Performance", Work]:
        unit, steps = max(self.unit, abs(value)), self.steps + count
        if not unit:
            return self, NO_WORK
        if abs(value - self.level) >= unit:
            return Performance(unit, value, self.swings + 1, steps), Work(1.0, value / unit)
        tasks = count * min(pace.held_pace * self.swings / steps, 1.0)
        return Performance(unit, self.level, self.swings, steps), Work(tasks, value / unit)
