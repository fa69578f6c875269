"""How to read a user's files."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from trust_observer.core.sampler import Trigger
from trust_observer.core.samples import Signal
from trust_observer.core.scale import Scale

FLAGS = {
    Signal.STATUS: "status",
    Signal.PERFORMANCE: "performance",
    Signal.INTERVENTION: "intervention",
    Signal.REPORT: "reports",
    Signal.OUTCOME: "outcome",
}
"""Each signal's name among command-line options and node parameters."""


@dataclass(frozen=True)
class ReadOptions:
    topics: Mapping[Signal, str] = field(default_factory=dict)
    """Bags: `TOPIC:FIELD` for signals that are not on our own topics."""
    ranges: Mapping[Signal, tuple[float, float]] = field(default_factory=dict)
    clamp: bool = False
    trigger: Trigger = field(default_factory=Trigger)
    definitions: tuple[str, ...] = ()
    """Bags: `.msg` files, or folders of them, for types that a bag does not define."""
    columns: Mapping[str, str] = field(default_factory=dict)
    """Tables: our column's name to the user's header."""
    encoding: str | None = None
    decimal: str | None = None
    progress: Callable[[int], object] = lambda count: None
    """Called now and then with the number of messages read since the last call."""

    def scale(self, signal: Signal) -> Scale:
        return Scale(signal, self.ranges.get(signal), self.clamp)
