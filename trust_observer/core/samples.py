"""Stamped samples, and the grid of steps that they fall on."""

import math
from collections.abc import Sequence
from enum import Enum
from typing import NamedTuple


class Signal(str, Enum):
    """The observer's inputs. Each value is also the column's name in a mission table."""

    STATUS = "status"
    PERFORMANCE = "performance"
    INTERVENTION = "intervention"
    REPORT = "trust"
    OUTCOME = "outcome"
    """One finished task, from −1 (failed) to +1 (succeeded). An event: it is not held."""
    RELIABILITY = "reliability"
    """The robot's own assessment of its chance of success, from 0 to 100."""
    CUE = "cue"
    """The supervisor was told that the robot's chance of success is this, 0–100. An event."""


EVENTS = (Signal.OUTCOME, Signal.CUE)
"""These signals are not held, and each sample of them counts once."""
HELD = (Signal.STATUS, Signal.PERFORMANCE, Signal.RELIABILITY)
"""These signals keep their value until the next sample, so only a step's last sample counts."""
LIMITS = {
    Signal.STATUS: (0.0, 100.0),
    Signal.REPORT: (0.0, 100.0),
    Signal.OUTCOME: (-1.0, 1.0),
    Signal.RELIABILITY: (0.0, 100.0),
    Signal.CUE: (0.0, 100.0),
    # These have no natural bounds. The limit only keeps their squares finite.
    Signal.PERFORMANCE: (-1e12, 1e12),
    Signal.INTERVENTION: (-1e12, 1e12),
}
"""The least and the greatest value of each signal."""
TAKEOVER_SIGNS = {"less_trust": 1.0, "more_trust": -1.0, "nothing": 0.0}
"""What more intervention can mean, and the sign with which it counts against trust."""
INITIAL_TRUST = 50.0
JUST_AFTER = 1e-5
"""Seconds that put a time after a step, and are not lost to rounding."""


class Sample(NamedTuple):
    """The value of one signal from `time` (seconds) on, or an event at that time."""

    time: float
    signal: Signal
    value: float


class Observation(NamedTuple):
    """A sample, with where it came from. A value of NaN marks something that did not count."""

    time: float
    signal: Signal
    value: float
    robot: str = ""
    """The robot of a fleet that it is about. With no name it is about them all."""
    source: str = ""
    """The action, topic or column."""
    note: str = ""
    """Why it has this value, or why it did not count, in words."""


class Step(NamedTuple):
    """One point of the grid on which estimates are given."""

    number: int
    time: float
    outcomes: Sequence[float] = ()
    """The robot's outcomes that are stamped within this step."""
    length: int = 1
    """How many steps it stands for. It is more than 1 only deep in a stretch with no sample."""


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
