"""When to ask the supervisor for a report."""

import math
from dataclasses import dataclass

from trust_observer.core.errors import InputError
from trust_observer.core.estimate import Estimate
from trust_observer.core.samples import slack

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
    """Applies a `RequestRule` over one mission.

    The automatic rule saves up requests as time passes, and spends them on news. Each request that
    goes unanswered halves the rate at which it saves.
    """

    def __init__(self, rule: RequestRule) -> None:
        self.rule = rule
        self._last = -math.inf
        self._saved, self._counted = 1.0, math.inf
        self._back_off = 0.5

    def heard_report(self, time: float) -> None:
        if self._last == -math.inf:  # The one in hand was for the first report.
            self._saved = max(self._saved - 1, 0.0)
        self._last, self._back_off = max(self._last, time), 0.5

    def should_ask(self, estimate: Estimate) -> bool:
        rule, gap = self.rule, estimate.time + slack(estimate.time) - self._last
        earned = max(estimate.time - self._counted, 0.0) / PERIOD / max(self._back_off, 1.0)
        self._saved, self._counted = min(self._saved + earned, MOST_SAVED), estimate.time
        if gap >= rule.min_gap and (self._is_needed(estimate) or 0 < rule.max_gap <= gap):
            self._last, self._saved = estimate.time, max(self._saved - 1, 0.0)
            self._back_off = min(2 * self._back_off, MAX_BACK_OFF)
            return True
        return False

    def _is_needed(self, estimate: Estimate) -> bool:
        width = self.rule.width
        if width == AUTOMATIC and not math.isnan(estimate.news):
            is_news = estimate.news >= LEAST_SHARE * estimate.stddev
            return self._saved >= 1 and is_news and estimate.news * self._saved >= WORTH
        return estimate.upper - estimate.lower > (CLUSTERS_WIDTH if width == AUTOMATIC else width)
