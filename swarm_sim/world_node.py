"""The simulator's node."""

from collections import deque
from dataclasses import fields, replace
from typing import Any

from rclpy.node import Node
from rosgraph_msgs.msg import Clock
from trust_msgs.msg import Sample, SwarmCommand
from visualization_msgs.msg import MarkerArray

from swarm_sim import settings
from swarm_sim.guidance import Guidance
from swarm_sim.markers import marker_message, state_message
from swarm_sim.world import TICK, Task, World
from trust_observer.core.signals import Signal
from trust_observer.ros.messages import publisher, set_stamp, stamped, subscription
from trust_observer.ros.parameters import declare
from trust_observer.ros.timeline import Timeline
from trust_observer.ros.timers import Alarm, steady_timer
from trust_observer.ros.topic_input import TopicInput
from trust_observer.wiring.parameters import describe, under
from trust_observer.wiring.topics import RAW, SAMPLED, SWARM_COMMAND, SWARM_STATE

COAST = 0.75
"""Seconds that the clock runs on after the fuel is gone, so that the last step is published."""


class WorldNode(Node):
    """With `driven`, it has no timer: its owner calls `move` and `show_time` for each tick."""

    def __init__(self, *, driven: bool = False, **options: Any) -> None:
        super().__init__("swarm_sim", **options)
        values = declare(self, settings.WORLD)
        self._own = own = under("sim", values)
        self._task = Task(**{field.name: own[field.name] for field in fields(Task)})
        self._guidance = Guidance(self, own["smoke_at"])
        self._begin(0, self._task, own["seed"])
        self.running: bool = own["autostart"]
        self._status, self._state = (
            publisher(self, RAW[Signal.STATUS]),
            publisher(self, SWARM_STATE),
        )
        self._markers = self.create_publisher(MarkerArray, "swarm/markers", 1)
        self._clock_out = (
            self.create_publisher(Clock, "/clock", 10) if own["publish_clock"] else None
        )
        subscription(self, SWARM_COMMAND, self._obey)
        self._is_steered_by_hand = False
        self.inputs = [
            TopicInput(
                self,
                Signal.INTERVENTION,
                {"topic": topics[Signal.INTERVENTION]},
                steer,
                latched=True,
            )
            for topics, steer in ((SAMPLED, self._follow_sampler), (RAW, self._follow_hand))
        ]
        steady_timer(self, 1.0, self._keep_house)
        self._timeline = Timeline(self, 0.0, lambda sample: None, self._restart)
        self._alarm = Alarm(self, self._follow_clock)
        if self._clock_out and not driven:
            steady_timer(self, TICK / own["speed"], self._lead_clock)
        self._show_state()
        self.get_logger().info(describe(values))

    @property
    def finished(self) -> bool:
        return self.world.over and self.time >= self.world.time + COAST

    def move(self) -> None:
        """Run one tick, and publish what it brought."""
        self.time += TICK
        if self.world.over:
            return
        now = self._origin + self.time
        self._guidance.before_tick(self.world, now)
        self.world.step()
        self._guidance.after_tick(self.world, now)
        self._path.append(self.world.centre)
        self._status.publish(stamped(Sample, now, value=self.world.status))
        if self._state.get_subscription_count() or self.world.over:
            self._show_state()
        if self._markers.get_subscription_count():
            self._markers.publish(marker_message(self.world, self._path, now))
        if self.world.over:
            found = f"{len(self.world.confirmed)} of {self._task.survivors}"
            self.get_logger().info(f"the mission is over: {found} survivors found")

    def show_time(self) -> None:
        if self._clock_out:
            message = Clock()
            set_stamp(message.clock, self.time)
            self._clock_out.publish(message)

    def _begin(self, mission: int, task: Task, seed: int) -> None:
        self._mission, self.world = mission, World(task, seed)
        self._path = deque([self.world.centre] * 2, maxlen=240)
        self.time = self._origin = 0.0
        self._guidance.begin()

    def _restart(self) -> None:
        self._begin(self._mission, self.world.task, self._own["seed"])

    def _lead_clock(self) -> None:
        assert self._clock_out
        ready = self.time or self._clock_out.get_subscription_count() >= self._own["wait_for_nodes"]
        if self.running and ready and not self.finished:
            self.move()
        self.show_time()

    def _follow_clock(self) -> None:
        now = self._timeline.now()
        if not now:
            return
        behind = now - self._origin - self.time
        if not (self.running and self._origin) or behind > self.world.task.duration:
            self._origin = now - self.time - 1e-9
        while self.running and not self.world.over and self._origin + self.time + TICK <= now:
            self.move()
        self._alarm.set(now + TICK)

    def _follow_hand(self, arrival: Any) -> None:
        """Every move is obeyed, though the sampler would drop a small one."""
        self.world.radius, self._is_steered_by_hand = arrival.value, True

    def _follow_sampler(self, arrival: Any) -> None:
        if not self._is_steered_by_hand:
            self.world.radius = arrival.value

    def _obey(self, command: SwarmCommand) -> None:
        if command.mission != self._mission:
            duration = command.duration if command.duration > 0 else self._task.duration
            self._begin(command.mission, replace(self._task, duration=duration), command.seed)
            self.show_time()
            self._show_state()
        self.running = command.running

    def _show_state(self) -> None:
        now = self._origin + self.world.time
        self._state.publish(state_message(self.world, self._mission, now))

    def _keep_house(self) -> None:
        for own in self.inputs:
            own.poll()
        if not self._clock_out:
            self._follow_clock()
