"""From a robot's raw numbers to the observer's units. Nodes and replay share this."""

from trust_observer.core.errors import InputError
from trust_observer.core.samples import Signal

LIMITS = {
    Signal.STATUS: (0.0, 100.0),
    Signal.REPORT: (0.0, 100.0),
    Signal.OUTCOME: (-1.0, 1.0),
    Signal.RELIABILITY: (0.0, 100.0),
    Signal.CUE: (0.0, 100.0),
    # These have no natural bounds. The limit only keeps their squares finite.
    Signal.PERFORMANCE: (-1e12, 1e12),
    Signal.INTERVENTION: (-1e12, 1e12),
}
SIGNED = (Signal.PERFORMANCE, Signal.OUTCOME)
"""A range maps these onto −1 to 1, and the others onto 0–100."""

ROUNDING = 1e-6
"""The share of a range by which a float32 may overshoot its end and still count as the end."""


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
