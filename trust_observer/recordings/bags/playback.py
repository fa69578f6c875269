"""Feeds one run of a supervisor's tracks to the pipeline, as a node would have had them."""

import heapq
import logging
import math
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain, repeat

import numpy as np

from trust_observer.core.facts import Fact, Report, shifted
from trust_observer.core.signals import Signal
from trust_observer.core.steps import slack
from trust_observer.recordings.bags.feeds import Feed, Group
from trust_observer.recordings.bags.sample_log import SampleLog
from trust_observer.recordings.bags.spool import in_order
from trust_observer.recordings.bags.timing import (
    Rows,
    Stamps,
    Stretch,
    examine_stamps,
    why_not_stamps,
)
from trust_observer.recordings.bags.tracks import (
    DETAIL,
    HEADER,
    ORDER,
    RECEIVED,
    VALUE,
    Track,
)
from trust_observer.wiring.input import Arrival
from trust_observer.wiring.leaps import describe, recorded_shift
from trust_observer.wiring.pipeline import Pipeline

log = logging.getLogger(__name__)

LAST_SILENCE = 1.0
"""Seconds past a mission's last message in which silence is still heard."""
CLOCK_START = 120.0
"""A receive time of zero is real if the next is sooner than this. Otherwise no clock had begun."""
SKEW = 5.0
"""Seconds by which stamps may always differ from receive times without a warning."""

_Row = tuple[float, float, int, float, float, float]
"""The clock's time, the place in the bag, the feed's index, the stamp, the value and the detail."""


