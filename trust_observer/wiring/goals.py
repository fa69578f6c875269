"""An action's goals: how each one ended, and the progress that their feedback shows."""

from itertools import count, islice
from typing import Any, NamedTuple

STATUS_TOPIC = "/_action/status"
STATUS_TYPE = "action_msgs/msg/GoalStatusArray"
ACCEPTED, EXECUTING, CANCELING, SUCCEEDED, CANCELED, ABORTED = range(1, 7)

REPLACED_WITHIN = 5.0
"""Seconds. A server that replaces a goal aborts it at once. One that queues goals, or runs them
side by side, has mostly had the newer goal for longer when an older one fails."""
REMEMBERED = 4096
"""Goals kept beyond those that the server still lists."""
JUMP = 1.0
"""Percent between two messages of feedback that no motion explains."""


class _Goal(NamedTuple):
    rank: int
    heard: float


class Endings:
    """Turns an action's status messages into outcomes: +1 for a success, and −1 for an abort
    unless a newer goal replaced it. Each message lists past goals again, but each counts once."""

    def __init__(self) -> None:
        self._goals: dict[bytes, _Goal] = {}
        self._ended: set[bytes] = set()
        self._ranks = count()
        self._first = True

    def hear(self, message: Any, time: float) -> list[float]:
        listed = {bytes(entry.goal_info.goal_id.uuid): entry for entry in message.status_list}
        for key in sorted(
            (key for key in listed if key not in self._goals), key=lambda k: _began(listed[k])
        ):
            self._goals[key] = _Goal(next(self._ranks), time)
        unended = sorted(listed.keys() - self._ended, key=self._goals.__getitem__)
        outcomes = []
        for at, key in enumerate(unended):
            status = listed[key].status
            if status < SUCCEEDED:
                continue
            self._ended.add(key)
            if status == SUCCEEDED:
                outcomes.append(1.0)
            elif status == ABORTED and not any(
                listed[newer].status < SUCCEEDED
                and time - self._goals[newer].heard <= REPLACED_WITHIN
                for newer in unended[at + 1 :]
            ):
                outcomes.append(-1.0)
        spare = max(len(self._goals) - len(listed) - REMEMBERED, 0)
        for key in list(islice((key for key in self._goals if key not in listed), spare)):
            del self._goals[key]
            self._ended.discard(key)
        first, self._first = self._first, False
        return [] if first else outcomes


def _began(entry: Any) -> tuple[int, int]:
    return entry.goal_info.stamp.sec, entry.goal_info.stamp.nanosec


class FeedbackProgress:
    """Adds up the status that each goal's feedback gains, so that a new goal moves nothing.

    `countdown` says that a raw 0 means done, as for a distance remaining. Such feedback reads 0
    until there is a plan, and after a change of goal it follows the old plan for a moment.
    """

    def __init__(self, *, countdown: bool) -> None:
        self._countdown = countdown
        self._last: dict[bytes, float] = {}
        self._latest: float | None = None
        self._on_old_plan: bytes | None = None
        self.total = 0.0

    def hear(self, goal: bytes, status: float) -> float | None:
        """The status of the whole job, or None if this feedback says nothing."""
        last = self._last.pop(goal, None)
        if last is None:
            if self._countdown and status == 100:
                return None
            if self._latest is None:
                self.total = 0.0 if self._countdown else status
            elif self._countdown and abs(status - self._latest) < JUMP:
                self._on_old_plan = goal
        elif goal == self._on_old_plan and abs(status - last) >= JUMP:
            self._on_old_plan = None
        else:
            self.total = min(max(self.total + status - last, 0.0), 100.0)
        self._last[goal] = self._latest = status
        if len(self._last) > 16:
            del self._last[next(iter(self._last))]
        return self.total
