"""The speed-limit node: it turns the guide's reference into a limit for Nav2's controllers."""

import math
import time
from typing import Any

from rclpy.duration import Duration
from rclpy.node import Node
from std_msgs.msg import Float64
from trust_msgs.msg import Sample

from trust_observer.core.errors import InputError
from trust_observer.ros.messages import message_class, qos, subscription
from trust_observer.ros.parameters import declare
from trust_observer.ros.timers import steady_timer
from trust_observer.wiring import settings
from trust_observer.wiring.parameters import Param, describe
from trust_observer.wiring.topics import REFERENCE

SPEED_LIMIT = [
    Param("speed_limit.cautious", 30.0, "Percent of top speed at a reference of -1.", 1, 100),
    Param("speed_limit.normal", 80.0, "Percent of top speed at a reference of 0.", 1, 100),
    Param("speed_limit.bold", 100.0, "Percent of top speed at a reference of 1.", 1, 100),
]
NO_LIMIT = 0.0
"""Nav2 reads this speed limit as none at all."""
TIMEOUT = 5.0
"""Seconds after which a reference lapses, as the guide may have died."""
PERIOD = 1.0
"""The limit is repeated so often, because a controller server that starts later would miss it."""


class SpeedLimitNode(Node):
    """Without `needs_nav2`, it runs where nav2_msgs is absent, and then gives only the percent."""

    # Set here because rclpy also destroys a node whose constructor failed.
    _outputs: tuple[Any, ...] = ()

    def __init__(self, *, needs_nav2: bool = True, **options: Any) -> None:
        super().__init__("speed_limit", **options)
        values = declare(self, SPEED_LIMIT, known=settings.ALL)
        self._cautious, self._normal, self._bold = (values[param.name] for param in SPEED_LIMIT)
        if not self._cautious <= self._normal <= self._bold:
            raise InputError(
                f"speed_limit.normal ({self._normal:g}) must lie from speed_limit.cautious "
                f"({self._cautious:g}) up to speed_limit.bold ({self._bold:g})"
            )
        self._reference, self._received = 0.0, -math.inf
        self._nav2 = self._nav2_publisher(needs_nav2)
        self._percent = self.create_publisher(Float64, "speed_limit_percent", qos(1, latched=True))
        self._outputs = tuple(filter(None, (self._nav2, self._percent)))
        subscription(self, REFERENCE, self._on_reference)
        steady_timer(self, PERIOD, self._follow)
        self.get_logger().info(describe(values))

    def destroy_node(self) -> None:
        """The limit is lifted, as Nav2 would keep the last one for good."""
        if self._outputs and self.context.ok():
            self._publish(100.0, NO_LIMIT)
            for output in self._outputs:
                output.wait_for_all_acked(Duration(seconds=1))
        super().destroy_node()

    def _nav2_publisher(self, needed: bool) -> Any:
        try:
            kind = message_class("nav2_msgs/msg/SpeedLimit")
        except InputError:
            if needed:
                raise InputError(
                    "the speed-limit node needs nav2_msgs; install ros-$ROS_DISTRO-nav2-msgs, or "
                    "source the workspace that has Nav2"
                ) from None
            self.get_logger().warning("no nav2_msgs, so only speed_limit_percent is published")
            return None
        return self.create_publisher(kind, "speed_limit", 10)

    def _on_reference(self, reference: Sample) -> None:
        if abs(reference.value) <= 1:
            self._reference, self._received = reference.value, time.monotonic()
            self._follow()

    def _follow(self) -> None:
        reference = self._reference if time.monotonic() - self._received < TIMEOUT else 0.0
        end = self._bold if reference > 0 else self._cautious
        percent = self._normal + abs(reference) * (end - self._normal)
        self._publish(percent, percent)

    def _publish(self, percent: float, for_nav2: float) -> None:
        self._percent.publish(Float64(data=percent))
        if self._nav2:
            limit = self._nav2.msg_type(percentage=True, speed_limit=for_nav2)
            limit.header.stamp = self.get_clock().now().to_msg()
            self._nav2.publish(limit)
