"""The wiring that a parameter file and the flags give together. Flags win, setting by setting."""

import re
from dataclasses import replace
from typing import Any

from trust_observer.core.signals import Signal
from trust_observer.recordings.options import ReadOptions
from trust_observer.wiring.input_settings import InputSettings
from trust_observer.wiring.routes import Wiring, absolute, default_input
from trust_observer.wiring.topics import RAW, WIRED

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
        inputs = {
            s: tuple(with_details(options, s, w) for w in own) for s, own in wiring.inputs.items()
        }
        for signal, text in options.topics.items():
            base = with_details(
                options, signal, (*wiring.inputs.get(signal, ()), default_input(signal))[0]
            )
            parts = (part.partition(":") for part in listed(text))
            named = (replace(base, topic=name(topic), field=field) for topic, _, field in parts)
            inputs[signal] = tuple(dict.fromkeys(named))
        actions = dict.fromkeys(
            name(InputSettings.of_action(action).action) for action in options.actions
        )
        return replace(
            wiring,
            inputs={signal: inputs[signal] for signal in WIRED if signal in inputs},
            actions=tuple(actions) or wiring.actions,
            triggers={signal: wiring.triggers.get(signal, options.trigger) for signal in RAW},
        )

    return replace(overlaid(common), robots={r: overlaid(own) for r, own in common.robots.items()})


def with_details(options: ReadOptions, signal: Signal, settings: InputSettings) -> InputSettings:
    """The settings, with what the flags say of this signal's values."""
    given: dict[str, Any] = {
        "clamp": settings.clamp or options.clamp,
        **options.details.get(signal, {}),
    }
    if signal in options.ranges:
        options.scale(signal)  # It refuses a range of 0 to 0, which as a setting would mean none.
        given["low"], given["high"] = options.ranges[signal]
    return replace(settings, **given)
