"""The recent estimates and reports that the page draws."""

import math
from collections import deque
from typing import Any

from trust_observer.core.estimate import Estimate

LENGTH = 900


class History:
    def __init__(self) -> None:
        self._rows: deque[list[float | None]] = deque(maxlen=LENGTH)
        self._reports: deque[tuple[float, float]] = deque(maxlen=LENGTH)
        self._latest: Estimate | None = None

    def clear(self) -> None:
        self._rows.clear()
        self._reports.clear()
        self._latest = None

    def add_estimate(self, estimate: Estimate) -> None:
        if self._latest and estimate.time <= self._latest.time:
            self._rows.clear()
        self._latest = estimate
        values = estimate.trust, estimate.lower, estimate.upper
        self._rows.append([estimate.time, *(_rounded(value, 1) for value in values)])

    def add_report(self, time: float, value: float) -> None:
        self._reports.append((time, value))

    def view(self) -> dict[str, Any]:
        latest = self._latest
        pairs = (
            zip(latest.profile_names, latest.profile_probabilities, strict=False) if latest else ()
        )
        return {
            "rows": list(self._rows),
            "reports": list(self._reports),
            "profile": latest.profile if latest else "",
            "clusters": [(name, _rounded(share, 3)) for name, share in pairs],
        }


def _rounded(value: float, digits: int) -> float | None:
    """JSON has no NaN."""
    return round(value, digits) if math.isfinite(value) else None
