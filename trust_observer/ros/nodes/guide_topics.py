"""The guide's topics for one robot."""

import math
import re
import time
from collections.abc import Callable
from functools import partial
from typing import Any

from rclpy.node import Node
from trust_msgs.msg import ReportRequest, Sample, TrustAdjustment, TrustCue

from trust_observer.core.signals import Signal
from trust_observer.guidance.cues import Advice
from trust_observer.guidance.reference import Adjustment
from trust_observer.ros.messages import publisher, set_stamp, stamped, subscription
from trust_observer.wiring.topics import (
    ADJUSTMENT,
    CALIBRATION,
    CURRENT_CUE,
    EVENT,
    FORECAST,
    REFERENCE,
    REQUEST,
    SAMPLED,
)

ONLOOKERS = re.compile(r"_.*|.*recorder.*|console|(rviz|rqt|plotjuggler|foxglove_bridge).*")
"""The names of nodes that only watch or record. Hidden nodes, such as `ros2 topic echo`, and nodes
whose names have not been discovered yet begin with an underscore."""
GRAPH_PERIOD = 1.0
"""Seconds after which the subscribers' names are looked up again, if their number is the same."""

Callback = Callable[[str, Any], None]
"""It is given the robot's name and the message."""


class GuideTopics:
    """`group` is the callback group of its subscriptions."""

    def __init__(
        self,
        node: Node,
        robot: str,
        group: Any,
        *,
        on_calibration: Callback,
        on_forecast: Callback,
        on_event: Callback,
        on_request: Callback,
    ) -> None:
        def subscribe(topic: str, callback: Callback) -> Any:
            return subscription(node, topic, partial(callback, robot), robot=robot, group=group)

        self._node = node
        self._cues, self._current, self._requests, self._adjustments, self.references = (
            publisher(node, topic, robot)
            for topic in (SAMPLED[Signal.CUE], CURRENT_CUE, REQUEST, ADJUSTMENT, REFERENCE)
        )
        self.calibrations = subscribe(CALIBRATION, on_calibration)
        self.forecasts = subscribe(FORECAST, on_forecast)
        self.events, self.requests = subscribe(EVENT, on_event), subscribe(REQUEST, on_request)
        self.shown: Adjustment | None = None
        self._reference = Sample()
        self._has_cue = True  # So it first withdraws any cue of a guide that was killed.
        self._subscribers, self._looked_up, self._is_followed = 0, -math.inf, False

    def is_followed(self) -> bool:
        """Whether a node that may act on the reference subscribes to it."""
        subscribers, wall = self.references.get_subscription_count(), time.monotonic()
        if subscribers != self._subscribers or wall - self._looked_up >= GRAPH_PERIOD:
            self._subscribers, self._looked_up = subscribers, wall
            found = self._node.get_subscriptions_info_by_topic(self.references.topic_name)
            self._is_followed = not all(ONLOOKERS.fullmatch(info.node_name) for info in found)
        return self._is_followed

    def publish(
        self, now: float, reference: float, adjustment: Adjustment, *, has_cue: bool
    ) -> None:
        """`has_cue` says whether the last cue still stands."""
        if self._has_cue and not has_cue:
            self._has_cue = False
            self._current.publish(stamped(TrustCue, now))
        self._reference.value = reference
        set_stamp(self._reference.header.stamp, now)
        self.references.publish(self._reference)
        if adjustment != self.shown:
            self.shown = adjustment
            self._adjustments.publish(stamped(TrustAdjustment, now, **adjustment._asdict()))

    def give(self, stamp: float, advice: Advice) -> None:
        cue = stamped(
            TrustCue, stamp, direction=advice.direction, value=advice.value, text=advice.text
        )
        self._cues.publish(cue)
        self._current.publish(cue)
        self._has_cue = True

    def ask(self, stamp: float, interval_width: float) -> None:
        self._requests.publish(stamped(ReportRequest, stamp, interval_width=interval_width))
