"""The console's node: joins the topics to an `OperatorPanel`, and that to the web server."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from rclpy.node import Node
from trust_msgs.msg import GuideCommand, SwarmCommand, TrustReport
from trust_msgs.msg import Sample as SampleMessage

from trust_observer.console.access import Access
from trust_observer.console.commands import Command
from trust_observer.console.guide_feed import Adjustment, Cue
from trust_observer.console.operator_panel import OperatorPanel
from trust_observer.console.server import Server
from trust_observer.console.study.procedure import Study
from trust_observer.console.study.study_file import load_protocol
from trust_observer.console.swarm import Point, Scene
from trust_observer.core.samples import Sample, Signal
from trust_observer.formats.resources import user_path
from trust_observer.formats.text import read_text
from trust_observer.ros.messages import (
    publisher,
    stamped,
    subscription,
    to_calibration,
    to_estimate,
    to_seconds,
)
from trust_observer.ros.nodes.console_peers import Peers
from trust_observer.ros.parameters import declare
from trust_observer.ros.timeline import Timeline
from trust_observer.ros.timers import steady_timer
from trust_observer.ros.topic_input import TopicInput
from trust_observer.wiring import settings, topics
from trust_observer.wiring.parameters import describe, under

FRAME = 0.1
"""Seconds between updates of the page."""
HEARD = {
    **{signal: topics.SAMPLED[signal] for signal in (*topics.RAW, Signal.RELIABILITY)},
    **{signal: topics.USED[signal] for signal in (Signal.OUTCOME, Signal.REPORT)},
}
"""The observer's inputs that the console draws or records, beside cues."""


