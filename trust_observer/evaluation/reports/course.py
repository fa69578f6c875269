"""A replayed mission as arrays, for drawing and summing up."""

from collections.abc import Iterable
from itertools import chain
from typing import NamedTuple

import numpy as np

from trust_observer.core.estimate import Estimate, TrustState
from trust_observer.core.mission import Mission
from trust_observer.core.samples import Signal
from trust_observer.fitting.arrays import Array


class Course(NamedTuple):
    """An entry for each step that was taken."""

    time: Array
    trust: Array
    lower: Array
    upper: Array
    mode: Array
    performance: Array
    deserved: Array
    balance: Array

    @classmethod
    def of(cls, estimates: Iterable[Estimate]) -> "Course":
        numbers = chain.from_iterable(
            (e.time, e.trust, e.lower, e.upper, e.mode, e.performance, c.deserved, c.state)
            for e in estimates
            for c in (e.calibration,)
        )
        return cls(*np.fromiter(numbers, float).reshape(-1, len(cls._fields)).T)

    def share(self, balance: TrustState) -> float | None:
        """Of the time in which deserved trust was known, or None if it never was."""
        seconds = np.diff(self.time, append=self.time[-1]) * (self.balance != TrustState.UNKNOWN)
        return float(seconds @ (self.balance == balance) / seconds.sum()) if seconds.any() else None


def samples_by_signal(mission: Mission) -> dict[Signal, Array]:
    """Rows of time and value."""
    rows: dict[Signal, list[float]] = {signal: [] for signal in Signal}
    for time, signal, value, *_ in mission.samples:
        rows[signal] += time, value
    return {signal: np.array(own).reshape(-1, 2) for signal, own in rows.items()}
