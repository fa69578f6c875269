"""All that the console knows about one robot and the supervisor's trust in it."""

import math

from trust_observer.console.event_log import EventLog
from trust_observer.console.guide_feed import Cue, GuideFeed
from trust_observer.console.history import History
from trust_observer.console.rating import Rating
from trust_observer.core import events
from trust_observer.core.estimate import Calibration, Estimate
from trust_observer.core.samples import Sample
from trust_observer.core.signals import Signal


class RobotPanel:
    """A lone robot's name is empty."""

    def __init__(self, name: str, initial_trust: float) -> None:
        self.name, self._initial_trust = name, initial_trust
        self.guide = GuideFeed()
        self.forget_person()

    def forget_person(self) -> None:
        self.rating = Rating(self._initial_trust)
        self.clear()

    def clear(self, since: float = -math.inf) -> None:
        """Forget the past. Messages that are still on their way are dropped up to `since`."""
        self.history, self.events, self._since = History(), EventLog(self.name), since
        self.guide.clear()

    def add_estimate(self, estimate: Estimate) -> None:
        if estimate.time > self._since:
            self.history.add_estimate(estimate)

    def add_calibration(self, time: float, calibration: Calibration, *, is_shown: bool) -> None:
        """A hidden verdict outdates no cue, as that would give the verdict away."""
        if time > self._since:
            self.history.add_calibration(time, calibration)
            if is_shown:
                self.guide.check_cue(time, calibration)

    def add_event(self, event: events.Event) -> None:
        """A report that the page has not counted yet came from another device."""
        if event.time <= self._since or not self.events.add(event):
            return
        if event.event == events.OUTCOME:
            self.history.add_mark(Sample(event.time, Signal.OUTCOME, event.value))
        elif event.event == events.REPORT and self.history.is_after_last_report(event.time):
            self.add_report(Sample(event.time, Signal.REPORT, event.value))

    def add_report(self, report: Sample) -> None:
        self.rating.trust = report.value
        self.rating.reports += 1
        self.history.add_mark(report)

    def add_cue(self, cue: Cue) -> None:
        self.guide.add_cue(cue)
        self.history.add_mark(Sample(cue.time, Signal.CUE, cue.value))
