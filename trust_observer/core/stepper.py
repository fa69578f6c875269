"""Runs one step: its facts, its estimates and the passing of its time."""

from collections.abc import Collection, Container, Sequence
from operator import attrgetter

from trust_observer.core.calibration import calibrate
from trust_observer.core.estimate import Estimate
from trust_observer.core.estimator import Estimator
from trust_observer.core.events import Event
from trust_observer.core.facts import Fact, TaskResult
from trust_observer.core.order import around_the_estimate
from trust_observer.core.shifts import Shifts
from trust_observer.core.state import State
from trust_observer.core.steps import EXACT_STEPS, Step, step_time
from trust_observer.core.updater import Updater


class Stepper:
    """It holds no state, so any step can be run again.

    A robot that has no fact and is not sampled is left behind, and catches up when it is needed.
    So with the default estimator the cost follows the facts, and not the seconds.
    """

    def __init__(self, estimator: Estimator, initial_trust: float, band: float) -> None:
        self.estimator, self.band = estimator, band
        self.shifts = Shifts(estimator, initial_trust)
        self.updater = Updater(estimator, self.shifts)

    def run(
        self, state: State, facts: Sequence[Fact], sampled: Collection[str], logged: Container[int]
    ) -> tuple[list[Estimate], list[Event]]:
        """Move the state over its step.

        It gives the estimates for the robots in `sampled`, and the events of the facts whose `id`
        is in `logged`.
        """
        number, estimator = state.step, self.estimator
        plain = Step(number, step_time(number, estimator.period))
        steps = dict.fromkeys(sampled, plain) | _steps_with_facts(state, facts, plain)
        before, after = around_the_estimate(facts, stepwise=estimator.stepwise)
        estimates, log = [], list[Event]()
        for name in steps:
            self.catch_up(state, name)
        for fact in before:
            step = steps.get(fact.robot, plain)
            self.updater.apply(state, fact, step, log if id(fact) in logged else None)
        for name, step in steps.items():
            pair, belief = state.pairs[name], state.belief(name)
            trust_state = pair.trust_state
            if name in sampled:
                estimates.append(self._estimate(state, name, step))
                trust_state = estimates[-1].calibration.state
            state.pairs[name] = pair._replace(
                level=estimator.predict(belief, step).level if pair.step == number else pair.level,
                step=max(pair.step, number + 1),
                fact_step=pair.fact_step if step is plain else number,
                trust_state=trust_state,
            )
        for fact in after:
            step = steps.get(fact.robot, plain)
            self.updater.apply(state, fact, step, log if id(fact) in logged else None)
        state.step += 1
        return estimates, sorted(log, key=attrgetter("time"))

    def catch_up(self, state: State, name: str) -> None:
        """Let the time pass, for one robot, that lies before the state's step."""
        pair, estimator = state.pairs[name], self.estimator
        if pair.step >= state.step:
            return
        belief, number = state.belief(name), pair.step
        settled = pair.fact_step + EXACT_STEPS if estimator.stepwise else number
        for stop in (min(settled, state.step), state.step):
            if number < stop:
                time, is_settled = step_time(number, estimator.period), number >= settled
                step = Step(number, time, length=stop - number, is_settled=is_settled)
                belief, number = estimator.predict(belief, step), stop
        state.pairs[name] = pair._replace(level=belief.level, step=number)

    def _estimate(self, state: State, name: str, step: Step) -> Estimate:
        estimate = self.estimator.estimate(state.belief(name), step)
        has_tasks = bool(step.outcomes)
        calibration, verdict = calibrate(
            estimate, self.band, state, name, self.estimator, has_tasks=has_tasks
        )
        return estimate._replace(
            calibration=calibration, verdict=verdict, robot=name, supervisor=state.supervisor
        )


def _steps_with_facts(state: State, facts: Sequence[Fact], plain: Step) -> dict[str, Step]:
    """The step with its outcomes, for each robot that has a fact in it."""
    outcomes: dict[str, list[float]] = {}
    for fact in facts:
        for name in [fact.robot] if fact.robot else state.robots:
            own = outcomes.setdefault(name, [])
            if isinstance(fact, TaskResult):
                own.append(fact.score)
    return {name: Step(plain.number, plain.time, own) for name, own in outcomes.items()}
