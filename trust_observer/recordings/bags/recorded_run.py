"""Feeds one run of a supervisor's channels to the pipeline, as a node would have had them."""

import heapq
import logging
import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain, repeat
from operator import itemgetter
from typing import Any

import numpy as np

from trust_observer.core.facts import Fact, shifted
from trust_observer.core.mission import MAX_SPAN
from trust_observer.core.sampler import Sampler
from trust_observer.core.signals import Signal
from trust_observer.core.steps import JUST_AFTER, slack
from trust_observer.recordings.bags.channels import (
    DETAIL,
    HEADER,
    ORDER,
    RECEIVED,
    VALUE,
    Channel,
    SignalChannel,
)
from trust_observer.recordings.bags.group import Group
from trust_observer.recordings.bags.observed import FactChannel
from trust_observer.recordings.bags.sample_log import SampleLog
from trust_observer.recordings.bags.spool import in_order
from trust_observer.recordings.bags.task_channels import NewsChannel
from trust_observer.recordings.bags.timing import (
    Rows,
    Stamps,
    Stretch,
    examine_stamps,
    why_not_stamps,
)
from trust_observer.wiring.input import Arrival, Input
from trust_observer.wiring.leaps import describe, recorded_shift
from trust_observer.wiring.pipeline import Pipeline
from trust_observer.wiring.settings import LATE_WINDOW

log = logging.getLogger(__name__)

LAST_SILENCE = 1.0
"""Seconds past a mission's last message in which silence is still heard."""
CLOCK_START = 120.0
"""A receive time of zero is real if the next is sooner than this. Otherwise no clock had begun."""
SKEW = 5.0
"""Seconds by which stamps may always differ from receive times without a warning."""

_Row = tuple[float, float, int, float, float, float]
"""The clock's time, the place in the bag, the input's index, and a stamp, value and detail."""


