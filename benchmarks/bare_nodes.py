"""The least that an rclpy node in the observer's or a sampler's place could do."""

import sys
from collections.abc import Mapping
from typing import Any

import rclpy
from action_msgs.msg import GoalStatusArray
from rclpy.event_handler import PublisherEventCallbacks
from rclpy.node import Node
from rclpy.qos import DurabilityPolicy, QoSProfile
from trust_msgs import msg
from trust_msgs.msg import Sample, TrustCalibration, TrustCue, TrustEstimate, TrustReport
from trust_msgs.srv import GetForecast

FEEDBACK = "drive/_action/feedback"
LATCHED = QoSProfile(depth=10, durability=DurabilityPolicy.TRANSIENT_LOCAL)
NO_EVENTS = PublisherEventCallbacks(use_default_callbacks=False)


def subscribe(node: Node, prefix: str) -> None:
    for topic in ("status/sampled", "intervention/sampled", "reliability"):
        node.create_subscription(Sample, prefix + topic, lambda _: None, LATCHED)
    for kind, topic in ((Sample, "performance"), (Sample, "outcome"), (TrustCue, "trust/cue")):
        node.create_subscription(kind, prefix + topic, lambda _: None, 10)
    node.create_subscription(TrustReport, prefix + "trust/report", lambda _: None, LATCHED)


def offer_the_rest(node: Node, prefix: str) -> None:
    """A robot's other topics and its service. Each costs the middleware memory, used or not."""
    node.create_subscription(msg.TaskResult, prefix + "task_result", lambda _: None, 10)
    node.create_service(GetForecast, prefix + "trust/get_forecast", lambda _, response: response)
    for kind, topic in (
        (msg.TrustEvent, "event"),
        (msg.TrustForecast, "forecast"),
        (msg.ReportRequest, "report_request"),
        (TrustReport, "used/report"),
        (Sample, "used/outcome"),
        (TrustCue, "used/cue"),
    ):
        node.create_publisher(kind, f"{prefix}trust/{topic}", LATCHED, event_callbacks=NO_EVENTS)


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
        constants, actions = {}, node.declare_parameter("outcome.actions", [""]).value
        for robot in node.declare_parameter("robots", [""]).value:
            subscribe(node, f"{robot}/")
            offer_the_rest(node, f"{robot}/")
            for action in filter(None, actions):
                status = f"{robot}/{action}/_action/status"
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
