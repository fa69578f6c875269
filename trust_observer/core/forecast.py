"""What to expect of each of a robot's kinds of task, and of its supervisor."""

import math
from typing import NamedTuple

from trust_observer.core.calibration import compare, deserved_chance
from trust_observer.core.chance import OTHER_TASKS
from trust_observer.core.estimate import Verdict
from trust_observer.core.estimator import Estimator
from trust_observer.core.facts import TaskResult
from trust_observer.core.signals import Signal
from trust_observer.core.state import State
from trust_observer.core.steps import Step, step_time


class TaskForecast(NamedTuple):
    """The message of this name explains the fields."""

    task: str
    success_chance: float
    success_stddev: float
    takeover_chance: float
    trust_after_success: float
    trust_after_failure: float
    verdict: Verdict
    tasks: int
    recent_tasks: int
    recent_failures: int
    recent_assists: int


class Forecast(NamedTuple):
    """`TrustForecast` explains the fields. A time that is not known is NaN."""

    time: float
    robot: str
    pooled: TaskForecast
    tasks: tuple[TaskForecast, ...] = ()
    under_way: tuple[str, ...] = ()
    supervisor: str = ""
    known_supervisors: tuple[str, ...] = ()
    last_report_time: float = math.nan
    last_report: float = math.nan
    record_began: float = math.nan

    def of(self, task: str) -> TaskForecast:
        """One kind's forecast. A kind with no record of its own gets the one that it shares."""
        by_task = {own.task: own for own in self.tasks} | {"": self.pooled}
        return by_task.get(task) or by_task.get(OTHER_TASKS, self.pooled)


def forecast(state: State, name: str, estimator: Estimator, band: float) -> Forecast:
    """The forecast for one robot, whose pair has caught up with the state's step."""
    robot, pair, belief = state.robots[name], state.pairs[name], state.belief(name)
    step = Step(state.step, step_time(state.step, estimator.period))
    estimate = estimator.estimate(belief, step)

    def trust_after(score: float) -> float:
        passed = estimator.predict(belief, step._replace(outcomes=[score]))
        return estimator.trust(estimator.update(passed, TaskResult(step.time, score)))

    after = trust_after(1.0), trust_after(-1.0)

    def of(task: str) -> TaskForecast:
        record = robot.record.by_task[task][0] if task else robot.record.pooled
        chance = robot.record.chance(task) if task else deserved_chance(robot)
        is_known = record.tasks or Signal.RELIABILITY in robot.held
        comparison = compare(estimate, chance, band, state, name, estimator)
        return TaskForecast(
            task,
            100 * chance.mean,
            100 * chance.stddev,
            100 * pair.habit.chance(task).mean,
            *after,
            comparison.verdict if is_known else Verdict.UNKNOWN,
            record.tasks,
            len(record.recent),
            record.recent_failures,
            record.recent.count(None),
        )

    last_report_time, last_report = pair.last_report or (math.nan, math.nan)
    return Forecast(
        time=step_time(state.step - 1, estimator.period),
        robot=name,
        pooled=of(""),
        tasks=tuple(sorted(map(of, robot.record.by_task), key=lambda own: own.success_chance)),
        under_way=tuple(dict.fromkeys(own.task for own in robot.under_way.values())),
        supervisor=state.supervisor,
        known_supervisors=tuple(sorted({*state.off_duty, state.supervisor} - {""})),
        last_report_time=last_report_time,
        last_report=last_report,
    )