class RecordedRun:
    """The clock is that of the stamps if all topics have usable ones, and else the recorder's.

    The results are on the clock that the run began on.
    """

    def __init__(self, group: Group, run: Sequence[Stretch], source: str) -> None:
        self._group, self._run, self._source = group, run, source
        self._shift = 0.0
        self._heard: float | None = None
        """When the observer that ran heard the fact that is being played, if it is one of those."""
        recorded = group.recorded
        self._cuts = sorted([*recorded.resets, *(own - JUST_AFTER for own in recorded.restarts)])
        window: Any = recorded.settings.get(LATE_WINDOW.name)
        window = window if isinstance(window, int | float) else LATE_WINDOW.default
        self.logs = [SampleLog(window) for _ in range(len(self._cuts) + 1)]
        """The facts of each record that the observer kept. Without a reset, there is one."""
        self.resets: dict[SampleLog, float] = {}
        """The time of the reset that began a log."""
        inputs = [(own, channel) for own, channel in group.inputs if self._has_rows(channel)]
        self._stamps = {own: self._examine(own) for _, own in inputs if own.sets_clock}
        self._unsampled: list[Channel] = list(group.unsampled)
        self.end = -math.inf
        """When the last message came that shows the mission to be running."""
        if self._stamps:
            self._column = self._choose_clock()
            self._play(inputs)

    def count(self, channel: Channel) -> int:
        return sum(map(len, self._blocks(channel)))

    def _blocks(self, channel: Channel) -> Iterator[Rows]:
        return chain.from_iterable(stretch.blocks(channel) for stretch in self._run)

    def _has_rows(self, channel: Channel) -> bool:
        return next(self._blocks(channel), None) is not None

    def _examine(self, channel: Channel) -> Stamps:
        if len(self._run) > 1:
            return Stamps("was recorded across a correction of the clock")
        stamps = examine_stamps(self._blocks(channel))
        return stamps._replace(are_void=False) if isinstance(channel, FactChannel) else stamps

    def _choose_clock(self) -> int:
        if not (reason := why_not_stamps(self._stamps)):
            return HEADER
        log.info(
            "%s: using receive time where there is no usable stamp, as %s", self._source, reason
        )
        tolerance = self._group.wirings[""].tolerance
        for channel, own in self._stamps.items():
            if not own.fault and SKEW < (skew := max(own.least_lag, -own.most_lag)) <= tolerance:
                log.warning(
                    "%s: the stamps on %s lie %.0f s or more from their receive times; if that is "
                    "an error of its clock, set the parameter clock_tolerance below it",
                    *(self._source, channel.topic, skew),
                )
        return RECEIVED

    def _play(self, inputs: Sequence[tuple[Input, Channel]]) -> None:
        pipeline, sources = self._build_pipeline(), [source for source, _ in inputs]
        self._clock = clock = pipeline.clock
        is_steady = self._begin_clock(pipeline, [channel for _, channel in inputs])
        readers = [self._rows] * len(inputs)
        for index, (source, channel) in enumerate(inputs):
            source.restart()
            if is_steady and self._is_sampled_alone(source, channel, sources):
                readers[index] = self._samples
                sources[index] = Input(source.signal, source.name, robot=source.robot)
                self._unsampled.append(channel)
        for stretch in self._run:
            streams = (read(*inputs[n], n, stretch) for n, read in enumerate(readers))
            for time, _, index, stamp, value, number in heapq.merge(*streams):
                source, channel = sources[index], inputs[index][1]
                detail = channel.details[int(number)]
                if channel.relabel and (detail := channel.relabel(stamp, value, detail)) is None:  # type: ignore[assignment]
                    continue
                if time != clock.time:
                    pipeline.advance(time)
                    if pipeline.deadlines.next < time:  # What is due just now comes after this.
                        pipeline.flush(time - 3 * slack(time))
                arrival = Arrival(source, stamp if stamp == stamp else None, value)
                self._heard = stamp if isinstance(channel, FactChannel) else None
                pipeline.receive(arrival._replace(**detail) if detail else arrival)
                self._heard = None
        last = max((s.newest for s in sources if s.signal is not Signal.OUTCOME), default=-math.inf)
        self.end = max(last - self._shift, self._end_of_unsampled())
        pipeline.finish(max(self.end + self._shift, clock.time) + LAST_SILENCE)

    def _build_pipeline(self) -> Pipeline:
        group = self._group
        pipeline = Pipeline(
            group.wirings[""].tolerance if self._column == RECEIVED else math.inf,
            self._take,
            warn=lambda text: log.info("%s: %s for such samples", self._source, text),
            complain=lambda text: log.warning("%s: %s", self._source, text),
            correct=self._correct,
        )
        for source in (own for own, _ in group.inputs if own.raw):
            trigger = group.wirings[source.robot].triggers[source.signal]
            pipeline.add_sampler(source.robot, source.signal, trigger)
        ledgers = {
            r: pipeline.add_tasks(r, own, group.wirings[r]) for r, own in group.tasks.items()
        }
        for source in (own for own, _ in group.inputs if own.action):
            ledgers[source.robot].add_motion(source.action)
        return pipeline

    def _begin_clock(self, pipeline: Pipeline, channels: Sequence[Channel]) -> bool:
        """Times of zero wait in the pipeline for the clock's first tick, unless they are real.

        Returns whether the clock is steady: no message waits, and it cannot have been corrected.
        """
        zeros, first, last = 0, math.inf, -math.inf
        for times in (b[:, self._column] for own in channels for b in self._blocks(own)):
            zeros += int((times == 0).sum())
            first = min(first, times.min(initial=math.inf, where=times > 0))
            last = max(last, times.max())
        if self._column == HEADER or not CLOCK_START <= first < math.inf:
            pipeline.clock.has_begun = True
        elif zeros:
            log.info(
                "%s: %d messages were recorded before the clock began, and count at the start",
                *(self._source, zeros),
            )
        has_begun = pipeline.clock.has_begun or not zeros
        return has_begun and len(self._run) == 1 and last - first <= MAX_SPAN

    def _rows(
        self, source: Input, channel: Channel, index: int, stretch: Stretch
    ) -> Iterator[_Row]:
        stamps = self._stamps.get(channel)
        is_stamped = not (isinstance(channel, NewsChannel) or (stamps and stamps.are_void))
        for block in in_order(partial(stretch.blocks, channel), self._column):
            times, orders, headers, values, details = block[
                :, [self._column, ORDER, HEADER, VALUE, DETAIL]
            ].T.tolist()
            headers = headers if is_stamped else repeat(math.nan)
            yield from zip(times, orders, repeat(index), headers, values, details, strict=False)

    def _is_sampled_alone(self, source: Input, channel: Channel, sources: list[Input]) -> bool:
        """Whether a raw signal's samples depend on nothing but this channel's rows."""
        if not (source.raw and isinstance(channel, SignalChannel)):
            return False
        is_stamped = not math.isnan(next(self._blocks(channel))[0, HEADER])
        peers = [own for own in sources if (own.robot, own.signal) == (source.robot, source.signal)]
        is_plain = len(peers) == 1 and not (channel.dropped or channel.decoder.silence)
        return is_plain and is_stamped == (self._column == HEADER)

    def _samples(
        self, source: Input, channel: Channel, index: int, stretch: Stretch
    ) -> Iterator[_Row]:
        """What the pipeline's sampler would let through. It is quicker, as few rows pass."""
        sampler = Sampler(self._group.wirings[source.robot].triggers[source.signal])
        for block in in_order(partial(stretch.blocks, channel), self._column):
            offers = map(sampler.offer, *block[:, [self._column, VALUE]].T.tolist())
            for place, samples in filter(itemgetter(1), enumerate(offers)):
                for time, value in samples:
                    yield time, block[place, ORDER], index, math.nan, value, 0
        for time, value in sampler.flush(sampler.deadline or 0.0):
            yield time, math.inf, index, math.nan, value, 0

    def _end_of_unsampled(self) -> float:
        """A sampler's input shows how long the mission ran, if it is on the mission's clock."""
        end = -math.inf
        for channel in filter(self._has_rows, self._unsampled):
            if self._column == RECEIVED or not why_not_stamps(
                {**self._stamps, channel: self._examine(channel)}
            ):
                *_, last = (block[:, self._column].max() for block in self._blocks(channel))
                end = max(end, float(last) - self._shift)
        return end

    def _take(self, fact: Fact) -> None:
        """A restarted observer may hear an old rating again, which is then of its new record."""
        part = bisect_left(self._cuts, fact.time if self._heard is None else self._heard)
        facts, shift = self.logs[part], self._shift
        if part and self._cuts[part - 1] in self._group.recorded.resets:
            self.resets.setdefault(facts, self._cuts[part - 1] - shift)
        fact = shifted(fact, -shift) if shift else fact
        facts.add(fact, self._clock.time - shift, has_counted=self._heard is not None)

    def _correct(self, before: float, after: float) -> None:
        if not self._shift:
            log.warning("%s: %s", self._source, describe(after - before))
        busiest = max(self._stamps, key=self.count)
        waits = np.diff(np.unique(next(self._blocks(busiest))[:, self._column]))
        usual = waits[waits < abs(after - before) / 2]
        self._shift += recorded_shift(
            after - before, float(np.median(usual)) if len(usual) else 0.0
        )
