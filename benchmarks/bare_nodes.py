"""The least that an rclpy node in the observer's or a sampler's place could do."""

import sys

import rclpy
from rclpy.qos import DurabilityPolicy, QoSProfile
from trust_msgs.msg import Sample, TrustCue, TrustEstimate, TrustReport

LATCHED = QoSProfile(depth=10, durability=DurabilityPolicy.TRANSIENT_LOCAL)


def main(role: str) -> None:
    rclpy.init()
    node = rclpy.create_node(role)
    if role == "relay":
        output = node.create_publisher(Sample, "status/sampled", LATCHED)
        node.create_subscription(Sample, "status", output.publish, LATCHED)
    else:
        for topic in ("status/sampled", "intervention/sampled", "reliability"):
            node.create_subscription(Sample, topic, lambda _: None, LATCHED)
        for kind, topic in ((Sample, "performance"), (Sample, "outcome"), (TrustCue, "trust/cue")):
            node.create_subscription(kind, topic, lambda _: None, 10)
        node.create_subscription(TrustReport, "trust/report", lambda _: None, LATCHED)
        output = node.create_publisher(TrustEstimate, "trust/estimate", LATCHED)
        constant = TrustEstimate(trust=50.0)
        node.create_timer(1.0, lambda: output.publish(constant))
    rclpy.spin(node)


if __name__ == "__main__":
    main(sys.argv[1])
