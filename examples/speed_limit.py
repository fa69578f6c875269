"""Slows the robot down when its supervisor may not trust it."""

import math
from contextlib import suppress

import rclpy
from rclpy.executors import ExternalShutdownException
from rclpy.node import Node
from rclpy.qos import DurabilityPolicy, QoSProfile
from std_msgs.msg import Float64
from trust_msgs.msg import TrustEstimate

LATCHED = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)
SLOW, FULL = 30.0, 100.0  # percent of top speed


class SpeedLimit(Node):
    def __init__(self) -> None:
        super().__init__("speed_limit")
        self._output = self.create_publisher(Float64, "speed_limit_percent", LATCHED)
        self._limit = SLOW
        self.create_subscription(TrustEstimate, "trust/estimate", self._on_estimate, LATCHED)

    def _on_estimate(self, estimate: TrustEstimate) -> None:
        # The interval's lower end makes doubt slow the robot too. `switched` has no interval.
        trust = estimate.trust if math.isnan(estimate.lower) else estimate.lower
        if not 40 <= trust <= 50:  # In between it keeps its limit, so that it does not chatter.
            self._limit = SLOW if trust < 40 else FULL
        self._output.publish(Float64(data=self._limit))


if __name__ == "__main__":
    rclpy.init()
    with suppress(KeyboardInterrupt, ExternalShutdownException):
        rclpy.spin(SpeedLimit())
