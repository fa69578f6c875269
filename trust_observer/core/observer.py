"""Turns stamped samples into one estimate a step. The live node and replay both drive this."""

import math
from bisect import insort
from collections import deque
from collections.abc import Callable, Mapping, Sequence
from enum import Enum
from operator import attrgetter
from typing import NamedTuple

from trust_observer.core.estimate import BAND, INITIAL_TRUST, Estimate
from trust_observer.core.estimator import Estimator
from trust_observer.core.events import Event
from trust_observer.core.samples import Observation, Sample
from trust_observer.core.signals import HELD, LIMITS, Signal
from trust_observer.core.steps import Step, step_from, step_time, step_until
from trust_observer.core.tracker import Robots, RobotState, Tracker

_TIME = attrgetter("time")


class AddResult(Enum):
    """What became of a sample."""

    ON_TIME = "on time"
    LATE = "late"
    """Its step had been run. Later estimates are as if it had been on time."""
    TOO_LATE = "too late"
    """It is older than the window and cannot correct trust, but a held signal's newest holds."""
    REPEATED = "repeated"
    """Its step already has this sample, or a newer one of the same signal."""
    INVALID = "invalid"


class Checkpoint(NamedTuple):
    """Everything that the observer knows just before one step."""

    step: int
    robots: Robots


class _StepInputs:
    """The observations that are stamped within one step."""

    def __init__(self) -> None:
        self.latest: dict[tuple[str, Signal], Observation] = {}
        """By robot and signal, for held signals and reports."""
        self.every: list[Observation] = []
        """The other observations, in time order."""

    def in_order(self) -> list[Observation]:
        return sorted([*self.every, *self.latest.values()], key=_TIME)


