"""Keeps a demo's messages for its bag, where there is no rosbag2 to record them."""

from functools import partial
from typing import Any

from rclpy.node import Node
from rclpy.serialization import deserialize_message
from trust_msgs.msg import Sample, TrustEstimate

from trust_observer.core.estimate import Estimate
from trust_observer.formats.topics import ESTIMATE, RECORDED, TRUTH
from trust_observer.nodes.messages import subscription, to_estimate, to_seconds


class Recorder(Node):
    """Without `keep`, it subscribes to nothing."""

    inputs = ()

    def __init__(self, *, keep: bool = True, **options: Any) -> None:
        super().__init__("recorder", **options)
        self.messages: list[tuple[str, int, bytes]] = []
        self.estimates: list[Estimate] = []
        self.truth: dict[float, float] = {}
        for topic in RECORDED if keep else ():
            subscription(self, topic, partial(self._hear, topic), raw=True)

    def _hear(self, topic: str, data: bytes) -> None:
        self.messages.append((topic, self.get_clock().now().nanoseconds, data))
        if topic == ESTIMATE:
            self.estimates.append(to_estimate(deserialize_message(data, TrustEstimate)))
        elif topic == TRUTH:
            truth = deserialize_message(data, Sample)
            self.truth[to_seconds(truth.header.stamp)] = truth.value
