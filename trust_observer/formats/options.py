"""How to read a user's files."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from trust_observer.core.sampler import Trigger
from trust_observer.core.samples import Signal
from trust_observer.core.scale import Scale
from trust_observer.formats.tables.options import TableOptions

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

    def scale(self, signal: Signal) -> Scale:
        return Scale(signal, self.ranges.get(signal), self.clamp)
