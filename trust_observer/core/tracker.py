"""One step for every robot: its observations go to the estimator and to calibration, in order."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from trust_observer.core import events
from trust_observer.core.estimate import Estimate
from trust_observer.core.estimator import Belief, Cue, Estimator, OtherReport
from trust_observer.core.events import Event
from trust_observer.core.interventions import InterventionState
from trust_observer.core.samples import Observation
from trust_observer.core.signals import HELD, Signal
from trust_observer.core.steps import Step
from trust_observer.guidance.calibration import CalibrationState

_EVENT_NAMES = {
    Signal.OUTCOME: events.OUTCOME,
    Signal.REPORT: events.REPORT,
    Signal.CUE: events.CUE,
}
_RANKS = {Signal.CUE: 0, Signal.OUTCOME: 1, Signal.INTERVENTION: 3, Signal.REPORT: 4}
"""The order of the signals before a step's estimate. Held signals have the rank 2."""


class RobotState(NamedTuple):
    """All that is known about one robot, and about the supervisor's trust in it."""

    belief: Belief
    calibration: CalibrationState = CalibrationState()
    held: Mapping[Signal, Observation] = {}
    """The latest sample of each signal in `HELD`."""
    interventions: InterventionState = InterventionState()


Robots = dict[str, RobotState]
"""By name. A lone robot's name is empty."""
Listener = Callable[[Observation, Event], object]


class Tracker:
    """It holds no state, so any step can be run again."""

    def __init__(self, estimator: Estimator, band: float) -> None:
        self.estimator, self.band = estimator, band

    def run(
        self,
        robots: Robots,
        step: Step,
        observations: Sequence[Observation] = (),
        listener: Listener | None = None,
        *,
        silent: bool = False,
    ) -> tuple[list[Estimate], Robots]:
        """Each robot's estimate at this step, and the states before the next step.

        A `silent` step gives no estimates, and so costs less.
        """
        robots, estimates = dict(robots), []
        before, after = _around_the_estimate(observations) if observations else ((), ())
        steps = _with_outcomes(step, robots, observations) if observations else {}
        for observation in before:
            self._apply(robots, observation, step, steps, listener)
        for name, state in robots.items():
            own, (belief, calibration, held, interventions) = steps.get(name, step), state
            if not silent:
                estimate, calibration = self._estimate(name, state, own)
                estimates.append(estimate)
            robots[name] = RobotState(
                self.estimator.predict(belief, own), calibration, held, interventions
            )
        for observation in after:
            self._apply(robots, observation, step, steps, listener)
        return estimates, robots

    def hold(self, state: RobotState, observation: Observation) -> RobotState:
        """Take up a sample of a held signal, unless a newer one is held."""
        signal = observation.signal
        if signal in state.held and observation.time < state.held[signal].time:
            return state
        belief = state.belief
        if signal is not Signal.RELIABILITY:
            belief = self.estimator.update(belief, observation)
        return state._replace(belief=belief, held={**state.held, signal: observation})

    def with_belief(self, state: RobotState, belief: Belief) -> RobotState:
        """The state with a restored belief, which is told of the held signals again."""
        state = state._replace(belief=belief)
        for observation in state.held.values():
            state = self.hold(state, observation)
        return state

    def event(self, name: str, state: RobotState, observation: Observation) -> Event:
        """The event for an observation that did not count."""
        time, _, _, _, source, note = observation
        trust = self.estimator.trust(state.belief)
        return Event(name, time, events.IGNORED, source, math.nan, note, trust, trust)

    def _estimate(
        self, name: str, state: RobotState, step: Step
    ) -> tuple[Estimate, CalibrationState]:
        estimate = self.estimator.estimate(state.belief, step)
        reliability = state.held.get(Signal.RELIABILITY)
        calibration, remembered = state.calibration.compare(
            estimate,
            self.band,
            reliability=reliability.value if reliability else None,
            has_tasks=bool(step.outcomes),
        )
        return estimate._replace(calibration=calibration, robot=name), remembered

    def _apply(
        self,
        robots: Robots,
        observation: Observation,
        step: Step,
        steps: Mapping[str, Step],
        listener: Listener | None,
    ) -> None:
        time, signal, value, about, source, note = observation
        for name in [about] if about else robots:
            old = robots[name]
            if math.isnan(value):
                if listener:
                    listener(observation, self.event(name, old, observation))
                continue
            robots[name], kind = self._update(old, observation, steps.get(name, step))
            if signal is Signal.REPORT and about:
                self._share(robots, name, OtherReport(value, old.belief))
            if listener and kind:
                around = (self.estimator.trust(state.belief) for state in (old, robots[name]))
                listener(observation, Event(name, time, kind, source, value, note, *around))

    def _update(
        self, state: RobotState, observation: Observation, step: Step
    ) -> tuple[RobotState, str]:
        """The state after an observation, and the name of the event that it is, if it is one."""
        estimator, (time, signal, value, *_) = self.estimator, observation
        belief, calibration, held, interventions = state
        if signal in HELD:
            return self.hold(state, observation), ""
        if signal is Signal.INTERVENTION:
            interventions, intervention = interventions.after(time, value)
            state = RobotState(
                estimator.update(belief, intervention), calibration, held, interventions
            )
            is_trouble = intervention.takeover and estimator.takeover_sign > 0
            return state, events.TAKEOVER if is_trouble else ""
        if signal is Signal.CUE:
            share = calibration.response.mean
            calibration, variance = calibration.after_cue(value - estimator.trust(belief))
            belief = estimator.update(belief, Cue(value, share, variance))
            return RobotState(belief, calibration, held, interventions), events.CUE
        if signal is Signal.OUTCOME:
            calibration = calibration.after_outcome(value)
        else:
            calibration = calibration.after_report(value, lambda: estimator.estimate(belief, step))
        updated = estimator.update(belief, observation)
        state = RobotState(updated, calibration, held, interventions.after_break())
        return state, _EVENT_NAMES[signal]

    def _share(self, robots: Robots, rated: str, report: OtherReport) -> None:
        """What a report on one robot teaches about the person holds for the other robots too."""
        learned = robots[rated].calibration
        for name, state in robots.items():
            if name != rated:
                robots[name] = state._replace(
                    belief=self.estimator.update(state.belief, report),
                    calibration=state.calibration.with_person_of(learned),
                )


