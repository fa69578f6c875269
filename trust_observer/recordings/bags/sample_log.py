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
from trust_observer.core.window import MAX_CLOSED, OLD_ID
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
        self._ends, self._end_numbers = 0, dict[Hashable, int]()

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

    def add(self, fact: Fact, now: float, *, has_counted: bool) -> None:
        """`has_counted` says that a live observer took the fact, so that it is no repeat."""
        if isinstance(fact, HeldSample):
            time, signal, value, robot, source, note = fact
            label = self._labels.setdefault((signal, robot, source, note), len(self._labels))
            self._rows.pending.extend((time, value, label))
            self._rows.spill()
            self._held_span = min(self._held_span[0], time), max(self._held_span[1], time)
        elif isinstance(fact, Report):  # A restarted observer repeats the latched ones.
            self._others.setdefault(fact[:3], fact)
        elif isinstance(fact, TaskStart | TaskEnd) and fact.id:
            self._revise(fact, now, has_counted=has_counted)
        else:
            self._others[object()] = fact

    def _revise(self, fact: TaskStart | TaskEnd, now: float, *, has_counted: bool) -> None:
        others, is_start = self._others, isinstance(fact, TaskStart)
        start, end = ((kind, fact.robot, fact.source, fact.id) for kind in ("start", "end"))
        is_closed = (
            end in others and start not in others and others[end].time < now - self._late_window
        )
        if (
            is_closed
            and not (is_start or has_counted)
            and self._ends - self._end_numbers[end] < MAX_CLOSED
        ):
            others[object()] = Ignored(
                fact.time, Signal.OUTCOME, fact.robot, fact.source, OLD_ID, fact.task
            )
            return
        if is_closed or (is_start and end in others):  # Another task has come with the same id.
            for key in [key for key in (start, end) if key in others]:
                others[object()] = others.pop(key)._replace(id=f"{fact.id} {self._ends}")  # type: ignore[call-arg]
        others[start if is_start else end] = fact
        if not is_start:
            self._ends = self._end_numbers[end] = self._ends + 1

    def _held(self) -> Iterator[Fact]:
        labels = list(self._labels)
        for block in in_order(self._rows.blocks, 0):
            for time, value, label in block.tolist():
                signal, robot, source, note = labels[int(label)]
                yield HeldSample(time, signal, value, robot, source, note)
