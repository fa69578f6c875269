"""Reads what is new in an action's status messages, of ROS 2 or of ROS 1's actionlib."""

from collections.abc import Hashable, Iterator
from enum import Enum, auto
from itertools import islice
from typing import Any, NamedTuple

STATUS_TOPIC = "/_action/status"
STATUS_TYPE = "action_msgs/msg/GoalStatusArray"
FEEDBACK_TOPIC = "/_action/feedback"
ACTIONLIB_TOPIC = "/status"
ACTIONLIB_TYPE = "actionlib_msgs/msg/GoalStatusArray"
ACCEPTED, EXECUTING, CANCELING, SUCCEEDED, CANCELED, ABORTED = range(1, 7)
REMEMBERED = 4096
"""Goals kept beyond those that the server still lists."""


class GoalState(Enum):
    UNDER_WAY = auto()
    CANCELING = auto()
    SUCCEEDED = auto()
    CANCELED = auto()
    ABORTED = auto()
    REJECTED = auto()
    VANISHED = auto()
    """It was under way, and then its server was gone or no longer listed it."""

    @property
    def has_ended(self) -> bool:
        return self is not GoalState.UNDER_WAY and self is not GoalState.CANCELING


_ROS2_STATES = {
    CANCELING: GoalState.CANCELING,
    SUCCEEDED: GoalState.SUCCEEDED,
    CANCELED: GoalState.CANCELED,
    ABORTED: GoalState.ABORTED,
}
_ACTIONLIB_STATES = {
    2: GoalState.CANCELED,  # PREEMPTED
    3: GoalState.SUCCEEDED,
    4: GoalState.ABORTED,
    5: GoalState.REJECTED,
    6: GoalState.CANCELING,  # PREEMPTING
    7: GoalState.CANCELING,  # RECALLING
    8: GoalState.CANCELED,  # RECALLED
    9: GoalState.VANISHED,  # LOST
}


class GoalUpdate(NamedTuple):
    key: Hashable
    state: GoalState
    stamp: float = 0.0
    """When the server accepted the goal, by its own clock."""
    is_new: bool = False
    """Whether no earlier message listed the goal."""
    is_first: bool = False
    """Whether it is from the first message heard, which also lists the server's past goals."""


class StatusReader:
    """Each status message lists past goals again. This gives each change of a goal once."""

    def __init__(self) -> None:
        self._under_way: dict[Hashable, GoalState] = {}
        self._ended: dict[Hashable, None] = {}
        self._is_first = True

    def read(self, message: Any) -> tuple[GoalUpdate, ...]:
        """The goals that have vanished, and then the others that changed, oldest first."""
        listed = {_key(entry): entry for entry in message.status_list}
        vanished = self._lose([key for key in self._under_way if key not in listed])
        changed = []
        for key, entry in listed.items():
            if key in self._ended:
                continue
            (state, stamp), known = _state_and_stamp(entry), self._under_way.pop(key, None)
            if state is not known:
                changed.append(GoalUpdate(key, state, stamp, known is None, self._is_first))
            if state.has_ended:
                self._ended[key] = None
            else:
                self._under_way[key] = state
        spare = max(len(self._ended) - len(listed) - REMEMBERED, 0)
        for key in list(islice((key for key in self._ended if key not in listed), spare)):
            del self._ended[key]
        self._is_first = False
        return *vanished, *sorted(changed, key=lambda update: update.stamp)

    def lose_server(self) -> tuple[GoalUpdate, ...]:
        """The server is gone, and so are its goals."""
        return self._lose(list(self._under_way))

    def _lose(self, keys: list[Hashable]) -> tuple[GoalUpdate, ...]:
        for key in keys:
            del self._under_way[key]
            self._ended[key] = None
        return tuple(GoalUpdate(key, GoalState.VANISHED) for key in keys)


def action_name(topic: str, message_type: str) -> str:
    """The action whose status topic this is, or else an empty text."""
    ending = {STATUS_TYPE: STATUS_TOPIC, ACTIONLIB_TYPE: ACTIONLIB_TOPIC}.get(message_type)
    return topic.removesuffix(ending) if ending and topic.endswith(ending) else ""


def listed_goals(message: Any) -> Iterator[tuple[Hashable, GoalState]]:
    """Every goal in a status message, whether or not it has changed."""
    for entry in message.status_list:
        yield _key(entry), _state_and_stamp(entry)[0]


def goal_of_feedback(serialized: bytes) -> bytes:
    """A ROS 2 feedback message opens with its goal's id, so the action's type is not needed."""
    return serialized[4:20]


def _key(entry: Any) -> Hashable:
    if hasattr(entry, "goal_info"):
        return bytes(entry.goal_info.goal_id.uuid)
    return str(entry.goal_id.id)


def _state_and_stamp(entry: Any) -> tuple[GoalState, float]:
    if hasattr(entry, "goal_info"):
        states, stamp = _ROS2_STATES, entry.goal_info.stamp
    else:
        states, stamp = _ACTIONLIB_STATES, entry.goal_id.stamp
    return states.get(entry.status, GoalState.UNDER_WAY), stamp.sec + stamp.nanosec / 1e9
