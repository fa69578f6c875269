"""One robot's recent estimates, reports, outcomes and cues, which the chart draws."""

import math
from collections import deque
from typing import Any

from trust_observer.core.estimate import Calibration, Estimate
from trust_observer.core.samples import Sample
from trust_observer.core.signals import Signal

LENGTH = 900
_STAMP_TOLERANCE = 0.001
"""Seconds by which a stamp may differ once it has been through a message."""
_MARKS = {Signal.REPORT: "reports", Signal.OUTCOME: "outcomes", Signal.CUE: "cues"}


class History:
    def __init__(self) -> None:
        self._rows: deque[tuple[float | None, ...]] = deque(maxlen=LENGTH)
        self._deserved: deque[tuple[float, float]] = deque(maxlen=LENGTH)
        self._marks: dict[Signal, deque[tuple[float, float]]] = {
            signal: deque(maxlen=LENGTH) for signal in _MARKS
        }
        self.estimate: Estimate | None = None
        self.calibration = Calibration()

    def add_estimate(self, estimate: Estimate) -> None:
        if self.estimate and estimate.time <= self.estimate.time:
            self._rows.clear()
        self.estimate = estimate
        values = estimate.trust, estimate.lower, estimate.upper
        self._rows.append((estimate.time, *(rounded(value, 1) for value in values)))

    def add_calibration(self, time: float, calibration: Calibration) -> None:
        self.calibration, known = calibration, math.isfinite(calibration.deserved)
        if not known or (self._deserved and time <= self._deserved[-1][0]):
            self._deserved.clear()
        if known:
            self._deserved.append((time, round(calibration.deserved, 1)))

    def add_mark(self, sample: Sample) -> None:
        if math.isfinite(sample.value):
            self._marks[sample.signal].append((sample.time, sample.value))

    def is_after_last_report(self, time: float) -> bool:
        reports = self._marks[Signal.REPORT]
        return not reports or time > reports[-1][0] + _STAMP_TOLERANCE

    def marks(self) -> dict[str, Any]:
        """The reports, outcomes and cues. They tell nothing of the estimate."""
        return {name: list(self._marks[signal]) for signal, name in _MARKS.items()}

    def view(self) -> dict[str, Any]:
        latest = self.estimate
        pairs = (
            zip(latest.profile_names, latest.profile_probabilities, strict=False) if latest else ()
        )
        return {
            "rows": list(self._rows),
            "deserved": list(self._deserved),
            "verdict": self.calibration.state.name.lower(),
            "profile": latest.profile if latest else "",
            "profiles": [(name, rounded(share, 3)) for name, share in pairs],
        }


def rounded(value: float, digits: int = 0) -> float | None:
    """The value for the page. NaN becomes None, as JSON has no NaN."""
    return round(value, digits) if math.isfinite(value) else None
