"""The console's node: joins the topics to an `OperatorPanel`, and that to the web server."""

from pathlib import Path
from typing import Any

from rclpy.node import Node
from trust_msgs.msg import Sample as SampleMessage
from trust_msgs.msg import SwarmCommand, TrustReport

from trust_observer.console.access import Access
from trust_observer.console.operator_panel import OperatorPanel, Order, Point, Scene
from trust_observer.console.server import Server
from trust_observer.console.study import Study
from trust_observer.console.study_file import load_protocol
from trust_observer.core.samples import Sample, Signal
from trust_observer.formats import topics
from trust_observer.formats.text import read_text
from trust_observer.live import settings
from trust_observer.live.parameters import describe, under
from trust_observer.nodes.messages import publisher, stamped, subscription, to_estimate
from trust_observer.nodes.parameters import declare
from trust_observer.nodes.timeline import Timeline
from trust_observer.nodes.timers import steady_timer
from trust_observer.nodes.topic_input import TopicInput

FRAME = 0.1
"""Seconds between updates of the page."""


class ConsoleNode(Node):
    def __init__(self, *, once: bool = False, **options: Any) -> None:
        super().__init__("console", automatically_declare_parameters_from_overrides=True, **options)
        values = declare(self, settings.CONSOLE, known=settings.ALL)
        own = under("console", values)
        token = (
            read_text(Path(own["token_file"]).expanduser()) if own["token_file"] else own["token"]
        )
        access = Access(own["host"], token.strip(), own["names"].split())
        self._panel = OperatorPanel(self._send, values["initial_trust"], once=once)
        if own["study"]:
            self._panel = Study(self._send, load_protocol(Path(own["study"]).expanduser()))
        self._order: Order | None = None
        self._problem = ""
        self._outputs: dict[str, Any] = {}
        self._output(topics.SAMPLED[Signal.REPORT])
        self._timeline = Timeline(self, values["clock_tolerance"], self._panel.hear, self._restart)
        self.inputs = [
            TopicInput(self, s, {"topic": topics.SAMPLED[s]}, self._timeline.receive, latched=True)
            for s in topics.RAW
        ]
        subscription(self, topics.SWARM_STATE, self._on_state)
        subscription(self, topics.ESTIMATE, self._on_estimate)
        subscription(self, topics.REQUEST, self._on_request)
        steady_timer(self, FRAME, self._update)
        steady_timer(self, 1.0, self._keep_house)
        guard = self.create_guard_condition(self._update)
        self._server = Server(access, own["port"], guard.trigger)
        self.get_logger().info(describe(values))
        # Printed, not logged: the log goes out on /rosout.
        hint = "?token=YOUR_TOKEN" if access.token else ""
        print(f"The console is at {self._server.address}{hint}", flush=True)

    def destroy_node(self) -> None:
        if hasattr(self, "_server"):  # rclpy also destroys a node whose constructor failed.
            self._server.show(self._panel.view())
            self._server.close()
            self._panel.close()
            del self._server
        super().destroy_node()

    def _output(self, topic: str) -> Any:
        if topic not in self._outputs:
            self._outputs[topic] = publisher(self, topic)
        return self._outputs[topic]

    def _send(self, signal: Signal, value: float) -> Sample:
        now = self._timeline.now()
        if signal is Signal.REPORT:
            self._output(topics.SAMPLED[signal]).publish(stamped(TrustReport, now, trust=value))
        else:
            self._output(topics.RAW[signal]).publish(stamped(SampleMessage, now, value=value))
        return Sample(now, signal, value)

    def _restart(self) -> None:
        # A late joiner must not be sent the last mission's reports.
        for topic in self._outputs.keys() - {topics.SWARM_COMMAND}:
            stale = self._outputs.pop(topic)
            self._output(topic)
            self.destroy_publisher(stale)
        self._panel.history.clear()

    def _on_state(self, state: Any) -> None:
        # Only a simulator has a slider, so a real robot's `intervention` is left alone.
        self._output(topics.RAW[Signal.INTERVENTION])
        numbers = [getattr(state, name) for name in Scene._fields[:6]]
        lists = [list(map(_point, getattr(state, name))) for name in Scene._fields[7:]]
        self._panel.see(Scene._make([*numbers, _point(state.centre), *lists]))
        self._steer()

    def _on_estimate(self, message: Any) -> None:
        self._timeline.now()
        self._panel.hear_estimate(to_estimate(message))

    def _on_request(self, _: Any) -> None:
        self._panel.asked = True

    def _update(self) -> None:
        self._timeline.now()
        self._server.serve_commands(self._panel.obey)
        self._steer()
        self._server.show(self._panel.view())

    def _steer(self) -> None:
        self._panel.tick(self._server.attended)
        if (order := self._panel.order) and order != self._order:
            self._order = order
            self._output(topics.SWARM_COMMAND).publish(SwarmCommand(**order._asdict()))

    def _keep_house(self) -> None:
        for source in self.inputs:
            source.poll()
        if self._panel.problem and self._panel.problem != self._problem:
            self.get_logger().error(self._panel.problem)
        self._problem = self._panel.problem


def _point(point: Any) -> Point:
    return round(point.x, 2), round(point.y, 2)
