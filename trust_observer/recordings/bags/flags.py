"""The wiring that a parameter file and the flags give together. Flags win, setting by setting."""

import re
from dataclasses import replace
from typing import Any

from trust_observer.core.signals import Signal
from trust_observer.recordings.options import ReadOptions
from trust_observer.wiring.routes import Wiring, absolute, default_wire
from trust_observer.wiring.topics import RAW, WIRED
from trust_observer.wiring.wire import Wire

_COMMA_OUTSIDE_BRACKETS = re.compile(r",(?![^\[]*\])")


def listed(text: str) -> list[str]:
    """Each `TOPIC:FIELD` in a flag's value."""
    return [part.strip() for part in _COMMA_OUTSIDE_BRACKETS.split(text)]


def wiring_of(options: ReadOptions) -> Wiring:
    """A flag's name is absolute, unless the file names a fleet."""
    common = options.wiring

    def name(given: str) -> str:
        return given.rstrip("/") if common.robots else absolute("", given)

    def overlaid(wiring: Wiring) -> Wiring:
        wires = {
            s: tuple(with_details(options, s, w) for w in own) for s, own in wiring.wires.items()
        }
        for signal, text in options.topics.items():
            base = with_details(
                options, signal, (*wiring.wires.get(signal, ()), default_wire(signal))[0]
            )
            parts = (part.partition(":") for part in listed(text))
            named = (replace(base, topic=name(topic), field=field) for topic, _, field in parts)
            wires[signal] = tuple(dict.fromkeys(named))
        actions = dict.fromkeys(name(Wire.of_action(action).action) for action in options.actions)
        return replace(
            wiring,
            wires={signal: wires[signal] for signal in WIRED if signal in wires},
            actions=tuple(actions) or wiring.actions,
            triggers={signal: wiring.triggers.get(signal, options.trigger) for signal in RAW},
        )

    return replace(overlaid(common), robots={r: overlaid(own) for r, own in common.robots.items()})


def with_details(options: ReadOptions, signal: Signal, wire: Wire) -> Wire:
    """The wire, with what the flags say of this signal's values."""
    given: dict[str, Any] = {
        "clamp": wire.clamp or options.clamp,
        **options.details.get(signal, {}),
    }
    if signal in options.ranges:
        options.scale(signal)  # It refuses a range of 0 to 0, which to a wire would mean none.
        given["low"], given["high"] = options.ranges[signal]
    return replace(wire, **given)
