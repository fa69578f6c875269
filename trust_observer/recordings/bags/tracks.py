"""One signal as a bag recorded it, the choice of a clock, and the samples that result."""

import heapq
import math
from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from dataclasses import dataclass
from itertools import starmap
from operator import itemgetter

import numpy as np

from trust_observer.core.mission import MAX_SPAN
from trust_observer.core.samples import Observation, Signal
from trust_observer.recordings.bags.spool import Spool
from trust_observer.wiring.decoder import Decoder
from trust_observer.wiring.leaps import Leaps
from trust_observer.wiring.sampler import Sampler, Silence, Trigger
from trust_observer.wiring.topics import FLAGS
from trust_observer.wiring.wire import Wire

HEADER, RECEIVED, VALUE = range(3)
CLOCK_TOLERANCE = 3600.0
"""Seconds by which header and receive time may suddenly part, and still be one clock each."""


class Track:
    """Rows of header stamp (NaN if there is none), receive time and value (NaN if dropped).

    Args:
        raw: whether it has yet to pass through a sampler.
        ours: whether it is one of our own topics, whose stamps the observer went by.
    """

    def __init__(self, signal: Signal, topic: str, wire: Wire, *, raw: bool, ours: bool) -> None:
        self.signal, self.topic, self.wire, self.raw, self.ours = signal, topic, wire, raw, ours
        self.warnings: list[str] = []
        self.decoder = Decoder(signal, wire, f"--{FLAGS[signal]}", self.warnings.append)
        self.rows = Spool(3)
        self.problem = ""
        """Why its messages cannot be read. That matters only if the track is chosen."""
        self.undefined = False
        """Whether the problem is the bag's, which lacks the type, and not the wire's."""
        self.required = False


def close_leaps(tracks: Sequence[Track]) -> tuple[list[Track], str]:
    """The tracks on the recorder's first clock, and a warning if it was corrected."""
    spans = [time_span(track, RECEIVED) for track in tracks]
    if max(high for _, high in spans) - min(low for low, _ in spans) <= MAX_SPAN:
        return list(tracks), ""
    leaps = Leaps([np.concatenate([b[:, RECEIVED] for b in t.rows.blocks()]) for t in tracks])
    moved = [copy(track) for track in tracks]  # Several supervisors may share a track.
    for track in moved if leaps else ():
        blocks, track.rows = track.rows.blocks(), Spool(3)
        for block in map(np.array, blocks):
            shift = leaps.shift(block[:, RECEIVED])
            # Stamps from another clock, such as a simulator's, did not leap.
            block[:, HEADER] -= shift * (abs(block[:, HEADER] - block[:, RECEIVED]) <= MAX_SPAN)
            block[:, RECEIVED] -= shift
            track.rows.pending.frombytes(block.tobytes())
            track.rows.spill()
    return moved, leaps.warning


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


def clock_of(track: Track, clock: int) -> int:
    """Beside topics with no usable stamps, ours keep theirs if they are on the recorder's clock."""
    if clock == RECEIVED and track.ours:
        fault, least_lag, _ = _examine_stamps(track)
        return HEADER if not fault and abs(least_lag) <= 1 else RECEIVED
    return clock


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


def to_samples(track: Track, clock: int, trigger: Trigger, end: float) -> tuple[Spool, int]:
    """Rows of time and value, in time order and sampled if the track is raw; and how many values
    were dropped. Silence is heard until `end`."""
    samples, dropped = Spool(2), 0
    sampler = Sampler(trigger) if track.raw else None
    keep = samples.pending.extend
    blocks: Iterable[Iterable[tuple[float, float]]] = _in_order(track, clock)
    if track.ours and track.signal is Signal.REPORT:  # A restarted observer repeats latched ones.
        blocks = (dict.fromkeys(block) for block in blocks)
    if track.decoder.silence:
        blocks = _with_silence(blocks, Silence(*track.decoder.silence), end)
    for block in blocks:
        for time, value in block:
            if value != value:
                dropped += 1
            elif sampler is None:
                keep((time, value))
            else:
                for sent in sampler.offer(time, value):
                    keep(sent)
        samples.spill()
    for sent in sampler.flush(sampler.deadline) if sampler and sampler.deadline else ():
        keep(sent)
    return samples, dropped


def _with_silence(
    blocks: Iterable[Iterable[tuple[float, float]]], silence: Silence, end: float
) -> Iterator[list[tuple[float, float]]]:
    for block in blocks:
        pairs: list[tuple[float, float]] = []
        for time, value in block:
            pairs += silence.hear(time) if value == value else ()
            pairs.append((time, value))
        yield pairs
    yield silence.flush(end)


def _in_order(track: Track, clock: int) -> Iterator[Iterable[tuple[float, float]]]:
    """Blocks of times and values by time. Rows wait only while a later block could precede them."""
    lows = [block[:, clock].min() for block in track.rows.blocks()]
    limits = np.minimum.accumulate([math.inf, *lows[:0:-1]])[::-1]
    waiting = np.empty((0, 3))
    for block, limit in zip(track.rows.blocks(), limits, strict=True):
        waiting = np.concatenate([waiting, block])
        waiting = waiting[np.argsort(waiting[:, clock], kind="stable")]
        ready, waiting = np.split(waiting, [np.searchsorted(waiting[:, clock], limit, "right")])
        yield zip(ready[:, clock].tolist(), ready[:, VALUE].tolist(), strict=True)


@dataclass(frozen=True)
class MergedSamples:
    """Several spools as one stream in time order, which can be read again and again."""

    spools: Sequence[tuple[Signal, Spool]]
    after: float = -math.inf
    until: float = math.inf

    def __iter__(self) -> Iterator[Observation]:
        return iter(heapq.merge(*starmap(self._stream, self.spools), key=itemgetter(0)))

    def _stream(self, signal: Signal, spool: Spool) -> Iterator[Observation]:
        for block in spool.blocks():
            times = block[:, 0]
            for time, value in block[(times > self.after) & (times <= self.until)].tolist():
                yield Observation(time, signal, value)