class ConsoleNode(Node):
    def __init__(self, *, once: bool = False, **options: Any) -> None:
        super().__init__("console", **options)
        values = declare(self, settings.CONSOLE, known=settings.ALL)
        own = under("console", values)
        token = read_text(user_path(own["token_file"])) if own["token_file"] else own["token"]
        access = Access(own["host"], token.strip(), own["names"].split())
        self._panel = OperatorPanel(
            self._send, values["initial_trust"], once=once, show_estimate=own["estimate"]
        )
        if own["study"]:
            self._panel = Study(self._send, load_protocol(user_path(own["study"])))
        self._problem = ""
        self._outputs: dict[str, Any] = {}
        self._ordered: dict[str, Any] = {}
        self._output(topics.SAMPLED[Signal.REPORT])
        self._timeline = Timeline(
            self, values["clock_tolerance"], self._panel.hear, self._restart, self._clear_chart
        )
        self.inputs = [
            TopicInput(self, signal, {"topic": topic}, self._timeline.receive, latched=True)
            for signal, topic in HEARD.items()
        ]
        self._peers = Peers(self, self._panel.health)
        subscription(self, topics.SWARM_STATE, self._on_state)
        subscription(self, topics.SMOKE, self._on_smoke)
        subscription(self, topics.ESTIMATE, self._on_estimate)
        subscription(self, topics.CALIBRATION, self._on_calibration)
        subscription(self, topics.REQUEST, self._on_request)
        subscription(self, topics.SAMPLED[Signal.CUE], self._on_cue)
        subscription(self, topics.ADJUSTMENT, self._on_adjustment)
        steady_timer(self, FRAME, self._update)
        steady_timer(self, 1.0, self._keep_house)
        guard = self.create_guard_condition(self._update)
        self._server = Server(access, own["port"], guard.trigger)
        self.get_logger().info(describe(values))
        # Printed, not logged: the log goes out on /rosout.
        hint = "?token=YOUR_TOKEN" if access.token else ""
        print(f"The console is at {self._server.address}{hint}", flush=True)

    def conclude(self, lines: Sequence[str], report: Path | None) -> None:
        """Give the page the demo's result, which it keeps when the console has gone."""
        self._panel.conclude(lines, report)
        self._server.show(self._panel.view())

    def destroy_node(self) -> None:
        if hasattr(self, "_server"):  # rclpy also destroys a node whose constructor failed.
            self._panel.close()
            self._server.show(self._panel.view())
            self._server.close()
            del self._server
        super().destroy_node()

    def _output(self, topic: str) -> Any:
        if topic not in self._outputs:
            self._outputs[topic] = publisher(self, topic)
        return self._outputs[topic]

    def _drop_backlog(self, topic: str) -> None:
        """A late joiner, or an observer that restarts, must not be sent what was published."""
        if stale := self._outputs.pop(topic, None):
            self._output(topic)
            self.destroy_publisher(stale)

    def _now(self) -> float:
        self._panel.time = self._timeline.now()
        return self._panel.time

    def _send(self, signal: Signal, value: float) -> Sample:
        now = self._now()
        if signal is Signal.REPORT:
            self._output(topics.SAMPLED[signal]).publish(stamped(TrustReport, now, trust=value))
        else:
            self._output(topics.RAW[signal]).publish(stamped(SampleMessage, now, value=value))
        return Sample(now, signal, value)

    def _restart(self) -> None:
        self._drop_backlog(topics.SAMPLED[Signal.REPORT])
        self._drop_backlog(topics.RAW[Signal.INTERVENTION])
        self._clear_chart()

    def _clear_chart(self, *_: float) -> None:
        """What is drawn has its times from a clock that no longer holds."""
        self._panel.history.clear()
        self._panel.guide.clear()

    def _on_state(self, state: Any) -> None:
        # Only a simulator has a slider, so a real robot's `intervention` is left alone.
        self._output(topics.RAW[Signal.INTERVENTION])
        numbers = [getattr(state, name) for name in Scene._fields[:6]]
        lists = [list(map(_point, getattr(state, name))) for name in Scene._fields[7:]]
        self._panel.see(Scene._make([*numbers, _point(state.centre), *lists]))
        self._steer()

    def _on_smoke(self, message: Any) -> None:
        self._panel.smoke = message.value > 0

    def _on_estimate(self, message: Any) -> None:
        self._now()
        self._panel.hear_estimate(to_estimate(message))

    def _on_calibration(self, message: Any) -> None:
        self._panel.history.add_calibration(self._stamp(message), to_calibration(message))

    def _on_request(self, _: Any) -> None:
        self._panel.asked = True

    def _on_cue(self, cue: Any) -> None:
        self._panel.hear_cue(Cue(self._stamp(cue), cue.direction, cue.value, cue.text))

    def _on_adjustment(self, message: Any) -> None:
        fields = message.reference, message.reason, message.enabled
        self._panel.hear_adjustment(Adjustment(self._stamp(message), *fields))

    def _stamp(self, message: Any) -> float:
        """Reads the clock first, so that a new mission has begun before the message is kept."""
        now = self._now()
        return to_seconds(message.header.stamp) or now

    def _update(self) -> None:
        self._now()
        self._server.serve_commands(self._obey)
        self._steer()
        if self._panel.handing_over:
            self._peers.reset(self._on_forgotten, self._on_refused)
        self._server.show(self._panel.view())

    def _obey(self, command: Command) -> None:
        self._panel.obey(command)
        if command.type in ("handover", "enrol"):
            self._drop_backlog(topics.SAMPLED[Signal.REPORT])
            self._peers.cancel()
        elif command.type == "adjustments":  # Something else may have moved the switch since.
            self._ordered.pop(topics.GUIDE_COMMAND, None)

    def _on_forgotten(self) -> None:
        self._now()
        self._panel.handed_over()

    def _on_refused(self, reason: str) -> None:
        self._panel.problem = f"The observer could not forget the last person: {reason}"

    def _steer(self) -> None:
        panel = self._panel
        panel.tick(self._server.attended)
        if self._is_new(topics.SMOKE_AT, panel.smoke_at):
            self._output(topics.SMOKE_AT).publish(SampleMessage(value=panel.smoke_at))
        for topic, kind, wish in (
            (topics.GUIDE_COMMAND, GuideCommand, panel.levers),
            (topics.SWARM_COMMAND, SwarmCommand, panel.order),
        ):
            if wish and self._is_new(topic, wish):
                self._output(topic).publish(kind(**wish._asdict()))

    def _is_new(self, topic: str, wish: Any) -> bool:
        before, self._ordered[topic] = self._ordered.get(topic), wish
        return wish is not None and wish != before

    def _keep_house(self) -> None:
        for source in self.inputs:
            source.poll()
        self._peers.poll()
        problem = self._panel.problem or self._panel.alert
        if problem and problem != self._problem:
            self.get_logger().error(problem)
        self._problem = problem


def _point(point: Any) -> Point:
    return round(point.x, 2), round(point.y, 2)
