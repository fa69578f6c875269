"""The recent estimates, reports and outcomes that the page draws."""

import math
from collections import deque
from typing import Any

from trust_observer.core.estimate import Calibration, Estimate
from trust_observer.core.samples import Sample, Signal

LENGTH = 900
_ECHO = 0.001
"""Seconds by which a stamp may differ once it has been through a message."""
_MARKS = {Signal.REPORT: "reports", Signal.OUTCOME: "outcomes", Signal.CUE: "cues"}


class History:
    def __init__(self) -> None:
        self._rows: deque[list[float | None]] = deque(maxlen=LENGTH)
        self._deserved: deque[tuple[float, float]] = deque(maxlen=LENGTH)
        self._marks: dict[Signal, deque[tuple[float, float]]] = {
            signal: deque(maxlen=LENGTH) for signal in _MARKS
        }
        self._latest: Estimate | None = None
        self._calibration = Calibration()
        self._since = -math.inf

    def clear(self, since: float = -math.inf) -> None:
        """Estimates stamped at or before `since` are dropped if they come yet."""
        self._rows.clear()
        for series in (self._deserved, *self._marks.values()):
            series.clear()
        self._latest, self._calibration, self._since = None, Calibration(), since

    def add_estimate(self, estimate: Estimate) -> None:
        if estimate.time <= self._since:
            return
        if self._latest and estimate.time <= self._latest.time:
            self._rows.clear()
        self._latest = estimate
        values = estimate.trust, estimate.lower, estimate.upper
        self._rows.append([estimate.time, *(_rounded(value, 1) for value in values)])

    def add_calibration(self, time: float, calibration: Calibration) -> None:
        if time <= self._since:
            return
        self._calibration, known = calibration, math.isfinite(calibration.deserved)
        if not known or (self._deserved and time <= self._deserved[-1][0]):
            self._deserved.clear()
        if known:
            self._deserved.append((time, round(calibration.deserved, 1)))

    def add(self, sample: Sample) -> None:
        if sample.signal in self._marks and math.isfinite(sample.value):
            self._marks[sample.signal].append((sample.time, sample.value))

    def is_new_report(self, report: Sample) -> bool:
        """Whether it is this person's, and later than every report so far."""
        reports = self._marks[Signal.REPORT]
        return report.time > max(reports[-1][0] + _ECHO if reports else -math.inf, self._since)

    def marks(self) -> dict[str, Any]:
        """What happened, which tells nothing of the estimate."""
        return {name: list(self._marks[signal]) for signal, name in _MARKS.items()}

    def view(self) -> dict[str, Any]:
        latest = self._latest
        pairs = (
            zip(latest.profile_names, latest.profile_probabilities, strict=False) if latest else ()
        )
        return {
            "rows": list(self._rows),
            "deserved": list(self._deserved),
            "balance": self._calibration.state.name.lower(),
            "profile": latest.profile if latest else "",
            "clusters": [(name, _rounded(share, 3)) for name, share in pairs],
        }


def _rounded(value: float, digits: int) -> float | None:
    """JSON has no NaN."""
    return round(value, digits) if math.isfinite(value) else None
