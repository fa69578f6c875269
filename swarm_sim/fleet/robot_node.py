"""A simulated robot: one action server for each kind of task, at a pace that the guide sets."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from rclpy.action import ActionServer, CancelResponse
from rclpy.node import Node
from test_msgs.action import Fibonacci
from trust_msgs.msg import Sample

from swarm_sim.fleet.scenario import PACE_CHANGE, TASKS, Scenario
from trust_observer.ros.messages import subscription
from trust_observer.wiring.topics import REFERENCE

Task = Fibonacci
"""The observer reads only a goal's status, so any type serves. Every ROS 2 release has this one."""


class _Server(ActionServer):
    """Runs its execute callback when a goal is due to end, and not when it begins.

    A callback that waited for simulated time would block the thread that moves the clock.
    """

    def __init__(self, node: Node, name: str, on_goal: Callable[["_Server", Any], None]) -> None:
        self._on_goal = on_goal
        super().__init__(node, Task, name, _end, cancel_callback=lambda _: CancelResponse.ACCEPT)

    def notify_execute(self, goal_handle: Any, execute_callback: Any) -> None:
        self._on_goal(self, goal_handle)

    def end(self, goal: Any, *, succeeds: bool) -> None:
        super().notify_execute(goal, partial(_end, succeeds=succeeds))


def _end(goal: Any, *, succeeds: bool = False) -> Any:
    if goal.is_cancel_requested:
        goal.canceled()
    elif succeeds:
        goal.succeed()
    else:
        goal.abort()
    return Task.Result()


@dataclass
class _Work:
    server: _Server
    goal: Any
    seconds_left: float
    succeeds: bool


class RobotNode(Node):
    """Its owner calls `tick` whenever the clock has moved."""

    inputs = ()

    def __init__(self, name: str, scenario: Scenario, **options: Any) -> None:
        super().__init__("simulated_robot", namespace=name, **options)
        self._name, self._scenario, self._random = name, scenario, scenario.random_for(name)
        self._time, self._pace = 0.0, 1.0
        subscription(self, REFERENCE, self._on_reference)
        self._work: list[_Work] = []
        for task in TASKS:
            _Server(self, task, partial(self._begin, task))

    def tick(self, time: float) -> None:
        seconds, self._time = time - self._time, time
        for work in list(self._work):
            work.seconds_left -= self._pace * seconds
            if work.seconds_left <= 0 or work.goal.is_cancel_requested:
                self._work.remove(work)
                work.server.end(work.goal, succeeds=work.succeeds)

    def _begin(self, task: str, server: _Server, goal: Any) -> None:
        seconds, succeeds = self._scenario.attempt(self._name, task, self._time, self._random)
        self._work.append(_Work(server, goal, seconds, succeeds))

    def _on_reference(self, reference: Sample) -> None:
        self._pace = 1 + PACE_CHANGE * reference.value
