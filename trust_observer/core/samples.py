"""A signal's stamped value, which is the simplest way to give the observer a fact."""

from typing import NamedTuple

from trust_observer.core.signals import Signal


class Sample(NamedTuple):
    """The value of one signal from `time` (seconds) on, or an event at that time."""

    time: float
    signal: Signal
    value: float
