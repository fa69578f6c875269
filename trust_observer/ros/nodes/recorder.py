"""Keeps a demo's messages for its bag, where there is no rosbag2 to record them."""

from functools import partial
from typing import Any

from rclpy.node import Node
from rclpy.serialization import deserialize_message
from trust_msgs.msg import Sample, TrustCalibration, TrustCue, TrustEstimate

from trust_observer.core.estimate import Calibration, Estimate
from trust_observer.core.samples import Signal
from trust_observer.ros.messages import subscription, to_calibration, to_estimate, to_seconds
from trust_observer.wiring.topics import CALIBRATION, ESTIMATE, RECORDED, SAMPLED, TRUTH


class Recorder(Node):
    """Without `keep`, it subscribes to nothing."""

    inputs = ()

    def __init__(self, *, keep: bool = True, **options: Any) -> None:
        super().__init__("recorder", **options)
        self.messages: list[tuple[str, int, bytes]] = []
        self.estimates: list[Estimate] = []
        self.truth: dict[float, float] = {}
        self.cues: list[tuple[float, str]] = []
        self._calibrations: dict[float, Calibration] = {}
        for topic in RECORDED if keep else ():
            subscription(self, topic, partial(self._hear, topic), raw=True)

    def with_calibration(self) -> list[Estimate]:
        """The estimates, each joined to its step's calibration."""
        known = self._calibrations
        return [e._replace(calibration=known.get(e.time, Calibration())) for e in self.estimates]

    def _hear(self, topic: str, data: bytes) -> None:
        self.messages.append((topic, self.get_clock().now().nanoseconds, data))
        if topic == ESTIMATE:
            self.estimates.append(to_estimate(deserialize_message(data, TrustEstimate)))
        elif topic == TRUTH:
            truth = deserialize_message(data, Sample)
            self.truth[to_seconds(truth.header.stamp)] = truth.value
        elif topic == CALIBRATION:
            message = deserialize_message(data, TrustCalibration)
            self._calibrations[to_seconds(message.header.stamp)] = to_calibration(message)
        elif topic == SAMPLED[Signal.CUE]:
            cue = deserialize_message(data, TrustCue)
            self.cues.append((to_seconds(cue.header.stamp), cue.text))
