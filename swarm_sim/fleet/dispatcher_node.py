"""The simulated fleet's dispatcher, which also publishes its /clock."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

from action_msgs.msg import GoalStatus
from rclpy.action import ActionClient
from rclpy.node import Node
from rosgraph_msgs.msg import Clock

from swarm_sim.fleet.robot_node import Task
from swarm_sim.fleet.scenario import ROBOTS, TASKS, Scenario
from trust_observer.ros.messages import set_stamp

PAUSE = 4.0
"""Seconds between a robot's tasks."""


@dataclass
class Job:
    """One task that was given to a robot."""

    task: str
    start_time: float
    goal: Any = None
    end_time: float | None = None
    succeeded: bool = False


class DispatcherNode(Node):
    """Gives each robot its next task. Its owner calls `tick` whenever the clock has moved."""

    inputs = ()

    def __init__(self, scenario: Scenario, **options: Any) -> None:
        super().__init__("simulated_dispatcher", **options)
        self.jobs: dict[str, list[Job]] = {robot: [] for robot in ROBOTS}
        self._time = 0.0
        self._tasks: dict[str, Iterator[str]] = {r: scenario.tasks_of(r) for r in ROBOTS}
        self._action_clients = {
            (robot, task): ActionClient(self, Task, f"{robot}/{task}")
            for robot in ROBOTS
            for task in TASKS
        }
        self._clock_output = self.create_publisher(Clock, "/clock", 10)

    @property
    def is_ready(self) -> bool:
        return all(client.server_is_ready() for client in self._action_clients.values())

    def publish_clock(self, time: float) -> None:
        set_stamp((message := Clock()).clock, time)
        self._clock_output.publish(message)

    def tick(self, time: float) -> None:
        self._time = time
        for robot, jobs in self.jobs.items():
            if not jobs or (jobs[-1].end_time is not None and time >= jobs[-1].end_time + PAUSE):
                jobs.append(job := Job(next(self._tasks[robot]), time))
                sent = self._action_clients[robot, job.task].send_goal_async(Task.Goal())
                sent.add_done_callback(partial(self._on_accepted, job))

    def _on_accepted(self, job: Job, sent: Any) -> None:
        job.goal = sent.result()
        job.goal.get_result_async().add_done_callback(partial(self._on_result, job))

    def _on_result(self, job: Job, answer: Any) -> None:
        job.end_time = self._time
        job.succeeded = answer.result().status == GoalStatus.STATUS_SUCCEEDED
