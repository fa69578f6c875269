"""What the guide knows about one robot, and which way that lets it act."""

import math

from trust_observer.core.calibration import RELEASE
from trust_observer.core.chance import OTHER_TASKS
from trust_observer.core.estimate import Calibration, TrustState, Verdict
from trust_observer.core.forecast import Forecast, TaskForecast
from trust_observer.guidance.cues import LEAST_TASKS
from trust_observer.guidance.history import RobotHistory

EVENT_DELAY = 1.0
"""Seconds by which a step's events may arrive after its calibration, as they have another topic."""
_SIDES = {Verdict.OVER_TRUST: TrustState.OVER_TRUST, Verdict.UNDER_TRUST: TrustState.UNDER_TRUST}
_SIGNS = {TrustState.OVER_TRUST: -1, TrustState.UNDER_TRUST: 1}

ByTask = dict[str, Calibration]
"""How trust compares with each kind of task. The key "" is for all of them together."""


class GuideInputs:
    """One robot's calibration, forecast and events, joined.

    `timeout` is the age in seconds at which a calibration is stale.
    """

    def __init__(self, timeout: float) -> None:
        self.history = RobotHistory()
        self.forecast: Forecast | None = None
        self.has_starts = False
        """Whether the observer hears when this robot's tasks begin."""
        self.latest: ByTask = {}
        self.settled: ByTask = {}
        """The newest calibrations whose events have had time to arrive."""
        self._timeout, self._period = timeout, math.inf
        self.stamp = self._now = -math.inf
        self._arrived: float | None = None

    def on_calibration(self, stamp: float, calibration: Calibration) -> None:
        if stamp > self.stamp:
            self.settled = self.latest
            if self.latest and self.latest[""].state is not TrustState.UNKNOWN:
                self._period = min(self._period, stamp - self.stamp)
        self.stamp = stamp
        self._join(calibration)

    def on_forecast(self, forecast: Forecast) -> None:
        self.forecast, self.has_starts = forecast, self.has_starts or bool(forecast.under_way)
        if self.latest:
            self._join(self.latest[""])

    def lose_estimate(self) -> None:
        self.latest, self.settled = {}, {}

    def hand_over(self, time: float) -> None:
        """What was estimated before this time is about the supervisor before."""
        self.history.hand_over()
        latest = self.latest
        self.lose_estimate()
        if latest and self.stamp > time:
            self._join(latest[""])

    def advance(self, now: float) -> None:
        self._now = now
        if self._arrived is None:
            self._arrived = now
        if now - self._arrived >= EVENT_DELAY:
            self.settled = self.latest

    @property
    def problem(self) -> str:
        """Why there is nothing to act on, or nothing."""
        if (pooled := self.latest.get("")) is None:
            return "there is no estimate"
        if not _is_known(pooled):
            return "deserved trust is unknown: the observer has neither outcomes nor reliability"
        # A model with a long step must not look stale between its estimates.
        patience = max(self._timeout, 1.5 * self._period if self._period < math.inf else 0.0)
        if abs(self._now - self.stamp) > patience:
            return "the estimate is stale, or on another clock"
        if not pooled.self_assessed and pooled.recent_tasks + self.assists() < LEAST_TASKS:
            return f"waiting for the robot's first {LEAST_TASKS} outcomes"
        return ""

    def assists(self, task: str = "") -> int:
        """How many of the last few tasks of this kind succeeded only with help."""
        return self.forecast.of(task).recent_assists if self.forecast else 0

    def direction(self, calibration: Calibration | None) -> int:
        """The way that trust should move: −1 for over-trust, +1 for under-trust, or else 0.

        The estimate dips after a failure, so under-trust also needs the supervisor's own word.
        And the robot must have shown what it can do with no help.
        """
        sign = _SIGNS.get(calibration.state, 0) if calibration else 0
        if not (sign and calibration and _is_known(calibration)):
            return 0
        if sign < 0:
            return sign
        successes = calibration.recent_tasks - calibration.recent_failures
        is_shown = not self.assists() and (calibration.self_assessed or successes >= LEAST_TASKS)
        is_said = self.history.has_rating_below(calibration.deserved - calibration.band)
        return int(is_shown and is_said)

    def _join(self, pooled: Calibration) -> None:
        before, self.latest, self._arrived = self.latest, {"": pooled}, None
        for own in self.forecast.tasks if self.forecast else ():
            if own.task != OTHER_TASKS:
                self.latest[own.task] = _for_task(pooled, own, before.get(own.task))


def _for_task(pooled: Calibration, own: TaskForecast, before: Calibration | None) -> Calibration:
    """Over- and under-trust last while the verdict is unsure, until the gap has nearly closed."""
    state = _SIDES.get(own.verdict, TrustState.CALIBRATED)
    gap = own.success_chance - pooled.trust
    is_unsure = own.verdict is Verdict.UNSURE
    if before and is_unsure and _SIGNS.get(before.state, 0) * gap > RELEASE * pooled.band:
        state = before.state
    return pooled._replace(
        state=state,
        deserved=own.success_chance,
        deserved_stddev=own.success_stddev,
        self_assessed=False,
        recent_tasks=own.recent_tasks - own.recent_assists,
        recent_failures=own.recent_failures,
    )


def _is_known(calibration: Calibration) -> bool:
    numbers = calibration.trust, calibration.deserved, calibration.deserved_stddev, calibration.band
    return calibration.state is not TrustState.UNKNOWN and all(0 <= x <= 100 for x in numbers)
