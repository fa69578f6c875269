"""Declares a node's parameters from a table."""

from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from typing import Any

from rcl_interfaces.msg import FloatingPointRange, IntegerRange, ParameterDescriptor
from rclpy.node import Node

from trust_observer.live.parameters import Param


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
        descriptor = _descriptor(param, read_only)
        node.declare_parameter(param.name, values[param.name], descriptor, ignore_override=True)
    return values


def _descriptor(param: Param, read_only: bool) -> ParameterDescriptor:
    descriptor = ParameterDescriptor(
        description=param.description, read_only=read_only, dynamic_typing=True
    )
    if param.choices:
        descriptor.additional_constraints = f"one of: {', '.join(param.choices)}"
    if type(param.default) is float:
        ends = FloatingPointRange(from_value=float(param.low), to_value=float(param.high))
        descriptor.floating_point_range = [ends]
    elif type(param.default) is int:
        ends = IntegerRange(from_value=int(param.low), to_value=int(param.high))
        descriptor.integer_range = [ends]
    return descriptor
