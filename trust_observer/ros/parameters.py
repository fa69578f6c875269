"""Declares a node's parameters from a table."""

import sys
from collections.abc import Iterable, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any

from rcl_interfaces.msg import FloatingPointRange, IntegerRange, ParameterDescriptor
from rclpy.node import Node

from trust_observer.wiring.fleet import ROBOTS, values_by_robot
from trust_observer.wiring.parameters import Param
from trust_observer.wiring.settings_file import (
    misspellings,
    per_robot_values,
    stray_file,
    usual_name,
)


def given(node: Node) -> dict[str, Any]:
    """All that the user gave, whichever node it is for."""
    # rclpy's public way, declaring them all, raises at a list that is empty.
    overrides = node._parameter_overrides
    return {
        name: parameter.value
        for name, parameter in overrides.items()
        if name not in ("use_sim_time", "start_type_description_service")
    }


def declare(
    node: Node, table: Sequence[Param], *, known: Iterable[Param] = (), read_only: bool = True
) -> dict[str, Any]:
    """Declare the table's parameters and return their values. `known` are other nodes'.

    A node that takes `robots` also gets the exceptions under `per_robot`.
    """
    found = given(node)
    files = (Path(word) for flag, word in pairwise(sys.argv) if flag == "--params-file")
    full_name, usual = node.get_fully_qualified_name(), usual_name(table) or node.get_name()
    strays = [stray_file(file, full_name, table, usual) for file in files]
    for warning in filter(None, (*strays, *misspellings(found, table, known))):
        node.get_logger().warning(warning)
    values = {param.name: param.check(found.get(param.name, param.default)) for param in table}
    for param in table:
        descriptor = _descriptor(param, read_only)
        value = [""] if values[param.name] == [] else values[param.name]  # [] has no type in ROS.
        node.declare_parameter(param.name, value, descriptor, ignore_override=True)
    if ROBOTS in table:
        values |= per_robot_values(found)
        values_by_robot(values)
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
