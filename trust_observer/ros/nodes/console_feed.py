"""The console's subscriptions to what the observer and the guide say about each robot."""

from collections.abc import Callable
from functools import partial
from typing import Any

from rclpy.node import Node

from trust_observer.console.guide_feed import Adjustment, Cue, Levers
from trust_observer.console.panel import Panel
from trust_observer.core.signals import Signal
from trust_observer.ros.batching import Batching, drain
from trust_observer.ros.messages import (
    subscription,
    to_estimate,
    to_forecast,
    to_logged_event,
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
        self._node, self._panel, self._now = node, panel, now
        self._standing: dict[str, Cue] = {}
        self._batching = Batching()
        self._batching.on = batched
        handlers = {
            topics.FORECAST: self._on_forecast,
            topics.ESTIMATE: self._on_estimate,
            topics.SAMPLED[Signal.CUE]: self._on_cue,
            topics.CURRENT_CUE: self._on_current_cue,
            topics.ADJUSTMENT: self._on_adjustment,
            topics.REQUEST: self._on_request,
        }
        self._subscriptions = [
            self._subscribe(topic, handler, robot)
            for robot in panel.robots
            for topic, handler in handlers.items()
        ]
        self._log = self._subscribe(topics.LOG, self._on_event, "")
        subscription(node, topics.SETTINGS, self._on_settings)
        subscription(node, topics.SUPERVISOR, lambda name: panel.duty.on_name(name.data.strip()))
        subscription(node, topics.GUIDE_SWITCHES, self._on_switches)

    def catch_up(self) -> None:
        if self._batching.on:
            drain((self._log, *self._subscriptions))

    def _subscribe(self, topic: str, handler: Callable[[Any, str], object], robot: str) -> Any:
        callback = partial(self._receive, handler, robot)
        return subscription(self._node, topic, callback, robot=robot, group=self._batching)

    def _receive(self, handler: Callable[[Any, str], object], robot: str, message: Any) -> None:
        self._now()  # A new mission must begin before its first message is kept.
        handler(message, robot)

    def _stamp(self, message: Any) -> float:
        return to_seconds(message.header.stamp) or self._panel.time

    def _on_settings(self, message: Any) -> None:
        self._now()
        if self._panel.on_settings(message.data):
            # Topics have no order between them, so the new record's first events may have been
            # dropped with the old. The log is latched, and a new subscription is sent them again.
            self._node.destroy_subscription(self._log)
            self._log = self._subscribe(topics.LOG, self._on_event, "")

    def _on_switches(self, message: Any) -> None:
        self._panel.on_switches(Levers(message.cues, message.adjustments))

    def _on_event(self, message: Any, _: str) -> None:
        if message.event.robot in self._panel.robots:
            self._panel.on_event(to_logged_event(message), message.event.robot)

    def _on_forecast(self, message: Any, robot: str) -> None:
        self._panel.on_forecast(to_forecast(message), robot)

    def _on_estimate(self, message: Any, robot: str) -> None:
        self._panel.on_estimate(to_estimate(message), robot)

    def _on_cue(self, message: Any, robot: str) -> Cue:
        """The guide gives each cue on two topics, and other nodes may give theirs on the first."""
        cue = Cue(self._stamp(message), message.direction, message.value, message.text)
        if cue != self._panel.robots[robot].guide.cue:
            self._panel.on_cue(cue, robot)
        return cue

    def _on_current_cue(self, message: Any, robot: str) -> None:
        guide = self._panel.robots[robot].guide
        if message.text:
            self._standing[robot] = self._on_cue(message, robot)
        elif self._standing.pop(robot, None) == guide.cue:
            guide.outdate_cue()

    def _on_adjustment(self, message: Any, robot: str) -> None:
        fields = message.reference, message.reason, message.enabled
        self._panel.on_adjustment(Adjustment(self._stamp(message), *fields), robot)

    def _on_request(self, _: Any, robot: str) -> None:
        self._panel.on_request(robot)
