"""How to read a user's files."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any

from trust_observer.core.sampler import Trigger
from trust_observer.core.samples import Signal
from trust_observer.core.scale import Scale
from trust_observer.core.wire import Wire
from trust_observer.formats.tables.options import TableOptions
from trust_observer.formats.topics import RAW, SAMPLED

FLAGS = {
    Signal.STATUS: "status",
    Signal.PERFORMANCE: "performance",
    Signal.INTERVENTION: "intervention",
    Signal.REPORT: "reports",
    Signal.OUTCOME: "outcome",
    Signal.RELIABILITY: "reliability",
    Signal.CUE: "cue",
}
"""Each signal's name among command-line options, node parameters and diagnostics."""
WIRED = {signal: flag for signal, flag in FLAGS.items() if signal is not Signal.CUE}
"""Those that a user can take from any topic. Cues come from the guide alone."""


def default_wire(signal: Signal) -> Wire:
    return Wire(RAW.get(signal, SAMPLED[signal]))


@dataclass(frozen=True)
class Wiring:
    """What a parameter file says of a robot's topics. Unlike a flag's, they may be absent."""

    wires: Mapping[Signal, Wire] = field(default_factory=dict)
    actions: tuple[str, ...] = ()
    triggers: Mapping[Signal, Trigger] = field(default_factory=dict)

    @classmethod
    def of(cls, values: Mapping[str, Any]) -> "Wiring":
        """From parameters by their dotted names. Those left out have their defaults."""

        def fill(default: Any, signal: Signal) -> Any:
            names = {part.name: f"{FLAGS[signal]}.{part.name}" for part in fields(default)}
            return replace(default, **{k: values[n] for k, n in names.items() if n in values})

        actions = values.get("outcome.actions")
        return cls(
            {signal: fill(default_wire(signal), signal) for signal in WIRED},
            tuple(actions) if isinstance(actions, list) else (),
            {signal: fill(Trigger(), signal) for signal in RAW},
        )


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
