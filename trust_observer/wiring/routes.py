"""Which of a robot's topics carry which signal."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any

from trust_observer.core.samples import Signal
from trust_observer.wiring.sampler import Trigger
from trust_observer.wiring.topics import FLAGS, RAW, SAMPLED, WIRED
from trust_observer.wiring.wire import Wire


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
