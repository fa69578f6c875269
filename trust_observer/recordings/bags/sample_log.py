"""A mission's facts. Held samples wait on disk, so that memory does not grow with their rate."""

import heapq
import math
from collections.abc import Hashable, Iterator
from operator import attrgetter

from trust_observer.core.facts import (
    Fact,
    HeldSample,
    Ignored,
    Report,
    TaskEnd,
    TaskStart,
    bounds_a_mission,
)
from trust_observer.core.signals import Signal
from trust_observer.recordings.bags.spool import Spool, in_order

_TIME = attrgetter("time")


class SampleLog:
    """Takes facts in any order, and gives those that counted in time order, again and again.

    Of the ends of one task it keeps the last. As live, a task that was not heard to start can be
    revised only within `late_window`.
    """

    def __init__(self, late_window: float) -> None:
        self._late_window = late_window
        self._rows = Spool(3)
        self._labels: dict[tuple[Signal, str, str, str], int] = {}
        self._held_span = math.inf, -math.inf
        self._others: dict[Hashable, Fact] = {}

    def __iter__(self) -> Iterator[Fact]:
        others = (fact for fact in self._others.values() if not isinstance(fact, Ignored))
        return heapq.merge(self._held(), sorted(others, key=_TIME), key=_TIME)

    @property
    def ignored(self) -> list[Ignored]:
        return sorted((f for f in self._others.values() if isinstance(f, Ignored)), key=_TIME)

    @property
    def signals(self) -> set[Signal | None]:
        """Those of the facts that counted."""
        counted = filter(bounds_a_mission, self._others.values())
        return {signal for signal, *_ in self._labels} | {fact.signal for fact in counted}

    @property
    def span(self) -> tuple[float, float]:
        """The times of the first and the last fact that counted."""
        times = [fact.time for fact in self._others.values() if bounds_a_mission(fact)]
        return min([self._held_span[0], *times]), max([self._held_span[1], *times])

    def add(self, fact: Fact, now: float) -> None:
        if isinstance(fact, HeldSample):
            time, signal, value, robot, source, note = fact
            label = self._labels.setdefault((signal, robot, source, note), len(self._labels))
            self._rows.pending.extend((time, value, label))
            self._rows.spill()
            self._held_span = min(self._held_span[0], time), max(self._held_span[1], time)
        elif isinstance(fact, Report):  # A restarted observer repeats the latched ones.
            self._others.setdefault(fact[:3], fact)
        elif isinstance(fact, TaskStart | TaskEnd) and fact.id:
            self._revise(fact, now)
        else:
            self._others[object()] = fact

    def _revise(self, fact: TaskStart | TaskEnd, now: float) -> None:
        others = self._others
        start, end = ((kind, fact.robot, fact.source, fact.id) for kind in ("start", "end"))
        if end in others and (
            isinstance(fact, TaskStart)
            or (start not in others and others[end].time < now - self._late_window)
        ):
            for key in others.keys() & (start, end):  # Another task has come with the same id.
                others[object()] = others.pop(key)
        others[start if isinstance(fact, TaskStart) else end] = fact

    def _held(self) -> Iterator[Fact]:
        labels = list(self._labels)
        for block in in_order(self._rows.blocks, 0):
            for time, value, label in block.tolist():
                signal, robot, source, note = labels[int(label)]
                yield HeldSample(time, signal, value, robot, source, note)
