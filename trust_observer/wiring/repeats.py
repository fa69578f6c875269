"""Tells a task's state that is published again and again from the outcomes of several tasks."""

import math

USUAL_GAP = 1.5
"""Seconds. States are mostly published once a second or faster, and tasks take longer."""
SCORE_GAP = 0.75
"""The same for a score, which is mostly sent once for each task. Tasks a second apart all count."""
SLOWEST_PERIOD = 10.0


class RepeatFilter:
    """An outcome is a repeat if it equals the last message's, and follows it within `gap` seconds.

    A negative `gap` means `USUAL_GAP`, or more if the topic repeats its other states more slowly.
    """

    def __init__(self, gap: float) -> None:
        self._adapts, self._gap = gap < 0, USUAL_GAP if gap < 0 else gap
        self._time, self._value = -math.inf, math.nan
        self._has_repeated = False

    def is_repeat(self, time: float, value: float, *, stamped: bool) -> bool:
        """`value` is NaN for a state that is no outcome."""
        wait, last = time - self._time, self._value
        self._time, self._value = time, value
        if self._adapts and math.isnan(value) and math.isnan(last) and wait <= SLOWEST_PERIOD:
            self._gap = max(self._gap, USUAL_GAP * wait)
        # Without a stamp, equal times may only mean that the clock is coarse or paused.
        is_soon = 0 < wait <= self._gap or (wait == 0 and (stamped or self._has_repeated))
        self._has_repeated |= is_soon and value == last
        return is_soon and value == last
