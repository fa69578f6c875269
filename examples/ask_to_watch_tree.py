"""The decision of ask_to_watch.py as a py_trees condition. It needs `pip install py_trees`.

Put `MayStart` before a task in a sequence with memory. To try it: python3 ask_to_watch_tree.py dock
"""

import sys
from collections.abc import Iterator
from typing import Any

import rclpy
from py_trees.behaviour import Behaviour
from py_trees.behaviours import Success
from py_trees.common import Status
from py_trees.composites import Sequence
from rclpy.action import ActionClient
from rclpy.duration import Duration
from rclpy.node import Node
from trust_msgs.action import Ask
from trust_msgs.srv import GetForecast

PATIENCE = 20.0  # seconds for the supervisor to answer


def needs_watching(forecast: Any) -> bool:
    """Chances are in percent. One failure says too little, as a short record has a low chance."""
    is_failing = forecast.success_chance < 50 and forecast.recent_failures >= 2
    return bool(is_failing and forecast.takeover_chance < 50)


class MayStart(Behaviour):
    """It fails if the task needs watching and nobody has agreed to. Spin `node` between ticks."""

    def __init__(self, node: Node, task: str) -> None:
        super().__init__(f"May {task} start?")
        self.task, self.clock = task, node.get_clock()
        self.observer = node.create_client(GetForecast, "trust/get_forecast")
        self.console = ActionClient(node, Ask, "trust/ask")
        self.goal: Any = None

    def initialise(self) -> None:
        self.steps = self.decide()
        # A node that dies never replies, so the decision has a time limit of its own.
        self.deadline = self.clock.now() + Duration(seconds=PATIENCE + 5)

    def update(self) -> Status:
        return next(self.steps) if self.clock.now() < self.deadline else Status.FAILURE

    def terminate(self, new_status: Status) -> None:
        if self.goal and new_status == Status.INVALID:  # The tree has moved on.
            self.goal.cancel_goal_async()
        self.goal = None

    def decide(self) -> Iterator[Status]:
        """One status for each tick. The tree stops at the first that is not RUNNING."""
        if not self.observer.service_is_ready():
            yield Status.SUCCESS  # With no forecast, the robot works as it would without one.
        reply = yield from result_of(self.observer.call_async(GetForecast.Request(task=self.task)))
        if not needs_watching(reply.forecast):
            yield Status.SUCCESS
        if not self.console.server_is_ready():
            yield Status.FAILURE
        question = f"My next {self.task} task is likely to fail. Will you watch it?"
        sent = self.console.send_goal_async(Ask.Goal(question=question, timeout=PATIENCE))
        if not (goal := (yield from result_of(sent))).accepted:
            yield Status.FAILURE
        self.goal = goal
        answer = yield from result_of(goal.get_result_async())
        yield Status.SUCCESS if answer.result.yes else Status.FAILURE


def result_of(future: Any) -> Any:
    while not future.done():
        yield Status.RUNNING
    return future.result()


def main() -> None:
    rclpy.init()
    condition = MayStart(node := Node("ask_to_watch"), sys.argv[1])
    condition.observer.wait_for_service(timeout_sec=10.0)
    condition.console.wait_for_server(timeout_sec=10.0)
    tree = Sequence("Mission", memory=True, children=[condition, Success("Your task")])
    while tree.status not in (Status.SUCCESS, Status.FAILURE):
        rclpy.spin_once(node, timeout_sec=0.1)
        tree.tick_once()
    print("Go ahead." if tree.status == Status.SUCCESS else "Put it off: nobody is watching.")


if __name__ == "__main__":
    main()
