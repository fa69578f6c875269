"""Declares a node's parameters from a table, and checks their values with errors that name them."""

import math
from collections.abc import Iterable, Mapping, Sequence
from difflib import get_close_matches
from typing import Any, NamedTuple

from rcl_interfaces.msg import FloatingPointRange, IntegerRange, ParameterDescriptor
from rclpy.node import Node

from trust_observer.core.errors import InputError
from trust_observer.formats.yaml_file import to_number

Values = Mapping[str, Any]


class Param(NamedTuple):
    """A parameter. Its type is that of its default."""

    name: str
    default: bool | int | float | str
    description: str
    low: float = -1e15
    high: float = 1e15
    choices: tuple[str, ...] = ()

    def check(self, value: Any) -> bool | int | float | str:
        """The value as this parameter's type. `50` serves for `50.0`, and `7` for `"7"`."""
        name = f"parameter {self.name}"
        if isinstance(self.default, bool):
            if not isinstance(value, bool):
                raise InputError(f"{name} must be true or false, not {value!r}")
            return value
        if isinstance(self.default, str):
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

    def descriptor(self, read_only: bool) -> ParameterDescriptor:
        descriptor = ParameterDescriptor(
            description=self.description, read_only=read_only, dynamic_typing=True
        )
        if self.choices:
            descriptor.additional_constraints = f"one of: {', '.join(self.choices)}"
        if type(self.default) is float:
            ends = FloatingPointRange(from_value=float(self.low), to_value=float(self.high))
            descriptor.floating_point_range = [ends]
        elif type(self.default) is int:
            ends = IntegerRange(from_value=int(self.low), to_value=int(self.high))
            descriptor.integer_range = [ends]
        return descriptor


def declare(
    node: Node, table: Sequence[Param], *, known: Iterable[Param] = (), read_only: bool = True
) -> dict[str, Any]:
    """Declare the table's parameters and return their values.

    The node must have been made with `automatically_declare_parameters_from_overrides`, which is
    the public way to see what the user gave. One file serves all nodes, so a name that is not in
    the table draws a warning only if it looks like a misspelling and is not `known` elsewhere.
    """
    given = {
        name: parameter.value
        for name, parameter in node.get_parameters_by_prefix("").items()
        if name not in ("use_sim_time", "start_type_description_service")
    }
    names = [param.name for param in table]
    for name in given:
        node.undeclare_parameter(name)
        close = get_close_matches(name, names, n=1, cutoff=0.8)
        # `sim.autostart` is another node's, not a slip for `autostart`.
        if (
            close
            and not name.endswith(f".{close[0]}")
            and name not in (*names, *(param.name for param in known))
        ):
            node.get_logger().warning(f"unknown parameter {name}; did you mean {close[0]}?")
    values = {param.name: param.check(given.get(param.name, param.default)) for param in table}
    for param in table:
        descriptor = param.descriptor(read_only)
        node.declare_parameter(param.name, values[param.name], descriptor, ignore_override=True)
    return values


def under(prefix: str, values: Values) -> dict[str, Any]:
    """The values named `prefix.NAME`, by NAME."""
    start = f"{prefix}."
    return {name[len(start) :]: value for name, value in values.items() if name.startswith(start)}


def describe(values: Values) -> str:
    """The settings on one line, for the log."""
    shown = {name: "(set)" if name.endswith("token") and v else v for name, v in values.items()}
    return "settings: " + ", ".join(f"{name}={value!r}" for name, value in shown.items())
