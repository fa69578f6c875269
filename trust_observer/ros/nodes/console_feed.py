"""The console's subscriptions to what the observer and the guide say about each robot."""

from collections.abc import Callable
from functools import partial
from typing import Any

from rclpy.node import Node

from trust_observer.console.guide_feed import Adjustment, Cue
from trust_observer.console.panel import Panel
from trust_observer.core.signals import Signal
from trust_observer.ros.batching import Batching, drain
from trust_observer.ros.messages import (
    subscription,
    to_calibration,
    to_estimate,
    to_event,
    to_seconds,
)
from trust_observer.wiring import topics


class RobotFeed:
    """Passes each robot's messages to the panel. `now` reads the node's clock.

    A fleet has hundreds of subscriptions, and each wake-up of the executor would visit them all.
    So with `batched` they are read only by `catch_up`.
    """

    def __init__(
        self, node: Node, panel: Panel, now: Callable[[], float], *, batched: bool
    ) -> None:
        self._panel, self._now = panel, now
        self._batching = Batching()
        self._batching.on = batched
        handlers = {
            topics.EVENT: self._on_event,
            topics.ESTIMATE: self._on_estimate,
            topics.CALIBRATION: self._on_calibration,
            topics.SAMPLED[Signal.CUE]: self._on_cue,
            topics.ADJUSTMENT: self._on_adjustment,
            topics.REQUEST: self._on_request,
        }
        self._subscriptions = [
            subscription(
                node,
                topic,
                partial(self._receive, handler, robot),
                robot=robot,
                group=self._batching,
            )
            for robot in panel.robots
            for topic, handler in handlers.items()
        ]

    def catch_up(self) -> None:
        if self._batching.on:
            drain(self._subscriptions)

    def _receive(self, handler: Callable[[Any, str], None], robot: str, message: Any) -> None:
        self._now()  # A new mission must begin before its first message is kept.
        handler(message, robot)

    def _stamp(self, message: Any) -> float:
        return to_seconds(message.header.stamp) or self._panel.time

    def _on_event(self, message: Any, robot: str) -> None:
        self._panel.on_event(to_event(message), robot)

    def _on_estimate(self, message: Any, robot: str) -> None:
        self._panel.on_estimate(to_estimate(message), robot)

    def _on_calibration(self, message: Any, robot: str) -> None:
        self._panel.on_calibration(self._stamp(message), to_calibration(message), robot)

    def _on_cue(self, cue: Any, robot: str) -> None:
        self._panel.on_cue(Cue(self._stamp(cue), cue.direction, cue.value, cue.text), robot)

    def _on_adjustment(self, message: Any, robot: str) -> None:
        fields = message.reference, message.reason, message.enabled
        self._panel.on_adjustment(Adjustment(self._stamp(message), *fields), robot)

    def _on_request(self, _: Any, robot: str) -> None:
        self._panel.on_request(robot)
