"""What the observer's events say about one robot, as far as the guide needs it."""

import math
from collections import deque

from trust_observer.core.chance import RECENT
from trust_observer.core.events import OUTCOME, REPORT, Event


class RobotHistory:
    """Events count by their stamps, in whatever order they come. Trouble wins a tie."""

    def __init__(self) -> None:
        self.rating = math.nan
        """The supervisor's last report."""
        self._reported = self._succeeded = self._troubled = -math.inf
        self._outcomes: deque[Event] = deque(maxlen=RECENT)

    def add(self, event: Event) -> None:
        if event.event == REPORT and event.time >= self._reported:
            self._reported, self.rating = event.time, event.value
        if event.event == OUTCOME:
            self._outcomes.append(event)
        if event.is_success:
            self._succeeded = max(self._succeeded, event.time)
        if event.is_trouble:
            self._troubled = max(self._troubled, event.time)

    @property
    def in_trouble(self) -> bool:
        """Whether a failure or a takeover has had no success and no report after it."""
        return -math.inf < self._troubled >= max(self._succeeded, self._reported)

    def has_rating_below(self, level: float) -> bool:
        """Whether the last report is below `level`, and no failure or takeover has come since."""
        return self.rating < level and self._reported > self._troubled

    def task(self, direction: int) -> str:
        """The name of the task that has lately gone best (+1) or worst (−1). It may be empty."""
        totals: dict[str, float] = {}
        for event in reversed(self._outcomes):  # The latest wins a tie.
            totals[event.source] = totals.get(event.source, 0.0) + direction * event.value
        source = max(totals, key=totals.__getitem__, default="")
        name = source.rpartition("/")[2]
        return "" if name == OUTCOME else name
