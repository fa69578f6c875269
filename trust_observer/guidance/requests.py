"""When to ask the supervisor for a report."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from trust_observer.core.errors import InputError
from trust_observer.core.estimate import Estimate
from trust_observer.core.steps import slack
from trust_observer.guidance.attention import MOST_INTERRUPTIONS, QUIET_AFTER_REPORT, RecentTimes

AUTOMATIC = -1.0
CLUSTERS_WIDTH = 20.0
"""What `AUTOMATIC` means for an estimator that cannot say what a report would teach."""
PERIOD = 120.0
"""Seconds that earn the automatic rule one request."""
MOST_SAVED = 2.0
WORTH = 6.0
"""Trust points of news that are worth the last request in hand. Half that is worth a spare one."""
LEAST_SHARE = 0.5
"""News under this share of the estimate's spread would be lost in the report's own noise."""
MAX_BACK_OFF = 8.0


@dataclass(frozen=True)
class RequestRule:
    """Ask when the 90% interval is wider than `width` points, or by default when it helps most.

    Gaps are in seconds since the last request or report: never ask within `min_gap`, and always
    ask after `max_gap` unless that is 0.
    """

    width: float = AUTOMATIC
    min_gap: float = 15.0
    max_gap: float = 0.0

    def __post_init__(self) -> None:
        if self.width < 0 and self.width != AUTOMATIC:
            raise InputError(f"request.width must be -1 or from 0 to 100, not {self.width:g}")
        if 0 < self.max_gap < self.min_gap:
            raise InputError(
                f"request.max_gap ({self.max_gap:g}) must be 0 or at least "
                f"request.min_gap ({self.min_gap:g})"
            )


class Requester:
    """Applies a `RequestRule` to one supervisor over one mission, however many robots there are.

    The automatic rule saves up requests as time passes, and spends them on news. Each request that
    goes unanswered halves the rate at which it saves. It keeps within the limits on the
    supervisor's attention, which a user's own `width` or `max_gap` overrides.
    """

    def __init__(self, rule: RequestRule) -> None:
        self.rule = rule
        self._last_report = self._last_contact = -math.inf
        self._contact_by_robot: dict[str, float] = {}
        self._interruptions = RecentTimes()
        self._saved, self._saved_at = 1.0, math.inf
        self._back_off = 0.5

    def dump(self) -> dict[str, Any]:
        """What the state file keeps, as JSON data."""
        return {"saved": self._saved, "back_off": self._back_off}

    def restore(self, saved: Mapping[str, Any]) -> None:
        self._saved = saved.get("saved", self._saved)
        self._back_off = saved.get("back_off", self._back_off)

    def on_report(self, time: float, robot: str = "") -> None:
        if self._last_contact == -math.inf:  # The request in hand was for the first report.
            self._saved = max(self._saved - 1, 0.0)
        self._last_report, self._back_off = max(self._last_report, time), 0.5
        self._on_contact(time, robot)

    def on_cue(self, time: float) -> None:
        self._interruptions.add(time)

    def choose(self, estimates: Sequence[Estimate]) -> Estimate | None:
        """Of one step's estimates, the one whose robot to ask about now, if any."""
        if not estimates:
            return None
        rule, time = self.rule, estimates[0].time
        earned = max(time - self._saved_at, 0.0) / PERIOD / max(self._back_off, 1.0)
        self._saved, self._saved_at = min(self._saved + earned, MOST_SAVED), time
        gap = time + slack(time) - self._last_contact
        if gap < rule.min_gap:
            return None
        candidates = estimates if 0 < rule.max_gap <= gap else self._worth_asking(estimates, time)
        if not candidates:
            return None
        chosen = max(candidates, key=self._priority)
        self._saved = max(self._saved - 1, 0.0)
        self._back_off = min(2 * self._back_off, MAX_BACK_OFF)
        self._interruptions.add(time)
        self._on_contact(time, chosen.robot)
        return chosen

    def _on_contact(self, time: float, robot: str) -> None:
        self._last_contact = self._contact_by_robot[robot] = max(self._last_contact, time)

    def _worth_asking(self, estimates: Sequence[Estimate], time: float) -> list[Estimate]:
        if self.rule.width != AUTOMATIC:
            return [e for e in estimates if e.upper - e.lower > self.rule.width]
        # The last interruption is left to the guide, which may give a cue at this very step.
        is_spent = self._interruptions.count(time) >= MOST_INTERRUPTIONS - 1
        if is_spent or time - self._last_report <= QUIET_AFTER_REPORT:
            return []
        return [estimate for estimate in estimates if self._has_news(estimate)]

    def _has_news(self, estimate: Estimate) -> bool:
        if math.isnan(estimate.stddev_since_report):
            return estimate.upper - estimate.lower > CLUSTERS_WIDTH
        is_clear = estimate.stddev_since_report >= LEAST_SHARE * estimate.stddev
        return self._saved >= 1 and is_clear and estimate.stddev_since_report * self._saved >= WORTH

    def _priority(self, estimate: Estimate) -> tuple[float, float]:
        """What a report would teach. Among equals, the robot that has waited longest is first."""
        known = (x for x in (estimate.stddev_since_report, estimate.stddev) if not math.isnan(x))
        return next(known, 0.0), -self._contact_by_robot.get(estimate.robot, -math.inf)
