"""A parameter's description, and checks of its value with errors that name it."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from trust_observer.core.errors import InputError
from trust_observer.core.section import to_number

Values = Mapping[str, Any]


class Param(NamedTuple):
    """A parameter. Its type is that of its default."""

    name: str
    default: bool | int | float | str | list[str]
    description: str
    low: float = -1e15
    high: float = 1e15
    choices: tuple[str, ...] = ()

    def check(self, value: Any) -> bool | int | float | str | list[str]:
        """The value as this parameter's type. `50` serves for `50.0`, and `7` for `"7"`."""
        name = f"parameter {self.name}"
        if isinstance(self.default, list):
            names = value.replace(",", " ").split() if isinstance(value, str) else value
            names = [] if names is None else names
            if not isinstance(names, list) or not all(isinstance(item, str) for item in names):
                raise InputError(f"{name} must be a list of names, as in [a, b], not {value!r}")
            return list(dict.fromkeys(filter(None, map(str.strip, names))))
        if isinstance(self.default, bool):
            if not isinstance(value, bool):
                raise InputError(f"{name} must be true or false, not {value!r}")
            return value
        if isinstance(self.default, str):
            if value is None:
                raise InputError(f'{name} has no value; remove it, or write ""')
            if isinstance(value, bool) or not isinstance(value, (str, int)):
                raise InputError(f"{name} must be text, not {value!r}; put it in quotes")
            if self.choices and value not in self.choices:
                raise InputError(f"{name} must be one of {', '.join(self.choices)}, not '{value}'")
            return str(value)
        number = to_number(value, name, self.low, self.high)
        if isinstance(self.default, float):
            return number
        if number != math.floor(number):
            raise InputError(f"{name} must be a whole number, not {number:g}")
        return int(number)


def under(prefix: str, values: Values) -> dict[str, Any]:
    """The values named `prefix.NAME`, by NAME."""
    start = f"{prefix}."
    return {name[len(start) :]: value for name, value in values.items() if name.startswith(start)}


def describe(values: Values) -> str:
    """The settings on one line, for the log."""
    shown = {name: "(set)" if name.endswith("token") and v else v for name, v in values.items()}
    return "settings: " + ", ".join(f"{name}={value!r}" for name, value in shown.items())
