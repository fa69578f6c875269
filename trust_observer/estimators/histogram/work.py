"""Turns a status or a held performance into parts of tasks, for the filter to count.

No real people's trust has been recorded with such signals, so all of this is assumption.
"""

from typing import NamedTuple

from trust_observer.estimators.paper.performance import PerformanceSignal
from trust_observer.estimators.progress import NO_WORK, TASK, Performance, Progress, Work

JOB = 5.0
"""A whole job of steady progress is worth this many successes."""
BESIDE_OUTCOMES = 0.3
"""The weight of a stall where there are outcomes. It may be a task that was called off, and if it
is not, its outcome will say so."""
SMALLEST_PART = 0.15
"""Work waits until it adds up to this part of a task, so that most steps leave the table alone."""


class WorkState(NamedTuple):
    job: Progress | None = None
    performance: Performance = Performance()
    waiting: Work = NO_WORK
    has_outcomes: bool = False

    def after(self, signal: PerformanceSignal, seconds: float) -> tuple["WorkState", Work]:
        """So many seconds later. It also gives the work that is now due, which is mostly none."""
        job, performance, waiting, has_outcomes = self
        if signal.direct is not None:
            performance, (size, quality) = performance.after(signal.direct)
        elif (status := signal.status) is not None:
            job, (size, quality) = (job or Progress(status)).after(status, seconds)
            size *= JOB * TASK / 100
            if has_outcomes:  # The outcome will reward the task's progress.
                size *= BESIDE_OUTCOMES * (quality < 0)
        else:
            return self, NO_WORK
        if size:
            total = waiting.tasks + size
            waiting = Work(total, (waiting.tasks * waiting.quality + size * quality) / total)
        if waiting.tasks < SMALLEST_PART:
            return WorkState(job, performance, waiting, has_outcomes), NO_WORK
        return WorkState(job, performance, NO_WORK, has_outcomes), waiting

    def after_outcome(self) -> "WorkState":
        """Between the end of one task and the next advance, the robot is idle and not stalled."""
        return WorkState(
            self.job and self.job._replace(resting=True), self.performance, NO_WORK, True
        )
