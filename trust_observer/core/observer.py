"""Turns stamped samples into one estimate a step. The live node and replay both drive this."""

import math
from bisect import insort
from collections import deque
from enum import Enum
from typing import NamedTuple

from trust_observer.core.estimate import BAND, Belief, Estimate, Estimator, Step
from trust_observer.core.samples import (
    INITIAL_TRUST,
    LIMITS,
    Sample,
    Signal,
    step_from,
    step_time,
    step_until,
)
from trust_observer.estimators.paper.performance import StatusHistory
from trust_observer.guidance.calibration import CalibrationState, Calibrator

_Values = tuple[float, ...]
_NONE: _Values = ()


class AddResult(Enum):
    """What became of a sample."""

    ON_TIME = "on time"
    LATE = "late"
    """Its step had been run. Later estimates are as if it had been on time."""
    TOO_LATE = "too late"
    """Older than the window. It cannot correct trust, but the newest of a held signal holds."""
    REPEATED = "repeated"
    """Its step already has this sample, or a newer one of the same signal."""
    INVALID = "invalid"


class Checkpoint(NamedTuple):
    """Everything that the observer knows just before one step."""

    step: int
    belief: Belief
    history: StatusHistory = StatusHistory()
    status: Sample | None = None
    performance: Sample | None = None
    reliability: Sample | None = None
    standing: CalibrationState = CalibrationState()


