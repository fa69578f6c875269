"""A mission's observations. They wait on disk, so that memory does not grow with a bag's length."""

import heapq
import math
from collections.abc import Iterator
from dataclasses import dataclass
from operator import attrgetter

from trust_observer.core.facts import Fact, HeldSample, Ignored, bounds_a_mission
from trust_observer.core.signals import Signal
from trust_observer.recordings.bags.spool import Spool, in_order


class SampleLog:
    """Takes observations in any order."""

    def __init__(self) -> None:
        self._rows = Spool(3)
        self._labels: dict[tuple[Signal, str, str, str], int] = {}
        self._others: list[Fact] = []
        self.ignored: list[Ignored] = []
        self.start, self.end = math.inf, -math.inf

    def __len__(self) -> int:
        return len(self._rows) + len(self._others)

    @property
    def signals(self) -> set[Signal]:
        return {signal for signal, *_ in self._labels} | {
            f.signal for f in self._others if f.signal
        }

    def add(self, fact: Fact) -> None:
        if isinstance(fact, HeldSample):
            time, signal, value, robot, source, note = fact
            label = self._labels.setdefault((signal, robot, source, note), len(self._labels))
            self._rows.pending.extend((time, value, label))
            self._rows.spill()
        elif isinstance(fact, Ignored):
            self.ignored.append(fact)
        else:
            self._others.append(fact)
        if bounds_a_mission(fact):
            self.start, self.end = min(self.start, fact.time), max(self.end, fact.time)

    def between(self, after: float, until: float) -> Iterator[Fact]:
        """Those that counted, in time order."""
        others = sorted(
            (f for f in self._others if after < f.time <= until), key=attrgetter("time")
        )
        return heapq.merge(self._held(after, until), others, key=attrgetter("time"))

    def _held(self, after: float, until: float) -> Iterator[Fact]:
        labels = list(self._labels)
        for block in in_order(self._rows.blocks, 0):
            times = block[:, 0]
            for time, value, label in block[(times > after) & (times <= until)].tolist():
                signal, robot, source, note = labels[int(label)]
                yield HeldSample(time, signal, value, robot, source, note)


@dataclass(frozen=True)
class LoggedSamples:
    """A part of a log, which can be read again and again."""

    log: SampleLog
    after: float = -math.inf
    until: float = math.inf

    def __iter__(self) -> Iterator[Fact]:
        return self.log.between(self.after, self.until)
