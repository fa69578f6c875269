"""When to ask the supervisor for a report."""

import math
from dataclasses import dataclass

from trust_observer.core.errors import InputError
from trust_observer.core.estimate import Estimate
from trust_observer.core.samples import slack


@dataclass(frozen=True)
class RequestRule:
    """Ask when the 90% interval is wider than `width` points.

    Gaps are in seconds since the last request or report: never ask within `min_gap`, and always
    ask after `max_gap` unless that is 0.
    """

    width: float = 20.0
    min_gap: float = 15.0
    max_gap: float = 0.0

    def __post_init__(self) -> None:
        if 0 < self.max_gap < self.min_gap:
            raise InputError(
                f"request.max_gap ({self.max_gap:g}) must be 0 or at least "
                f"request.min_gap ({self.min_gap:g})"
            )


class Requester:
    """Applies a `RequestRule` over one mission."""

    def __init__(self, rule: RequestRule) -> None:
        self.rule = rule
        self._last = -math.inf

    def heard_report(self, time: float) -> None:
        self._last = max(self._last, time)

    def should_ask(self, estimate: Estimate) -> bool:
        rule, gap = self.rule, estimate.time + slack(estimate.time) - self._last
        too_wide = estimate.upper - estimate.lower > rule.width
        if gap >= rule.min_gap and (too_wide or 0 < rule.max_gap <= gap):
            self._last = estimate.time
            return True
        return False