class Observer:
    """Estimates depend on the samples' stamps, never on when they arrive.

    Args:
        estimator: from `make_estimator`.
        initial_trust: trust until a report says otherwise.
        late_window: seconds of past steps that a late sample can still correct.
        band: points that trust may lie from deserved trust and still be calibrated.
    """

    def __init__(
        self,
        estimator: Estimator,
        *,
        initial_trust: float = INITIAL_TRUST,
        late_window: float = 0.0,
        band: float = BAND,
    ) -> None:
        model = estimator.model
        self._estimator, self._band = estimator, band
        self._calibrator = Calibrator(estimator, band)
        self._period = model.sample_period
        self._window = math.ceil(late_window / self._period)
        profiles = [
            *model.profiles.values(),
            *(model.general.paper.clusters if model.general else ()),
        ]
        self._horizon = max(model.memory_steps(profile.memory) for profile in profiles)
        self._initial, self._standing = estimator.start(initial_trust), CalibrationState()
        self._inputs: dict[int, dict[Signal, Sample]] = {}
        self._events: dict[int, list[Sample]] = {}
        # Consecutive steps, ending with the next to run. Empty until the first sample.
        self._past: deque[Checkpoint] = deque()
        self._extendable = True
        self._now: float = -math.inf
        self._published: float = -math.inf

    def add(self, sample: Sample) -> AddResult:
        """Take a sample, in any order. Every outcome counts, even one equal to the last."""
        low, high = LIMITS[sample.signal]
        if not (low <= sample.value <= high and math.isfinite(sample.time)):
            return AddResult.INVALID
        step = step_from(sample.time, self._period)
        past = self._past
        if not past or step < past[0].step:
            if self._extendable and (step > self._now - self._window or not past):
                self.start_at(step)
            if step < past[0].step:
                return self._add_too_late(step, sample)
        if sample.signal in (Signal.OUTCOME, Signal.CUE):
            events = self._events.setdefault(step, [])
            if sample.signal is Signal.CUE and sample in events:
                return AddResult.REPEATED
            insort(events, sample, key=lambda event: event.time)
        else:
            inputs = self._inputs.setdefault(step, {})
            rival = inputs.get(sample.signal)
            if rival is not None and (rival.time > sample.time or rival == sample):
                return AddResult.REPEATED
            inputs[sample.signal] = sample
        while past[-1].step > step:
            past.pop()
        return AddResult.LATE if step <= self._published else AddResult.ON_TIME

    def advance(self, time: float) -> list[Estimate]:
        """Run every step up to `time`, and return the estimates not returned before."""
        self._now = max(self._now, step_until(time, self._period))
        past, estimates = self._past, []
        while past and past[-1].step <= self._now:
            step = past[-1].step
            estimate, following = self._run(past[-1])
            past.append(following)
            if len(past) > self._window + 1:
                closed = past.popleft().step
                self._inputs.pop(closed, None)
                self._events.pop(closed, None)
                self._extendable = False
            if step > self._published:
                self._published = step
                estimates.append(estimate)
        return estimates

    # The rest serves the live node and replay, and is not public.

    @property
    def checkpoint(self) -> Checkpoint | None:
        """The state before the next step to run, or None until the first sample."""
        return self._past[-1] if self._past else None

    def resume(self, checkpoint: Checkpoint) -> None:
        """Go on from a checkpoint of the same estimator. Steps before it are closed."""
        self._past = deque([checkpoint])
        self._extendable = False
        self._inputs = {k: inputs for k, inputs in self._inputs.items() if k >= checkpoint.step}
        self._events = {k: events for k, events in self._events.items() if k >= checkpoint.step}

    def begin_with(self, belief: Belief, earlier: Checkpoint | None = None) -> None:
        """Start from `belief` rather than from `initial_trust`. Call before the first sample.

        The robot's record and the person's response to cues carry over from an `earlier` mission.
        """
        self._initial = belief
        self._standing = earlier.standing.for_next_mission() if earlier else CalibrationState()

    def change_estimator(self, estimator: Estimator) -> None:
        """Go on from the present trust with another estimator of the same model."""
        while self._past and self._past[-1].step <= self._published:
            self._past.append(self._run(self._past[-1])[1])
        belief = self._past[-1].belief if self._past else self._initial
        self._initial = estimator.start(self._estimator.trust(belief))
        self._estimator, self._calibrator = estimator, Calibrator(estimator, self._band)
        if self._past:
            self.resume(self._past[-1]._replace(belief=self._initial))

    def leap(self, time: float, most: float) -> None:
        """Cross a gap up to `time` as if it lasted only `most` seconds, with no estimates."""
        target = step_until(time, self._period)
        if not self._past or self._past[-1].step >= target:
            return
        state = self._past[-1]
        for _ in range(min(math.ceil(most / self._period), target - state.step)):
            _, state = self._run(state)
        for step in sorted(k for k in self._inputs if state.step <= k < target):
            state = self._hold(state, step, self._inputs[step])
        self.resume(state._replace(step=target))

    def skip_to(self, step: int) -> None:
        """Go on from `step`, as if the steps before it had run. No sample may fall among them."""
        state = self._past[-1]
        if step > state.step:
            status, direct = (held and held.value for held in (state.status, state.performance))
            quiet = Step(
                0.0, [0.0] * len(self._estimator.memories), None, None, (), 0, status, direct
            )
            belief = self._estimator.skip(state.belief, quiet, step - state.step)
            self.resume(state._replace(step=step, belief=belief))

    def start_at(self, step: int) -> None:
        """Put the mission's first step at `step`, or as near as the window allows."""
        first = int(max(step, self._now - self._window + 1))
        if first > step:
            # Joining a mission under way: catch up in silence.
            self._published = self._now - 1
        self._past.clear()
        self._past.append(Checkpoint(first, self._initial, standing=self._standing))

    def _add_too_late(self, step: int, sample: Sample) -> AddResult:
        oldest = self._past[0]
        if sample in (oldest.status, oldest.performance, oldest.reliability):
            return AddResult.REPEATED
        held = self._hold(oldest, step, {sample.signal: sample})
        if held is not oldest:
            self._past = deque([held])
            self._extendable = False
        return AddResult.TOO_LATE

    def _hold(self, state: Checkpoint, step: int, inputs: dict[Signal, Sample]) -> Checkpoint:
        """Take up the signals that hold between samples, if they are newer than those held."""
        status = inputs.get(Signal.STATUS)
        if status and (state.status is None or status.time >= state.status.time):
            history = state.history.with_status(step, status.value, self._horizon)
            state = state._replace(history=history, status=status)
        direct = inputs.get(Signal.PERFORMANCE)
        if direct and (state.performance is None or direct.time >= state.performance.time):
            state = state._replace(performance=direct)
        own = inputs.get(Signal.RELIABILITY)
        if own and (state.reliability is None or own.time >= state.reliability.time):
            state = state._replace(reliability=own)
        return state

    def _run(self, state: Checkpoint) -> tuple[Estimate, Checkpoint]:
        step, report, intervention = state.step, None, None
        if inputs := self._inputs.get(step):
            state = self._hold(state, step, inputs)
            report, intervention = inputs.get(Signal.REPORT), inputs.get(Signal.INTERVENTION)
        _, belief, history, status, direct, reliability, standing = state
        memories, outcomes, before, cues = self._estimator.memories, _NONE, 0, (_NONE, _NONE)
        if events := self._events.get(step):
            outcomes, before, cues = split_events(events, report)
        if direct:
            performances = [direct.value] * len(memories)
        elif outcomes and not status:
            performances = [math.fsum(outcomes) / len(outcomes)] * len(memories)
        else:
            performances = [history.performance(step, memory) for memory in memories]
        heard = Step(
            step_time(step, self._period),
            performances,
            report.value if report else None,
            intervention.value if intervention else None,
            outcomes,
            before,
            status.value if status else None,
            direct.value if direct else None,
        )
        estimate, belief, standing = self._calibrator.step(
            belief, standing, heard, reliability, cues
        )
        held = status, direct, reliability
        return estimate, Checkpoint(step + 1, belief, history, *held, standing)


def split_events(
    events: list[Sample], report: Sample | None
) -> tuple[_Values, int, tuple[_Values, _Values]]:
    """A step's outcomes, how many came before its report, and its cues before and after that."""
    earlier, later = _split(events, Signal.OUTCOME, report.time if report else -math.inf)
    cues = _split(events, Signal.CUE, report.time if report else math.inf)
    return (*earlier, *later), len(earlier), cues


def _split(events: list[Sample], signal: Signal, time: float) -> tuple[_Values, _Values]:
    """The values of one signal's events before `time`, and from then on."""
    own = [event for event in events if event.signal is signal]
    return tuple(e.value for e in own if e.time < time), tuple(
        e.value for e in own if e.time >= time
    )
