"""One robot's recent estimates, which the chart draws."""

import math
from collections import deque
from typing import Any

from trust_observer.core.estimate import Estimate

LENGTH = 900


class History:
    def __init__(self) -> None:
        self._rows: deque[tuple[Any, ...]] = deque(maxlen=LENGTH)
        self._deserved: deque[tuple[float, float]] = deque(maxlen=LENGTH)
        """Deserved trust holds from each of these times until the next."""
        self.estimate: Estimate | None = None

    def add_estimate(self, estimate: Estimate) -> None:
        if self.estimate and estimate.time <= self.estimate.time:
            self._rows.clear()
        self.estimate = estimate
        values = estimate.trust, estimate.lower, estimate.upper
        self._rows.append((estimate.time, *(rounded(value, 1) for value in values)))

    def add_deserved(self, time: float, value: float | None) -> None:
        if value is None or (self._deserved and time < self._deserved[-1][0]):
            self._deserved.clear()
        if value is not None and not (self._deserved and self._deserved[-1][1] == round(value, 1)):
            self._deserved.append((time, round(value, 1)))

    def view(self, since: float) -> dict[str, Any]:
        """Estimates from before `since` were of another person."""
        rows = [row for row in self._rows if row[0] >= since]
        latest = self.estimate if rows else None
        pairs = (
            zip(latest.profile_names, latest.profile_probabilities, strict=False) if latest else ()
        )
        while len(self._deserved) > 1 and self._rows and self._deserved[1][0] <= self._rows[0][0]:
            self._deserved.popleft()
        return {
            "rows": rows,
            "deserved": list(self._deserved),
            "profile": latest.profile if latest else "",
            "profiles": [(name, rounded(share, 3)) for name, share in pairs],
        }


def rounded(value: float, digits: int = 0) -> float | None:
    """The value for the page. NaN becomes None, as JSON has no NaN."""
    return round(value, digits) if math.isfinite(value) else None
