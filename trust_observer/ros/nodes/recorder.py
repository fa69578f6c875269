"""Keeps a demo's messages for its bag, where there is no rosbag2 to record them."""

from functools import partial
from typing import Any

from rclpy.node import Node
from rclpy.serialization import deserialize_message
from trust_msgs.msg import Sample, TrustCalibration, TrustCue, TrustEstimate

from trust_observer.core.estimate import Calibration, Estimate
from trust_observer.core.signals import Signal
from trust_observer.ros.messages import subscription, to_calibration, to_estimate, to_seconds
from trust_observer.ros.parameters import declare
from trust_observer.wiring.fleet import ROBOTS, robot_names
from trust_observer.wiring.topics import (
    CALIBRATION,
    ESTIMATE,
    RECORDED,
    RECORDED_ONCE,
    SAMPLED,
    TRUTH,
)


class Recorder(Node):
    """Without `keep`, it subscribes to nothing."""

    inputs = ()

    def __init__(self, *, keep: bool = True, **options: Any) -> None:
        super().__init__("recorder", **options)
        self.messages: list[tuple[str, str, int, bytes]] = []
        """Each one's robot, relative topic, time in ns and bytes."""
        self.estimates: list[Estimate] = []
        self.truth: dict[float, float] = {}
        self.cues: list[tuple[float, str]] = []
        self._calibrations: dict[tuple[str, float], Calibration] = {}
        if not keep:
            return
        for robot in ("", *robot_names(declare(self, [ROBOTS]))):
            for topic in RECORDED:
                subscription(self, topic, partial(self._keep, robot, topic), raw=True, robot=robot)
        for topic in RECORDED_ONCE:
            subscription(self, topic, partial(self._keep, "", topic), raw=True)

    def with_calibration(self) -> list[Estimate]:
        """The estimates, each joined to its step's calibration."""
        return [
            own._replace(calibration=self._calibrations.get((own.robot, own.time), Calibration()))
            for own in self.estimates
        ]

    def _keep(self, robot: str, topic: str, data: bytes) -> None:
        self.messages.append((robot, topic, self.get_clock().now().nanoseconds, data))
        if topic == ESTIMATE:
            estimate = to_estimate(deserialize_message(data, TrustEstimate))
            self.estimates.append(estimate._replace(robot=robot))
        elif topic == TRUTH:
            truth = deserialize_message(data, Sample)
            self.truth[to_seconds(truth.header.stamp)] = truth.value
        elif topic == CALIBRATION:
            message = deserialize_message(data, TrustCalibration)
            self._calibrations[robot, to_seconds(message.header.stamp)] = to_calibration(message)
        elif topic == SAMPLED[Signal.CUE]:
            cue = deserialize_message(data, TrustCue)
            self.cues.append((to_seconds(cue.header.stamp), cue.text))
