"""The simulator's side of the guide's loop: smoke and reliability out, and the reference in."""

import math
from typing import Any

from rclpy.node import Node
from trust_msgs.msg import Sample

from swarm_sim.world import World
from trust_observer.core.signals import Signal
from trust_observer.ros.messages import publisher, stamped, subscription, to_seconds
from trust_observer.wiring.topics import REFERENCE, SAMPLED, SMOKE, SMOKE_AT

PATIENCE = 5.0
"""Seconds after which a reference lapses, as the guide may have died."""
_TOPICS = (SMOKE, SAMPLED[Signal.RELIABILITY])


class Guidance:
    """It publishes nothing until it knows when smoke comes, even if that is never."""

    def __init__(self, node: Node, smoke_at: float) -> None:
        self._node = node
        self._smoke_at = smoke_at if smoke_at >= 0 else None
        self._outputs: dict[str, Any] = {}
        self._said: dict[str, float] = {}
        self._reference, self._stamp = 0.0, -math.inf
        subscription(node, SMOKE_AT, self._on_smoke_at)
        subscription(node, REFERENCE, self._on_reference)

    def begin(self) -> None:
        """Call before each mission. It gets new publishers, which hold nothing of the last."""
        self._reference, self._stamp = 0.0, -math.inf
        self._renew()

    def before_tick(self, world: World, now: float) -> None:
        world.smoke_at = math.inf if self._smoke_at is None else self._smoke_at
        world.reference = self._reference if abs(now - self._stamp) <= PATIENCE else 0.0

    def after_tick(self, world: World, now: float) -> None:
        for topic, value in zip(_TOPICS, (float(world.smoky), world.reliability), strict=True):
            if self._outputs and self._said.get(topic) != value:
                self._said[topic] = value
                self._outputs[topic].publish(stamped(Sample, now, value=value))

    def _renew(self) -> None:
        self._said = {}
        if self._smoke_at is not None:
            stale, self._outputs = self._outputs, {t: publisher(self._node, t) for t in _TOPICS}
            for output in stale.values():
                self._node.destroy_publisher(output)

    def _on_smoke_at(self, message: Sample) -> None:
        self._smoke_at = message.value if message.value >= 0 else math.inf
        if not self._outputs:
            self._renew()

    def _on_reference(self, message: Sample) -> None:
        if abs(message.value) <= 1:
            self._reference, self._stamp = message.value, to_seconds(message.header.stamp)
