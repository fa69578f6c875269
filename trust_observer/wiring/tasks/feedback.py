"""The adapter for an action's feedback: which goal is under way, and the progress it shows."""

from typing import NamedTuple

from trust_observer.wiring.tasks.news import News, TaskState

FEEDBACK_TOPIC = "/_action/feedback"
JUMP = 1.0
"""Percent between two messages of feedback that no motion explains."""
_MOST_GOALS = 16


def goal_of_feedback(serialized: bytes) -> bytes:
    """A ROS 2 feedback message opens with its goal's id, so the action's type is not needed."""
    return serialized[4:20]


def feedback_news(serialized: bytes) -> News:
    """A goal that gives feedback is under way, though a bag may have no status of it yet."""
    return News(goal_of_feedback(serialized).hex(), TaskState.UNDER_WAY)


class _Last(NamedTuple):
    status: float
    gain: float
    """Since the message before."""


class FeedbackProgress:
    """Adds up the status that each goal's feedback gains, so that a new goal moves nothing.

    `countdown` says that a raw 0 means done, as for a distance remaining. Such feedback also reads
    0 while there is no plan, and after a change of goal it follows the old plan for a moment.
    """

    def __init__(self, *, countdown: bool) -> None:
        self._countdown = countdown
        self._by_goal: dict[bytes, _Last] = {}
        self._latest: float | None = None
        self._on_old_plan: bytes | None = None
        self.total = 0.0

    def update(self, goal: bytes, status: float) -> float | None:
        """The status of the whole job, or None if this feedback says nothing."""
        last = self._by_goal.get(goal)
        if self._countdown and status == 100 and not _can_arrive(last):
            return None
        gain = 0.0
        if last is None:
            if self._latest is None:
                self.total = 0.0 if self._countdown else status
            elif self._countdown and abs(status - self._latest) < JUMP:
                self._on_old_plan = goal
        elif goal == self._on_old_plan and abs(status - last.status) >= JUMP:
            self._on_old_plan = None
        else:
            gain = status - last.status
            self.total = min(max(self.total + gain, 0.0), 100.0)
        self._by_goal.pop(goal, None)
        self._by_goal[goal], self._latest = _Last(status, gain), status
        if len(self._by_goal) > _MOST_GOALS:
            del self._by_goal[next(iter(self._by_goal))]
        return self.total


def _can_arrive(last: _Last | None) -> bool:
    """Whether the goal was near enough to its end to reach it at its pace."""
    return last is not None and 100 - last.status <= max(2 * last.gain, JUMP)
