"""What waits for a time: a silence, a sampler's next sample, a cancelled goal's rescue."""

import heapq
import math
from itertools import count
from typing import Protocol


class Timed(Protocol):
    @property
    def due(self) -> float:
        """When to call `expire`. It is infinite while nothing waits."""

    def expire(self) -> None: ...


class Deadlines:
    """Expires things in the order of their times. Those with nothing due cost nothing."""

    def __init__(self) -> None:
        self._heap: list[tuple[float, int, Timed]] = []
        self._queued: dict[Timed, float] = {}
        self._numbers = count()
        self.next = math.inf
        """Nothing is due before this time."""

    def watch(self, item: Timed) -> None:
        """Call this whenever the item may have come due sooner."""
        due = item.due
        if due < self._queued.get(item, math.inf):
            self._queued[item] = due
            heapq.heappush(self._heap, (due, next(self._numbers), item))
            self.next = self._heap[0][0]

    def expire_until(self, time: float) -> None:
        while self._heap and self._heap[0][0] <= time:
            queued, _, item = heapq.heappop(self._heap)
            if self._queued.get(item) == queued:
                del self._queued[item]
                if item.due <= queued:
                    item.expire()
                self.watch(item)
        self.next = self._heap[0][0] if self._heap else math.inf
