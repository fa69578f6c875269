"""Picks a number or a text out of a message by its path."""

import math
from collections.abc import Callable, Sequence
from operator import attrgetter
from typing import Any, NamedTuple

from trust_observer.core.errors import InputError
from trust_observer.wiring.field_path import Part, parse_path
from trust_observer.wiring.members import is_array, is_number, is_twist, members, numeric_fields

_OBVIOUS = ("value", "trust", "data")
_LABELS = ("name", "key", "child_frame_id")
"""What an array's entries call themselves by."""
_NAMING = ("name", "names", "key", "frame_id", "hardware_id")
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

    A path that stops at a message means its `value`, `trust` or `data`. A `Twist` is 1 while it
    moves, and else 0. `read` raises `InputError` once a message shows that the path does not fit.

    Args:
        any_text: whether names, too, may be read.
        warn: is told, once, if the entry at an index changes its name.
    """

    def __init__(
        self, path: str, *, any_text: bool = False, warn: Callable[[str], object] = lambda _: None
    ) -> None:
        self._path, self._parts = path, parse_path(path)
        self._any_text, self._warn = any_text, warn
        self._steps: list[_Step] = []
        self._finish: Callable[[Any], Any] | None = None
        self._indexed: dict[int, str] | None = {}
        self._others: dict[str, dict[str, None]] = {}
        self._found = False
        self.read: Callable[[Any], Any] = self._read_first

    @property
    def is_fitted(self) -> bool:
        """From then on, `read` also takes a message that has an array in place of each number."""
        return self.read != self._read_first

    @property
    def absence(self) -> str:
        """Says so if no message has had the entry asked for."""
        if self._found or not self._others:
            return ""
        wanted, names = [*self._others.items()][-1]
        return f"has had no entry '{wanted}'; its entries are: {', '.join(names) or 'none'}"

    def fit(self, example: Any) -> bool:
        """Check the path. Returns False if an empty array hides the rest of it."""
        steps, value, named = [], example, False
        for part in self._parts:
            if part.member not in members(value):
                raise self._misfit(example)
            beside, value = _names_beside(value), getattr(value, part.member)
            named, label = named or bool(beside), ""
            if part.entry is not None:
                if not is_array(value):
                    raise self._misfit(example)
                if isinstance(value, list) and not value:
                    return False
                value = value[0] if len(value) else 0
                label = next((name for name in _LABELS if name in members(value)), "")
                if isinstance(part.entry, str) and not (label or named):
                    raise InputError(f"has no names for the entries of {part.member}; use an index")
            steps.append(_Step(*part, beside, label))
        self._steps = steps
        self._fit_end(value, example)
        if self._finish or any(step.entry is not None for step in steps):
            self.read = self._walk
        else:
            self.read = attrgetter(".".join(step.member for step in steps))
        return True

    def _fit_end(self, value: Any, example: Any) -> None:
        obvious = ("twist",) if is_twist(value) else _OBVIOUS
        if inner := next((name for name in obvious if name in members(value)), ""):
            self._steps.append(_Step(inner, None, "", ""))
            value = getattr(value, inner)
        if is_twist(value):
            self._finish = _moves
        elif isinstance(value, bytes):  # How rclpy holds a `byte`.
            self._finish = ord
        elif members(value) == ["sec", "nanosec"]:
            self._finish = lambda time: time.sec + time.nanosec / 1e9
        elif isinstance(value, str):
            if self._steps[-1].member.endswith(_NAMING) and not self._any_text:
                raise self._misfit(example)
        elif not is_number(value):
            raise self._misfit(example)

    def _misfit(self, example: Any) -> InputError:
        known = ", ".join(numeric_fields(example)) or "none"
        problem = f"has no numeric field '{self._path}'" if self._path else "needs a field named"
        return InputError(f"{problem}; its numeric fields are: {known}")

    def _read_first(self, message: Any) -> Any:
        if self.fit(message):
            return self.read(message)
        if names := [part.entry for part in self._parts if isinstance(part.entry, str)]:
            return self._pass_over(names[0], ())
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
                    return self._pass_over(entry, known)
                if (index := known.index(entry)) >= len(value):
                    return None  # A joint's effort, say, is optional.
                value = value[index]
            elif entry is not None:
                if not -len(value) <= entry < len(value):
                    return math.nan
                if label or len(names) == len(value):
                    self._watch(depth, getattr(value[entry], label) if label else names[entry])
                value = value[entry]
        self._found = True
        return self._finish(value) if self._finish else value

    def _pass_over(self, wanted: str, names: Sequence[str]) -> Any:
        if not self._found and len(seen := self._others.setdefault(wanted, {})) < _MOST_NAMES:
            seen.update(dict.fromkeys(names[:_MOST_NAMES]))

    def _watch(self, depth: int, name: str) -> None:
        if self._indexed is not None and (first := self._indexed.setdefault(depth, name)) != name:
            self._indexed, part = None, Part(*self._steps[depth][:2])
            self._warn(
                f"{part.member}[{part.entry}] is '{first}' in some messages and '{name}' in "
                f"others; choose one by its name, as in {part.member}[{first}]"
            )


def _names_beside(message: Any) -> str:
    names = (name for name in members(message) if name.endswith(("name", "names")))
    return next((name for name in names if isinstance(getattr(message, name), list)), "")


def _moves(twist: Any) -> Any:
    along, about = twist.linear, twist.angular
    speed = abs(along.x) + abs(along.y) + abs(along.z) + abs(about.x) + abs(about.y) + abs(about.z)
    return 1.0 * (speed != 0)
