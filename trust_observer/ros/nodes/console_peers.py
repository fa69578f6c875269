"""The nodes beside the console: how they are doing, and making them forget a person."""

import math
import time
from collections.abc import Callable
from typing import Any

from diagnostic_msgs.msg import DiagnosticArray
from rclpy.node import Node
from rclpy.serialization import deserialize_message
from std_srvs.srv import Trigger

from trust_observer.console.health import GUIDE, OBSERVER, Health, Status
from trust_observer.ros.messages import qos
from trust_observer.wiring import topics
from trust_observer.wiring.fleet import on_robot
from trust_observer.wiring.topics import FLAGS

RETRY = 2.0
"""Seconds after which a reset is asked for again. A server can drop its first reply."""
_OUTPUTS = {
    OBSERVER: topics.ESTIMATE,
    GUIDE: topics.ADJUSTMENT,
    **{FLAGS[signal]: topics.SAMPLED[signal] for signal in topics.RAW},
}


class Peers:
    """A peer is known by the topic that it publishes, whatever its name and namespace.

    One node serves a whole fleet in each role, so the topics of any one `robot` will do.
    """

    def __init__(self, node: Node, health: Health, robot: str) -> None:
        self._node, self._health = node, health
        self._topics = {
            role: node.resolve_topic_name(on_robot(robot, topic))
            for role, topic in _OUTPUTS.items()
        }
        # An observer that is not configured publishes nothing.
        self._roles = {_full_name(node.get_namespace(), "observer"): OBSERVER}
        self._resets: dict[str, Any] = {}
        self._calls: list[tuple[Any, Any]] = []
        self._called = -math.inf
        node.create_subscription(
            DiagnosticArray, "/diagnostics", self._on_diagnostics, qos(100), raw=True
        )
        self.poll()

    def poll(self) -> None:
        for role, topic in self._topics.items():
            found = self._node.get_publishers_info_by_topic(topic)
            names = [_full_name(info.node_namespace, info.node_name) for info in found]
            if names := [name for name in names if "_UNKNOWN_" not in name]:
                others = {name: kept for name, kept in self._roles.items() if kept != role}
                self._roles = others | dict.fromkeys(names, role)
        for name, role in self._roles.items():
            if role in (OBSERVER, GUIDE) and name not in self._resets:
                self._resets[name] = self._node.create_client(Trigger, f"/{name}/reset")

    def reset(self, done: Callable[[], None], refused: Callable[[str], None]) -> None:
        """Call this until it has called `done`."""
        if time.monotonic() - self._called < RETRY:
            return
        ready = [
            (self._roles[name], client)
            for name, client in self._resets.items()
            if name in self._roles and client.service_is_ready()
        ]
        if all(role != OBSERVER for role, _ in ready):
            return
        self.cancel()
        calls = [(client, client.call_async(Trigger.Request())) for _, client in ready]
        self._calls, self._called = calls, time.monotonic()

        def on_reply(_: Any) -> None:
            # A guide that was killed stays on the graph for a while, and never answers.
            needed = [
                future
                for (role, _), (_, future) in zip(ready, calls, strict=True)
                if role == OBSERVER or self._health.is_alive(role)
            ]
            if calls is self._calls and all(future.done() for future in needed):
                if reasons := [f.result().message for f in needed if not f.result().success]:
                    refused(reasons[0])
                else:
                    self.cancel()
                    done()

        for _, future in calls:
            future.add_done_callback(on_reply)

    def cancel(self) -> None:
        """Take no notice of the answers to earlier resets."""
        for client, future in self._calls:
            client.remove_pending_request(future)
        self._calls, self._called = [], -math.inf

    def _on_diagnostics(self, data: bytes) -> None:
        # A robot's other diagnostics can be many, and reading a message is slow.
        if not any(f"{name}: ".encode() in data for name in self._roles):
            return
        by_role: dict[str, dict[str, Status]] = {}
        for status in deserialize_message(data, DiagnosticArray).status:
            owner, _, part = status.name.lstrip("/").partition(": ")
            if role := self._roles.get(owner):
                values = {pair.key: pair.value for pair in status.values}
                by_role.setdefault(role, {})[part] = Status(
                    ord(status.level), status.message, values
                )
        for role, statuses in by_role.items():
            self._health.on_alive(role, statuses)


def _full_name(namespace: str, name: str) -> str:
    """Without the leading slash."""
    return f"{namespace.rstrip('/')}/{name}".lstrip("/")
