"""The robot's record as its supervisor has seen it: the few numbers that trust is linear in."""

from typing import Any, NamedTuple

from trust_observer.estimators.paper.stepped import StepInputs
from trust_observer.estimators.progress import Performance, Progress
from trust_observer.estimators.terms.model import Rates
from trust_observer.estimators.terms.takeovers import Takeovers

IDLE_TASK = 1800.0
"""Seconds in which trust wanders as far, with nothing happening, as it does in one task."""
PROGRESS_RATE = 0.1
"""The weight of each task's worth of status in its average."""
BESIDE_OUTCOMES = 0.3
"""The weight of a stall where there are outcomes. It may be a task that was called off, and if it
is not, its outcome will say so."""


class Record(NamedTuple):
    """It counts in tasks, not in seconds, so it is the same for a fast robot and a slow one."""

    novelty: float = 1.0
    """What is left of the first impression."""
    recent: float = 0.0
    """An average of the last one or two outcomes."""
    lasting: float = 0.0
    """An average of the last several."""
    progress: float = 0.0
    """An average of how the job has gone: from −1 for stalled to 1 for steady."""
    assisted: float = 0.0
    """The part of `lasting` that comes from tasks in which the supervisor took over."""
    tasks: float = 0.0
    judged: bool = False
    """Whether there has been an outcome or a performance."""
    job: Progress | None = None
    performance: Performance = Performance()
    takeovers: Takeovers | None = None
    credit: float = 0.0
    """The part of `tasks` with a good outcome or performance."""

    @property
    def like_a_search(self) -> bool:
        """Whether it could be the paper's task: status that only rises, and no takeover."""
        job, takeovers = self.job, self.takeovers
        return bool(job and not (self.judged or job.has_lost or (takeovers and takeovers.happened)))

    def features(self) -> tuple[float, ...]:
        """What each of `model.TERMS` is multiplied by."""
        intervened, takeovers = (0.0, 0.0), self.takeovers
        if takeovers:
            intervened = (0.0, takeovers.amount) if takeovers.rest else (takeovers.amount, 0.0)
        return (
            1.0,
            self.novelty,
            self.recent,
            self.lasting,
            self.progress,
            *intervened,
            self.assisted,
            1.0,
        )

    def before_estimate(self, step: StepInputs, takeover_sign: float) -> "Record":
        record = self
        if step.status is not None and record.job is None:
            record = record._replace(job=Progress(step.status))
        if step.intervention is not None and takeover_sign:
            known, value = record.takeovers, step.intervention
            record = record._replace(
                takeovers=known.hear(value) if known else Takeovers.first(value)
            )
        return record

    def after_estimate(
        self, step: StepInputs, period: float, rates: Rates, steps: int = 1
    ) -> "Record":
        """Several `steps` with no new sample can be taken as one, at a small cost in precision."""
        record = self
        if step.performance is not None:
            performance, work = record.performance.after(step.performance, steps)
            record = record._replace(performance=performance)._with_work(*work, rates)
        elif step.status is not None and record.job:
            job, (tasks, quality) = record.job.after(step.status, period * steps)
            if record.judged and job is not record.job:
                record = record._beside_outcomes(job, tasks, quality)
            elif job is not record.job:
                record = record._replace(
                    job=job,
                    progress=_blend(record.progress, quality, PROGRESS_RATE, tasks),
                    tasks=record.tasks + tasks,
                    takeovers=record.takeovers and record.takeovers.after(tasks),
                )
        return record

    def _beside_outcomes(self, job: Progress, tasks: float, quality: float) -> "Record":
        """Its outcome will reward a task's progress, so status can only count against it."""
        progress = _blend(self.progress, BESIDE_OUTCOMES * min(quality, 0.0), PROGRESS_RATE, tasks)
        return self._replace(job=job, progress=progress)

    def with_outcome(self, outcome: float, rates: Rates) -> "Record":
        # Between the end of one task and the next advance, the robot is idle, not stalled.
        record = self
        if self.job:
            progress = min(self.progress, 0.0) * (1 - rates.lasting)
            record = self._replace(job=self.job._replace(resting=True), progress=progress)
        return record._with_work(1.0, outcome, rates)

    def _with_work(self, tasks: float, quality: float, rates: Rates) -> "Record":
        helped = quality * self.takeovers.in_this_task if self.takeovers else 0.0
        return self._replace(
            assisted=_blend(self.assisted, helped, rates.lasting, tasks),
            novelty=_blend(self.novelty, 0.0, rates.first_impression, tasks),
            recent=_blend(self.recent, quality, rates.recent, tasks),
            lasting=_blend(self.lasting, quality, rates.lasting, tasks),
            tasks=self.tasks + tasks,
            credit=self.credit + tasks * (quality > 0),
            judged=True,
            takeovers=self.takeovers and self.takeovers.after(tasks),
        )


def idle_tasks(seconds: Any) -> Any:
    """Time alone, as tasks. It counts in whole minutes, so that most idle steps cost nothing."""
    return seconds // 60 * 60 / IDLE_TASK


def _blend(average: float, value: float, rate: float, tasks: float) -> float:
    return float(value + (average - value) * (1 - rate) ** tasks)
