"""A report while it is being given."""

import math

QUIET = 1.0
"""Seconds without a press that end a report."""


class Draft:
    """Presses less than `QUIET` apart make one report, of the last value."""

    def __init__(self, *, asked: bool) -> None:
        self.asked = asked
        """Whether a report was being asked for when this one was begun."""
        self.value: float | None = None
        """None while a finger is on the slider and has set nothing yet."""
        self.due = math.inf

    def touch(self, now: float, value: float | None = None) -> None:
        self.due = now + QUIET
        if value is not None:
            self.value = min(max(float(value), 0.0), 100.0)
