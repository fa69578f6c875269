"""What a node says of itself on `/diagnostics`."""

import time
from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus, KeyValue
from rclpy.node import Node

from trust_observer.core.observer import AddResult
from trust_observer.ros.messages import NO_EVENTS, set_stamp
from trust_observer.ros.timeline import Timeline
from trust_observer.ros.topic_input import TopicInput
from trust_observer.wiring.topics import FLAGS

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
        self._findings: list[Finding] = []
        self._time = 0.0
        self._drops: dict[str, tuple[int, float]] = {}

    def publish(self, now: float, findings: list[Finding]) -> None:
        """Messages are slow to build in Python, so the last one is edited where it differs."""
        if list(map(_shape, findings)) != list(map(_shape, self._findings)):
            self._message.status = list(map(self._status, findings))
        else:
            for status, old, new in zip(
                self._message.status, self._findings, findings, strict=True
            ):
                if old != new:
                    for pair, value in zip(status.values, new.values.values(), strict=True):
                        pair.value = str(value)
        self._findings = findings
        set_stamp(self._message.header.stamp, now)
        self._publisher.publish(self._message)

    def clock(self, now: float) -> Finding:
        before, self._time = self._time, now
        if not now:
            return Finding("clock", WARN, "use_sim_time is set, and /clock has not begun")
        if now == before:
            return Finding("clock", WARN, "the clock is paused", {"time": now})
        return Finding("clock", OK, "running")

    def input(
        self,
        source: TopicInput,
        timeline: Timeline,
        fates: Counter[AddResult],
        *,
        needed: bool,
        name: str = "",
    ) -> Finding:
        """Silence is normal for an event-triggered signal, as long as its publisher is there."""
        name, wall = name or FLAGS[source.signal], time.monotonic()
        dropped = source.invalid + fates[AddResult.TOO_LATE] + fates[AddResult.INVALID]
        if dropped != self._drops.setdefault(name, (0, -LINGER))[0]:
            self._drops[name] = dropped, wall
        if source.problem:
            level, message = ERROR, source.problem
        elif not source.received:
            cause = "its publisher is silent" if source.publishers else "it has no publisher"
            if source.wire.action:
                cause = "no goal yet" if source.publishers else "the action has no server"
            level, message = WARN if needed else OK, f"never came on {source.topic}: {cause}"
        elif not source.publishers:
            level, message = WARN, f"the publisher on {source.topic} has vanished"
        elif 0 < source.timeout < wall - source.last_heard:
            level, message = WARN, f"{source.topic} has been quiet for over {source.timeout:g} s"
        elif timeline.newest[source.signal] > timeline.time + AHEAD:
            level, message = WARN, "its stamps are ahead of this node's clock; synchronise them"
        elif wall - self._drops[name][1] < LINGER:
            why = source.decoder.complaint
            level, message = WARN, "samples are being dropped" + f": {why}" * bool(why)
        elif doubt := source.doubt:
            level, message = WARN, doubt
        else:
            level, message = OK, "receiving"
        values = {
            "topic": source.topic,
            "publishers": source.publishers,
            "received": source.received,
            "dropped as invalid": source.invalid + fates[AddResult.INVALID],
            "dropped as repeated": fates[AddResult.REPEATED],
            "dropped as too late": fates[AddResult.TOO_LATE],
            "late": fates[AddResult.LATE],
            "restamped": timeline.restamped[source.signal],
        }
        return Finding(name, level, message, values)

    def _status(self, finding: Finding) -> DiagnosticStatus:
        return DiagnosticStatus(
            level=finding.level,
            name=f"{self._owner}: {finding.name}",
            message=finding.message,
            hardware_id="none",
            values=[KeyValue(key=key, value=str(value)) for key, value in finding.values.items()],
        )


def _shape(finding: Finding) -> tuple[object, ...]:
    return *finding[:3], len(finding.values)
