"""The guide: one supervisor's cues, and a reference for each of their robots.

docs/acting.md explains the rule. Its constants were chosen on simulated people.
"""

import math
from collections.abc import Sequence
from statistics import NormalDist

from trust_observer.core.calibration import spread
from trust_observer.core.estimate import Calibration
from trust_observer.core.events import Event
from trust_observer.guidance.attention import MOST_INTERRUPTIONS, RecentTimes
from trust_observer.guidance.cues import Cue, Wording
from trust_observer.guidance.limits import GuideRule
from trust_observer.guidance.reference import Reference
from trust_observer.guidance.situation import Situation

USEFUL = 0.05
"""The least share of the gap that a cue must close to be of any use."""
LIKELY = 0.4
"""The guide backs off if cues are less likely than this to be of use to this person."""
FIRST_RETRY = 600.0
"""Seconds after which a guide that has backed off tries again. Each try doubles that."""


class Guide:
    """Tell it each event, calibration and request, and call `act` about once a second.

    `robots` are the names of a fleet's robots. A lone robot's name is empty.
    """

    def __init__(
        self, rule: GuideRule, wording: Wording | None = None, robots: Sequence[str] = ()
    ) -> None:
        self.rule, self._wording = rule, wording or Wording()
        self.cues, self.adjustments = rule.cues, rule.adjustments
        self.situations = {robot: Situation(rule.timeout) for robot in robots or [""]}
        self.references = {
            robot: Reference(rule, self._wording, situation)
            for robot, situation in self.situations.items()
        }
        self._last_cues: dict[str, Cue] = {}
        self._cue_times, self._request_times = RecentTimes(rule.window), RecentTimes()
        self._time, self._retry = math.inf, FIRST_RETRY

    def allow(self, cues: bool, adjustments: bool) -> None:
        """Switch the levers, within what the rule allows."""
        self.cues, self.adjustments = cues and self.rule.cues, adjustments and self.rule.adjustments

    def on_event(self, event: Event) -> None:
        self.situations[event.robot].history.add(event)

    def on_calibration(self, stamp: float, calibration: Calibration, robot: str = "") -> None:
        self.situations[robot].on_calibration(stamp, calibration)

    def on_request(self, time: float) -> None:
        """The supervisor was asked for a report, about any robot."""
        self._request_times.add(time)

    def act(self, now: float) -> Cue | None:
        """Move the references, and give the cue that is due, if any."""
        seconds, self._time = max(now - self._time, 0.0), now
        for robot, situation in self.situations.items():
            situation.advance(now)
            self.references[robot].move(seconds, enabled=self.adjustments)
        if not (self.cues and self._may_interrupt(now)):
            return None
        cues = filter(None, map(self._cue_for, self.situations))
        if cue := max(cues, key=self._urgency, default=None):
            self._retry = 2 * self._retry if self.backing_off else FIRST_RETRY
            self._last_cues[cue.robot] = cue
            self._cue_times.add(now)
        return cue

    @property
    def backing_off(self) -> bool:
        """Whether cues seem not to help this person. Every robot's calibration says the same."""
        known = (s.latest for s in self.situations.values() if s.latest and not s.problem)
        latest = next(known, None)
        return latest is not None and _chance_of_use(latest) < LIKELY

    def _may_interrupt(self, now: float) -> bool:
        rule, cues = self.rule, self._cue_times.count(now)
        if cues >= rule.budget or now - self._cue_times.last < rule.min_gap:
            return False
        # The limit on all interruptions yields to a user who has asked for more of either kind.
        requests = self._request_times.count(now)
        is_limited = not rule.has_raised_budget and requests < MOST_INTERRUPTIONS
        if is_limited and cues + requests + rule.ask >= MOST_INTERRUPTIONS:
            return False
        return now - self._cue_times.last >= self._retry or not self.backing_off

    def _cue_for(self, robot: str) -> Cue | None:
        situation = self.situations[robot]
        latest, history = situation.latest, situation.history
        direction = situation.direction(latest)
        if not (latest and direction) or situation.problem:
            return None
        if direction > 0 and situation.direction(situation.settled) <= 0:
            return None  # A failure that forbids it may still be on its way.
        task = history.task(direction)
        cue = self._wording.cue(latest, direction, robot=robot, task=task, rating=history.rating)
        last = self._last_cues.get(robot)
        return cue if last is None or cue.adds_to(last) else None

    def _urgency(self, cue: Cue) -> tuple[bool, float]:
        """Over-trust comes first, as it lets failures go unseen. Then the wider gap does."""
        latest = self.situations[cue.robot].latest
        assert latest is not None
        return cue.direction < 0, abs(latest.trust - latest.deserved)


def _chance_of_use(latest: Calibration) -> float:
    return NormalDist().cdf((latest.cue_response - USEFUL) / spread(latest.cue_response_stddev))
