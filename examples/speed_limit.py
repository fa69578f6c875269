"""Turns the guide's reference into a speed limit for Nav2's controller server."""

import math
import time
from contextlib import suppress

import rclpy
from rclpy.clock import Clock, ClockType
from rclpy.executors import ExternalShutdownException
from rclpy.node import Node
from rclpy.qos import DurabilityPolicy, QoSProfile
from std_msgs.msg import Float64
from trust_msgs.msg import Sample

try:
    from nav2_msgs.msg import SpeedLimit
except ImportError:
    SpeedLimit = None

# Percent of top speed at a reference of -1, 0 and 1. Never use 0: to Nav2, it means no limit.
CAUTIOUS, NORMAL, BOLD = 30.0, 80.0, 100.0
PATIENCE = 5.0  # Seconds after which a reference lapses, as the guide may have died.
LATCHED = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)


class SpeedLimiter(Node):
    def __init__(self) -> None:
        super().__init__("speed_limit")
        self._reference, self._heard = 0.0, -math.inf
        self._plain = self.create_publisher(Float64, "speed_limit_percent", LATCHED)
        if SpeedLimit:
            self._nav2 = self.create_publisher(SpeedLimit, "speed_limit", 10)
        else:
            self.get_logger().warning("no nav2_msgs, so only speed_limit_percent is published")
        self.create_subscription(Sample, "trust/reference", self._on_reference, LATCHED)
        # The limit is repeated, because a controller server that starts later would miss it.
        self.create_timer(1.0, self._publish, clock=Clock(clock_type=ClockType.STEADY_TIME))

    def _on_reference(self, reference: Sample) -> None:
        if abs(reference.value) <= 1:
            self._reference, self._heard = reference.value, time.monotonic()
            self._publish()

    def _publish(self) -> None:
        reference = self._reference if time.monotonic() - self._heard < PATIENCE else 0.0
        percent = NORMAL + abs(reference) * ((BOLD if reference > 0 else CAUTIOUS) - NORMAL)
        self._plain.publish(Float64(data=percent))
        if SpeedLimit:
            limit = SpeedLimit(percentage=True, speed_limit=percent)
            limit.header.stamp = self.get_clock().now().to_msg()
            self._nav2.publish(limit)


if __name__ == "__main__":
    rclpy.init()
    with suppress(KeyboardInterrupt, ExternalShutdownException):
        rclpy.spin(SpeedLimiter())
