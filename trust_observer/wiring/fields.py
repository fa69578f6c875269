"""Picks a number or a text out of a message by its path."""

import math
from collections.abc import Callable, Mapping, Sequence
from operator import attrgetter
from typing import Any, NamedTuple

from trust_observer.core.errors import InputError, closest
from trust_observer.wiring.field_path import Part, parse_path
from trust_observer.wiring.input_settings import OTHERWISE, state_key
from trust_observer.wiring.members import (
    DEAD_ZONE,
    constants,
    is_array,
    is_number,
    is_twist,
    members,
    numeric_fields,
)

_DEFAULT_MEMBERS = ("value", "trust", "data")
_LABELS = ("name", "key", "child_frame_id")
"""The members that give an array's entry its name."""
_NAME_SUFFIXES = ("name", "names", "key", "frame_id", "hardware_id")
"""Text in a field whose name ends so is never a number."""
_MOST_NAMES = 20


class _Step(NamedTuple):
    member: str
    entry: int | str | None
    beside: str
    """An array beside this member that names entries, as a `JointState`'s `name` does."""
    label: str


class Field:
    """`read(message)` gives a number or a text; NaN if an array is too short for its index; and
    None if the message has no entry of the name asked for.

    A path that stops at a message means its `value`, `trust` or `data`. A `Twist` is 1 while
    any part is beyond `dead_zone`, and else 0. `read` raises `InputError` once a message shows
    that the path or the states do not fit.

    Args:
        states: numbers for the field's states, by `state_key`. Once the path is fitted, the
            attribute `states` has each name of a message's constant under that constant's value.
        any_text: whether names, too, may be read. They may if there are `states`.
        warn: is told, once, if the entry at an index changes its name.
    """

    def __init__(
        self,
        path: str,
        *,
        states: Mapping[str | float, float] | None = None,
        any_text: bool = False,
        dead_zone: float = DEAD_ZONE,
        warn: Callable[[str], object] = lambda _: None,
    ) -> None:
        self._path, self._parts = path, parse_path(path)
        self.states = self._given_states = dict(states or {})
        self._any_text, self._dead_zone, self._warn = any_text or bool(states), dead_zone, warn
        self._steps: list[_Step] = []
        self._convert: Callable[[Any], Any] | None = None
        self._names_at_index: dict[int, str] | None = {}
        self._entries_seen: dict[str, dict[str, None]] = {}
        self._entry_found = False
        self.read: Callable[[Any], Any] = self._read_first

    @property
    def is_fitted(self) -> bool:
        """Whether the path is checked. `read` then also takes an array in place of each number."""
        return self.read != self._read_first

    @property
    def absence(self) -> str:
        """A warning if no message has had the named entry, and else empty."""
        if self._entry_found or not self._entries_seen:
            return ""
        wanted, names = [*self._entries_seen.items()][-1]
        return f"has had no entry '{wanted}'; its entries are: {', '.join(names) or 'none'}"

    def fit(self, example: Any) -> bool:
        """Check the path. Returns False if an empty array hides the rest of it."""
        steps, value, named = [], example, False
        defined = constants(example)
        for part in self._parts:
            if part.member not in members(value):
                raise self._path_error(example)
            beside, value = _names_beside(value), getattr(value, part.member)
            named, label = named or bool(beside), ""
            if part.entry is not None:
                if not is_array(value):
                    raise self._path_error(example)
                if isinstance(value, list) and not value:
                    return False
                value = value[0] if len(value) else 0
                label = next((name for name in _LABELS if name in members(value)), "")
                if isinstance(part.entry, str) and not (label or named):
                    raise InputError(f"has no names for the entries of {part.member}; use an index")
            steps.append(_Step(*part, beside, label))
            defined |= constants(value) if members(value) else {}
        self._steps = steps
        self._resolve_states(defined, is_text=self._fit_end(value, example))
        if self._convert or any(step.entry is not None for step in steps):
            self.read = self._walk
        else:
            self.read = attrgetter(".".join(step.member for step in steps))
        return True

    def _fit_end(self, value: Any, example: Any) -> bool:
        """Fit the value at which the path ends. Returns whether it is a text."""
        defaults = ("twist",) if is_twist(value) else _DEFAULT_MEMBERS
        if inner := next((name for name in defaults if name in members(value)), ""):
            self._steps.append(_Step(inner, None, "", ""))
            value = getattr(value, inner)
        if is_twist(value):
            self._convert = self._moves
        elif isinstance(value, bytes):  # How rclpy holds a `byte`.
            self._convert = ord
        elif members(value) == ["sec", "nanosec"]:
            self._convert = lambda time: time.sec + time.nanosec / 1e9
        elif isinstance(value, str):
            if self._steps[-1].member.endswith(_NAME_SUFFIXES) and not self._any_text:
                raise self._path_error(example)
        elif not is_number(value):
            raise self._path_error(example)
        return isinstance(value, str)

    def _resolve_states(self, defined: Mapping[str, Any], *, is_text: bool) -> None:
        usable = {name: v for name, v in defined.items() if isinstance(v, str) == is_text}
        named = {}
        for state, number in self._given_states.items():
            if isinstance(state, str) and state != OTHERWISE:
                if (name := state.upper()) in usable:
                    named[state_key(usable[name])] = number
                elif not is_text:
                    raise _unknown_constant(name, list(usable))
        self.states = named | self._given_states

    def _moves(self, twist: Any) -> Any:
        """Written without `max` or `any`, so that each part may be an array of many messages'."""
        along, about, zone = twist.linear, twist.angular, self._dead_zone
        linear = (abs(along.x) > zone) | (abs(along.y) > zone) | (abs(along.z) > zone)
        angular = (abs(about.x) > zone) | (abs(about.y) > zone) | (abs(about.z) > zone)
        return 1.0 * (linear | angular)

    def _path_error(self, example: Any) -> InputError:
        known = ", ".join(numeric_fields(example)) or "none"
        problem = f"has no numeric field '{self._path}'" if self._path else "needs a field named"
        return InputError(f"{problem}; its numeric fields are: {known}")

    def _read_first(self, message: Any) -> Any:
        if self.fit(message):
            return self.read(message)
        if names := [part.entry for part in self._parts if isinstance(part.entry, str)]:
            return self._note_absent(names[0], ())
        return math.nan

    def _walk(self, value: Any) -> Any:
        names: Sequence[str] = ()
        for depth, (member, entry, beside, label) in enumerate(self._steps):
            if beside:
                names = getattr(value, beside)
            value = getattr(value, member)
            if isinstance(entry, str):
                known = [getattr(item, label) for item in value] if label else names
                if entry not in known:
                    return self._note_absent(entry, known)
                if (index := known.index(entry)) >= len(value):
                    return None  # A joint's effort, say, is optional.
                value = value[index]
            elif entry is not None:
                if not -len(value) <= entry < len(value):
                    return math.nan
                if label or len(names) == len(value):
                    self._check_name(depth, getattr(value[entry], label) if label else names[entry])
                value = value[entry]
        self._entry_found = True
        return self._convert(value) if self._convert else value

    def _note_absent(self, wanted: str, names: Sequence[str]) -> Any:
        if (
            not self._entry_found
            and len(seen := self._entries_seen.setdefault(wanted, {})) < _MOST_NAMES
        ):
            seen.update(dict.fromkeys(names[:_MOST_NAMES]))

    def _check_name(self, depth: int, name: str) -> None:
        if (
            self._names_at_index is not None
            and (first := self._names_at_index.setdefault(depth, name)) != name
        ):
            self._names_at_index, part = None, Part(*self._steps[depth][:2])
            self._warn(
                f"{part.member}[{part.entry}] is '{first}' in some messages and '{name}' in "
                f"others; choose one by its name, as in {part.member}[{first}]"
            )


def _names_beside(message: Any) -> str:
    names = (name for name in members(message) if name.endswith(("name", "names")))
    return next((name for name in names if isinstance(getattr(message, name), list)), "")


def _unknown_constant(name: str, known: Sequence[str]) -> InputError:
    problem = f"holds a number, so it can never be in the state '{name}'"
    if not known:
        return InputError(f"{problem}; its type has no constants, so give the code, as in 4=1")
    close = next((c for c in known if c.endswith(f"_{name}")), "") or closest(name, known, 0.7)
    listed = ", ".join(known[:_MOST_NAMES]) + ", ..." * (len(known) > _MOST_NAMES)
    hint = f"did you mean {close}?" if close else f"give its code, or one of: {listed}"
    return InputError(f"{problem}; {hint}")