class Playback:
    """The clock is that of the stamps if all topics have usable ones, and else the recorder's.

    The results are on the clock that the run began on.
    """

    def __init__(self, group: Group, run: Sequence[Stretch], source: str) -> None:
        self._group, self._run, self._source = group, run, source
        self._shift = 0.0
        self._reports: set[tuple[object, ...]] = set()
        self.samples = SampleLog()
        feeds = [feed for feed in group.feeds if self._has_rows(feed.track)]
        self._stamps = {f.track: self._examine(f.track) for f in feeds if f.sets_clock}
        self.end = -math.inf
        """When the last message came that shows the mission to be running."""
        if self._stamps:
            self._column = self._choose_clock()
            self._play(feeds)

    def count(self, track: Track) -> int:
        return sum(map(len, self._blocks(track)))

    def _blocks(self, track: Track) -> Iterator[Rows]:
        return chain.from_iterable(stretch.blocks(track) for stretch in self._run)

    def _has_rows(self, track: Track) -> bool:
        return next(self._blocks(track), None) is not None

    def _examine(self, track: Track) -> Stamps:
        if len(self._run) > 1:
            return Stamps("was recorded across a correction of the clock")
        return examine_stamps(self._blocks(track))

    def _choose_clock(self) -> int:
        if not (reason := why_not_stamps(self._stamps)):
            return HEADER
        log.info(
            "%s: using receive time where there is no usable stamp, as %s", self._source, reason
        )
        tolerance = self._group.wirings[""].tolerance
        for track, own in self._stamps.items():
            if not own.fault and SKEW < (skew := max(own.least_lag, -own.most_lag)) <= tolerance:
                log.warning(
                    "%s: the stamps on %s lie %.0f s or more from their receive times; if that is "
                    "an error of its clock, set the parameter clock_tolerance below it",
                    *(self._source, track.topic, skew),
                )
        return RECEIVED

    def _play(self, feeds: Sequence[Feed]) -> None:
        pipeline = self._build_pipeline()
        self._begin_clock(pipeline, feeds)
        clock, sources = pipeline.clock, [feed.source for feed in feeds]
        for source in sources:
            source.restart()
        for stretch in self._run:
            streams = (self._rows(feed, index, stretch) for index, feed in enumerate(feeds))
            for time, _, index, stamp, value, number in heapq.merge(*streams):
                feed = feeds[index]
                detail = feed.track.details[int(number)]
                if feed.relabel and not (detail := feed.relabel(stamp, value, detail)):  # type: ignore[assignment]
                    continue
                if time != clock.time:
                    pipeline.advance(time)
                    if pipeline.deadlines.next < time:  # What is due just now comes after this.
                        pipeline.flush(time - 3 * slack(time))
                pipeline.receive(
                    Arrival(feed.source, stamp if stamp == stamp else None, value, *detail)
                )
        last = max((s.newest for s in sources if s.signal is not Signal.OUTCOME), default=-math.inf)
        self.end = max(last - self._shift, self._end_of_unsampled())
        pipeline.finish(max(self.end + self._shift, clock.time) + LAST_SILENCE)

    def _build_pipeline(self) -> Pipeline:
        group = self._group
        pipeline = Pipeline(
            group.wirings[""].tolerance if self._column == RECEIVED else math.inf,
            self._take,
            warn=lambda text: log.info("%s: %s for such samples", self._source, text),
            correct=self._correct,
        )
        for source in (feed.source for feed in group.feeds if feed.source.raw):
            trigger = group.wirings[source.robot].triggers[source.signal]
            pipeline.add_sampler(source.robot, source.signal, trigger)
        trackers = {
            r: pipeline.add_tasks(r, own, group.wirings[r]) for r, own in group.tasks.items()
        }
        for source in (feed.source for feed in group.feeds if feed.source.action):
            trackers[source.robot].add_motion(source.action)
        return pipeline

    def _begin_clock(self, pipeline: Pipeline, feeds: Sequence[Feed]) -> None:
        """Times of zero wait in the pipeline for the clock's first tick, unless they are real."""
        zeros, first = 0, math.inf
        for times in (b[:, self._column] for feed in feeds for b in self._blocks(feed.track)):
            zeros += int((times == 0).sum())
            first = min(first, times.min(initial=math.inf, where=times > 0))
        if self._column == HEADER or not CLOCK_START <= first < math.inf:
            pipeline.clock.has_begun = True
        elif zeros:
            log.info(
                "%s: %d messages were recorded before the clock began, and count at the start",
                *(self._source, zeros),
            )

    def _rows(self, feed: Feed, index: int, stretch: Stretch) -> Iterator[_Row]:
        stamps = self._stamps.get(feed.track)
        is_stamped = not (feed.source.action or (stamps and stamps.are_void))
        for block in in_order(partial(stretch.blocks, feed.track), self._column):
            times, orders, headers, values, details = block[
                :, [self._column, ORDER, HEADER, VALUE, DETAIL]
            ].T.tolist()
            headers = headers if is_stamped else repeat(math.nan)
            yield from zip(times, orders, repeat(index), headers, values, details, strict=False)

    def _end_of_unsampled(self) -> float:
        """A sampler's input shows how long the mission ran, if it is on the mission's clock."""
        end = -math.inf
        for track in filter(self._has_rows, self._group.unsampled):
            if self._column == RECEIVED or not why_not_stamps(
                {**self._stamps, track: self._examine(track)}
            ):
                *_, last = (block[:, self._column].max() for block in self._blocks(track))
                end = max(end, float(last) - self._shift)
        return end

    def _take(self, observation: Fact) -> None:
        if self._shift:
            observation = shifted(observation, -self._shift)
        if isinstance(observation, Report):
            if observation[:3] in self._reports:  # A restarted observer repeats the latched ones.
                return
            self._reports.add(observation[:3])
        self.samples.add(observation)

    def _correct(self, before: float, after: float) -> None:
        if not self._shift:
            log.warning("%s: %s", self._source, describe(after - before))
        busiest = max(self._stamps, key=self.count)
        waits = np.diff(np.unique(next(self._blocks(busiest))[:, self._column]))
        usual = waits[waits < abs(after - before) / 2]
        self._shift += recorded_shift(
            after - before, float(np.median(usual)) if len(usual) else 0.0
        )
