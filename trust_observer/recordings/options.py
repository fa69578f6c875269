"""How to read a user's files."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from trust_observer.core.sampler import Trigger
from trust_observer.core.signals import Signal
from trust_observer.recordings.tables.options import TableOptions
from trust_observer.wiring.routes import Wiring
from trust_observer.wiring.scale import Scale


@dataclass(frozen=True)
class ReadOptions(TableOptions):
    topics: Mapping[Signal, str] = field(default_factory=dict)
    """Bags: `TOPIC:FIELD` for signals that are not on our own topics."""
    ranges: Mapping[Signal, tuple[float, float]] = field(default_factory=dict)
    clamp: bool = False
    trigger: Trigger = field(default_factory=Trigger)
    definitions: tuple[str, ...] = ()
    """Bags: `.msg` files, or folders of them, for types that a bag does not define."""
    progress: Callable[[int], object] = lambda count: None
    """Called now and then with the number of messages read since the last call."""
    actions: tuple[str, ...] = ()
    """Bags: actions whose goals are outcomes."""
    details: Mapping[Signal, Mapping[str, Any]] = field(default_factory=dict)
    """Bags: further fields of each signal's `InputSettings`."""
    wiring: Wiring = field(default_factory=Wiring)
    """Bags: the options above win over it."""

    def scale(self, signal: Signal) -> Scale:
        return Scale(signal, self.ranges.get(signal), self.clamp)