def has_outcome_after_estimate(observations: Sequence[Observation]) -> bool:
    """Whether one of a step's outcomes shows only in the next step's estimate."""
    _, after = _around_the_estimate(observations)
    return any(o.signal is Signal.OUTCOME and not math.isnan(o.value) for o in after)


def _with_outcomes(
    step: Step, robots: Robots, observations: Sequence[Observation]
) -> dict[str, Step]:
    """The step with its outcomes, for each robot that has some."""
    outcomes: dict[str, list[float]] = {}
    for _, signal, value, about, _, _ in observations:
        if signal is Signal.OUTCOME and not math.isnan(value):
            for name in [about] if about else robots:
                outcomes.setdefault(name, []).append(value)
    return {name: Step(step.number, step.time, own) for name, own in outcomes.items()}


def _around_the_estimate(
    observations: Sequence[Observation],
) -> tuple[list[Observation], list[Observation]]:
    """Splits a step's observations, which are in time order, at its estimate.

    The estimate is what a report would say, so it leaves out what happened after the step's report.
    With no report it has the cues in it, and the outcomes show from the next step on, as the
    paper's P[k] moves T[k+1].
    """
    reported = {
        o.robot: o.time for o in observations if o.signal is Signal.REPORT and o.value == o.value
    }
    before: list[Observation] = []
    after: list[Observation] = []
    for observation in observations:
        report = reported.get(observation.robot, reported.get(""))
        if report is None:
            is_later = observation.signal is Signal.OUTCOME
        else:
            is_later = (
                observation.signal in (Signal.OUTCOME, Signal.CUE) and observation.time >= report
            )
        (after if is_later else before).append(observation)
    before.sort(key=lambda observation: _RANKS.get(observation.signal, 2))
    after.sort(key=lambda observation: observation.signal is Signal.CUE)
    return before, after
