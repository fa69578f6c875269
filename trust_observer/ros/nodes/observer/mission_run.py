"""The core observer as it runs live: over restarts, leaps of the clock and several missions."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from trust_observer.core.estimate import Estimate
from trust_observer.core.estimator import Estimator
from trust_observer.core.events import Event
from trust_observer.core.observer import AddResult, Observer
from trust_observer.core.samples import Observation
from trust_observer.core.signals import EVENTS, Signal
from trust_observer.core.steps import step_from, step_time, step_until
from trust_observer.guidance.requests import Requester, RequestRule
from trust_observer.ros.nodes.observer.state_saver import StateSaver
from trust_observer.wiring.leaps import live_shift

_Stamped = TypeVar("_Stamped", Observation, Estimate, Event)
_TAKEN = (AddResult.ON_TIME, AddResult.LATE)


@dataclass(frozen=True)
class Timing:
    late_window: float
    step_delay: float
    max_gap: float
    backlog: float
    """Seconds from before the run began whose steps are still published."""


class MissionRun:
    """One mission, begun at the clock's time `now`. It knows nothing of ROS.

    It keeps to the clock that it began on. Times that come in and go out are the present clock's.
    `used` is given each sample that counts, with the time at which it does.
    """

    def __init__(
        self,
        estimator: Estimator,
        rule: RequestRule,
        *,
        initial_trust: float,
        band: float,
        timing: Timing,
        saver: StateSaver,
        now: float,
        log: Any,
        used: Callable[[Observation], object] = lambda sample: None,
        on_event: Callable[[Event], object] = lambda event: None,
        robots: Sequence[str] = (),
    ) -> None:
        self._used, self._shift = used, 0.0
        self._estimator, self._timing, self._saver, self._log = estimator, timing, saver, log
        self._period = estimator.period
        self._observer = Observer(
            estimator,
            initial_trust=initial_trust,
            late_window=timing.late_window,
            band=band,
            robots=robots,
            on_event=lambda event: on_event(self._present(event)),
        )
        self.requester = Requester(rule)
        self._began = self._time = now
        self._silent_until = now - timing.step_delay - max(timing.backlog, self._period)
        self._resumed = -math.inf
        self._last_reports: dict[str, float] = {}
        # Samples from further back than this cannot make it run steps.
        self._observer.advance(now - timing.max_gap)
        saved = saver.saved
        at = step_time(saved.step, self._period) if saved else -math.inf
        if saved and now - timing.max_gap <= at <= now + self._period and saver.resumable:
            self._observer.resume(saved)
            self._resumed = at - self._period
            self._silent_until = now - timing.step_delay - self._period
        elif saved:
            self._observer.begin_after(saved.robots)

    @property
    def next_due(self) -> float:
        """When `advance` will next have a step to run."""
        delay = self._timing.step_delay
        step = step_until(self._time - delay, self._period) + 1
        return step_time(step, self._period) + delay + self._shift

    @property
    def running(self) -> bool:
        """Whether the mission has its first step."""
        return self._observer.checkpoint is not None

    def start_now(self) -> None:
        """Begin the steps without waiting for a sample."""
        self._observer.start_at(step_until(self._time, self._period) + 1)

    def start_at(self, time: float) -> None:
        """Begin the steps where a recording does, which may be before its first sample."""
        self._observer.start_at(step_from(time, self._period))

    def ignore(self, observation: Observation) -> None:
        """Give an event for a goal or a sample that did not count."""
        self._observer.ignore(observation._replace(time=observation.time - self._shift))

    def add(self, sample: Observation) -> AddResult:
        if self._shift:
            sample = sample._replace(time=sample.time - self._shift)
        result, counted = self._observer.add(sample), sample
        if result is AddResult.TOO_LATE and sample.time <= self._resumed:
            return AddResult.REPEATED  # The state file has it already.
        if result is AddResult.TOO_LATE and sample.signal in EVENTS:
            # It still counts, only later than it should.
            result = self._observer.add(counted := self._at_oldest(sample))
        is_report = sample.signal is Signal.REPORT
        if is_report and sample.time > self._last_reports.get(sample.robot, -math.inf):
            if result is AddResult.TOO_LATE and sample.time < self._began:
                # The last report from before this node ran is still the best word on trust.
                result = self._observer.add(counted := self._at_oldest(sample))
            self._last_reports[sample.robot] = sample.time
            self.requester.on_report(sample.time, sample.robot)
            self._saver.hurry(sample.time)
        if sample.signal is Signal.CUE and result in _TAKEN:
            self.requester.on_cue(sample.time)
        if result in _TAKEN or (result is AddResult.TOO_LATE and not is_report):
            self._used(self._present(counted))
        elif result is AddResult.TOO_LATE:
            self._observer.ignore(sample._replace(note="it came too late to be folded in"))
        return result

    def correct(self, before: float, after: float) -> None:
        """The clock was corrected, and no time has passed."""
        self._shift += live_shift(before, after, self._period)

    def choose_request(self, estimates: Sequence[Estimate]) -> Estimate | None:
        """The estimate of the robot to ask about now, if there is one."""
        latest = [e for e in estimates if e.time == estimates[-1].time]
        if self._shift:
            latest = [e._replace(time=e.time - self._shift) for e in latest]
        chosen = self.requester.choose(latest)
        return None if chosen is None else self._present(chosen)

    def advance(self, now: float) -> list[Estimate]:
        now -= self._shift
        timing, gap = self._timing, now - self._time
        if gap > timing.max_gap + self._period:
            self._log.warning(
                f"the clock leapt {gap:.0f} s ahead; crossing that as {timing.max_gap:g} s, "
                "with no estimates for the gap"
            )
            self._observer.leap(now - timing.step_delay, timing.max_gap)
        self._time = now
        estimates = self._observer.advance(now - timing.step_delay)
        if estimates:
            self._saver.offer(self._estimator, self._observer.checkpoint)
        return [self._present(e) for e in estimates if e.time > self._silent_until]

    def change_estimator(self, estimator: Estimator) -> None:
        self._observer.change_estimator(estimator)
        self._estimator = estimator

    def close(self) -> None:
        """Save all that is known."""
        self._observer.advance(self._time - self._timing.step_delay)
        self._saver.save(self._estimator, self._observer.checkpoint)

    def _present(self, item: _Stamped) -> _Stamped:
        return item._replace(time=round(item.time + self._shift, 6)) if self._shift else item

    def _at_oldest(self, sample: Observation) -> Observation:
        oldest = self._time - self._timing.step_delay - self._timing.late_window
        return sample._replace(time=max(oldest, self._resumed) + self._period)
