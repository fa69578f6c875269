"""The adapter for an action's status, of ROS 2 or of ROS 1's actionlib."""

import struct
from collections.abc import Iterator
from typing import Any

from trust_observer.wiring.tasks.news import News, TaskState

STATUS_TOPIC = "/_action/status"
STATUS_TYPE = "action_msgs/msg/GoalStatusArray"
ACTIONLIB_TOPIC = "/status"
ACTIONLIB_TYPE = "actionlib_msgs/msg/GoalStatusArray"
ACCEPTED, EXECUTING, CANCELING, SUCCEEDED, CANCELED, ABORTED = range(1, 7)
REMEMBERED = 64
"""Entries that are kept beyond twice those that the server lists."""

_Entry = tuple[bytes | str, int, int, int]
"""A goal's id, the seconds and nanoseconds of its stamp, and its status. ROS 1's ids are text."""
_ROS2_STATES = {
    CANCELING: TaskState.CANCELING,
    SUCCEEDED: TaskState.SUCCEEDED,
    CANCELED: TaskState.CANCELED,
    ABORTED: TaskState.ABORTED,
}
_ACTIONLIB_STATES = {
    2: TaskState.CANCELED,  # PREEMPTED
    3: TaskState.SUCCEEDED,
    4: TaskState.ABORTED,
    5: TaskState.REJECTED,
    6: TaskState.CANCELING,  # PREEMPTING
    7: TaskState.CANCELING,  # RECALLING
    8: TaskState.CANCELED,  # RECALLED
    9: TaskState.VANISHED,  # LOST
}


class StatusReader:
    """Each status message lists past goals again. This gives each change of a goal once."""

    def __init__(self) -> None:
        self._under_way: dict[str, TaskState] = {}
        self._ended: set[_Entry] = set()
        self._is_first = True

    def read(self, message: Any) -> tuple[News, ...]:
        """The goals that have vanished, and then the others that changed, oldest first.

        A ROS 2 message may come as its bytes. That spares decoding all of its past goals.
        """
        entries = _entries(message)
        unlisted, self._under_way, changed = self._under_way, {}, []
        for entry in [entry for entry in entries if entry not in self._ended]:
            key, state, stamp = _read(entry)
            known = unlisted.pop(key, None)
            if state is not known:
                changed.append(News(key, state, stamp, known is None, self._is_first))
            if state.has_ended:
                self._ended.add(entry)
            else:
                self._under_way[key] = state
        if len(self._ended) > 2 * len(entries) + REMEMBERED:
            self._ended.intersection_update(entries)
        self._is_first = False
        changed.sort(key=lambda news: news.stamp)
        return *(News(key, TaskState.VANISHED) for key in unlisted), *changed

    def lose_server(self) -> tuple[News, ...]:
        """The server is gone, and so are its goals."""
        gone, self._under_way = self._under_way, {}
        return tuple(News(key, TaskState.VANISHED) for key in gone)


def read_actionlib_result(message: Any) -> tuple[News, ...]:
    """A message on a ROS 1 action's `result` holds its goal's last status, and the result."""
    return (News(*_read(_entry(message.status)), is_new=True, result=message.result),)


def action_name(topic: str, message_type: str) -> str:
    """The action whose status topic this is, or else an empty text."""
    ending = {STATUS_TYPE: STATUS_TOPIC, ACTIONLIB_TYPE: ACTIONLIB_TOPIC}.get(message_type)
    return topic.removesuffix(ending) if ending and topic.endswith(ending) else ""


def actionlib_action(topic: str, message_type: str) -> str:
    """The ROS 1 action whose result topic this is, or else an empty text."""
    is_result = message_type.endswith("ActionResult") and topic.endswith("/result")
    return topic.removesuffix("/result") if is_result else ""


def listed_goals(message: Any) -> Iterator[tuple[str, TaskState]]:
    """Every goal in a status message, whether or not it has changed."""
    return (_read(entry)[:2] for entry in _entries(message))


def _entries(message: Any) -> list[_Entry]:
    if not isinstance(message, bytes):
        return [_entry(status) for status in message.status_list]
    # CDR has four bytes that give the byte order, and a count. It pads each id but the first, so
    # that the stamp after it is aligned.
    is_little = message[1:2] == b"\1"
    size = 28 * int.from_bytes(message[4:8], "little" if is_little else "big")
    body = (message[8:24] + bytes(3) + message[24:])[:size]
    if len(message) < 8 or len(body) < size:
        raise ValueError("the status message is cut short")
    return list(struct.iter_unpack("<16s3xiIb" if is_little else ">16s3xiIb", body))


def _entry(status: Any) -> _Entry:
    if hasattr(status, "goal_info"):
        stamp = status.goal_info.stamp
        return bytes(status.goal_info.goal_id.uuid), stamp.sec, stamp.nanosec, status.status
    stamp = status.goal_id.stamp
    return str(status.goal_id.id), stamp.sec, stamp.nanosec, status.status


def _read(entry: _Entry) -> tuple[str, TaskState, float]:
    key, seconds, nanoseconds, status = entry
    stamp = seconds + nanoseconds / 1e9
    if isinstance(key, bytes):
        return key.hex(), _ROS2_STATES.get(status, TaskState.UNDER_WAY), stamp
    # A ROS 1 client may choose its goals' ids, and use one again.
    return f"{key}@{stamp:.6f}", _ACTIONLIB_STATES.get(status, TaskState.UNDER_WAY), stamp
