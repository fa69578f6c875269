"""The simulated fleet's dispatcher, which also publishes its /clock."""

from collections.abc import Callable, Iterator, Mapping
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
    """Gives each robot its next task. Its owner calls `tick` whenever the clock has moved.

    `may_start` has a check for each robot, which gives a future: see examples/ask_to_watch.py.
    A task that may not start is put off. It cannot be put off twice, so next time it just starts.
    """

    inputs = ()

    def __init__(
        self, scenario: Scenario, may_start: Mapping[str, Callable[[str], Any]], **options: Any
    ) -> None:
        super().__init__("simulated_dispatcher", **options)
        self.jobs: dict[str, list[Job]] = {robot: [] for robot in ROBOTS}
        self.put_off: dict[str, list[str]] = {robot: [] for robot in ROBOTS}
        self._time, self._may_start = 0.0, may_start
        self._checks: dict[str, tuple[str, Any]] = {}
        """The task that each robot waits to start, and the future of its check."""
        self._overdue: set[tuple[str, str]] = set()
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
            if robot in self._checks:
                self._follow_check(robot)
            elif not jobs or (jobs[-1].end_time is not None and time >= jobs[-1].end_time + PAUSE):
                task = next(self._tasks[robot])
                if (robot, task) in self._overdue:
                    self._start(robot, task)
                else:
                    self._checks[robot] = task, self._may_start[robot](task)

    def _follow_check(self, robot: str) -> None:
        task, decision = self._checks[robot]
        if decision.done():
            del self._checks[robot]
            if decision.result():
                self._start(robot, task)
            else:
                self._overdue.add((robot, task))
                self.put_off[robot].append(task)

    def _start(self, robot: str, task: str) -> None:
        self._overdue.discard((robot, task))
        self.jobs[robot].append(job := Job(task, self._time))
        sent = self._action_clients[robot, task].send_goal_async(Task.Goal())
        sent.add_done_callback(partial(self._on_accepted, job))

    def _on_accepted(self, job: Job, sent: Any) -> None:
        job.goal = sent.result()
        job.goal.get_result_async().add_done_callback(partial(self._on_result, job))

    def _on_result(self, job: Job, answer: Any) -> None:
        job.end_time = self._time
        job.succeeded = answer.result().status == GoalStatus.STATUS_SUCCEEDED
