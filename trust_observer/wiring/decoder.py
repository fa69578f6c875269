"""From a topic's messages to one signal's values. Nodes and replay share this."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from trust_observer.core.errors import InputError, printable
from trust_observer.core.signals import Signal
from trust_observer.wiring.fields import Field
from trust_observer.wiring.input_settings import (
    AUTOMATIC,
    OTHERWISE,
    TWIST_SILENCE,
    InputSettings,
    parse_states,
    read_number,
    state_key,
)
from trust_observer.wiring.members import is_twist, members
from trust_observer.wiring.repeats import SCORE_GAP
from trust_observer.wiring.scale import Scale, ScaleCheck
from trust_observer.wiring.tasks.feedback import FeedbackProgress
from trust_observer.wiring.topics import SCALED

_TRUTH = (bool, np.bool_)


class Dropped(float):
    """The NaN that stands for a value which cannot be used."""

    reason: str

    def __new__(cls, reason: str) -> "Dropped":
        dropped = super().__new__(cls, math.nan)
        dropped.reason = reason
        return dropped


class Decoder:
    """Call `fit` with a message of the topic's type, and then `read` with each in turn.

    Args:
        name: the signal's name among the settings. Advice names flags if it starts with `--`.
        warn: is told, once each, of things that may be wrong with the settings.
    """

    def __init__(
        self, signal: Signal, settings: InputSettings, name: str, warn: Callable[[str], object]
    ) -> None:
        self._signal, self._settings, self._name, self._warn = signal, settings, name, warn
        self.scale = Scale(signal, settings.raw_range, settings.clamp)
        self._states = parse_states(settings.states, self._setting("states"))
        self.field = self._make_field()
        self._scale_check = ScaleCheck(signal)
        self._scale_check.settled |= (
            bool(settings.raw_range or settings.states) or settings.topic in SCALED
        )
        self._progress: FeedbackProgress | None = None
        self._said_full = False
        self.silence = self._silence(settings.silence)
        """The seconds of silence that mean a value, and that value."""
        self._is_our_type = self._has_read_a_state = False
        self.complaint = ""
        """Why the first value that was dropped could not be used."""
        self.unreadable = False
        """Whether a dropped value was a text or a state that stands for no number."""
        self.has_other_states = signal is Signal.OUTCOME and bool(self._states)
        """Whether dropped values are to be expected, as a task is also running or idle."""
        if settings.silence > 0 and not self.silence:
            raise InputError(
                f"the value that silence means: {self._outside(settings.silence_value)}"
            )

    @property
    def scale_warning(self) -> str:
        """A warning if the values so far seem to be on another scale, and else empty."""
        if not (hint := self._scale_check.hint):
            return ""
        name, (reason, low, high) = self._name, hint
        cure = f"set {name}.low: {low} and {name}.high: {high}"
        if name.startswith("--"):
            cure = f"pass {name}-range {low} {high}"
        return f"{self._signal.value} {reason}; if it runs from {low} to {high}, {cure}"

    @property
    def repeat_gap(self) -> float:
        """The setting for a `RepeatFilter`, once a value has been read. At 0, each one counts."""
        if self._signal is not Signal.OUTCOME:
            return 0.0
        if self._settings.repeat_gap != AUTOMATIC:
            return self._settings.repeat_gap
        if self._is_our_type:  # Each of its messages is one task by definition.
            return 0.0
        return AUTOMATIC if self._has_read_a_state else SCORE_GAP

    @property
    def reads_feedback(self) -> bool:
        return self._progress is not None

    @property
    def is_memoryless(self) -> bool:
        """Whether `read` gives no more than the `value_of` what the field finds."""
        return self.field.is_fitted and not self._progress

    def fit(self, example: Any) -> None:
        """Raises `InputError` if the settings do not suit this type of message."""
        signal, settings, field, names = (
            self._signal,
            self._settings,
            self._make_field(),
            members(example),
        )
        field.fit(example)
        self.field, self._progress = field, None
        is_driven = signal is Signal.INTERVENTION and is_twist(example)
        self.silence = self._silence(
            TWIST_SILENCE if is_driven and settings.silence == AUTOMATIC else settings.silence
        )
        self._is_our_type = names == ["header", "value"]
        if "status_list" in names and not settings.states:
            cure = "--actions" if self._name.startswith("--") else "outcome.actions"
            self._warn(f"a goal's status is a code, not a score; name the action in {cure}")
        if signal is Signal.STATUS and names == ["goal_id", "feedback"]:
            self._progress = FeedbackProgress(countdown=self._counts_down)

    def restart(self) -> None:
        """Forget the goals of the last mission."""
        self._progress = self._progress and FeedbackProgress(countdown=self._counts_down)

    def read(self, message: Any) -> Sequence[float]:
        """The message's value in the observer's units, or `Dropped`, or none if it has none."""
        if (found := self.field.read(message)) is None:
            return ()
        value = self.value_of(found)
        return self._add_up(message, value) if self._progress and value == value else (value,)

    def values_of(self, found: NDArray[Any]) -> Any:
        """As `value_of` each, but quicker where they are all plain and in range."""
        is_plain = self._scale_check.settled and not self._states and found.dtype == float
        values = self.scale.all_within(found) if is_plain else None
        return list(map(self.value_of, found.tolist())) if values is None else values

    def value_of(self, found: Any) -> float:
        raw = found if type(found) is float and not self._states else self._to_number(found)
        if not self._scale_check.settled:
            self._scale_check.add(raw)
        value = self.scale(raw)
        if value is None:
            reason = self._explain(found, raw)
            self.complaint = self.complaint or reason
            return Dropped(reason)
        return value

    @property
    def _counts_down(self) -> bool:
        return self._settings.low > 0 and self._settings.high == 0

    def _silence(self, seconds: float) -> tuple[float, float] | None:
        value = self.scale(self._settings.silence_value)
        return (seconds, value) if seconds > 0 and value is not None else None

    def _make_field(self) -> Field:
        settings = self._settings
        try:
            return Field(
                settings.field, states=self._states, dead_zone=settings.dead_zone, warn=self._warn
            )
        except InputError as error:
            raise InputError(f"{self._setting('field')}: {error}") from None

    def _to_number(self, found: Any) -> float:
        self._has_read_a_state |= bool(self._states) or not isinstance(found, np.floating)
        if states := self.field.states:
            return states.get(state_key(found), states.get(OTHERWISE, math.nan))
        number = read_number(found) if isinstance(found, str) else found
        if isinstance(number, _TRUTH) and self._signal is Signal.OUTCOME and not number:
            return 0.0 if self._settings.raw_range else -1.0
        return float(number)

    def _add_up(self, message: Any, value: float) -> Sequence[float]:
        assert self._progress
        before = self._progress.total
        total = self._progress.update(bytes(message.goal_id.uuid), value)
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
        if not (isinstance(found, str) or self._states):
            return f"the value is NaN, or its array is too short; check {self._setting('field')}"
        self.unreadable, state = True, printable(str(found)[:40])
        if self.has_other_states:
            return f"'{state}' is no outcome, as it is not among {self._setting('states')}"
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
