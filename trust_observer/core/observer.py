"""Turns stamped facts into one estimate a step. The live node and replay both drive this.

It alone deals with lateness. It keeps the state before each step of the last `late_window`, and the
facts since the oldest. A late or revised fact takes it back to that fact's step.
"""

import math
from collections import deque
from collections.abc import Callable, Collection, Sequence
from enum import Enum
from typing import NamedTuple

from trust_observer.core.estimate import BAND, INITIAL_TRUST, Estimate
from trust_observer.core.estimator import Estimator
from trust_observer.core.events import Event
from trust_observer.core.facts import (
    Fact,
    Handover,
    HeldSample,
    Ignored,
    Report,
    TaskResult,
    as_fact,
    bounds_a_mission,
)
from trust_observer.core.forecast import Forecast, forecast
from trust_observer.core.samples import Sample
from trust_observer.core.signals import LIMITS, Signal
from trust_observer.core.state import State
from trust_observer.core.stepper import Stepper
from trust_observer.core.steps import Step, step_from, step_time, step_until
from trust_observer.core.window import OLD_ID, FactWindow

_TOO_LATE = "it came too late to count; see late_window"


class AddResult(Enum):
    """What became of a fact."""

    ON_TIME = "on time"
    LATE = "late"
    """Its step had been run. Later estimates are as if it had been on time."""
    TOO_LATE = "too late"
    """It is older than the window. A report is dropped, and any other counts from there on."""
    REPEATED = "repeated"
    """The observer has this fact already, or a newer sample of the same held signal."""
    INVALID = "invalid"


