"""The grid of steps on which estimates are given."""

import math
from collections.abc import Sequence
from typing import NamedTuple

JUST_AFTER = 1e-5
"""Seconds that put a time after a step, and are not lost to rounding."""
EXACT_STEPS = 7200
"""After so many steps with no fact, the paper's dynamics have settled and change only slowly."""


class Step(NamedTuple):
    """One point of the grid on which estimates are given."""

    number: int
    time: float
    outcomes: Sequence[float] = ()
    """The robot's outcomes that are stamped within this step."""
    length: int = 1
    """How many steps it stands for. It is more than 1 only where the robot has no fact."""
    is_settled: bool = False
    """Whether `EXACT_STEPS` steps have gone by since the robot's last fact."""


def slack(time: float) -> float:
    """How far apart two times near `time` can be through rounding alone."""
    return 1e-10 + 4e-16 * abs(time)


def step_from(time: float, period: float) -> int:
    """The first step at or after `time`."""
    return math.ceil((time - slack(time)) / period)


def step_until(time: float, period: float) -> int:
    """The last step at or before `time`."""
    return math.floor((time + slack(time)) / period)


def step_time(step: int, period: float) -> float:
    """The time of a step, to the nanosecond as ROS stamps it."""
    return round(step * period, 9)
