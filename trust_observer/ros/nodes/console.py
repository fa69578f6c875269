"""The console's node: joins the topics to a `Panel`, and the panel to the web server."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from rclpy.node import Node
from std_msgs.msg import String
from trust_msgs.msg import GuideCommand, TrustReport
from trust_msgs.msg import Sample as SampleMessage

from trust_observer.console.access import Access
from trust_observer.console.commands import Command
from trust_observer.console.fleet_panel import FleetPanel
from trust_observer.console.guide_feed import Levers
from trust_observer.console.operator_panel import OperatorPanel
from trust_observer.console.panel import Panel
from trust_observer.console.server import Server
from trust_observer.console.study.procedure import Study
from trust_observer.console.study.study_file import load_protocol
from trust_observer.core.errors import InputError
from trust_observer.core.facts import Fact, Ignored
from trust_observer.core.samples import Sample
from trust_observer.core.signals import Signal
from trust_observer.formats.resources import user_path
from trust_observer.formats.text import read_text
from trust_observer.ros.messages import publisher, stamped
from trust_observer.ros.nodes.console_ask import AskServers
from trust_observer.ros.nodes.console_feed import RobotFeed
from trust_observer.ros.nodes.console_peers import Peers
from trust_observer.ros.nodes.console_search import SearchLink
from trust_observer.ros.parameters import declare
from trust_observer.ros.timeline import Timeline
from trust_observer.ros.timers import steady_timer
from trust_observer.ros.topic_input import TopicInput
from trust_observer.wiring import settings, topics
from trust_observer.wiring.fleet import robot_names
from trust_observer.wiring.parameters import Values, describe, under

FRAME, FLEET_FRAME = 0.1, 0.25
"""Seconds between updates of the page. A fleet has no moving map, and more to read each time."""
REPORT = topics.SAMPLED[Signal.REPORT]
STUDY_INPUTS = {
    **{signal: topics.SAMPLED[signal] for signal in (Signal.STATUS, Signal.RELIABILITY)},
    Signal.OUTCOME: topics.USED[Signal.OUTCOME],
}
"""The observer's inputs that a study records, beside cues, reports and spreads."""


