"""A recording's time: where its clock went back, and whether stamps or receive times tell it."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from trust_observer.core.mission import MAX_SPAN
from trust_observer.recordings.bags.channels import HEADER, ORDER, RECEIVED, Channel
from trust_observer.wiring.clock import STEP_BACK
from trust_observer.wiring.leaps import is_correction

Rows = NDArray[np.float64]
ONE_CLOCK = 3600.0
"""Seconds by which header and receive time may suddenly part, and still be one clock each."""


class Stretch(NamedTuple):
    """The messages whose places in the bag are from `first` to before `end`."""

    first: float
    end: float

    def blocks(self, channel: Channel) -> Iterator[Rows]:
        for block in channel.rows.blocks():
            low, high = np.searchsorted(block[:, ORDER], [self.first, self.end])
            if low < high:
                yield block[low:high]


def find_runs(channels: Sequence[Channel]) -> list[list[Stretch]]:
    """The runs between which the recorder's clock went back, as when a simulator is reset.

    Each has one stretch, and one more for each backward correction of the clock. The clock went
    back only where a topic's own times do: a tool may write one topic after another.
    """
    brackets = [bracket for channel in channels for bracket in _steps_back(channel)]
    if not brackets:
        return [[Stretch(0, math.inf)]]
    rows = np.concatenate(
        [_timed(block) for channel in channels for block in channel.rows.blocks()]
    )
    times, orders = rows[np.argsort(rows[:, ORDER], kind="stable")].T
    falls, places = times[:-1] - times[1:], set[int]()
    for before, after in brackets:
        low, high = np.searchsorted(orders, [before, after], "right") - 1
        places.add(int(low + np.argmax(falls[low:high])))
    runs: list[list[Stretch]] = [[]]
    first = 0.0
    for place in sorted(places):
        runs[-1].append(Stretch(first, first := orders[place] + 1))
        if not is_correction(times[place], times[place + 1]):
            runs.append([])
    runs[-1].append(Stretch(first, math.inf))
    return runs


def _timed(block: Rows) -> Rows:
    """The receive times and places of the rows from after the clock had begun."""
    return np.compress(block[:, RECEIVED] != 0, block[:, [RECEIVED, ORDER]], axis=0)


def _steps_back(channel: Channel) -> Iterator[tuple[float, float]]:
    """The places of each two messages between which the receive time went back."""
    rows = np.empty((0, 2))
    for block in channel.rows.blocks():
        rows = np.concatenate([rows[-1:], _timed(block)])
        for place in np.flatnonzero(np.diff(rows[:, RECEIVED]) < -STEP_BACK):
            yield rows[place, ORDER], rows[place + 1, ORDER]


class Stamps(NamedTuple):
    """What a channel's header stamps are good for."""

    fault: str
    """Why they cannot be the mission's clock."""
    are_void: bool = False
    """Whether they say nothing of time, although each one may look right."""
    least_lag: float = math.inf
    most_lag: float = -math.inf


def examine_stamps(blocks: Iterable[Rows]) -> Stamps:
    low, high, count, behind, zeros = math.inf, -math.inf, 0, 0, 0
    first = newest = last = last_lag = math.nan
    for block in blocks:
        stamps = block[:, HEADER]
        if np.isnan(stamps).any():
            return Stamps("has no header")
        lags = block[:, RECEIVED] - stamps
        if not count:
            first, newest, last, last_lag = stamps[0], stamps[0], stamps[0], lags[0]
        jumps = np.minimum(abs(np.diff(lags, prepend=last_lag)), abs(np.diff(stamps, prepend=last)))
        if jumps.max() > ONE_CLOCK:
            return Stamps("has a stray header stamp")
        peaks = np.maximum(np.maximum.accumulate(stamps), newest)
        count += len(stamps)
        behind += int((stamps < peaks - STEP_BACK).sum())
        zeros += int((stamps == 0).sum())
        low, high = min(low, lags.min()), max(high, lags.max())
        newest, last, last_lag = peaks[-1], stamps[-1], lags[-1]
    # Simulated time starts at zero, so a first stamp of zero can be real.
    if zeros > (first == 0) and (newest == 0 or zeros > count / 10):
        return Stamps("has header stamps of zero", are_void=newest == 0)
    if newest == first and high - low > 1:
        return Stamps("has header stamps that never advance", are_void=True)
    if behind > max(count / 4, 2):
        return Stamps("has header stamps that jump about", are_void=True)
    return Stamps("has header stamps that leap" * bool(newest - first > MAX_SPAN), False, low, high)


def why_not_stamps(stamps: dict[Channel, Stamps]) -> str:
    """Why the stamps cannot be the clock. It is empty if all are usable and on one clock."""
    for channel, own in stamps.items():
        if own.fault:
            return f"{channel.topic} {own.fault}"
    gap = max(own.least_lag for own in stamps.values()) - min(o.most_lag for o in stamps.values())
    return "the topics are stamped by different clocks" if gap > ONE_CLOCK else ""
