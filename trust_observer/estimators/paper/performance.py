"""The performance signal: recent progress against the mission's average."""

from bisect import bisect_right
from typing import NamedTuple


class StatusHistory(NamedTuple):
    """The changes of status that the longest memory can still see. Immutable, so cheap to keep."""

    steps: tuple[int, ...] = ()
    values: tuple[float, ...] = ()
    first_step: int = 0
    first_value: float = 0.0

    def with_status(self, step: int, value: float, horizon: int) -> "StatusHistory":
        """Record a status (percent) at or after the last, and forget what `horizon` steps hide."""
        if not self.steps or step <= self.first_step:
            return StatusHistory((step,), (value,), step, value)
        if value == self.values[-1]:
            return self
        start = max(bisect_right(self.steps, step - horizon) - 1, 0)
        stop = -1 if step == self.steps[-1] else None
        return StatusHistory(
            (*self.steps[start:stop], step),
            (*self.values[start:stop], value),
            self.first_step,
            self.first_value,
        )

    def performance(self, step: int, memory: int) -> float:
        """P[k] = (Y[k] − Y[max(k−n_q, 0)])/n_q − (Y[k] − Y[0])/(2k).

        Y is the status as a 0–1 fraction, n_q is `memory` in steps, and k counts from the first
        step with a status. P is 0 at that step and before it.
        """
        k = step - self.first_step
        if not self.steps or k <= 0:
            return 0.0
        now = self.values[-1] / 100
        then = self.values[max(bisect_right(self.steps, step - memory) - 1, 0)] / 100
        return (now - then) / memory - (now - self.first_value / 100) / (2 * k)
