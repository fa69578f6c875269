"""What the observer publishes at each step."""

import math

from rclpy.node import Node
from trust_msgs.msg import ReportRequest, TrustCalibration, TrustEstimate

from trust_observer.core.estimate import Calibration, Estimate
from trust_observer.core.events import Event
from trust_observer.ros.messages import (
    fill_calibration,
    fill_estimate,
    from_event,
    publisher,
    stamped,
)
from trust_observer.wiring.topics import CALIBRATION, ESTIMATE, EVENT, REQUEST

UNKNOWN_PERIOD = 30.0
"""Seconds between calibration messages while there is no deserved trust to compare with."""


class ObserverOutputs:
    """One robot's topics. Messages are slow to build in Python, so each is kept and refilled."""

    def __init__(self, node: Node, robot: str) -> None:
        self._node, self._robot = node, robot
        self._publishers = {
            name: publisher(node, name, robot) for name in (ESTIMATE, CALIBRATION, EVENT, REQUEST)
        }
        self._estimate, self._calibration = TrustEstimate(), TrustCalibration()
        self._held: Calibration | None = None
        self._unknown_since = -math.inf

    def publish(self, estimate: Estimate) -> None:
        fill_estimate(self._estimate, estimate)
        self._publishers[ESTIMATE].publish(self._estimate)
        calibration, time = estimate.calibration, estimate.time
        if not math.isnan(calibration.deserved):
            self._unknown_since = -math.inf
        elif 0 <= time - self._unknown_since < UNKNOWN_PERIOD:
            return
        else:
            self._unknown_since = time
        fill_calibration(self._calibration, time, calibration, self._held)
        self._held = calibration
        self._publishers[CALIBRATION].publish(self._calibration)

    def announce(self, event: Event) -> None:
        self._publishers[EVENT].publish(from_event(event))

    def ask(self, estimate: Estimate) -> None:
        width = estimate.upper - estimate.lower
        request = stamped(ReportRequest, estimate.time, interval_width=width)
        self._publishers[REQUEST].publish(request)

    def begin_anew(self) -> None:
        """A late joiner must not be sent the last mission's events."""
        stale = self._publishers[EVENT]
        self._publishers[EVENT] = publisher(self._node, EVENT, self._robot)
        self._node.destroy_publisher(stale)

    def close(self) -> None:
        for output in self._publishers.values():
            self._node.destroy_publisher(output)
