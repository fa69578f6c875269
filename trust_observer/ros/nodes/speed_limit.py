"""The speed-limit node: it turns the guide's reference into a limit for Nav2's controllers."""

import math
import time
from typing import Any

from rclpy.duration import Duration
from rclpy.node import Node
from std_msgs.msg import Float64
from trust_msgs.msg import Sample

from trust_observer.core.errors import InputError
from trust_observer.ros.diagnostics import OK, Diagnostics
from trust_observer.ros.messages import message_class, qos, subscription
from trust_observer.ros.nodes.speed_limit_relay import Relay
from trust_observer.ros.parameters import declare
from trust_observer.ros.timers import steady_timer
from trust_observer.wiring import settings
from trust_observer.wiring.parameters import Param, describe
from trust_observer.wiring.topics import REFERENCE

SPEED_LIMIT = [
    Param("speed_limit.cautious", 30.0, "Percent of top speed at a reference of -1.", 1, 100),
    Param("speed_limit.normal", 80.0, "Percent of top speed at a reference of 0.", 1, 100),
    Param("speed_limit.bold", 100.0, "Percent of top speed at a reference of 1.", 1, 100),
    Param(
        "speed_limit.sources",
        [],
        "Topics on which other nodes publish a nav2_msgs/SpeedLimit. The lowest limit holds.",
    ),
    Param(
        "speed_limit.top_speed",
        0.0,
        "The controller's top speed in m/s, to compare percents with m/s. 0 means unknown.",
        0,
    ),
]
TIMEOUT = 5.0
"""Seconds after which a reference lapses, as the guide may have died."""
PERIOD = 1.0
"""The limit is repeated so often, because a controller server that starts later would miss it."""


class SpeedLimitNode(Node):
    """Publishes the guide's limit, and for Nav2 the lowest of that and the other sources'.

    Without `needs_nav2`, it runs where nav2_msgs is absent, and then gives only the percent.
    """

    # Set here because rclpy also destroys a node whose constructor failed.
    _is_running = False

    def __init__(self, *, needs_nav2: bool = True, **options: Any) -> None:
        super().__init__("speed_limit", **options)
        values = declare(self, SPEED_LIMIT, known=settings.ALL)
        self._cautious, self._normal, self._bold, sources, top_speed = (
            values[param.name] for param in SPEED_LIMIT
        )
        if not self._cautious <= self._normal <= self._bold:
            raise InputError(
                f"speed_limit.normal ({self._normal:g}) must lie from speed_limit.cautious "
                f"({self._cautious:g}) up to speed_limit.bold ({self._bold:g})"
            )
        self._reference, self._received = 0.0, -math.inf
        kind = self._nav2_type(needs_nav2)
        self._relay = Relay(self, kind, sources, top_speed) if kind else None
        self._percent = self.create_publisher(Float64, "speed_limit_percent", qos(1, latched=True))
        self._diagnostics, self._complaint = Diagnostics(self), ""
        subscription(self, REFERENCE, self._on_reference)
        steady_timer(self, PERIOD, self._repeat)
        self._is_running = True
        self.get_logger().info(describe(values))

    def destroy_node(self) -> None:
        """The guide's limit is lifted, as Nav2 would keep the last one for good."""
        if self._is_running and self.context.ok():
            self._is_running = False
            self._percent.publish(Float64(data=100.0))
            if self._relay:
                self._relay.close()
                self._relay.output.wait_for_all_acked(Duration(seconds=1))
            self._percent.wait_for_all_acked(Duration(seconds=1))
        super().destroy_node()

    def _nav2_type(self, needed: bool) -> Any:
        try:
            return message_class("nav2_msgs/msg/SpeedLimit")
        except InputError:
            if needed:
                raise InputError(
                    "the speed-limit node needs nav2_msgs; install ros-$ROS_DISTRO-nav2-msgs, or "
                    "source the workspace that has Nav2"
                ) from None
            self.get_logger().warning("no nav2_msgs, so only speed_limit_percent is published")
            return None

    def _on_reference(self, reference: Sample) -> None:
        if abs(reference.value) <= 1:
            self._reference, self._received = reference.value, time.monotonic()
            self._follow()

    def _follow(self) -> None:
        reference = self._reference if time.monotonic() - self._received < TIMEOUT else 0.0
        end = self._bold if reference > 0 else self._cautious
        percent = self._normal + abs(reference) * (end - self._normal)
        self._percent.publish(Float64(data=percent))
        if self._relay:
            self._relay.follow(percent)

    def _repeat(self) -> None:
        self._follow()
        if self._relay:
            finding = self._relay.finding()
            self._diagnostics.publish(self.get_clock().now().nanoseconds / 1e9, [finding])
            complaint = "" if finding.level == OK else finding.message
            if complaint and complaint != self._complaint:
                self.get_logger().warning(complaint)
            self._complaint = complaint
