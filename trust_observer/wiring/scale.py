"""From a robot's raw numbers to the observer's units. Nodes and replay share this."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from trust_observer.core.errors import InputError
from trust_observer.core.signals import LIMITS, Signal

SIGNED = (Signal.PERFORMANCE, Signal.OUTCOME)
"""A range maps these onto −1 to 1, and the others onto 0–100."""

ROUNDING = 1e-6
"""The share of a range by which a float32 may overshoot its end and still count as the end."""

NO_ANSWER_CODES = frozenset({66, 77, 88, 97, 98, 99})
"""What surveys record for a missing answer. Such a report says nothing of the scale."""


class Scale:
    """Checks a signal's raw values, and maps `raw_range` onto 0–100 (`SIGNED`: −1 to 1).

    The range may run downward, as distance remaining does. Without one, values pass unchanged.
    With `clamp`, a finite value beyond the range counts as its end instead of being refused.
    """

    def __init__(
        self, signal: Signal, raw_range: tuple[float, float] | None = None, clamp: bool = False
    ) -> None:
        self._zero, self._span, self._base, self._size = 0.0, 1.0, 0.0, 1.0
        self._low, self._high = self.raw_range = LIMITS[signal]
        if raw_range is not None:
            low, high = self.raw_range = raw_range
            if not 0 < abs(high - low) < float("inf"):
                raise InputError(
                    f"the {signal.value} range needs two different finite numbers, "
                    f"not {low:g} and {high:g}"
                )
            self._low, self._high = (-1.0, 1.0) if signal in SIGNED else (0.0, 100.0)
            self._zero, self._span = low, high - low
            self._base, self._size = self._low, self._high - self._low
        self._margin = 1e300 if clamp else ROUNDING * min(self._high - self._low, 100.0)

    def __call__(self, raw: float) -> float | None:
        """The value in the observer's units, or None if it is not finite or out of range."""
        value = self._base + (raw - self._zero) * self._size / self._span
        if self._low <= value <= self._high:
            return value
        if self._low - self._margin <= value <= self._high + self._margin:
            return min(max(value, self._low), self._high)
        return None

    def all_within(self, raws: NDArray[np.float64]) -> NDArray[np.float64] | None:
        """Many values at once, or None if any is not strictly in range."""
        with np.errstate(all="ignore"):
            values = self._base + (raws - self._zero) * self._size / self._span
        return values if self._low <= values.min() and values.max() <= self._high else None


class ScaleHint(NamedTuple):
    """Why a signal is probably on another scale, and the raw range that would fit."""

    reason: str
    low: int
    high: int


class ScaleCheck:
    """Checks whether values that were given no range seem to be on another scale."""

    def __init__(self, signal: Signal) -> None:
        self._signal = signal
        self._values: set[float] = set()
        self._stray: float | None = None
        self.settled = signal in (Signal.INTERVENTION, Signal.CUE)
        """Whether no further value could suggest another scale."""

    def add(self, value: float) -> None:
        if self.settled or value != value:
            return
        if self._signal is Signal.REPORT and (value in NO_ANSWER_CODES or not 0 <= value <= 100):
            self._stray = value
            return
        if len(self._values) < 64 or value > max(self._values):
            self._values.add(value)
        most = {Signal.REPORT: 10, Signal.OUTCOME: 1e300, Signal.PERFORMANCE: 100}
        signed = self._signal in SIGNED
        if value > most.get(self._signal, 1) or (signed and value < 0):
            self.settled = True
        # Three distinct values within 0 to 1 may be a graded success, or the paper's P.
        self.settled |= signed and len(self._values) > 2 and max(self._values) <= 1
        if len(self._values) > 128:
            self._values = set(sorted(self._values)[::-2])

    @property
    def hint(self) -> ScaleHint | None:
        """The scale that the values so far suggest, if it is not the observer's."""
        values, signal = self._values, self._signal
        if self.settled or not values:
            return None
        low, high = min(values), max(values)
        seen = f"is {low:g}" if low == high else f"is all within {low:g} to {high:g}"
        if self._stray is not None:
            seen += f", apart from {self._stray:g}"
        if signal in SIGNED:
            if values == {0, 1}:
                return ScaleHint("is only 0 or 1, but a failure is -1", 0, 1)
            if high <= 1:
                return None
            return ScaleHint(f"{seen}, but the scale is -1 to 1", *_usual_scale(low, high))
        # A status of 0 and then 1 is a plausible start, and the console steps by 5.
        plausible = {0, 1} if signal is Signal.STATUS else {0, 5, 10}
        if values <= plausible:
            return None
        return ScaleHint(f"{seen}, but the scale is 0-100", *_usual_scale(low, high))


def _usual_scale(low: float, high: float) -> tuple[int, int]:
    usual = (0, 1), (1, 5), (1, 7), (0, 10)
    return next((ends for ends in usual if ends[0] <= low and high <= ends[1]), (0, 100))
