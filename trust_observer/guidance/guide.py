"""The guide's rule: when to give a cue, and what the reference should be.

docs/guidance.md explains it. Its constants were chosen on simulated people.
"""

import math
from collections import deque
from dataclasses import dataclass
from statistics import NormalDist

from trust_observer.core.estimate import Calibration, TrustState
from trust_observer.guidance.calibration import spread
from trust_observer.guidance.wording import LEAST_TASKS, Cue, Wording

MARGIN = 0.8
"""The share of the band at which a cue is due, so that it comes before trust leaves the band."""
WARINESS = 0.5
"""The margin grows by this many standard deviations of deserved trust."""
FOLLOW_UP, REST = 30.0, 60.0
"""Seconds after a cue. The next follows it up within the first, or else waits for the second."""
USEFUL = 0.05
"""The least share of the gap that a cue must close to be of any use."""
LIKELY, PROVEN = 0.7, 0.8
"""Chances that cues are of use to this person. Below the first the guide backs off. Above the
second, which only a report can show, it follows a cue up."""
FIRST_RETRY = 600.0
"""Seconds after which it tries again. Each try doubles that."""
DEAD_ZONE = 0.2
"""The share of the band within which the reference stays 0."""
DOUBT = 20.0
"""The standard deviation of the gap, in points, at which the reference is halved."""


@dataclass(frozen=True)
class GuideRule:
    """The authority that the user gives the guide. Times are in seconds."""

    cues: bool = True
    adjustments: bool = True
    ask: bool = True
    """Whether each cue comes with a request for a report, which shows how the cue worked."""
    budget: int = 22
    """The most cues in any `window`."""
    window: float = 600.0
    min_gap: float = 5.0
    max_caution: float = 1.0
    max_boldness: float = 1.0
    full_gap: float = 18.0
    """Points between trust and deserved trust, beyond the dead zone, for a reference of ±1."""
    rate: float = 0.2
    """The most that the reference changes in a second."""
    timeout: float = 5.0
    """The age at which an estimate is stale."""


class Guide:
    """Tell it each calibration with `hear`, and call `act` then and about once a second."""

    def __init__(self, rule: GuideRule, wording: Wording | None = None) -> None:
        self.rule, self._wording = rule, wording or Wording()
        self.cues, self.adjustments = rule.cues, rule.adjustments
        self.reference = 0.0
        self._latest: Calibration | None = None
        self._stamp, self._period, self._time = -math.inf, math.inf, math.inf
        self._given: deque[float] = deque(maxlen=max(rule.budget, 1))
        self._retry = FIRST_RETRY

    def allow(self, cues: bool, adjustments: bool) -> None:
        """Switch the levers, within what the rule allows."""
        self.cues, self.adjustments = cues and self.rule.cues, adjustments and self.rule.adjustments

    def hear(self, stamp: float, calibration: Calibration) -> None:
        if stamp > self._stamp and self._latest and self._latest.state is not TrustState.UNKNOWN:
            self._period = min(self._period, stamp - self._stamp)
        self._stamp, self._latest = stamp, calibration

    def lose_estimate(self) -> None:
        self._latest = None

    def act(self, now: float) -> Cue | None:
        """Move the reference, and give the cue that is due, if any."""
        seconds, self._time = max(now - self._time, 0.0), now
        latest = self._basis()
        self.steer(seconds)
        if not (latest and self.cues and self._can_afford(now) and self._would_help(latest, now)):
            return None
        self._retry = 2 * self._retry if _use(latest) < LIKELY else FIRST_RETRY
        self._given.append(now)
        return self._wording.cue(latest)

    def steer(self, seconds: float) -> None:
        """Move the reference toward its target for so long."""
        most, target = self.rule.rate * seconds, self.target
        self.reference = min(max(target, self.reference - most), self.reference + most)

    @property
    def problem(self) -> str:
        """Why there is nothing to act on, or nothing."""
        latest = self._latest
        if latest is None:
            return "there is no estimate"
        numbers = latest.trust, latest.deserved, latest.deserved_stddev, latest.band
        if latest.state is TrustState.UNKNOWN or not all(0 <= number <= 100 for number in numbers):
            return "deserved trust is unknown: the observer has neither outcomes nor reliability"
        # A model with a long step must not look stale between its estimates.
        patience = max(self.rule.timeout, 1.5 * self._period if self._period < math.inf else 0.0)
        if abs(self._time - self._stamp) > patience:
            return "the estimate is stale, or on another clock"
        if not latest.self_assessed and latest.recent_tasks < LEAST_TASKS:
            return f"waiting for the robot's first {LEAST_TASKS} outcomes"
        return ""

    def _basis(self) -> Calibration | None:
        return None if self.problem else self._latest

    @property
    def target(self) -> float:
        """The reference makes up for the gap: the robot acts as it would if rightly trusted."""
        latest, rule = self._basis(), self.rule
        if not (latest and self.adjustments):
            return 0.0
        gap = latest.deserved - latest.trust
        size = max(abs(gap) - DEAD_ZONE * latest.band, 0.0) / rule.full_gap
        size /= 1 + (_doubt(latest) / DOUBT) ** 4
        return min(size, rule.max_boldness) if gap > 0 else 0.0 - min(size, rule.max_caution)

    @property
    def reason(self) -> str:
        """For the reference as it is, or for its return to 0."""
        words = self._wording
        if not self.adjustments:
            return words.switched_off
        if not self._basis():
            return words.unsure
        return (
            words.bold if self.reference > 0 else words.cautious if self.reference else words.steady
        )

    @property
    def asks(self) -> bool:
        return self.rule.ask

    @property
    def backing_off(self) -> bool:
        return self._latest is not None and _use(self._latest) < LIKELY

    def _can_afford(self, now: float) -> bool:
        rule, given = self.rule, self._given
        if given and now - given[-1] < rule.min_gap:
            return False
        return len(given) < rule.budget or (rule.budget > 0 and now - given[0] > rule.window)

    def _would_help(self, latest: Calibration, now: float) -> bool:
        rested, use = now - self._given[-1] if self._given else math.inf, _use(latest)
        if use < LIKELY and rested < self._retry:
            return False
        if rested < REST and not (rested < FOLLOW_UP and use >= PROVEN):
            return False
        gap = latest.trust - latest.deserved
        # Near 0 or 100, trust cannot leave the band on that side.
        possible = latest.over_probability if gap > 0 else latest.under_probability
        return possible > 0 and abs(gap) > MARGIN * latest.band + WARINESS * latest.deserved_stddev


def _doubt(latest: Calibration) -> float:
    """The standard deviation of the gap between trust and deserved trust."""
    return math.hypot(spread(latest.trust_stddev), latest.deserved_stddev)


def _use(latest: Calibration) -> float:
    """The chance that cues are of use to this person."""
    return NormalDist().cdf((latest.cue_response - USEFUL) / spread(latest.cue_response_stddev))
