"""What a message holds. Works on rclpy's messages and on rosbags'."""

from collections.abc import Callable, Iterator
from numbers import Real
from operator import attrgetter
from typing import Any

DEAD_ZONE = 0.01
"""In m/s or rad/s. A stick at rest drifts by less than this, and it hardly moves a robot."""


def members(message: Any) -> list[str]:
    if hasattr(message, "get_fields_and_field_types"):
        return list(message.get_fields_and_field_types())
    names = getattr(message, "__dataclass_fields__", ())
    return [name for name in names if not name.startswith("_") and not name.isupper()]


def constants(message: Any) -> dict[str, Any]:
    """The named constants of the message's definition, such as `MANUAL=4`."""
    found = {name: getattr(message, name) for name in dir(message) if name.isupper()}
    # rclpy holds a `byte` as bytes, and gives each field's default value a constant too.
    values = {name: ord(v) if isinstance(v, bytes) else v for name, v in found.items()}
    return {
        name: value
        for name, value in values.items()
        if (is_number(value) or isinstance(value, str)) and not name.endswith("__DEFAULT")
    }


def is_number(value: Any) -> bool:
    # numpy's bool is no Real, but like its other scalars it has an empty shape.
    return isinstance(value, Real) or getattr(value, "shape", None) == ()


def is_array(value: Any) -> bool:
    return hasattr(value, "__len__") and not isinstance(value, (str, bytes))


def is_twist(message: Any) -> bool:
    """Whether it is a velocity, stamped or not."""
    if members(message) == ["header", "twist"]:
        message = message.twist
    return members(message) == ["linear", "angular"]


def numeric_fields(message: Any, prefix: str = "") -> Iterator[str]:
    for name in members(message):
        value, path = getattr(message, name), prefix + name
        if is_array(value):
            # Only arrays of numbers are not plain lists.
            empty = None if isinstance(value, list) else 0
            value, path = value[0] if len(value) else empty, f"{path}[0]"
        if is_number(value) or isinstance(value, bytes):
            yield path
        elif name != "header":
            yield from numeric_fields(value, f"{path}.")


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
