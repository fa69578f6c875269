"""The simulated supervisor's node."""

import random
from dataclasses import fields
from typing import Any

from rclpy.node import Node
from trust_msgs.msg import ReportRequest, TrustCue, TrustReport
from trust_msgs.msg import Sample as SampleMessage

from swarm_sim import settings
from swarm_sim.supervisor import Habits, Supervisor
from trust_observer.core.facts import Fact
from trust_observer.core.signals import Signal
from trust_observer.core.steps import slack
from trust_observer.formats.model_file import load_model
from trust_observer.ros.messages import publisher, stamped, subscription, to_seconds
from trust_observer.ros.parameters import declare
from trust_observer.ros.timeline import Timeline
from trust_observer.ros.timers import Alarm, steady_timer
from trust_observer.ros.topic_input import TopicInput
from trust_observer.wiring.parameters import describe, under
from trust_observer.wiring.settings import ALL
from trust_observer.wiring.topics import RAW, REQUEST, SAMPLED, TRUTH

MAX_CATCH_UP = 900.0
"""Seconds of a clock's leap that the supervisor lives through. It skips a longer one."""


class SupervisorNode(Node):
    def __init__(self, **options: Any) -> None:
        super().__init__("sim_supervisor", **options)
        values = declare(self, settings.SUPERVISOR, known=ALL)
        self._own = own = under("supervisor", values)
        self._model = model = load_model(values["model"])
        clusters = model.groups
        drawn = random.Random(own["seed"]).choices(clusters, [c.share or 1.0 for c in clusters])
        self.profile = model.profile(own["profile"]) if own["profile"] else drawn[0]
        self._habits = Habits(**{field.name: own[field.name] for field in fields(Habits)})
        self._outputs: list[Any] = []
        self._restart()
        self._alarm = Alarm(self, self._act)
        self._timeline = Timeline(self, values["clock_tolerance"], self._take, self._restart)
        status = {"topic": SAMPLED[Signal.STATUS]}
        self.inputs = [
            TopicInput(self, Signal.STATUS, status, self._timeline.receive, latched=True)
        ]
        subscription(self, REQUEST, self._on_request)
        subscription(self, SAMPLED[Signal.CUE], self._on_cue)
        steady_timer(self, 1.0, self._keep_house)
        self.get_logger().info(f"simulating '{self.profile.name}'; {describe(values)}")

    def _restart(self) -> None:
        self._supervisor = Supervisor(self._model, self.profile, self._habits, self._own["seed"])
        stale, topics = self._outputs, (TRUTH, SAMPLED[Signal.REPORT], RAW[Signal.INTERVENTION])
        self._outputs = [publisher(self, topic) for topic in topics]
        for output in stale:
            self.destroy_publisher(output)

    def _take(self, sample: Fact) -> None:
        self._supervisor.on_status(sample.time, sample.value)
        self._alarm.set(self._supervisor.next_time + self._own["step_delay"])

    def _on_request(self, request: ReportRequest) -> None:
        self._supervisor.on_request(to_seconds(request.header.stamp))

    def _on_cue(self, cue: TrustCue) -> None:
        if 0 <= cue.value <= 100:
            self._supervisor.on_cue(to_seconds(cue.header.stamp), cue.value)

    def _act(self) -> None:
        until = self._timeline.now() - self._own["step_delay"]
        supervisor, (truth, reports, radius) = self._supervisor, self._outputs
        if supervisor.next_time < until - MAX_CATCH_UP:
            supervisor.skip_to(until)
        while supervisor.next_time <= until + slack(until):
            act = supervisor.act()
            if act.report is not None:
                reports.publish(stamped(TrustReport, act.time, trust=act.report))
            if act.radius is not None:
                radius.publish(stamped(SampleMessage, act.time, value=act.radius))
            truth.publish(stamped(SampleMessage, act.time, value=act.truth))
        self._alarm.set(supervisor.next_time + self._own["step_delay"])

    def _keep_house(self) -> None:
        self.inputs[0].poll()
        self._act()
