"""What the observer's events say about one robot, as far as the guide needs it."""

import math

from trust_observer.core.chance import MAX_TASKS
from trust_observer.core.events import REPORT, Event


class RobotHistory:
    """Events count by their stamps, in whatever order and however often they come.

    *Trouble* is a failure, a takeover or an assisted task. It wins a tie, so a success that is
    heard once with its help and once without counts as trouble. The task "" stands for any task.
    """

    def __init__(self) -> None:
        self.rating = math.nan
        """The last report of the supervisor on duty."""
        self._reported = -math.inf
        self._succeeded: dict[str, float] = {}
        self._troubled: dict[str, float] = {}

    def add(self, event: Event) -> None:
        if event.event == REPORT and event.time >= self._reported:
            self._reported, self.rating = event.time, event.value
        if event.is_trouble or event.assisted or event.is_success:
            times = self._succeeded if event.is_success else self._troubled
            for task in ("", event.task):
                times[task] = max(times.pop(task, -math.inf), event.time)
            if len(times) > MAX_TASKS + 1:
                del times[next(iter(times))]

    def hand_over(self) -> None:
        self.rating, self._reported = math.nan, -math.inf

    def last_success(self, task: str = "") -> float:
        return self._succeeded.get(task, -math.inf)

    def last_trouble(self, task: str = "") -> float:
        return self._troubled.get(task, -math.inf)

    def in_trouble(self, task: str = "") -> bool:
        """Whether trouble with this task has had no success at it, and no report, after it."""
        return -math.inf < self.last_trouble(task) >= max(self.last_success(task), self._reported)

    def has_news_of(self, task: str) -> bool:
        """Whether it has heard of any report, or of any trouble with this task."""
        return max(self._reported, self.last_trouble(task)) > -math.inf

    def has_rating_below(self, level: float) -> bool:
        """Whether the last report is below `level`, and no trouble has come since."""
        return self.rating < level and self._reported > self.last_trouble()
