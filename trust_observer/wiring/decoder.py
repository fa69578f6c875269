"""From a topic's messages to one signal's values. Nodes and replay share this."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from trust_observer.core.errors import InputError, printable
from trust_observer.core.samples import Signal
from trust_observer.wiring.fields import Field
from trust_observer.wiring.goals import Endings, FeedbackProgress
from trust_observer.wiring.members import is_twist, members
from trust_observer.wiring.scale import Scale, ScaleCheck
from trust_observer.wiring.wire import (
    AUTOMATIC,
    OTHERWISE,
    TWIST_SILENCE,
    Wire,
    parse_states,
    read_number,
    state_key,
)

_TRUTH = (bool, np.bool_)


class Decoder:
    """Call `fit` with a message of the topic's type, and then `read` with each in turn.

    Args:
        name: the signal's name among the settings. Advice names flags if it starts with `--`.
        warn: is told, once each, of things that may be wrong with the wire.
    """

    def __init__(
        self, signal: Signal, wire: Wire, name: str, warn: Callable[[str], object]
    ) -> None:
        self._signal, self._wire, self._name, self._warn = signal, wire, name, warn
        self.scale = Scale(signal, wire.raw_range, wire.clamp)
        self._states = parse_states(wire.states, self._setting("states"))
        self.field = self._make_field()
        self._spread = ScaleCheck(signal)
        self._spread.settled |= bool(wire.raw_range or wire.action or wire.states)
        self._endings = Endings() if wire.action else None
        self._progress: FeedbackProgress | None = None
        self._said_full = self._commands_motion = False
        self.complaint = ""
        """Why the first value that was dropped could not be used."""
        self.unreadable = False
        """Whether that was a text or a state that stands for no number."""
        if wire.silence > 0 and self.scale(wire.silence_value) is None:
            raise InputError(f"the value that silence means: {self._outside(wire.silence_value)}")

    @property
    def silence(self) -> tuple[float, float] | None:
        """The seconds of silence that mean a value, and that value."""
        seconds, value = self._wire.silence, self.scale(self._wire.silence_value)
        if seconds == AUTOMATIC and self._commands_motion and self._signal is Signal.INTERVENTION:
            seconds = TWIST_SILENCE
        return (seconds, value) if seconds > 0 and value is not None else None

    @property
    def doubt(self) -> str:
        """Says so if the values so far seem to be on another scale."""
        if not (doubt := self._spread.doubt):
            return ""
        name, (reason, low, high) = self._name, doubt
        cure = f"set {name}.low: {low} and {name}.high: {high}"
        if name.startswith("--"):
            cure = f"pass {name}-range {low} {high}"
        return f"{self._signal.value} {reason}; if it runs from {low} to {high}, {cure}"

    def fit(self, example: Any) -> None:
        """Raises `InputError` if the wire does not suit this type of message."""
        if self._endings:
            if members(example) != ["status_list"]:
                raise InputError("is not an action's status")
            return
        field = self._make_field()
        field.fit(example)
        self.field, self._progress = field, None
        self._commands_motion = is_twist(example)
        if members(example) == ["status_list"] and not self._wire.states:
            cure = "--actions" if self._name.startswith("--") else "outcome.actions"
            self._warn(f"a goal's status is a code, not a score; name the action in {cure}")
        if self._signal is Signal.STATUS and members(example) == ["goal_id", "feedback"]:
            self._progress = FeedbackProgress(countdown=self._counts_down)

    def restart(self) -> None:
        """Forget the goals of the last mission."""
        self._endings = self._endings and Endings()
        self._progress = self._progress and FeedbackProgress(countdown=self._counts_down)

    def read(self, message: Any, time: float) -> Sequence[float]:
        """The message's values in the observer's units: mostly one, and NaN if it is dropped."""
        if self._endings:
            return self._endings.hear(message, time)
        if (found := self.field.read(message)) is None:
            return ()
        value = self.value_of(found)
        return self._add_up(message, value) if self._progress and value == value else (value,)

    @property
    def is_memoryless(self) -> bool:
        """Whether `read` gives no more than the `value_of` what the field finds."""
        return self.field.is_fitted and not (self._endings or self._progress)

    def values_of(self, found: Sequence[Any]) -> Any:
        """As `value_of` each, but quicker where they are all plain and in range."""
        if self._spread.settled and not self._states and set(map(type, found)) == {float}:
            values = self.scale.all_within(np.array(found))
            if values is not None:
                return values
        return list(map(self.value_of, found))

    def value_of(self, found: Any) -> float:
        raw = found if type(found) is float and not self._states else self._to_number(found)
        if not self._spread.settled:
            self._spread.add(raw)
        value = self.scale(raw)
        if value is None:
            self.complaint = self.complaint or self._explain(found, raw)
            return math.nan
        return value

    @property
    def _counts_down(self) -> bool:
        return self._wire.low > 0 == self._wire.high

    def _make_field(self) -> Field:
        try:
            return Field(self._wire.field, any_text=bool(self._states), warn=self._warn)
        except InputError as error:
            raise InputError(f"{self._setting('field')}: {error}") from None

    def _to_number(self, found: Any) -> float:
        if self._states:
            return self._states.get(state_key(found), self._states.get(OTHERWISE, math.nan))
        number = read_number(found) if isinstance(found, str) else found
        if isinstance(number, _TRUTH) and self._signal is Signal.OUTCOME and not number:
            return 0.0 if self._wire.raw_range else -1.0
        return float(number)

    def _add_up(self, message: Any, value: float) -> Sequence[float]:
        assert self._progress
        before = self._progress.total
        total = self._progress.hear(bytes(message.goal_id.uuid), value)
        if before == total == 100 > value and not self._said_full:
            self._said_full = True
            self._warn(
                f"its goals add up to 100%, so status can rise no more; widen "
                f"{self._setting('range')} to span the whole job"
            )
        return () if total is None else (total,)

    def _explain(self, found: Any, raw: float) -> str:
        if not math.isnan(raw):
            return self._outside(raw)
        self.unreadable = isinstance(found, str) or bool(self._states)
        if not self.unreadable:
            return f"the value is NaN, or its array is too short; check {self._setting('field')}"
        state = printable(str(found)[:40])
        return (
            f"'{state}' stands for no number; give it one in {self._setting('states')}, "
            f"as in '{state}=1,{OTHERWISE}=0'"
        )

    def _outside(self, raw: float) -> str:
        low, high = self.scale.raw_range
        cures = f"{self._setting('range')}, or set {self._setting('clamp')}"
        return f"{raw:g} is outside {low:g} to {high:g}; change {cures}"

    def _setting(self, key: str) -> str:
        name = self._name
        if name.startswith("--"):
            return {"field": name, "clamp": "--clamp"}.get(key, f"{name}-{key}")
        return f"{name}.low and {name}.high" if key == "range" else f"{name}.{key}"
