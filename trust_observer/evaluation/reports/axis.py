"""The horizontal axis of a chart: plain numbers, or time with the nights cut out."""

import math
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import groupby

import numpy as np

from trust_observer.evaluation.clock import DAY, HOUR, Clock
from trust_observer.fitting.arrays import Array

_TICK_SECONDS = (
    1,
    2,
    5,
    10,
    15,
    30,
    60,
    120,
    300,
    600,
    900,
    1800,
    *(n * HOUR for n in (1, 2, 3, 4, 6)),
)
_TICK_ROOM = 62
"""Pixels that one tick's label is given."""
_PAUSE = 30
"""A gap is cut out if it lasts over an hour, and so many times as long as the usual gap."""

Label = tuple[float, str]
"""A place from 0 to 1, and its text."""


def round_numbers(low: float, high: float, most: int) -> list[float]:
    """Up to about `most` of them, from `low` to `high`."""
    rough = (high - low) / most
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(power * n for n in (1, 2, 5, 10) if power * n >= rough * (1 - 1e-9))
    return [n * step for n in range(math.ceil(low / step - 1e-9), int(high // step) + 1)]


class Axis:
    """Whole numbers from `start` to `end`, which are labelled less `origin`."""

    def __init__(self, title: str, start: float, end: float, origin: float = 0.0) -> None:
        self.title, self._origin = title, origin
        self._knots = np.array([start, max(end, start + 1)])
        """Where each stretch that is shown begins and ends."""
        self._places = np.array([0.0, 1.0])

    def place(self, values: Array | float) -> Array:
        """Where the values lie, from 0 to 1."""
        return np.asarray(np.interp(values, self._knots, self._places))

    def spread(self, count: int) -> Array:
        """So many values, evenly spread over the stretches that are shown."""
        starts, ends = self._knots.reshape(-1, 2).T
        totals = np.cumsum(ends - starts)
        shown = np.linspace(0, totals[-1], count)
        stretch = totals.searchsorted(shown)
        values: Array = ends[stretch] - (totals[stretch] - shown)
        return values

    @property
    def cuts(self) -> Array:
        """The two places of each gap that is cut out."""
        return self._places[1:-1].reshape(-1, 2)

    def labels(self, pixels: int) -> list[list[Label]]:
        """The rows of labels under an axis of this length."""
        low, high = self._knots - self._origin
        marks = round_numbers(low, high, min(pixels // 80, math.floor(high - low)))
        return [[(float(self.place(mark + self._origin)), f"{mark:.10g}") for mark in marks]]


class ClockAxis(Axis):
    """Clock times and days. A long pause in the work takes almost no room."""

    def __init__(self, clock: Clock, times: Array) -> None:
        super().__init__("", times[0], times[-1])
        self._clock, gaps = clock, np.diff(times)
        if len(gaps):
            before = np.flatnonzero(gaps > max(HOUR, _PAUSE * np.median(gaps)))
            pauses = np.column_stack([times[before], times[before + 1]]).ravel()
            self._knots = np.r_[self._knots[0], pauses, self._knots[1]]
            lengths = np.diff(self._knots)
            lengths[1::2] = lengths[::2].sum() * min(0.008, 0.1 / max(len(before), 1))
            self._places = np.r_[0, np.cumsum(lengths)] / lengths.sum()

    def labels(self, pixels: int) -> list[list[Label]]:
        shown = np.diff(self._knots)[::2].sum()
        step = next((s for s in _TICK_SECONDS if s / shown * pixels >= _TICK_ROOM), None)
        rows = [list(self._ticks(step))] if step else []
        return (
            [*rows, self._days(pixels)] if self._clock.has_dates or self._clock.has_days else rows
        )

    def _ticks(self, step: int) -> Iterator[Label]:
        for start, end in self._knots.reshape(-1, 2).tolist():
            date = self._clock.local(start)
            past = (date.hour * HOUR + date.minute * 60 + date.second + start % 1) % DAY
            for time in np.arange(start + -past % step, end + 1e-6, step).tolist():
                text = f"{self._clock.local(round(time)):%H:%M:%S}"
                yield float(self.place(time)), text if step < 60 else text[:5]

    def _days(self, pixels: int) -> list[Label]:
        """Each day's name, under its middle. Where room is short, it has no weekday."""
        days = []
        for day, own in groupby(self.spread(2000).tolist(), partial(self._clock.day, short=True)):
            times = list(own)
            days.append((float(self.place(np.array([times[0], times[-1]])).mean()), day))
        is_tight = self._clock.has_dates and len(days) * _TICK_ROOM > pixels
        return [(place, day.partition(" ")[2] if is_tight else day) for place, day in days]


def time_axis(clock: Clock, times: Iterable[float]) -> Axis:
    """An axis that holds these times, at which something happened."""
    ordered = np.unique(np.fromiter(times, float))
    if not clock.is_seconds:
        return ClockAxis(clock, ordered)
    title = "Seconds from the start" if clock.origin else "Time (s)"
    return Axis(title, ordered[0], ordered[-1], clock.origin)