class Checkpoint(NamedTuple):
    """All that an observer knows: a state, and the facts since it."""

    state: State
    facts: Sequence[Fact] = ()
    steps_run: int | None = 0
    """How many steps it had run from that state. It is None if the mission had not begun."""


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
        self._stepper, self._period = Stepper(estimator, initial_trust, band), estimator.period
        self._window, self._on_event = math.ceil(late_window / self._period), on_event
        self._initial = self._stepper.shifts.first_state(robots)
        self._facts = FactWindow()
        self._past: deque[State] = deque()
        """The states before the open steps, which end with the next step to run."""
        self._can_begin_earlier = True
        self._now: float = -math.inf
        self._published: float = -math.inf
        self._gap = range(0)
        """Steps that are crossed at once, with no estimates."""
        self._listening_since = self._heard_until = -math.inf
        self._last_reports: dict[str, Report] = {}

    def add(self, sample: Sample | Fact) -> AddResult:
        """Take a sample, in any order. Every outcome counts, even one equal to the last."""
        fact, past = as_fact(sample), self._past
        if not self._is_valid(fact):
            return AddResult.INVALID
        step = step_from(fact.time, self._period)
        if not past and not bounds_a_mission(fact):
            self._apply_at_once(self._initial, fact)
            return AddResult.ON_TIME
        is_earlier = not past or (step < past[0].step and step > self._now - self._window)
        if is_earlier and self._can_begin_earlier and bounds_a_mission(fact):
            self.start_at(step)
        if isinstance(fact, TaskResult) and self._facts.has_old_id(fact):
            self._ignore(fact, OLD_ID)
            return AddResult.REPEATED
        if step < past[0].step:
            return self._add_too_late(fact)
        if isinstance(fact, Report) and self._is_newest(fact):
            self._last_reports[fact.robot] = fact
        if not self._put(fact, step):
            return AddResult.REPEATED
        return AddResult.LATE if step <= self._published else AddResult.ON_TIME

    def advance(self, time: float) -> list[Estimate]:
        """Run every step up to `time`, and return the estimates not returned before."""
        self._now = max(self._now, step_until(time, self._period))
        past, estimates = self._past, []
        while past and (step := past[-1].step) <= self._now:
            state = past[-1].copy()
            if step in self._gap:
                self._skip(state, self._gap.stop)
            elif step > self._published:
                self._published = step
                estimates += self._run(state, state.robots)
            else:
                self._run(state, state.robots)
            past.append(state)
            # A gap stays open for a whole window after it, as its facts may still be on their way.
            if not self._gap or state.step - self._window > self._gap.stop:
                self._close_before(state.step - self._window)
        return estimates

    # The rest serves the live node and replay, and is not public.

    @property
    def state(self) -> State:
        """What it knows before the next step to run."""
        return self._past[-1] if self._past else self._initial

    @property
    def has_begun(self) -> bool:
        return bool(self._past)

    @property
    def oldest_step(self) -> int:
        """The first step that a late fact can still change, once the mission has begun."""
        return self._past[0].step

    @property
    def checkpoint(self) -> Checkpoint:
        if not self._past:
            return Checkpoint(self._initial.copy(), steps_run=None)
        first = self._past[0]
        steps_run = int(max(self._published + 1, self._past[-1].step)) - first.step
        return Checkpoint(first, list(self._facts), steps_run)

    def forecast(self, robot: str = "") -> Forecast:
        """What to expect of a robot's tasks, after all the steps that have been run."""
        stepper, state = self._stepper, self.state.copy()
        stepper.catch_up(state, robot)
        return forecast(state, robot, stepper.estimator, stepper.band)

    def listen_from(self, time: float) -> None:
        """A live observer began at this time, so older facts are a latched backlog."""
        self._listening_since = time

    def start_at(self, step: int) -> None:
        """Put the mission's first step at `step`, or as near as the window allows."""
        first = int(max(step, self._now - self._window + 1))
        if first > step:
            # The observer is joining a mission under way, so it catches up in silence.
            self._published = self._now - 1
        self._past.clear()
        self._past.append(self._initial.starting_at(first))

    def resume(self, checkpoint: Checkpoint) -> None:
        """Go on from a checkpoint of the same estimator. What is stamped before it is known."""
        state = self._stepper.shifts.with_robots(checkpoint.state, self._initial.robots)
        if checkpoint.steps_run is None:
            self._initial = state
            return
        self._past, self._facts, self._can_begin_earlier = deque([state]), FactWindow(), False
        self._heard_until = step_time(state.step - 1, self._period)
        self._published = state.step + checkpoint.steps_run - 1
        for fact in filter(self._is_valid, checkpoint.facts):
            step = max(step_from(fact.time, self._period), state.step)
            self._put(fact, step, is_logged=step <= self._published)

    def begin_after(self, earlier: Checkpoint) -> None:
        """Begin with what a mission on another clock has taught. Call it before any fact."""
        on_event, self._on_event = self._on_event, None
        self.resume(earlier)
        self._initial = self._stepper.shifts.next_mission(self._with_all_facts())
        self._on_event, self._facts, self._can_begin_earlier = on_event, FactWindow(), True
        self._published = self._heard_until = -math.inf
        self._past.clear()

    def people(self) -> list[str]:
        """Everyone whom it knows, with the handovers still to be run. The last is on duty."""
        state = self._past[0] if self._past else self._initial
        coming = (fact.supervisor for fact in self._facts if isinstance(fact, Handover))
        return [*state.off_duty, state.supervisor, *coming]

    def forget(self, supervisor: str) -> None:
        """Drop a person who is off duty. The window closes, as its states hold them too."""
        state = self._with_all_facts()
        state.off_duty = {name: own for name, own in state.off_duty.items() if name != supervisor}
        if self._past:
            self._past.append(state)
            self._close_all()
        self._last_reports.clear()

    def cross_gap(self, time: float) -> None:
        """Give no estimates for the steps before `time`, and cross them at once."""
        if self._past:
            first = int(max(self._published + 1, self._past[-1].step))
            first = min(first, self._past[-1].step + self._window)
            self._gap = range(first, step_until(time, self._period))
            self._published = max(self._published, self._gap.stop - 1)

    def skip_to(self, step: int) -> None:
        """Run the steps before `step` with no estimates, and close them."""
        if step > self._past[-1].step:
            state = self._past[-1].copy()
            self._skip(state, step)
            self._past.append(state)
            self._close_before(step)

    def sample(self, robots: Collection[str]) -> list[Estimate]:
        """Run the next step, and give its estimates for these robots alone. Replay uses it."""
        state = self._past[-1].copy()
        estimates = self._run(state, robots)
        self._past.append(state)
        self._close_before(state.step)
        return estimates

    def add_at_end(self, fact: Fact) -> None:
        """Take a fact that moves no trust, and that comes after a recording's last step."""
        if self._is_valid(fact):
            self._apply_at_once(self._past[-1], fact)

    def close_window(self) -> None:
        """Fold the steps that have been run into the state, so that no earlier state is kept."""
        if self._past:
            self.advance(step_time(int(max(self._now, self._published, 0)), self._period))
            self._close_all()

    def _with_all_facts(self) -> State:
        """A state that has the facts still to be run too. Its step stays the next one to run."""
        if not self._past:
            return self._initial
        state, steps = self._past[-1].copy(), self._facts.steps()
        step = int(max(state.step, self._published + 1))
        self._skip(state, max([step, *(number + 1 for number in steps)]))
        for number in steps:
            self._facts.close(number)
        state.step = step
        return state

    def _close_all(self) -> None:
        state = self._past[-1]
        self._close_before(state.step)
        self._past = deque([state])
        self._heard_until = step_time(state.step - 1, self._period)

    def _is_valid(self, fact: Fact) -> bool:
        if fact.signal and not isinstance(fact, Ignored):
            low, high = LIMITS[fact.signal]
            if not low <= fact.value <= high:
                return False
        return math.isfinite(fact.time) and (not fact.robot or fact.robot in self._initial.robots)

    def _is_newest(self, report: Report) -> bool:
        last = self._last_reports.get(report.robot)
        return last is None or report.time > last.time

    def _put(self, fact: Fact, step: int, *, is_logged: bool = False) -> bool:
        """Returns whether the fact is new."""
        if (changed := self._facts.put(fact, step)) is None:
            return False
        if self._on_event and not is_logged and not isinstance(fact, HeldSample):
            self._facts.unlogged.add(id(fact))
        while self._past[-1].step > changed:
            self._past.pop()
        return True

    def _add_too_late(self, fact: Fact) -> AddResult:
        oldest = self._past[0]
        if isinstance(fact, HeldSample):
            robot = oldest.robots.get(fact.robot) or next(iter(oldest.robots.values()))
            held = robot.held.get(fact.signal)
            # A break ends a job, and its latched status must not begin that again.
            is_over = fact.time <= self._heard_until and fact.signal is not Signal.RELIABILITY
            if held[:3] == fact[:3] if held else is_over:
                return AddResult.REPEATED
        elif fact.time <= self._heard_until and not isinstance(fact, Ignored):
            return AddResult.REPEATED
        elif isinstance(fact, Report):
            return self._add_old_report(fact, oldest.step)
        self._can_begin_earlier = False
        return AddResult.TOO_LATE if self._put(fact, oldest.step) else AddResult.REPEATED

    def _add_old_report(self, report: Report, step: int) -> AddResult:
        """Of the reports from before the observer began, the last is the best word on trust."""
        if report.time >= self._listening_since:
            self._ignore(report, _TOO_LATE)
        elif self._is_newest(report):
            if earlier := self._last_reports.get(report.robot):
                self._facts.remove(earlier, step)
            self._last_reports[report.robot], self._can_begin_earlier = report, False
            self._put(report, step)
            return AddResult.LATE
        return AddResult.TOO_LATE

    def _ignore(self, fact: Report | TaskResult, why: str) -> None:
        task = fact.task if isinstance(fact, TaskResult) else ""
        ignored = Ignored(fact.time, fact.signal, fact.robot, fact.source, why, task)
        self._apply_at_once(self.state.copy(), ignored)

    def _apply_at_once(self, state: State, fact: Fact) -> None:
        log: list[Event] = []
        self._stepper.updater.apply(state, fact, Step(state.step, fact.time), log)
        self._tell(log)

    def _run(self, state: State, sampled: Collection[str]) -> list[Estimate]:
        facts = self._facts.at(state.step)
        estimates, log = self._stepper.run(state, facts, sampled, self._facts.unlogged)
        self._facts.unlogged.difference_update(map(id, facts))
        self._tell(log)
        return estimates

    def _skip(self, state: State, stop: int) -> None:
        for step in self._facts.steps():
            if state.step <= step < stop:
                state.step = step
                self._run(state, ())
        state.step = stop

    def _tell(self, log: list[Event]) -> None:
        if self._on_event:
            for event in log:
                self._on_event(event)

    def _close_before(self, step: int) -> None:
        past = self._past
        while len(past) > 1 and past[1].step <= step:
            closed = range(past.popleft().step, past[0].step)
            for number in closed if len(closed) == 1 else self._facts.steps():
                if number in closed:
                    self._facts.close(number)
            self._can_begin_earlier = False
