"""How much the supervisor has been intervening lately, whatever the signal's unit."""

from typing import NamedTuple

RATE = 0.3
"""The weight of the task under way in the average."""


class Takeovers(NamedTuple):
    """A signal that has been 0, or starts at 1, is a switch: any size of it is a takeover, and a
    task counts by its peak. Any other is a dial, and counts by its change since the first sample.
    """

    held: float
    rest: float
    """The value that means no intervention."""
    unit: float
    """The largest size so far."""
    peak: float = 0.0
    past: float = 0.0
    """The average over finished tasks, less `rest`."""

    @classmethod
    def first(cls, value: float) -> "Takeovers":
        return cls(0.0, 0.0 if value == 1 else value, 0.0).hear(value)

    @property
    def amount(self) -> float:
        """From 0 for no intervention to 1 for a takeover in every task. A dial's can be below 0."""
        return (self.past + RATE * (self._now - self.past)) / self.unit if self.unit else 0.0

    @property
    def in_this_task(self) -> float:
        """From 0 to 1, how far the supervisor has taken over the task under way."""
        return self._now / self.unit if self.happened else 0.0

    @property
    def happened(self) -> bool:
        return self.unit > 0 and not self.rest

    def hear(self, value: float) -> "Takeovers":
        rest, past, peak = self.rest if value else 0.0, self.past, max(self.peak, abs(value))
        if rest and self.held:  # A dial that is turned often is followed sooner than tasks end.
            past += RATE * (self._now - past)
        elif value and not self.held and self.peak:  # Another takeover within one task.
            past, peak = past + RATE * (self.peak - past), abs(value)
        return Takeovers(value, rest, max(self.unit, abs(value)), peak, past)

    def after(self, tasks: float) -> "Takeovers":
        past = self._now + (self.past - self._now) * (1 - RATE) ** tasks
        return Takeovers(self.held, self.rest, self.unit, self.peak * max(1 - tasks, 0.0), past)

    @property
    def _now(self) -> float:
        return self.held - self.rest if self.rest else max(self.peak, abs(self.held))
