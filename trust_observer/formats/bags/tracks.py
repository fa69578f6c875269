"""One signal as a bag recorded it, the choice of a clock, and the samples that result."""

import heapq
import logging
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from operator import itemgetter

import numpy as np

from trust_observer.core.mission import MAX_SPAN
from trust_observer.core.sampler import Sampler
from trust_observer.core.samples import Sample, Signal
from trust_observer.formats.bags.spool import Spool
from trust_observer.formats.options import FLAGS, ReadOptions

log = logging.getLogger(__name__)

HEADER, RECEIVED, VALUE = range(3)
CLOCK_TOLERANCE = 3600.0
"""Seconds by which header and receive time may suddenly part, and still be one clock each."""


@dataclass
class Track:
    """Rows of header stamp (NaN if there is none), receive time and raw value."""

    signal: Signal
    topic: str
    path: str = ""
    raw: bool = False
    """Whether it has yet to pass through a sampler."""
    used: bool = True
    """False for a sampler's input recorded beside its output: that is only counted."""
    rows: Spool = field(default_factory=lambda: Spool(3))


def choose_clock(tracks: Sequence[Track]) -> tuple[int, str]:
    """`HEADER` if every track's stamps are usable and on one clock, else `RECEIVED` and why."""
    lowest, highest = -math.inf, math.inf
    for track in tracks:
        fault, low, high = _examine_stamps(track)
        if fault:
            return RECEIVED, f"{track.topic} {fault}"
        lowest, highest = max(lowest, low), min(highest, high)
    if lowest - highest > CLOCK_TOLERANCE:
        return RECEIVED, "the topics are stamped by different clocks"
    return HEADER, ""


def _examine_stamps(track: Track) -> tuple[str, float, float]:
    """What is wrong with a track's header stamps, and the range of their lag behind receipt."""
    low, high, behind, zeros = math.inf, -math.inf, 0, 0
    first = newest = last_lag = math.nan
    for block in track.rows.blocks():
        stamps = block[:, HEADER]
        if np.isnan(stamps).any():
            return "has no header", low, high
        lags = block[:, RECEIVED] - stamps
        if math.isnan(first):
            first, newest, last_lag = stamps[0], stamps[0], lags[0]
        if np.abs(np.diff(lags, prepend=last_lag)).max() > CLOCK_TOLERANCE:
            return "has a stray header stamp", low, high
        peaks = np.maximum(np.maximum.accumulate(stamps), newest)
        behind += int((stamps < peaks - 1).sum())
        zeros += int((stamps == 0).sum())
        low, high = min(low, lags.min()), max(high, lags.max())
        newest, last_lag = peaks[-1], lags[-1]
    count = len(track.rows)
    # Simulated time starts at zero, so a first stamp of zero can be real.
    if zeros > (first == 0) and (newest == 0 or zeros > count / 10):
        return "has header stamps of zero", low, high
    if newest == first and high - low > 1:
        return "has header stamps that never advance", low, high
    if behind > max(count / 4, 2) or newest - first > MAX_SPAN:
        return "has header stamps that jump about", low, high
    return "", low, high


def time_span(track: Track, clock: int) -> tuple[float, float]:
    ends = [(block[:, clock].min(), block[:, clock].max()) for block in track.rows.blocks()]
    return float(min(low for low, _ in ends)), float(max(high for _, high in ends))


def to_samples(track: Track, clock: int, options: ReadOptions, bag: str) -> Spool:
    """Rows of time and value, in time order: scaled, and sampled if the track is raw."""
    scale, samples, dropped = options.scale(track.signal), Spool(2), 0
    sampler = Sampler(options.trigger) if track.raw else None
    keep = samples.pending.extend
    for times, raws in _in_order(track, clock):
        for time, value in zip(times, map(scale, raws), strict=True):
            if value is None:
                dropped += 1
            elif sampler is None:
                keep((time, value))
            else:
                for sent in sampler.offer(time, value):
                    keep(sent)
        samples.spill()
    for sent in sampler.flush(sampler.deadline) if sampler and sampler.deadline else ():
        keep(sent)
    if dropped:
        log.warning(
            "%s: dropped %d of %d values on %s as not finite or outside %g to %g; "
            "see --%s-range and --clamp",
            *(bag, dropped, len(track.rows), track.topic, *scale.raw_range, FLAGS[track.signal]),
        )
    return samples


def _in_order(track: Track, clock: int) -> Iterator[tuple[list[float], list[float]]]:
    """Blocks of times and values by time. Rows wait only while a later block could precede them."""
    lows = [block[:, clock].min() for block in track.rows.blocks()]
    limits = np.minimum.accumulate([math.inf, *lows[:0:-1]])[::-1]
    waiting = np.empty((0, 3))
    for block, limit in zip(track.rows.blocks(), limits, strict=True):
        waiting = np.concatenate([waiting, block])
        waiting = waiting[np.argsort(waiting[:, clock], kind="stable")]
        ready, waiting = np.split(waiting, [np.searchsorted(waiting[:, clock], limit, "right")])
        yield ready[:, clock].tolist(), ready[:, VALUE].tolist()


class MergedSamples:
    """Several signals' spools as one stream in time order, which can be read again and again."""

    def __init__(self, spools: dict[Signal, Spool]) -> None:
        self._spools = spools

    def __iter__(self) -> Iterator[Sample]:
        return iter(heapq.merge(*map(self._stream, self._spools), key=itemgetter(0)))

    def _stream(self, signal: Signal) -> Iterator[Sample]:
        for block in self._spools[signal].blocks():
            for time, value in block.tolist():
                yield Sample(time, signal, value)
