"""A fact as a JSON object, for the state file and for the topic `trust/used/fact`.

The key `fact` names its kind, and the other keys are its fields. One at its default is left out.
"""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from trust_observer.core import facts
from trust_observer.core.errors import InputError
from trust_observer.core.facts import Fact
from trust_observer.core.signals import Signal

_KINDS: dict[str, Any] = {
    "task_start": facts.TaskStart,
    "task_result": facts.TaskResult,
    "part_result": facts.PartResult,
    "ignored": facts.Ignored,
    "report": facts.Report,
    "cue": facts.Cue,
    "intervention": facts.Intervention,
    "held": facts.HeldSample,
    "handover": facts.Handover,
    "break": facts.Break,
}
_NAMES = {kind: name for name, kind in _KINDS.items()}
_NUMBERS = ("time", "score", "value", "start", "until")
_FLAGS = ("assisted", "anew", "tasks_have_starts", "on_task_row")
_READERS: dict[str, Any] = {
    **dict.fromkeys(_NUMBERS, float),
    **dict.fromkeys(_FLAGS, bool),
    "signal": Signal,
}


def dump_fact(fact: Fact) -> dict[str, Any]:
    defaults = fact._field_defaults
    fields = {k: v for k, v in fact._asdict().items() if k not in defaults or v != defaults[k]}
    return {"fact": _NAMES[type(fact)], **fields}


def read_fact(data: Mapping[str, Any]) -> Fact:
    """Keys that a later release has added are passed over. A bad object raises `InputError`."""
    try:
        kind = _KINDS[data["fact"]]
        known = (key for key in kind._fields if key in data)
        fact: Fact = kind(**{key: _READERS.get(key, str)(data[key]) for key in known})
    except (KeyError, TypeError, ValueError):
        raise InputError(f"not one of the observer's facts: {str(data)[:80]}") from None
    return fact


class UsedFact(NamedTuple):
    """A message on `trust/used/fact`. Its JSON has these keys beside the fact's own."""

    fact: Fact
    heard: float
    """The node's time when it took the fact."""
    run: float
    """When the node started or was last reset, on the wall clock."""
    number: int
    """The fact's place in that run, from 0."""
    counts_from: float | None = None
    """Where the fact counted, if it came too late to count at its stamp."""


def dump_used_fact(used: UsedFact) -> dict[str, Any]:
    more = {key: value for key, value in used._asdict().items() if value is not None}
    return more | dump_fact(used.fact)


def read_used_fact(data: Mapping[str, Any]) -> UsedFact:
    """The fact has the time at which it counted. A bad object raises `InputError`."""
    try:
        fact = read_fact(data)
        # The stamps of starts and interventions say which tasks had help, so they stay.
        if "counts_from" in data and not isinstance(fact, facts.TaskStart | facts.Intervention):
            fact = fact._replace(time=float(data["counts_from"]))
        used = UsedFact(fact, float(data["heard"]), float(data["run"]), int(data["number"]))
        if math.isfinite(fact.time + used.heard):
            return used
    except (KeyError, OverflowError, TypeError, ValueError):
        pass
    raise InputError(f"not one of the observer's facts: {str(data)[:80]}")
