"""Tells what an intervention signal's values mean, whatever its unit.

A signal that has been 0, or that starts at 1, is a switch: any size of it is a takeover. Any other
is a dial, such as a speed limit, and only its changes count.
"""

import math
from typing import NamedTuple

REST = 10.0
"""Seconds at 0 after which the supervisor has let go. Shorter pauses are within one takeover."""


class Intervention(NamedTuple):
    value: float
    takeover: bool
    """Whether a takeover begins."""
    change: float
    """How far a dial was turned, as a share of the largest size that it has had."""


class InterventionState(NamedTuple):
    value: float | None = None
    is_dial: bool = False
    largest: float = 0.0
    counted_until: float = -math.inf
    """Until this time, more intervention belongs to a takeover that has been counted."""

    def after(self, time: float, value: float) -> tuple["InterventionState", Intervention]:
        last, until = self.value, self.counted_until
        is_dial = value != 0 and (value != 1 if last is None else self.is_dial)
        largest = max(self.largest, abs(value))
        change = (value - last) / largest if is_dial and last is not None else 0.0
        takeover = value != 0 and not is_dial and time > until
        if value and not is_dial:
            until = math.inf
        elif until == math.inf:
            until = time + REST
        state = InterventionState(value, is_dial, largest, until)
        return state, Intervention(value, takeover, change)

    def after_break(self) -> "InterventionState":
        """A task has ended or a report has come, so the next intervention is news again."""
        return self._replace(counted_until=-math.inf) if self.value is not None else self
