"""The least that an rclpy node in the observer's or a sampler's place could do."""

import sys
from collections.abc import Mapping
from typing import Any

import rclpy
from action_msgs.msg import GoalStatusArray
from rclpy.node import Node
from rclpy.qos import DurabilityPolicy, QoSProfile
from trust_msgs.msg import Sample, TrustCalibration, TrustCue, TrustEstimate, TrustReport

FEEDBACK = "drive/_action/feedback"
LATCHED = QoSProfile(depth=10, durability=DurabilityPolicy.TRANSIENT_LOCAL)


def subscribe(node: Node, prefix: str) -> None:
    for topic in ("status/sampled", "intervention/sampled", "reliability"):
        node.create_subscription(Sample, prefix + topic, lambda _: None, LATCHED)
    for kind, topic in ((Sample, "performance"), (Sample, "outcome"), (TrustCue, "trust/cue")):
        node.create_subscription(kind, prefix + topic, lambda _: None, 10)
    node.create_subscription(TrustReport, prefix + "trust/report", lambda _: None, LATCHED)


def publish_each_second(node: Node, constants: Mapping[str, Any]) -> None:
    outputs = [(node.create_publisher(type(m), t, LATCHED), m) for t, m in constants.items()]
    node.create_timer(1.0, lambda: [output.publish(message) for output, message in outputs])


def main(role: str) -> None:
    rclpy.init()
    node = rclpy.create_node(role)
    if role == "relay":
        output = node.create_publisher(Sample, "status/sampled", LATCHED)
        node.create_subscription(Sample, "status", output.publish, LATCHED)
    elif role == "feedback":
        # Imported here so that the other roles' memory is the least that they need.
        from test_msgs.action import Fibonacci

        node.create_subscription(Fibonacci.Impl.FeedbackMessage, FEEDBACK, lambda _: None, 10)
    elif role == "fleet":
        constants = {}
        for robot in node.declare_parameter("robots", [""]).value:
            subscribe(node, f"{robot}/")
            status = f"{robot}/deliver/_action/status"
            node.create_subscription(GoalStatusArray, status, lambda _: None, LATCHED)
            constants[f"{robot}/trust/estimate"] = TrustEstimate(trust=50.0)
            constants[f"{robot}/trust/calibration"] = TrustCalibration()
        publish_each_second(node, constants)
    else:
        subscribe(node, "")
        publish_each_second(node, {"trust/estimate": TrustEstimate(trust=50.0)})
    rclpy.spin(node)


if __name__ == "__main__":
    main(sys.argv[1])
