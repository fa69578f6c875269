"""Corrections of the clock, as when a robot with no battery for its clock first finds a server.

No mission lasts `MAX_SPAN`, so a longer leap is a correction, and no time passes in it.
"""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from trust_observer.core.mission import MAX_SPAN
from trust_observer.core.steps import slack

Times = NDArray[np.float64]
LEAST_TIMES = 3
"""Fewer distinct times on one side of a leap are stray stamps, not a clock."""


def is_correction(before: float, after: float) -> bool:
    """Whether a running clock was corrected. One that goes back to its start has restarted."""
    return abs(after - before) > MAX_SPAN and after > MAX_SPAN


def live_shift(before: float, after: float, period: float) -> float:
    """The whole steps to take off a corrected clock, so that it goes on by at most one."""
    return (math.ceil((after - before - 2 * slack(max(before, after))) / period) - 1) * period


def recorded_shift(gap: float, usual_wait: float) -> float:
    """The whole seconds to take off a recording's corrected clock.

    A recording shows the clock only at its samples, so across the `gap` as long is taken to pass as
    usually did between two of them.
    """
    return min(round(gap - usual_wait), math.floor(gap))


def describe(seconds: float) -> str:
    days, way = abs(seconds) / 86400, "ahead" if seconds > 0 else "back"
    size = f"{days / 365.25:.1f} years" if days > 365 else f"{days:.0f} days"
    return f"the clock leapt {size} {way}; taking that as a correction, in which no time passes"


class Leaps:
    """Puts a recording's times on its first clock. It is false if they are on one already.

    `sequences` hold the times of one mission, each in the order in which they were recorded.
    """

    def __init__(self, sequences: Sequence[ArrayLike]) -> None:
        recorded = [np.asarray(times, dtype=float) for times in sequences]
        distinct = np.unique(np.concatenate(recorded))
        eras = np.split(distinct, np.flatnonzero(np.diff(distinct) > MAX_SPAN) + 1)
        self._starts, self._shifts = np.array([era[0] for era in eras]), np.zeros(len(eras))
        self.warning = ""
        if len(eras) == 1 or min(map(len, eras)) < LEAST_TIMES:
            return
        first, *later = self._order(recorded)
        last = first
        for index in later:
            gap = eras[index][0] - (eras[last][-1] - self._shifts[last])
            usual = _usual_wait([times[self._era(times) == last] for times in recorded], eras[last])
            self._shifts[index], last = recorded_shift(gap, usual), index
        self.warning = describe(self._shifts[later[0]])

    def __bool__(self) -> bool:
        return bool(self.warning)

    def shift(self, times: Times) -> Times:
        """What to take off each of these times."""
        return self._shifts[self._era(times)]

    def _era(self, times: Times) -> NDArray[np.intp]:
        return np.searchsorted(self._starts, times, "right") - 1

    def _order(self, recorded: list[Times]) -> list[int]:
        """The clocks as they were recorded, if a sequence shows that, or else by their times."""
        for times in recorded:
            order = list(dict.fromkeys(self._era(times).tolist()))
            waits = np.diff(times)
            if len(order) == len(self._starts) and (waits < 0).sum() <= (waits > 0).sum() / 2:
                return order
        return list(range(len(self._starts)))


def _usual_wait(sequences: list[Times], era: Times) -> float:
    busiest = np.unique(max(sequences, key=len))
    return float(np.median(np.diff(busiest if len(busiest) > 1 else era)))
