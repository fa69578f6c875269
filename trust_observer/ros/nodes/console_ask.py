"""The action `trust/ask`, by which a robot puts a question to its supervisor."""

import math
import time
from collections.abc import Callable, Collection
from functools import partial
from typing import Any

from rclpy.action import ActionServer, CancelResponse, GoalResponse
from rclpy.node import Node
from trust_msgs.action import Ask

from trust_observer.console.questions import Question, Questions
from trust_observer.core.errors import InputError
from trust_observer.wiring.fleet import on_robot
from trust_observer.wiring.topics import ASK

FAREWELL = 0.3
"""Seconds that a stopping console spends on telling the robots that no answer will come."""


class AskServers:
    """A goal stays accepted while its question is open, and is executed once there is a result.

    A server costs memory and slows every wake-up, so a robot of a fleet gets one only once it has
    a client.
    """

    def __init__(
        self, node: Node, questions: Questions, robots: Collection[str], now: Callable[[], float]
    ) -> None:
        self._node, self._questions, self._robots, self._now = node, questions, robots, now
        self._servers: dict[str, ActionServer] = {}
        self._goals: dict[str, tuple[Any, Question]] = {}
        self._told: dict[str, int] = {}
        """The whole seconds remaining that each goal's last feedback gave."""
        self.poll()

    def poll(self) -> None:
        for robot in self._robots:
            name = on_robot(robot, ASK)
            if robot not in self._servers and (
                not robot or self._node.count_subscribers(f"{name}/_action/feedback")
            ):
                self._servers[robot] = ActionServer(
                    self._node,
                    Ask,
                    name,
                    partial(_result, None),
                    goal_callback=partial(self._on_goal, robot),
                    handle_accepted_callback=partial(self._on_accepted, robot),
                    cancel_callback=lambda _: CancelResponse.ACCEPT,
                )

    def update(self) -> None:
        """End the goals that are answered, cancelled or out of time, and give the rest feedback."""
        for key, (goal, question) in list(self._goals.items()):
            remaining = self._questions.remaining(question)
            if goal.is_cancel_requested or not remaining:
                self._end(key)
            elif self._told.get(key) != math.ceil(remaining):
                self._told[key] = math.ceil(remaining)
                goal.publish_feedback(Ask.Feedback(remaining=remaining))

    def close(self) -> None:
        """No robot is left waiting. Only the executor that took a goal can send its result."""
        executor, end = self._node.executor, time.monotonic() + FAREWELL
        if self._goals and executor and self._node.context.ok():
            executor.add_node(self._node)
            for key in list(self._goals):
                self._end(key)
            while (left := end - time.monotonic()) > 0:
                executor.spin_once(left)
            executor.remove_node(self._node)
        for server in self._servers.values():
            server.destroy()

    def _on_goal(self, robot: str, goal: Ask.Goal) -> GoalResponse:
        try:
            self._questions.check(robot, goal.question, goal.timeout)
        except InputError as error:
            self._node.get_logger().warning(f"refused a goal of {on_robot(robot, ASK)}: {error}")
            return GoalResponse.REJECT
        return GoalResponse.ACCEPT

    def _on_accepted(self, robot: str, goal: Any) -> None:
        self._now()
        key, asked = bytes(goal.goal_id.uuid).hex(), goal.request
        self._goals[key] = goal, self._questions.add(key, robot, asked.question, asked.timeout)

    def _end(self, key: str) -> None:
        goal, question = self._goals.pop(key)
        self._told.pop(key, None)
        self._questions.remove(key)
        goal.execute(partial(_result, question.answer))


def _result(answer: bool | None, goal: Any) -> Ask.Result:
    if goal.is_cancel_requested:
        goal.canceled()
        return Ask.Result()
    goal.succeed()
    return Ask.Result(answered=answer is not None, yes=bool(answer))
