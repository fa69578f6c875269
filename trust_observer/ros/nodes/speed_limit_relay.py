"""Nav2's side of the speed-limit node: the other sources' topics in, and the lowest limit out."""

import time
from collections.abc import Sequence
from functools import partial
from typing import Any

from rclpy.exceptions import InvalidTopicNameException
from rclpy.node import Node
from rclpy.qos import DurabilityPolicy

from trust_observer.core.errors import InputError
from trust_observer.ros.diagnostics import ERROR, OK, WARN, Finding
from trust_observer.ros.messages import qos
from trust_observer.ros.notes import note_path
from trust_observer.ros.speed_limits import Limit, SourceLimits

DISCOVERY = 3.0
"""Seconds for which the output must have had no other publisher, before we publish on it."""


class Relay:
    """Publishes the lowest of our limit and the sources', unless the output has another publisher.

    The controller obeys the last message from anyone, so ours would lift that publisher's limit.
    """

    def __init__(self, node: Node, kind: Any, sources: Sequence[str], top_speed: float) -> None:
        self._node, self._kind, self._top_speed = node, kind, top_speed
        self._name: str = node.get_fully_qualified_name()
        self.output = node.create_publisher(kind, "speed_limit", 10)
        self._topic: str = self.output.topic_name
        self._sources = [self._resolve(name) for name in sources]
        self._limits = SourceLimits(note_path("limits", node.context.get_domain_id(), self._topic))
        self._own_percent = 100.0
        self._rivals: list[str] = []
        self._alone_since = time.monotonic()
        self._latched: set[str] = set()
        # The output is heard too, so that the limit of a publisher that comes and goes holds.
        for topic in (*self._sources, self._topic):
            node.create_subscription(kind, topic, partial(self._on_limit, topic), 10)

    def follow(self, own_percent: float) -> None:
        self._own_percent = own_percent
        self._look()
        self._publish(self._limits.while_running(own_percent, self._top_speed))

    def close(self) -> None:
        self._look()
        left = self._limits.at_exit(self._sources, self._top_speed)
        if self._publish(left) and self._sources:
            self._node.get_logger().warning(
                f"{', '.join(self._sources)} can no longer reach the controller, which keeps "
                f"the lowest that they asked for: {left}"
            )

    def finding(self) -> Finding:
        limits, top_speed = self._limits, self._top_speed
        if self._rivals:
            level = ERROR
            message = (
                f"{self._topic} has another publisher, {', '.join(self._rivals)}, so this node "
                "publishes nothing; give that one a new topic, and list it in speed_limit.sources"
            )
        elif not limits.can_compare(top_speed):
            level = WARN
            message = "a source's limit in m/s replaces the guide's; set speed_limit.top_speed"
        elif not self._is_alone:
            level, message = OK, f"looking for other publishers on {self._topic}"
        elif absent := [topic for topic in self._sources if not self._node.count_publishers(topic)]:
            level, message = WARN, f"nothing publishes {', '.join(absent)}"
        else:
            level, message = OK, str(limits.while_running(self._own_percent, top_speed))
        return Finding("limit", level, message, dict(limits.present))

    @property
    def _is_alone(self) -> bool:
        return time.monotonic() - self._alone_since >= DISCOVERY

    def _resolve(self, name: str) -> str:
        try:
            topic: str = self._node.resolve_topic_name(name)
        except (InvalidTopicNameException, RuntimeError, ValueError):
            raise InputError(f"speed_limit.sources: '{name}' is not a valid name") from None
        if topic == self._topic:
            raise InputError(
                f"speed_limit.sources: {topic} is this node's output; give the source another topic"
            )
        return topic

    def _on_limit(self, topic: str, message: Any) -> None:
        if message.header.frame_id == self._name:
            return
        if topic == self._topic:
            self._alone_since = time.monotonic()
        if (limit := Limit(message.speed_limit, message.percentage)).is_valid:
            self._limits.hear(topic, limit)
            self.follow(self._own_percent)
        else:
            self._node.get_logger().warning(
                f"the limit {limit} on {topic} is ignored", throttle_duration_sec=60
            )

    def _look(self) -> None:
        """Find out who publishes on each topic."""
        for topic in self._sources:
            offered = {info.qos_profile.durability for info in self._publishers(topic)}
            if DurabilityPolicy.TRANSIENT_LOCAL in offered and topic not in self._latched:
                self._latched.add(topic)
                hear = partial(self._on_limit, topic)
                self._node.create_subscription(self._kind, topic, hear, qos(1, latched=True))
        self._rivals = sorted({_node_name(info) for info in self._publishers(self._topic)})
        if self._rivals:
            self._alone_since = time.monotonic()

    def _publishers(self, topic: str) -> list[Any]:
        # A publisher with our name is ours, or that of a killed run which the graph still lists.
        found = self._node.get_publishers_info_by_topic(topic)
        others = [info for info in found if _node_name(info) != self._name]
        try:
            # A speed filter makes a new publisher whenever its costmap is cleared, and does not
            # repeat its limit. In DDS, the first 12 bytes of an id are the process's.
            self._limits.see(topic, {bytes(info.endpoint_gid[:12]).hex() for info in others})
        except InputError as error:
            self._node.get_logger().warning(f"{error}, so a restart forgets {topic}", once=True)
        return others

    def _publish(self, limit: Limit) -> bool:
        if not self._is_alone:
            return False
        message = self._kind(**limit._asdict())
        message.header.stamp = self._node.get_clock().now().to_msg()
        message.header.frame_id = self._name  # rclpy cannot say who sent a message.
        self.output.publish(message)
        return True


def _node_name(info: Any) -> str:
    return f"{info.node_namespace.rstrip('/')}/{info.node_name}"
