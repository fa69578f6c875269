"""A fleet's robots: where each one's topics are, and which settings hold for it."""

import re
from typing import Any

from trust_observer.core.errors import InputError, closest
from trust_observer.wiring.parameters import Param, Values, under

MAX_ROBOTS = 100
ROBOTS = Param(
    "robots", [], "A fleet's robots, as in [r1, r2]. Each one's topics lie under its name."
)
PER_ROBOT = "per_robot"
"""`per_robot.r2.outcome.actions` replaces `outcome.actions` for the robot r2 alone."""
_NAMESPACE = re.compile(r"[A-Za-z_]\w*(/[A-Za-z_]\w*)*", re.ASCII)


def robot_names(values: Values) -> tuple[str, ...]:
    """The checked names in `robots`. A lone robot has none."""
    given = ROBOTS.check(values.get(ROBOTS.name))
    assert isinstance(given, list)
    names = tuple(dict.fromkeys(name.strip("/") for name in given))
    if len(names) > MAX_ROBOTS:
        raise InputError(
            f"robots names {len(names)}, past the limit of {MAX_ROBOTS} for one observer; "
            "run one observer for each part of the fleet"
        )
    for name in names:
        if not _NAMESPACE.fullmatch(name):
            raise InputError(f"robots: '{name}' is not a ROS namespace, such as r1 or hall/r1")
    return names


def on_robot(robot: str, name: str) -> str:
    """A relative topic or action name lies under the robot's name. An absolute one is kept."""
    return f"{robot}/{name}" if robot and name and not name.startswith(("/", "~")) else name


def values_by_robot(values: Values) -> dict[str, dict[str, Any]]:
    """Each robot's settings, with its exceptions. A lone robot's name is empty."""
    names = robot_names(values)
    for key in under(PER_ROBOT, values):
        if (robot := key.partition(".")[0]) not in names:
            hint = f"; did you mean {close}?" if (close := closest(robot, names, 0.6)) else ""
            raise InputError(f"{PER_ROBOT}.{robot} is not one of the robots{hint}")
    return {name: {**values, **under(f"{PER_ROBOT}.{name}", values)} for name in names or [""]}
