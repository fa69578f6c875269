"""How to read a user's files."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from trust_observer.core.samples import Signal
from trust_observer.recordings.tables.options import TableOptions
from trust_observer.wiring.routes import Wiring
from trust_observer.wiring.sampler import Trigger
from trust_observer.wiring.scale import Scale
from trust_observer.wiring.wire import Wire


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
    """Bags: further fields of each signal's `Wire`."""
    wiring: Wiring = field(default_factory=Wiring)
    """Bags: the options above win over it."""

    def wire(self, signal: Signal, base: Wire) -> Wire:
        """`base`, with whatever the flags say of this signal."""
        given: dict[str, Any] = {"clamp": base.clamp or self.clamp, **self.details.get(signal, {})}
        if signal in self.topics:
            topic, _, given["field"] = self.topics[signal].partition(":")
            given["topic"] = "/" + topic.strip("/")
        if signal in self.ranges:
            self.scale(signal)  # To a wire, a range of 0 to 0 would mean none.
            given["low"], given["high"] = self.ranges[signal]
        return replace(base, **given)

    def trigger_for(self, signal: Signal) -> Trigger:
        return self.wiring.triggers.get(signal, self.trigger)

    def scale(self, signal: Signal) -> Scale:
        return Scale(signal, self.ranges.get(signal), self.clamp)
