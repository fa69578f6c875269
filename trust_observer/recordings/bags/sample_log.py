"""A mission's observations. They wait on disk, so that memory does not grow with a bag's length."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from trust_observer.core.samples import Observation
from trust_observer.core.signals import Signal
from trust_observer.recordings.bags.spool import Spool, in_order


class SampleLog:
    """Takes observations in any order."""

    def __init__(self) -> None:
        self._rows = Spool(3)
        self._labels: dict[tuple[Signal, str, str, str], int] = {}
        self.ignored: list[Observation] = []
        self.start, self.end = math.inf, -math.inf

    def __len__(self) -> int:
        return len(self._rows)

    @property
    def signals(self) -> set[Signal]:
        return {signal for signal, *_ in self._labels}

    def add(self, observation: Observation) -> None:
        time, signal, value, robot, source, note = observation
        if value != value:
            self.ignored.append(observation)
            return
        label = self._labels.setdefault((signal, robot, source, note), len(self._labels))
        self._rows.pending.extend((time, value, label))
        self._rows.spill()
        self.start, self.end = min(self.start, time), max(self.end, time)

    def between(self, after: float, until: float) -> Iterator[Observation]:
        """Those that counted, in time order."""
        labels = list(self._labels)
        for block in in_order(self._rows.blocks, 0):
            times = block[:, 0]
            for time, value, label in block[(times > after) & (times <= until)].tolist():
                signal, robot, source, note = labels[int(label)]
                yield Observation(time, signal, value, robot, source, note)


@dataclass(frozen=True)
class LoggedSamples:
    """A part of a log, which can be read again and again."""

    log: SampleLog
    after: float = -math.inf
    until: float = math.inf

    def __iter__(self) -> Iterator[Observation]:
        return self.log.between(self.after, self.until)
