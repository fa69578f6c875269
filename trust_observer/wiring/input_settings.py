"""The settings of one input: its topic, and how to read it. Nodes and replay take the same."""

import dataclasses
import math
import re
from collections.abc import Mapping
from typing import Any

from trust_observer.core.errors import InputError
from trust_observer.wiring.members import DEAD_ZONE
from trust_observer.wiring.tasks.action_status import STATUS_TOPIC, STATUS_TYPE

AUTOMATIC = -1.0
TWIST_SILENCE = 0.5
"""Seconds after which a velocity command has lapsed, as for most robots' drivers."""
OTHERWISE = "*"


@dataclasses.dataclass(frozen=True)
class InputSettings:
    """The fields are the parameters that config/params.yaml explains."""

    topic: str
    type: str = ""
    field: str = ""
    low: float = 0.0
    high: float = 0.0
    clamp: bool = False
    states: str = ""
    silence: float = AUTOMATIC
    silence_value: float = 0.0
    dead_zone: float = DEAD_ZONE
    repeat_gap: float = AUTOMATIC
    timeout: float = dataclasses.field(default=0.0, compare=False)
    action: str = ""
    """The action whose status topic this is."""

    @classmethod
    def of(cls, settings: Mapping[str, Any]) -> "InputSettings":
        """From one input's parameters, without their prefix."""
        return cls(**{key: settings[key] for key in cls.__dataclass_fields__ if key in settings})

    @classmethod
    def of_action(cls, name: str) -> "InputSettings":
        name = name.removesuffix(STATUS_TOPIC).rstrip("/")
        return cls(name + STATUS_TOPIC, STATUS_TYPE, action=name)

    @property
    def raw_range(self) -> tuple[float, float] | None:
        return (self.low, self.high) if self.low or self.high else None


def parse_states(text: str, setting: str) -> dict[str | float, float]:
    """`MANUAL=1, AUTO=0, *=0` by `state_key`. `*` stands for any other state."""
    states = {}
    for pair in filter(str.strip, text.split(",")):
        name, sign, number = pair.rpartition("=")
        value = float(read_number(number))
        if not (sign and math.isfinite(value)):
            raise InputError(f"{setting} needs pairs such as MANUAL=1,AUTO=0, not '{pair.strip()}'")
        states[state_key(name)] = value
    return states


def state_key(state: Any) -> str | float:
    """Case and spaces around a state do not matter, nor whether a number is held as text."""
    if not isinstance(state, str):
        return float(state)
    text = state.strip().casefold()
    return float(read_number(text)) if text in _TRUTHS or _NUMBER.fullmatch(text) else text


_TRUTHS = {"true": True, "false": False}
_NUMBER = re.compile(r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?", re.ASCII)
_WITH_UNIT = re.compile(rf"({_NUMBER.pattern})(?: ?%| ?[a-z°µμ][a-z/]{{0,7}})?", re.ASCII)


def read_number(text: str) -> float:
    """A number held as text, such as `87`, `87 %`, `12.4 V` or `True`. NaN if it is none."""
    text = text.strip().lower()
    if text in _TRUTHS:
        return _TRUTHS[text]
    found = _WITH_UNIT.fullmatch(text)
    return float(found[1]) if found else math.nan
