"""The console's link to the simulated search: its scene comes in, and its orders go out."""

from collections.abc import Callable
from typing import Any

from rclpy.node import Node
from trust_msgs.msg import Sample, SwarmCommand

from trust_observer.console.operator_panel import OperatorPanel
from trust_observer.console.swarm import Order, Point, Scene
from trust_observer.core.signals import Signal
from trust_observer.ros.messages import subscription
from trust_observer.wiring import topics


class SearchLink:
    """`output` gives the node's publisher on a topic. `after_scene` follows each new scene."""

    def __init__(
        self,
        node: Node,
        panel: OperatorPanel,
        output: Callable[[str], Any],
        after_scene: Callable[[], None],
    ) -> None:
        self._panel, self._output, self._after_scene = panel, output, after_scene
        self._order: Order | None = None
        self._smoke_at: float | None = None
        subscription(node, topics.SWARM_STATE, self._on_state)
        subscription(node, topics.SMOKE, self._on_smoke)

    def send_orders(self) -> None:
        """Publish what has changed. Smoke goes first, so that a new mission starts with it."""
        smoke_at, order = self._panel.smoke_at, self._panel.order
        if smoke_at not in (None, self._smoke_at):
            self._output(topics.SMOKE_AT).publish(Sample(value=smoke_at))
        if order and order != self._order:
            self._output(topics.SWARM_COMMAND).publish(SwarmCommand(**order._asdict()))
        self._smoke_at, self._order = smoke_at, order

    def _on_state(self, state: Any) -> None:
        # Only a simulator has a slider, so the publisher is not made on a real robot.
        self._output(topics.RAW[Signal.INTERVENTION])
        scene = Scene(
            mission=state.mission,
            elapsed=state.elapsed,
            fuel=state.fuel,
            side=state.side,
            radius=state.radius,
            survivors=state.survivors,
            centre=_point(state.centre),
            agents=list(map(_point, state.agents)),
            suspected=list(map(_point, state.suspected)),
            confirmed=list(map(_point, state.confirmed)),
        )
        self._panel.on_scene(scene)
        self._after_scene()

    def _on_smoke(self, message: Any) -> None:
        self._panel.smoke = message.value > 0


def _point(point: Any) -> Point:
    return round(point.x, 2), round(point.y, 2)
