"""Our two input topics whose messages are whole facts: `trust/supervisor` and `task_result`."""

import math
from typing import Any

from trust_observer.core.facts import Handover, TaskResult
from trust_observer.wiring.input import Arrival, Input
from trust_observer.wiring.tasks.words import short_text


def read_supervisor(source: Input, message: Any) -> Arrival:
    """From a `std_msgs/String`. It has no stamp, so by default it counts when it is heard."""
    handover = Handover(math.nan, short_text(message.data), source=source.name)
    return Arrival(source, None, 0.0, fact=handover)


def read_task_result(source: Input, message: Any) -> Arrival:
    """From a `trust_msgs/TaskResult`."""
    end, start = _seconds(message.header.stamp), _seconds(message.start)
    note, task, key = map(short_text, (message.note, message.task, message.id))
    about = source.robot, source.name, note, task, key
    if not -1 <= message.score <= 1:
        return Arrival(source, end, math.nan, f"the score {message.score:g} is outside -1 to 1")
    return Arrival(source, end, 0.0, fact=TaskResult(math.nan, message.score, *about, start))


def _seconds(stamp: Any) -> float | None:
    return (stamp.sec * 1_000_000_000 + stamp.nanosec) / 1_000_000_000 or None
