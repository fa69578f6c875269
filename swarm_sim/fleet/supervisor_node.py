"""The fleet's simulated supervisor. Its rules are assumptions, and not the observer's model."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

from geometry_msgs.msg import Twist
from rclpy.action import ActionServer
from rclpy.node import Node
from trust_msgs.action import Ask
from trust_msgs.msg import ReportRequest, Sample, TrustCue, TrustReport

from swarm_sim.fleet.dispatcher_node import PAUSE, Job
from swarm_sim.fleet.scenario import ROBOTS, TASK_SECONDS, TELEOPERATION, Scenario
from trust_observer.core.signals import Signal
from trust_observer.ros.messages import publisher, stamped, subscription
from trust_observer.wiring.topics import ASK, REQUEST, SAMPLED, TRUTH

INITIAL_TRUST = 60.0
SUCCESS_GAIN, FAILURE_LOSS, CUE_RESPONSE = 0.12, 0.25, 0.3
"""Shares of the way to 100, to 0, and to a cue's figure."""
REPORT_NOISE = 5.0
ANSWER_SECONDS = 3.0
RESCUES_BELOW = 55.0
"""With less trust than this in a robot, the supervisor cancels its overdue task and drives it.
They do so too in any task that they were asked to watch."""
OVERDUE_SECONDS = TASK_SECONDS[1] + 2.0
DRIVE_SECONDS, DRIVE_SPEED = PAUSE - 1.0, 0.3


class FleetSupervisorNode(Node):
    """Watches the dispatcher's `jobs`. Its owner calls `tick` whenever the clock has moved."""

    inputs = ()

    def __init__(
        self, scenario: Scenario, jobs: Mapping[str, Sequence[Job]], **options: Any
    ) -> None:
        super().__init__("simulated_supervisor", **options)
        self.trust = dict.fromkeys(ROBOTS, INITIAL_TRUST)
        """The hidden trust in each robot."""
        self._jobs, self._time = jobs, 0.0
        self._random = {robot: scenario.random_for(f"supervisor of {robot}") for robot in ROBOTS}
        self._answer_at: dict[str, float] = {}
        self._reports = {r: publisher(self, SAMPLED[Signal.REPORT], r) for r in ROBOTS}
        self._truths = {robot: publisher(self, TRUTH, robot) for robot in ROBOTS}
        self._sticks = {r: self.create_publisher(Twist, f"{r}/{TELEOPERATION}", 10) for r in ROBOTS}
        self._drive_until = dict.fromkeys(ROBOTS, 0.0)
        self.watched: dict[str, list[int]] = {robot: [] for robot in ROBOTS}
        """The places, among each robot's jobs, of those that they agreed to watch."""
        for robot in ROBOTS:
            ActionServer(self, Ask, f"{robot}/{ASK}", partial(self._on_question, robot))
            subscription(self, REQUEST, partial(self._on_request, robot), robot=robot)
            subscription(self, SAMPLED[Signal.CUE], partial(self._on_cue, robot), robot=robot)

    def tick(self, time: float) -> None:
        self._time = time
        for robot, jobs in self._jobs.items():
            if jobs:
                self._watch(robot, jobs[-1])
            if time < self._drive_until[robot]:
                (command := Twist()).linear.x = DRIVE_SPEED
                self._sticks[robot].publish(command)
            if time >= self._answer_at.get(robot, time + 1):
                del self._answer_at[robot]
                self._report(robot)
            if time.is_integer():
                self._truths[robot].publish(stamped(Sample, time, value=self.trust[robot]))

    def _watch(self, robot: str, job: Job) -> None:
        trust = self.trust[robot]
        if job.end_time == self._time:
            change = SUCCESS_GAIN * (100 - trust) if job.succeeded else -FAILURE_LOSS * trust
            self.trust[robot] += change
        is_overdue = job.end_time is None and self._time >= job.start_time + OVERDUE_SECONDS
        is_watching = trust < RESCUES_BELOW or len(self._jobs[robot]) - 1 in self.watched[robot]
        if is_overdue and is_watching and self._time >= self._drive_until[robot]:
            job.goal.cancel_goal_async()
            self._drive_until[robot] = self._time + DRIVE_SECONDS

    def _report(self, robot: str) -> None:
        felt = self.trust[robot] + self._random[robot].gauss(0, REPORT_NOISE)
        rating = min(max(5.0 * round(felt / 5), 0.0), 100.0)
        self._reports[robot].publish(stamped(TrustReport, self._time, trust=rating))

    def _on_question(self, robot: str, goal: Any) -> Ask.Result:
        self.watched[robot].append(len(self._jobs[robot]))
        goal.succeed()
        return Ask.Result(answered=True, yes=True)

    def _on_request(self, robot: str, request: ReportRequest) -> None:
        self._answer_at.setdefault(robot, self._time + ANSWER_SECONDS)

    def _on_cue(self, robot: str, cue: TrustCue) -> None:
        if 0 <= cue.value <= 100:
            self.trust[robot] += CUE_RESPONSE * (cue.value - self.trust[robot])