class Observer:
    """Estimates depend on the samples' stamps, never on when they arrive.

    Args:
        estimator: from `make_estimator`.
        initial_trust: trust until a report says otherwise.
        late_window: seconds of past steps that a late sample can still correct.
        band: points that trust may lie from deserved trust and still be calibrated.
        robots: the names of a fleet's robots. Each then gets an estimate at every step.
        on_event: is told once of each outcome, takeover, report and cue, as its step is run.
    """

    def __init__(
        self,
        estimator: Estimator,
        *,
        initial_trust: float = INITIAL_TRUST,
        late_window: float = 0.0,
        band: float = BAND,
        robots: Sequence[str] = (),
        on_event: Callable[[Event], object] | None = None,
    ) -> None:
        self._tracker, self._period = Tracker(estimator, band), estimator.period
        self._window = math.ceil(late_window / self._period)
        self._initial = dict.fromkeys(robots or [""], RobotState(estimator.start(initial_trust)))
        self._inputs: dict[int, _StepInputs] = {}
        # These are consecutive steps, and end with the next to run. The first sample begins them.
        self._past: deque[Checkpoint] = deque()
        self._extendable = True
        self._now: float = -math.inf
        self._published: float = -math.inf
        self._on_event = on_event
        self._unannounced: dict[int, set[int]] = {}
        """By step, the identities of the observations whose events are still to be given."""

    def add(self, sample: Sample | Observation) -> AddResult:
        """Take a sample, in any order. Every outcome counts, even one equal to the last."""
        new = Observation(*sample)
        low, high = LIMITS[new.signal]
        is_known = not new.robot or new.robot in self._initial
        if not (low <= new.value <= high and math.isfinite(new.time) and is_known):
            return AddResult.INVALID
        step, past = step_from(new.time, self._period), self._past
        if not past or step < past[0].step:
            if self._extendable and (step > self._now - self._window or not past):
                self.start_at(step)
            if step < past[0].step:
                return self._add_too_late(new)
        inputs = self._inputs.get(step) or self._inputs.setdefault(step, _StepInputs())
        if new.signal in HELD or new.signal is Signal.REPORT:
            rival = inputs.latest.get((new.robot, new.signal))
            if rival is not None and (rival.time > new.time or rival[:3] == new[:3]):
                return AddResult.REPEATED
            inputs.latest[new.robot, new.signal] = new
            if rival is not None and new.signal is Signal.REPORT:
                self._replace_report(step, rival)
        elif new.signal is not Signal.OUTCOME and new in inputs.every:
            return AddResult.REPEATED
        else:
            insort(inputs.every, new, key=_TIME)
        if self._on_event and new.signal not in HELD:
            self._unannounced.setdefault(step, set()).add(id(new))
        while past[-1].step > step:
            past.pop()
        return AddResult.LATE if step <= self._published else AddResult.ON_TIME

    def advance(self, time: float) -> list[Estimate]:
        """Run every step up to `time`, and return the estimates not returned before."""
        self._now = max(self._now, step_until(time, self._period))
        past, estimates = self._past, []
        while past and past[-1].step <= self._now:
            step = past[-1].step
            own, following = self._run(past[-1])
            past.append(following)
            if len(past) > self._window + 1:
                self._inputs.pop(past.popleft().step, None)
                self._extendable = False
            if step > self._published:
                self._published = step
                estimates += own
        return estimates

    # The rest serves the live node and replay, and is not public.

    def ignore(self, observation: Observation, *, now: bool = False) -> None:
        """Give an event for something that did not count: in its step if that is still to come.

        It begins no mission. `now` is for when its step will never be run.
        """
        if not self._on_event:
            return
        new = observation._replace(value=math.nan)
        step = step_from(new.time, self._period)
        if not now and self._past and self._past[-1].step <= step and self._published < step:
            insort(self._inputs.setdefault(step, _StepInputs()).every, new, key=_TIME)
            self._unannounced.setdefault(step, set()).add(id(new))
            return
        robots = self._past[-1].robots if self._past else self._initial
        for name in [new.robot] if new.robot else robots:
            self._on_event(self._tracker.event(name, robots[name], new))

    @property
    def checkpoint(self) -> Checkpoint | None:
        """The state before the next step to run, or None until the first sample."""
        return self._past[-1] if self._past else None

    def resume(self, checkpoint: Checkpoint) -> None:
        """Go on from a checkpoint of the same estimator. Steps before it are closed."""
        step, saved = checkpoint
        robots = {name: saved.get(name, fresh) for name, fresh in self._initial.items()}
        self._past = deque([Checkpoint(step, robots)])
        self._extendable = False
        self._inputs = {k: inputs for k, inputs in self._inputs.items() if k >= step}
        self._unannounced = {k: ids for k, ids in self._unannounced.items() if k >= step}

    def begin_after(self, earlier: Mapping[str, RobotState]) -> None:
        """Begin where an earlier mission ended, not at `initial_trust`. Call it before any sample.

        Trust, the robot's record and what was learned of the person carry over.
        """
        estimator = self._tracker.estimator
        for name in earlier.keys() & self._initial.keys():
            belief, calibration, *_ = earlier[name]
            self._initial[name] = RobotState(
                estimator.start(estimator.trust(belief), belief), calibration.for_next_mission()
            )

    def change_estimator(self, estimator: Estimator) -> None:
        """Go on from the present trust with another estimator of the same model."""
        while self._past and self._past[-1].step <= self._published:
            self._past.append(self._run(self._past[-1])[1])
        old, tracker = self._tracker.estimator, Tracker(estimator, self._tracker.band)

        def converted(robots: Robots) -> Robots:
            saved = {name: old.dump(s.belief) | {"belief": None} for name, s in robots.items()}
            return {
                name: tracker.with_belief(state, estimator.restore(saved[name], ()))
                for name, state in robots.items()
            }

        self._tracker, self._initial = tracker, converted(self._initial)
        if self._past:
            self.resume(Checkpoint(self._past[-1].step, converted(self._past[-1].robots)))

    def leap(self, time: float, most: float) -> None:
        """Cross a gap up to `time` as if it lasted only `most` seconds, with no estimates."""
        target = step_until(time, self._period)
        if not self._past or self._past[-1].step >= target:
            return
        state = self._past[-1]
        for _ in range(min(math.ceil(most / self._period), target - state.step)):
            _, state = self._run(state)
        for step in sorted(k for k in self._inputs if state.step <= k < target):
            for observation in self._inputs[step].latest.values():
                state = self._hold(state, observation)
        self.resume(state._replace(step=target))

    def skip_to(self, step: int) -> None:
        """Run the steps before `step` with no estimates. Those between samples are run as one."""
        state = self._past[-1]
        if step <= state.step:
            return
        for number in (*sorted(k for k in self._inputs if state.step <= k < step), step):
            first, robots = state
            if number > first:
                quiet = Step(first, step_time(first, self._period), length=number - first)
                state = Checkpoint(number, self._tracker.run(robots, quiet, silent=True)[1])
            if number < step:
                _, state = self._run(state, silent=True)
        self.resume(state)

    def start_at(self, step: int) -> None:
        """Put the mission's first step at `step`, or as near as the window allows."""
        first = int(max(step, self._now - self._window + 1))
        if first > step:
            # The observer is joining a mission under way, so it catches up in silence.
            self._published = self._now - 1
        self._past.clear()
        self._past.append(Checkpoint(first, self._initial))

    def _replace_report(self, step: int, earlier: Observation) -> None:
        if id(earlier) in self._unannounced.get(step, ()):
            self._unannounced[step].remove(id(earlier))
            self.ignore(earlier._replace(note="a later report in the same step replaced it"))

    def _add_too_late(self, observation: Observation) -> AddResult:
        oldest = self._past[0]
        state = oldest.robots.get(observation.robot) or next(iter(oldest.robots.values()))
        if (held := state.held.get(observation.signal)) and held[:3] == observation[:3]:
            return AddResult.REPEATED
        if observation.signal in HELD and (not held or held.time <= observation.time):
            self._past = deque([self._hold(oldest, observation)])
            self._extendable = False
        return AddResult.TOO_LATE

    def _hold(self, checkpoint: Checkpoint, observation: Observation) -> Checkpoint:
        robots = {
            name: self._tracker.hold(state, observation)
            if observation.signal in HELD and observation.robot in (name, "")
            else state
            for name, state in checkpoint.robots.items()
        }
        return Checkpoint(checkpoint.step, robots)

    def _run(
        self, checkpoint: Checkpoint, *, silent: bool = False
    ) -> tuple[list[Estimate], Checkpoint]:
        number, robots = checkpoint
        step, inputs = Step(number, step_time(number, self._period)), self._inputs.get(number)
        if inputs is None:
            estimates, robots = self._tracker.run(robots, step, silent=silent)
            return estimates, Checkpoint(number + 1, robots)
        unannounced = self._unannounced.pop(number, ())

        def announce(observation: Observation, event: Event) -> None:
            if self._on_event and id(observation) in unannounced:
                self._on_event(event)

        listener = announce if unannounced else None
        estimates, robots = self._tracker.run(
            robots, step, inputs.in_order(), listener, silent=silent
        )
        return estimates, Checkpoint(number + 1, robots)
