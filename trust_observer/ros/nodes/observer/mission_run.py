"""The core observer as it runs live: over restarts, leaps of the clock and changes of estimator."""

import math
import time
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from trust_observer.core.estimate import Estimate
from trust_observer.core.estimator import Estimator
from trust_observer.core.events import Event
from trust_observer.core.facts import Break, Cue, Fact, Handover, Report, shifted
from trust_observer.core.forecast import Forecast
from trust_observer.core.mission import MAX_SPAN
from trust_observer.core.observer import AddResult, Observer
from trust_observer.core.steps import JUST_AFTER, step_from, step_time, step_until
from trust_observer.formats.checkpoint import dump_checkpoint, read_checkpoint
from trust_observer.formats.state_file import SavedState
from trust_observer.guidance.requests import Requester, RequestRule
from trust_observer.wiring.fleet import robot_names
from trust_observer.wiring.leaps import live_shift
from trust_observer.wiring.parameters import under

_Stamped = TypeVar("_Stamped", Estimate, Event, Forecast)
_TAKEN = (AddResult.ON_TIME, AddResult.LATE)


class MissionRun:
    """One mission, begun at the clock's time `now`. It knows nothing of ROS.

    It keeps to the clock that it began on. Times that come in and go out are the present clock's.

    Args:
        values: the observer's parameters.
        backlog: seconds from before `now` whose steps are still given.
        used: is given each fact that counts, and where it counts if that is not at its stamp.
    """

    def __init__(
        self,
        estimator: Estimator,
        values: Mapping[str, Any],
        now: float,
        *,
        backlog: float = 0.0,
        warn: Callable[[str], object] = lambda text: None,
        used: Callable[[Fact, float | None], object] = lambda fact, counts_from: None,
    ) -> None:
        self.estimator, self._values, self._warn, self._used = estimator, values, warn, used
        self._period, self._delay = estimator.period, float(values["step_delay"])
        self._events: list[Event] = []
        self._time, self._shift, self.record_began = now, 0.0, time.time()
        self.observer = self._new_observer()
        self.requester = Requester(RequestRule(**under("request", values)))
        self._stopped = -math.inf
        """The time of the last step before a restart."""
        self._silent_until = now - self._delay - max(backlog, self._period)
        # Facts from further back than this cannot make it run steps.
        self.observer.advance(now - values["max_gap"])

    def resume(self, saved: SavedState, *, same_clock: bool = True) -> bool:
        """Go on from a state file. Returns whether its times still hold, as its goals' must."""
        checkpoint, shift = saved.checkpoint, saved.node.get("clock_shift", 0.0)
        self.record_began = saved.node.get("record_began", self.record_began)
        requests = saved.node.get("requests", {})
        self.requester.restore(requests, same_clock=False)
        if checkpoint.steps_run is None:
            self.observer.resume(checkpoint)
            return same_clock
        stopped = step_time(checkpoint.state.step + checkpoint.steps_run - 1, self._period)
        if not (same_clock and -self._period <= self._time - shift - stopped <= MAX_SPAN):
            self.observer.begin_after(checkpoint)
            self.start_now()
            return False
        self._shift, self._time = shift, self._time - shift
        self._silent_until, self._stopped = -math.inf, stopped
        self.observer = self._new_observer()
        self.observer.resume(checkpoint)
        self.requester.restore(requests)
        self._cross_gap(stopped)
        return True

    def dump(self) -> dict[str, Any]:
        """What `resume` needs beside the observer's checkpoint."""
        return {
            "record_began": self.record_began,
            "clock_shift": self._shift,
            "requests": self.requester.dump(),
        }

    @property
    def next_due(self) -> float:
        """When `advance` will next have a step to run."""
        step = step_until(self._time - self._delay, self._period) + 1
        return step_time(step, self._period) + self._delay + self._shift

    def start_now(self) -> None:
        """Begin the steps without waiting for a fact."""
        self.observer.start_at(step_until(self._time, self._period) + 1)

    def start_at(self, start: float) -> None:
        """Begin the steps where a recording does, which may be before its first fact."""
        self.observer.start_at(step_from(start, self._period))

    def add(self, fact: Fact) -> AddResult:
        if isinstance(fact, Handover):
            people = self.observer.people()
            if fact.supervisor == people[-1] and not fact.anew:
                return AddResult.REPEATED
            # A recording then shows a forgotten person's return as that of a newcomer.
            fact = fact._replace(anew=fact.anew or fact.supervisor not in people)
            # A name that is news came after the stop, even if its publisher's clock is behind.
            fact = fact._replace(time=max(fact.time, self._stopped + self._shift + JUST_AFTER))
        own = shifted(fact, -self._shift) if self._shift else fact
        result = self.observer.add(own)
        if result in _TAKEN and isinstance(own, Report):
            self.requester.on_report(own.time, own.value, own.robot)
        if result in (*_TAKEN, AddResult.TOO_LATE) and isinstance(own, Handover):
            self._follow_handover(anew=own.anew)
        if result in _TAKEN and isinstance(own, Cue):
            self.requester.on_cue(own.time)
        if result in _TAKEN or (result is AddResult.TOO_LATE and not isinstance(own, Report)):
            self._used(fact, None if result is AddResult.ON_TIME else self._counts_from(own))
        return result

    def advance(self, now: float) -> tuple[list[Event], list[Estimate]]:
        """The events and the estimates that are due."""
        before, self._time = self._time, now - self._shift
        if (gap := self._time - before) > self._values["max_gap"] + self._period:
            self._warn(f"the clock leapt {gap:.0f} s ahead; there are no estimates for that gap")
            self._cross_gap(before)
        estimates = self.observer.advance(self._time - self._delay)
        events, self._events = self._events, []
        due = (estimate for estimate in estimates if estimate.time > self._silent_until)
        return list(map(self._present, events)), list(map(self._present, due))

    def forecast(self, robot: str) -> Forecast:
        own = self.observer.forecast(robot)
        return own._replace(
            time=own.time + self._shift if self.observer.has_begun else self._time + self._shift,
            last_report_time=own.last_report_time + self._shift,
            record_began=self.record_began,
        )

    def choose_request(self, estimates: list[Estimate]) -> Estimate | None:
        """The estimate of the robot to ask about now, if there is one."""
        latest = [e for e in estimates if e.time == estimates[-1].time]
        if self._shift:
            latest = [e._replace(time=e.time - self._shift) for e in latest]
        chosen = self.requester.choose(latest)
        return None if chosen is None else self._present(chosen)

    def correct(self, before: float, after: float) -> None:
        """The clock was corrected, and no time has passed."""
        self._shift += live_shift(before, after, self._period)

    def forget(self, supervisor: str) -> None:
        """Drop all that is known of one person. If they are on duty, nobody in particular is."""
        if supervisor == self.observer.people()[-1]:
            self.add(Handover(self._time + self._shift + JUST_AFTER, "", anew=True))
        self.observer.forget(supervisor)
        self.requester.keep_only(self.observer.people())

    def change_estimator(self, estimator: Estimator) -> None:
        """Go on from the present trust with another estimator of the same model."""
        self.observer.close_window()
        saved = dump_checkpoint(self.observer.checkpoint, self.estimator)
        checkpoint = read_checkpoint(saved, estimator, from_trust=True)
        assert checkpoint
        self.estimator = estimator
        self.observer = self._new_observer()
        self.observer.resume(checkpoint)

    def _new_observer(self) -> Observer:
        values = self._values
        observer = Observer(
            self.estimator,
            initial_trust=values["initial_trust"],
            late_window=values["late_window"],
            band=values["calibration.band"],
            robots=robot_names(values),
            on_event=lambda event: self._events.append(event),
        )
        observer.listen_from(self._time)
        return observer

    def _counts_from(self, fact: Fact) -> float | None:
        """The start of the oldest open step, if the fact is older still."""
        oldest = self.observer.oldest_step
        if step_from(fact.time, self._period) >= oldest:
            return None
        return step_time(oldest - 1, self._period) + JUST_AFTER + self._shift

    def _follow_handover(self, *, anew: bool) -> None:
        people = self.observer.people()
        self.requester.hand_over(people[-1], anew=anew)
        self.requester.keep_only(people)

    def _cross_gap(self, since: float) -> None:
        """The observer has missed the time since then."""
        now = self._time - self._delay
        if self._time - since > self._values["max_gap"] and self.observer.has_begun:
            self.add(shifted(Break(since + JUST_AFTER, now - self._period), self._shift))
        self.observer.cross_gap(now)

    def _present(self, item: _Stamped) -> _Stamped:
        return item._replace(time=round(item.time + self._shift, 6)) if self._shift else item
