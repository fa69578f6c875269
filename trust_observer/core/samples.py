"""A signal's stamped values."""

from typing import NamedTuple

from trust_observer.core.signals import Signal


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
