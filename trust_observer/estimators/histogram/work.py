"""Turns a status or a held performance into parts of tasks, for the filter to count.

No real people's trust has been recorded with such signals, so all of this is assumption.
"""

from typing import NamedTuple

from trust_observer.estimators.paper.performance import PerformanceSignal
from trust_observer.estimators.progress import NO_WORK, SLACK, TASK, Performance, Progress, Work

JOB = 5.0
"""A whole job of steady progress is worth this many successes."""
STALLED_TASK = 0.3
"""Where there are outcomes, a stall counts as this part of one failure, however long it lasts. The
task may have been called off, and if it was not, its outcome will say so."""
SMALLEST_PART = 0.15
"""Work waits until it adds up to this part of a task, so that most steps leave the table alone."""


class WorkState(NamedTuple):
    job: Progress | None = None
    performance: Performance = Performance()
    waiting: Work = NO_WORK
    stall_left: float | None = None
    """How much of `STALLED_TASK` the task under way has not used. None until the first outcome."""

    def after(self, signal: PerformanceSignal, seconds: float) -> tuple["WorkState", Work]:
        """So many seconds later. It also gives the work that is now due, which is mostly none."""
        job, performance, waiting, stall_left = self
        if signal.direct is not None:
            performance, (size, quality) = performance.after(signal.direct)
        elif (status := signal.status) is not None:
            job = job or Progress(status)
            if stall_left is not None and status < job.mark - SLACK:
                job = job._replace(resting=True)  # Another task has replaced this one.
            job, (size, quality) = job.after(status, seconds)
            size *= JOB * TASK / 100
            if stall_left is not None:  # The outcome will reward the task's progress.
                size = min(STALLED_TASK * size, stall_left) if quality < 0 else 0.0
                stall_left -= size
        else:
            return self, NO_WORK
        if size:
            total = waiting.tasks + size
            waiting = Work(total, (waiting.tasks * waiting.quality + size * quality) / total)
        if waiting.tasks < SMALLEST_PART:
            return WorkState(job, performance, waiting, stall_left), NO_WORK
        return WorkState(job, performance, NO_WORK, stall_left), waiting

    def after_outcome(self) -> "WorkState":
        """Between the end of one task and the next advance, the robot is idle and not stalled."""
        job = self.job and self.job._replace(resting=True)
        return WorkState(job, self.performance, NO_WORK, STALLED_TASK)
