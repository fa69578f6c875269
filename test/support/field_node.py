"""Logs topics as lines of JSON. With `talk`, it also plays a robot and its supervisor."""

import json
import os
import sys
from functools import partial
from itertools import count

import rclpy
from trust_msgs.msg import Sample, TrustReport

from trust_observer.core import Signal
from trust_observer.ros.messages import publisher, stamped, subscription, to_seconds
from trust_observer.wiring.topics import ESTIMATE, RAW, SAMPLED


def log(name, message):
    value = message.value if isinstance(message, Sample) else message.trust
    print(json.dumps([to_seconds(message.header.stamp), name, value]), flush=True)


def main(role):
    rclpy.init()
    node = rclpy.create_node(role)
    if role == "talk":
        status, reports = (
            publisher(node, RAW[Signal.STATUS]),
            publisher(node, SAMPLED[Signal.REPORT]),
        )
        ticks = count()

        def talk():
            tick, now = next(ticks), node.get_clock().now().nanoseconds / 1e9
            if not os.path.exists("hush"):
                status.publish(stamped(Sample, now, value=float(tick * tick % 97)))
                if tick % 4 == 0:
                    reports.publish(stamped(TrustReport, now, trust=40.0 + tick % 25))

        node.create_timer(0.7, talk)
        for kind in (Signal.STATUS, Signal.REPORT):
            subscription(node, SAMPLED[kind], partial(log, kind.value))
    else:
        subscription(node, ESTIMATE, partial(log, "estimate"))
        subscription(node, SAMPLED[Signal.STATUS], partial(log, "status"))
    rclpy.spin(node)


if __name__ == "__main__":
    main(sys.argv[1])
