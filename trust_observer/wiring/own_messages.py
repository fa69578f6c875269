"""Our two input topics whose messages are whole facts: `trust/supervisor` and `task_result`."""

import math
from typing import Any

from trust_observer.core.facts import Handover, TaskResult
from trust_observer.wiring.input import Arrival, Input

LONGEST_TEXT = 200
"""Characters that are kept of a name, an id or a note."""


def read_supervisor(source: Input, message: Any) -> Arrival:
    """From a `std_msgs/String`. It has no stamp, so the handover is when it is heard."""
    handover = Handover(math.nan, _text(message.data), source=source.name)
    return Arrival(source, None, 0.0, fact=handover)


def read_task_result(source: Input, message: Any) -> Arrival:
    """From a `trust_msgs/TaskResult`."""
    end, start = _seconds(message.header.stamp), _seconds(message.start)
    about = source.robot, source.name, *map(_text, (message.note, message.task, message.id))
    if not -1 <= message.score <= 1:
        return Arrival(source, end, math.nan, f"the score {message.score:g} is outside -1 to 1")
    return Arrival(source, end, 0.0, fact=TaskResult(math.nan, message.score, *about, start))


def _seconds(stamp: Any) -> float | None:
    return (stamp.sec * 1_000_000_000 + stamp.nanosec) / 1_000_000_000 or None


def _text(text: str) -> str:
    return text.strip()[:LONGEST_TEXT]
