"""What a node says of itself on `/diagnostics`."""

import time
from collections.abc import Mapping
from typing import NamedTuple

from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus, KeyValue
from rclpy.node import Node

from trust_observer.core.observer import AddResult
from trust_observer.ros.messages import NO_EVENTS, set_stamp
from trust_observer.ros.subscriber import Subscriber

OK, WARN, ERROR = DiagnosticStatus.OK, DiagnosticStatus.WARN, DiagnosticStatus.ERROR
PERIOD = 1.0
AHEAD = 5.0
LINGER = 10.0
"""Seconds for which a dropped sample keeps its input at WARN."""


class Finding(NamedTuple):
    name: str
    level: bytes
    message: str
    values: Mapping[str, object] = {}


class Diagnostics:
    def __init__(self, node: Node) -> None:
        self._publisher = node.create_publisher(
            DiagnosticArray, "/diagnostics", 10, event_callbacks=NO_EVENTS
        )
        self._owner: str = node.get_fully_qualified_name().lstrip("/")
        self._message = DiagnosticArray()
        self._published: dict[str, tuple[Finding, DiagnosticStatus]] = {}
        self._time = 0.0
        self._drops: dict[str, tuple[int, float]] = {}

    def publish(self, now: float, findings: list[Finding]) -> None:
        self._published = {new.name: (new, self._status(new)) for new in findings}
        self._message.status = [status for _, status in self._published.values()]
        set_stamp(self._message.header.stamp, now)
        self._publisher.publish(self._message)

    def clock(self, now: float) -> Finding:
        before, self._time = self._time, now
        if not now:
            return Finding("clock", WARN, "use_sim_time is set, and /clock has not begun")
        if now == before:
            return Finding("clock", WARN, "the clock is paused", {"time": now})
        return Finding("clock", OK, "running")

    def input(self, name: str, topic: Subscriber, now: float, *, needed: bool) -> Finding:
        """Silence is normal for an event-triggered signal, as long as its publisher is there."""
        source, timeout, wall = topic.source, topic.settings.timeout, time.monotonic()
        results = source.results
        invalid = topic.invalid + results[AddResult.INVALID]
        dropped = invalid + results[AddResult.TOO_LATE]
        if dropped != self._drops.setdefault(name, (0, -LINGER))[0]:
            self._drops[name] = dropped, wall
        if topic.problem:
            level, message = ERROR, topic.problem
        elif not topic.received:
            cause = "its publisher is silent" if topic.publishers else "it has no publisher"
            if source.action:
                cause = "no goal yet" if topic.publishers else "the action has no server"
            level, message = WARN if needed else OK, f"never came on {topic.topic}: {cause}"
        elif not topic.publishers:
            level, message = WARN, f"the publisher on {topic.topic} has vanished"
        elif 0 < timeout < wall - topic.last_heard:
            level, message = WARN, f"{topic.topic} has been quiet for over {timeout:g} s"
        elif source.newest > now + AHEAD:
            level, message = WARN, "its stamps are ahead of this node's clock; synchronise them"
        elif wall - self._drops[name][1] < LINGER:
            why = source.decoder.complaint if source.decoder else ""
            level, message = WARN, "samples are being dropped" + f": {why}" * bool(why)
        elif warning := topic.warning:
            level, message = WARN, warning
        else:
            level, message = OK, "receiving"
        values = {
            "topic": topic.topic,
            "publishers": topic.publishers,
            "received": topic.received,
            "dropped as invalid": invalid,
            "dropped as repeated": results[AddResult.REPEATED],
            "dropped as too late": results[AddResult.TOO_LATE],
            "late": results[AddResult.LATE],
            "restamped": source.restamped,
        }
        return Finding(name, level, message, values)

    def _status(self, new: Finding) -> DiagnosticStatus:
        """Messages are slow to build in Python, so the last one is edited where it differs."""
        old, status = self._published.get(new.name, (None, None))
        if not (old and status) or list(old.values) != list(new.values):
            return DiagnosticStatus(
                level=new.level,
                name=f"{self._owner}: {new.name}",
                message=new.message,
                hardware_id="none",
                values=[KeyValue(key=key, value=str(value)) for key, value in new.values.items()],
            )
        if old != new:
            status.level, status.message = new.level, new.message
            for pair, (key, value) in zip(status.values, new.values.items(), strict=True):
                if value != old.values[key]:
                    pair.value = str(value)
        return status
