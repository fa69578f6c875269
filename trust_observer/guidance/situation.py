"""What the guide knows about one robot, and which way that lets it act."""

import math

from trust_observer.core.estimate import Calibration, TrustState
from trust_observer.guidance.cues import LEAST_TASKS
from trust_observer.guidance.history import RobotHistory

EVENT_DELAY = 1.0
"""Seconds by which a step's events may arrive after its calibration, as they have another topic."""


class Situation:
    """`timeout` is the age in seconds at which a calibration is stale."""

    def __init__(self, timeout: float) -> None:
        self.history = RobotHistory()
        self.latest: Calibration | None = None
        self.settled: Calibration | None = None
        """The newest calibration whose events have had time to arrive."""
        self._timeout, self._period = timeout, math.inf
        self.stamp = self._now = -math.inf
        self._arrived: float | None = None

    def on_calibration(self, stamp: float, calibration: Calibration) -> None:
        if stamp > self.stamp:
            self.settled = self.latest
            if self.latest and self.latest.state is not TrustState.UNKNOWN:
                self._period = min(self._period, stamp - self.stamp)
        self.stamp, self.latest, self._arrived = stamp, calibration, None

    def lose_estimate(self) -> None:
        self.latest = self.settled = None

    def advance(self, now: float) -> None:
        self._now = now
        if self._arrived is None:
            self._arrived = now
        if now - self._arrived >= EVENT_DELAY:
            self.settled = self.latest

    @property
    def problem(self) -> str:
        """Why there is nothing to act on, or nothing."""
        if self.latest is None:
            return "there is no estimate"
        if not _is_known(self.latest):
            return "deserved trust is unknown: the observer has neither outcomes nor reliability"
        # A model with a long step must not look stale between its estimates.
        patience = max(self._timeout, 1.5 * self._period if self._period < math.inf else 0.0)
        if abs(self._now - self.stamp) > patience:
            return "the estimate is stale, or on another clock"
        if not self.latest.self_assessed and self.latest.recent_tasks < LEAST_TASKS:
            return f"waiting for the robot's first {LEAST_TASKS} outcomes"
        return ""

    def direction(self, calibration: Calibration | None) -> int:
        """The way that trust should move: −1 for over-trust, +1 for under-trust, or else 0.

        The estimate dips after a failure, so under-trust also needs the supervisor's own word.
        """
        if calibration is None or not _is_known(calibration):
            return 0
        if calibration.state is TrustState.UNDER_TRUST:
            return int(self.history.has_rating_below(calibration.deserved - calibration.band))
        return -1 if calibration.state is TrustState.OVER_TRUST else 0


def _is_known(calibration: Calibration) -> bool:
    numbers = calibration.trust, calibration.deserved, calibration.deserved_stddev, calibration.band
    return calibration.state is not TrustState.UNKNOWN and all(0 <= x <= 100 for x in numbers)
