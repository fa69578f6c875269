"""Picks a number out of a message by its path. Works on rclpy's messages and on rosbags'."""

import re
from collections.abc import Callable, Iterator
from numbers import Real
from operator import attrgetter, itemgetter
from typing import Any

from trust_observer.core.errors import InputError

Getter = Callable[[Any], float]

_PATH = re.compile(r"[A-Za-z]\w*(\[-?\d+\])?(\.[A-Za-z]\w*(\[-?\d+\])?)*")
_OBVIOUS = ("value", "trust", "data")


def field_getter(path: str, example: Any) -> Getter:
    """A function that reads `path`, such as `pose.position.x` or `axes[1]`, from a message.

    An empty path means `value`, `trust` or `data`, whichever `example` has. The function gives
    NaN for a message whose array is too short.
    """
    path = path or next((name for name in _OBVIOUS if name in _members(example)), "")
    if _PATH.fullmatch(path):
        getter = _compile(path)
        try:
            value = getter(example)
        except (AttributeError, TypeError):
            value = None
        if _is_number(value):
            return getter
        if isinstance(value, bytes) and len(value) == 1:  # How rclpy holds a `byte`.
            return lambda message: ord(getter(message))
    known = ", ".join(numeric_fields(example)) or "none"
    problem = f"has no numeric field '{path}'" if path else "needs a field to be named"
    raise InputError(f"{problem}; its numeric fields are: {known}")


def stamp_getter(example: Any) -> Callable[[Any], Any] | None:
    """A function that reads a message's own stamp, if its type has one."""
    for path in ("header.stamp", "stamp"):
        getter = attrgetter(path)
        try:
            if hasattr(getter(example), "nanosec"):
                return getter
        except AttributeError:
            continue
    return None


def numeric_fields(message: Any, prefix: str = "") -> Iterator[str]:
    for name in _members(message):
        value, path = getattr(message, name), prefix + name
        if name == "header" or isinstance(value, str):
            continue
        if hasattr(value, "__len__") and not isinstance(value, bytes):
            value, path = value[0] if len(value) else 0, f"{path}[0]"
        if _is_number(value) or isinstance(value, bytes):
            yield path
        else:
            yield from numeric_fields(value, f"{path}.")


def _compile(path: str) -> Getter:
    if "[" not in path:
        return attrgetter(path)
    steps: list[Callable[[Any], Any]] = [
        itemgetter(int(part)) if part[-1].isdigit() and not part[0].isalpha() else attrgetter(part)
        for part in re.findall(r"-?\w+", path)
    ]

    def getter(message: Any) -> float:
        try:
            for step in steps:
                message = step(message)
        except IndexError:
            return float("nan")
        return message  # type: ignore[no-any-return]

    return getter


def _is_number(value: Any) -> bool:
    # numpy's bool is no Real, but like its other scalars it has an empty shape.
    return isinstance(value, Real) or getattr(value, "shape", None) == ()


def _members(message: Any) -> list[str]:
    if hasattr(message, "get_fields_and_field_types"):
        return list(message.get_fields_and_field_types())
    names = getattr(message, "__dataclass_fields__", ())
    return [name for name in names if not name.startswith("_") and not name.isupper()]
