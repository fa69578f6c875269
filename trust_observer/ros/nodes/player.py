"""Publishes a recorded mission's samples, and the /clock that goes with them."""

import heapq
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from operator import attrgetter, itemgetter
from typing import Any

from rclpy.node import Node
from rosgraph_msgs.msg import Clock

from trust_observer.core.errors import InputError
from trust_observer.core.facts import Fact, Ignored
from trust_observer.core.mission import Mission, last_step
from trust_observer.core.signals import Signal
from trust_observer.core.steps import step_time
from trust_observer.ros import messages
from trust_observer.ros.lockstep import Lockstep
from trust_observer.ros.parameters import declare
from trust_observer.wiring.fleet import on_robot
from trust_observer.wiring.parameters import Param, under
from trust_observer.wiring.topics import BACKLOG, ESTIMATE, SAMPLED

STEP_DELAY = 0.5
"""The observer's. The clock reaches a sample's time before the sample is published."""
PARAMETERS = [
    Param("replay.bag", "", "The bag to play."),
    Param("replay.rate", 1.0, "Recorded seconds in a real one, at most.", 1e-6),
    Param("replay.loop", False, "Play again and again."),
    Param("replay.topics", "", "Further topics to play as recorded, separated by spaces."),
    Param("replay.await_node", "", "Start only once a node of this name listens to estimates."),
]
_TICKS_A_SECOND = 40
_DISCOVERY = 4.0
"""Seconds for other processes to find the topics. DDS repeats a missed call after three."""
_SAME_CLOCK = 3600.0
"""Seconds from the mission within which a first receive time is on the mission's clock."""

Event = tuple[float, str, Any]
"""A time, a topic and a message's bytes, or else a time, no topic and a fact."""


class PlayerNode(Node):
    inputs = ()

    def __init__(self, steps: Lockstep, **options: Any) -> None:
        super().__init__("player", **options)
        self.settings = under("replay", declare(self, PARAMETERS))
        self._steps = steps
        self._outputs: dict[str, Any] = {}
        self._robots: tuple[str, ...] = ()
        self._clock_out = self.create_publisher(Clock, "/clock", 10)
        self._time = self._due = 0.0
        self._shift: float | None = None

    def offer(self, robots: Sequence[str], types: Mapping[str, str]) -> None:
        """Get ready for each robot's samples, and for the other recorded topics in `types`."""
        self._robots = tuple(robots)
        self._outputs = {
            on_robot(robot, topic): messages.publisher(self, topic, robot)
            for robot in ("", *robots)
            for topic in SAMPLED.values()
        }
        taken = {"/clock", *map(self.resolve_topic_name, self._outputs)}
        for topic in types.keys() - taken:
            try:
                kind = messages.message_class(types[topic])
            except InputError as error:
                self.get_logger().warning(f"{topic} is not played: {error}")
            else:
                self._outputs[topic] = self.create_publisher(kind, topic, messages.qos(BACKLOG))

    def begin(self, start: float) -> None:
        """Put the clock at a mission's start. By way of zero, which ends any mission before."""
        if again := bool(self._time):
            self._show(0.0)
            self._steps.idle(time.monotonic() + 0.2)  # So that other processes see it too.
        self._show(max(start, 1e-6))
        if not again:
            self._await_listeners()
        self._due = time.monotonic()

    def play(
        self,
        mission: Mission,
        recorded: Iterable[Event],
        period: float,
        introduce: Callable[[Fact], object],
    ) -> None:
        """Publish its samples with the `recorded` messages of its time, and run the clock on until
        the observer has published its last step. `introduce` is given each sample just before it
        is published, and each fact that no topic carries."""
        samples = heapq.merge(mission.samples, mission.ignored, key=attrgetter("time"))
        streams = ((own.time, "", own) for own in samples), self._during(mission, recorded)
        for due, topic, message in heapq.merge(*streams, key=itemgetter(0)):
            self._run_until(due, period)
            if self._steps.stopped:
                return
            if topic:
                self._outputs[topic].publish(message)
            else:
                introduce(message)
                self._publish(message)
            self._steps.settle()
        last = step_time(last_step(mission, period), period)
        self._run_until(last + STEP_DELAY + min(period / 10, 1e-3), period)

    def _publish(self, sample: Fact) -> None:
        if sample.signal and not isinstance(sample, Ignored):
            output = self._outputs[on_robot(sample.robot, SAMPLED[sample.signal])]
            field = {"trust" if sample.signal is Signal.REPORT else "value": float(sample.value)}
            output.publish(messages.stamped(output.msg_type, sample.time, **field))

    def _during(self, mission: Mission, recorded: Iterable[Event]) -> Iterator[Event]:
        for received, topic, data in recorded:
            if self._shift is None:
                near = mission.start - _SAME_CLOCK < received < mission.end + _SAME_CLOCK
                self._shift = 0.0 if near else mission.start - received
            due = received + self._shift
            if topic in self._outputs and mission.start <= due <= mission.end + STEP_DELAY:
                yield min(due, mission.end), topic, data

    def _await_listeners(self) -> None:
        """Hold the clock. A recorder on simulated time subscribes only once it has seen one."""
        ready = time.monotonic() + _DISCOVERY
        while time.monotonic() < ready and not self._steps.stopped:
            self._show(self._time)
            self._steps.idle(time.monotonic() + 0.05)
            if (name := self.settings["await_node"]) and name not in self._listeners():
                ready = time.monotonic() + _DISCOVERY

    def _listeners(self) -> list[str]:
        topic = on_robot(next(iter(self._robots), ""), ESTIMATE)
        found = self.get_subscriptions_info_by_topic(self.resolve_topic_name(topic))
        return [listener.node_name for listener in found]

    def _run_until(self, until: float, period: float) -> None:
        rate = self.settings["rate"]
        tick = max(min(period, rate / _TICKS_A_SECOND), 1e-5)
        while self._time < until and not self._steps.stopped:
            now = min(self._time + tick, until)
            self._due = max(self._due + (now - self._time) / rate, time.monotonic() - 0.1)
            self._steps.idle(self._due)
            self._show(now)

    def _show(self, seconds: float) -> None:
        self._time, message = seconds, Clock()
        messages.set_stamp(message.clock, seconds)
        self._steps.show_time(partial(self._clock_out.publish, message), lambda: seconds)
