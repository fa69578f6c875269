"""Turns a status or a held performance into parts of tasks, for the filter to count.

No real people's trust has been recorded with such signals, so all of this is assumption.
"""

from collections.abc import Iterator
from typing import NamedTuple

from trust_observer.estimators.histogram.constants import FilterConstants
from trust_observer.estimators.model import Model
from trust_observer.estimators.paper.performance import PerformanceSignal
from trust_observer.estimators.progress import NO_WORK, Performance, Progress, Work

_EVEN_TICKS = 64
"""A signal that has stood for so many ticks is looked at half as often, and so on."""


class WorkState(NamedTuple):
    job: Progress | None = None
    performance: Performance = Performance()
    waiting: Work = NO_WORK
    stall_left: float | None = None
    """How much of `stalled_task` the task under way has not used. None until the first outcome."""

    @property
    def has_tasks(self) -> bool:
        return self.stall_left is not None

    def after(
        self, signal: PerformanceSignal, steps: int, model: Model
    ) -> tuple["WorkState", Work]:
        """So many steps later. It also gives the work that is now due, which is mostly none."""
        job, performance, waiting, stall_left = self
        constants, pace = model.filter_constants, model.pace
        if signal.direct is not None:
            performance, (size, quality) = performance.after(signal.direct, steps, pace)
        elif (status := signal.status) is not None:
            job = job or Progress(status)
            if stall_left is not None and status < job.mark - pace.slack:
                job = job._replace(resting=True)  # Another task has replaced this one.
            job, (size, quality) = job.after(status, steps * model.sample_period, pace)
            size *= constants.job_tasks * pace.task / 100
            if stall_left is not None:  # The outcome will reward the task's progress.
                size = min(constants.stalled_task * size, stall_left) if quality < 0 else 0.0
                stall_left -= size
        else:
            return self, NO_WORK
        if size:
            total = waiting.tasks + size
            waiting = Work(total, (waiting.tasks * waiting.quality + size * quality) / total)
        if waiting.tasks < constants.smallest_part:
            return WorkState(job, performance, waiting, stall_left), NO_WORK
        return WorkState(job, performance, NO_WORK, stall_left), waiting

    def after_outcome(self, constants: FilterConstants) -> "WorkState":
        """Between the end of one task and the next advance, the robot is idle and not stalled."""
        job = self.job and self.job._replace(resting=True)
        return WorkState(job, self.performance, NO_WORK, constants.stalled_task)


def ticks(start: int, end: int, stride: int, changed: int) -> Iterator[tuple[int, int]]:
    """The steps in (start, end] at which a held signal is looked at, each with its length.

    They thin out with the time since the signal `changed`, so a long wait costs its logarithm. They
    are the same however the wait is cut up, so replay equals the live node.
    """
    step, length = start, _tick_length(start - changed, stride)
    while (step := step - step % length + length) <= end:
        length = _tick_length(step - changed, stride)
        if step % length == 0:
            yield step, length


def _tick_length(waited: int, stride: int) -> int:
    return stride << (max(waited, 0) // (stride * _EVEN_TICKS)).bit_length()
