"""The supervisor's attention, which the guide's cues and the observer's requests share."""

import math
from collections import deque
from collections.abc import Iterator

WINDOW, MOST_INTERRUPTIONS = 600.0, 8
"""By default, cues and requests together interrupt at most so often in so many seconds."""
QUIET_AFTER_REPORT = 60.0
"""Seconds after a report in which no request comes by default."""
REQUEST_LAPSES = 120.0
"""Seconds after which a request that has had no answer is no longer shown."""
CUE_LAPSES = 300.0
"""Seconds after which a cue is out of date, even if nothing has contradicted it."""


class RecentTimes:
    """The times at which something happened, within a sliding window."""

    def __init__(self, window: float = WINDOW) -> None:
        self._window = window
        self._times: deque[float] = deque()
        self.last = -math.inf

    def __iter__(self) -> Iterator[float]:
        return iter(self._times)

    def add(self, time: float) -> None:
        self.last = max(self.last, time)
        self.count(self.last)
        self._times.append(self.last)

    def count(self, now: float) -> int:
        """How many lie in the window that ends at `now`. Older times are forgotten."""
        while self._times and now - self._times[0] > self._window:
            self._times.popleft()
        return len(self._times)
