"""One robot's reference, from −1 (cautious) to 1 (bold), and what the supervisor is told of it."""

import math
from typing import NamedTuple

from trust_observer.core.calibration import spread
from trust_observer.core.estimate import Calibration
from trust_observer.guidance.cues import Wording
from trust_observer.guidance.limits import GuideRule
from trust_observer.guidance.situation import Situation

DEAD_ZONE = 0.2
"""The share of the band that the reference leaves uncorrected."""
HALVING_STDDEV = 20.0
"""The standard deviation of the gap, in points, at which the reference is halved."""
NOTICEABLE = 0.2
"""An adjustment is announced from this size, and stays so until it is under half of it."""


class Adjustment(NamedTuple):
    """As `TrustAdjustment`. Its reference is 0 unless its reason tells of an adjustment."""

    reference: float
    reason: str
    enabled: bool


class Reference:
    """It makes up for the gap, so that the robot acts as it would if it were rightly trusted."""

    def __init__(self, rule: GuideRule, wording: Wording, situation: Situation) -> None:
        self._rule, self._wording, self._situation = rule, wording, situation
        self.value = 0.0
        self._is_noticeable = False

    def move(self, seconds: float, *, enabled: bool) -> None:
        """Move toward the target for so long. Switched off or with no estimate, that is 0."""
        situation, target = self._situation, 0.0
        if enabled and not situation.problem:
            # A rise waits for the step's events, as one of them may forbid it.
            allowed = self.value if situation.history.in_trouble else self._for(situation.settled)
            target = min(self._for(situation.latest), max(allowed, self.value))
        most = self._rule.rate * seconds
        self.value = min(max(target, self.value - most), self.value + most)
        self._is_noticeable = abs(self.value) >= NOTICEABLE / (2 if self._is_noticeable else 1)

    def adjustment(self, *, enabled: bool, followed: bool) -> Adjustment:
        """`followed` says whether anything on the robot takes the reference."""
        situation, words = self._situation, self._wording
        if not enabled:
            return Adjustment(0.0, words.switched_off, False)
        if situation.problem:
            return Adjustment(0.0, words.unsure, True)
        if followed and self._is_noticeable:
            direction = situation.direction(situation.latest)
            if direction * self.value > 0:
                return Adjustment(self.value, words.bold if direction > 0 else words.cautious, True)
            if self.value < 0 and situation.history.in_trouble:
                return Adjustment(self.value, words.held, True)
        return Adjustment(0.0, words.steady, True)

    def _for(self, calibration: Calibration | None) -> float:
        """The reference that a calibration calls for."""
        rule, direction = self._rule, self._situation.direction(calibration)
        if not (calibration and direction):
            return 0.0
        gap = direction * (calibration.deserved - calibration.trust)
        stddev = math.hypot(spread(calibration.trust_stddev), calibration.deserved_stddev)
        size = max(gap - DEAD_ZONE * calibration.band, 0.0) / rule.full_gap
        size /= 1 + (stddev / HALVING_STDDEV) ** 4
        return min(size, rule.max_boldness) if direction > 0 else 0.0 - min(size, rule.max_caution)