class ConsoleNode(Node):
    def __init__(self, *, once: bool = False, **options: Any) -> None:
        super().__init__("console", **options)
        values = declare(self, settings.CONSOLE, known=settings.ALL)
        own = under("console", values)
        token = read_text(user_path(own["token_file"])) if own["token_file"] else own["token"]
        access = Access(own["host"], token.strip(), own["names"].split())
        self._panel = panel = self._make_panel(values, once=once)
        self._problem = ""
        self._levers: Levers | None = None
        self._named: str | None = None
        self._on_duty: str | None = None
        self._outputs: dict[tuple[str, str], Any] = {}
        for robot in panel.robots:
            self._output(REPORT, robot)

        def record(fact: Fact) -> None:
            if isinstance(panel, Study) and fact.signal and not isinstance(fact, Ignored):
                panel.on_sample(Sample(fact.time, fact.signal, fact.value))

        self._timeline = Timeline(
            self, values["clock_tolerance"], record, self._restart, self._on_clock_corrected
        )
        self.inputs = [
            TopicInput(self, signal, {"topic": topic}, self._timeline.receive, latched=True)
            for signal, topic in (STUDY_INPUTS.items() if own["study"] else ())
        ]
        is_fleet = isinstance(panel, FleetPanel)
        self._peers = Peers(self, panel.health, next(iter(panel.robots)))
        self._feed = RobotFeed(self, panel, self._now, batched=is_fleet)
        # A study's participant must not be interrupted.
        self._ask = AskServers(
            self, panel.questions, () if own["study"] else panel.robots, self._now
        )
        self._search = None
        if isinstance(panel, OperatorPanel):
            self._search = SearchLink(self, panel, self._output, self._steer)
        steady_timer(self, FLEET_FRAME if is_fleet else FRAME, self._update)
        steady_timer(self, 1.0, self._check_peers)
        guard = self.create_guard_condition(self._update)
        self._server = Server(access, own["port"], guard.trigger)
        self.get_logger().info(describe(values))
        # Printed, not logged: the log goes out on /rosout.
        hint = "?token=YOUR_TOKEN" if access.token else ""
        print(f"The console is at {self._server.address}{hint}", flush=True)

    def conclude(self, lines: Sequence[str], report: Path | None) -> None:
        """Give the page the demo's result, which it keeps when the console has gone."""
        self._panel.conclude(lines, report)
        self._server.show(self._panel.view)

    def destroy_node(self) -> None:
        if hasattr(self, "_server"):  # rclpy also destroys a node whose constructor failed.
            self._ask.close()
            self._panel.close()
            self._server.show(self._panel.view)
            self._server.close()
            del self._server
        super().destroy_node()

    def _make_panel(self, values: Values, *, once: bool) -> Panel:
        robots, study = robot_names(values), values["console.study"]
        if robots and study:
            raise InputError(
                "a study flies one simulated swarm, so it cannot run with a fleet; unset robots or "
                "console.study. To collect ratings of a fleet, set console.estimate to never, "
                "and record the run"
            )
        if study:
            return Study(self._send, load_protocol(user_path(study)))
        options = {"show_estimate": values["console.estimate"]}
        if robots:
            return FleetPanel(self._send, values["initial_trust"], robots, **options)
        return OperatorPanel(self._send, values["initial_trust"], once=once, **options)

    def _output(self, topic: str, robot: str = "") -> Any:
        if (topic, robot) not in self._outputs:
            self._outputs[topic, robot] = publisher(self, topic, robot)
        return self._outputs[topic, robot]

    def _drop_backlog(self, topic: str) -> None:
        """A late joiner, or an observer that restarts, must not be sent what was published."""
        for robot in self._panel.robots:
            if stale := self._outputs.pop((topic, robot), None):
                self._output(topic, robot)
                self.destroy_publisher(stale)

    def _now(self) -> float:
        self._panel.time = self._timeline.now()
        return self._panel.time

    def _send(self, signal: Signal, value: float, robot: str) -> Sample:
        now = self._now()
        if signal is Signal.REPORT:
            self._output(REPORT, robot).publish(stamped(TrustReport, now, trust=value))
        else:
            self._output(topics.RAW[signal]).publish(stamped(SampleMessage, now, value=value))
        return Sample(now, signal, value)

    def _restart(self) -> None:
        self._drop_backlog(REPORT)
        self._drop_backlog(topics.RAW[Signal.INTERVENTION])
        self._panel.clear()

    def _on_clock_corrected(self, before: float, after: float) -> None:
        """What the page shows has its times from a clock that no longer holds."""
        self._panel.clear()

    def _update(self) -> None:
        self._now()
        self._feed.catch_up()
        self._server.serve_commands(self._obey)
        self._ask.update()
        self._steer()
        self._hand_over()
        if isinstance(self._panel, Study) and self._panel.handing_over:
            self._peers.reset(self._panel.handed_over, self._on_refused)
        self._server.show(self._panel.view)

    def _obey(self, command: Command) -> None:
        self._panel.obey(command)
        if command.type == "enrol":
            self._drop_backlog(REPORT)
            self._peers.cancel()
        elif command.type in Levers._fields:  # Something else may have moved the switch since.
            self._levers = None
        elif command.type == "handover":
            self._named = None

    def _hand_over(self) -> None:
        """Only a press publishes a name, so a console that restarts changes nobody."""
        duty = self._panel.duty
        if duty.named is not None and duty.named != self._named:
            self._output(topics.SUPERVISOR).publish(String(data=duty.named))
        elif duty.named is None and (stale := self._outputs.pop((topics.SUPERVISOR, ""), None)):
            self.destroy_publisher(stale)
        if self._on_duty not in (None, duty.supervisor):
            self._drop_backlog(REPORT)
        self._named, self._on_duty = duty.named, duty.supervisor

    def _on_refused(self, reason: str) -> None:
        self._panel.problem = f"The observer could not forget the last person: {reason}"

    def _steer(self) -> None:
        """Let the panel act on the time, and pass its wishes to the guide and the simulator."""
        self._panel.tick(self._server.attended)
        before, self._levers = self._levers, self._panel.levers
        if self._levers and self._levers != before:
            self._output(topics.GUIDE_COMMAND).publish(GuideCommand(**self._levers._asdict()))
        if self._search:
            self._search.send_orders()

    def _check_peers(self) -> None:
        for source in self.inputs:
            source.poll()
        self._peers.poll()
        self._ask.poll()
        problem = self._panel.problem or self._panel.alert
        if problem and problem != self._problem:
            self.get_logger().error(problem)
        self._problem = problem
