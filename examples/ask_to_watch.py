"""Before a task that is likely to fail, ask a supervisor who is unlikely to step in to watch it.

Copy `AskToWatch` into your own node. To try it: python3 ask_to_watch.py dock_robot
"""

import sys
from functools import partial
from typing import Any

import rclpy
from rclpy.action import ActionClient
from rclpy.node import Node
from rclpy.task import Future
from trust_msgs.action import Ask
from trust_msgs.srv import GetForecast

PATIENCE = 20.0  # seconds for the supervisor to answer


def needs_watching(forecast: Any) -> bool:
    """Chances are in percent. One failure says too little, as a short record has a low chance."""
    is_failing = forecast.success_chance < 50 and forecast.recent_failures >= 2
    return bool(is_failing and forecast.takeover_chance < 50)


class AskToWatch:
    def __init__(self, node: Node) -> None:
        self.node = node
        self.observer = node.create_client(GetForecast, "trust/get_forecast")
        self.console = ActionClient(node, Ask, "trust/ask")

    def may_start(self, task: str) -> Future:
        """The future's result is False if the task needs watching and nobody has agreed to."""
        decision = Future()
        if not self.observer.service_is_ready():
            decision.set_result(True)  # With no forecast, the robot works as it would without one.
            return decision
        # A node that dies never replies, so the decision has a time limit of its own.
        timer = self.node.create_timer(PATIENCE + 5, partial(decide, decision, False))
        decision.add_done_callback(lambda _: self.node.destroy_timer(timer))
        reply = self.observer.call_async(GetForecast.Request(task=task))
        reply.add_done_callback(lambda _: self.on_forecast(task, reply.result().forecast, decision))
        return decision

    def on_forecast(self, task: str, forecast: Any, decision: Future) -> None:
        if not needs_watching(forecast):
            decide(decision, True)
        elif not self.console.server_is_ready():
            decide(decision, False)
        else:
            question = f"My next {task} task is likely to fail. Will you watch it?"
            sent = self.console.send_goal_async(Ask.Goal(question=question, timeout=PATIENCE))
            sent.add_done_callback(lambda _: self.on_sent(sent.result(), decision))

    def on_sent(self, goal: Any, decision: Future) -> None:
        if goal.accepted:
            answer = goal.get_result_async()
            answer.add_done_callback(lambda _: decide(decision, answer.result().result.yes))
        else:
            decide(decision, False)


def decide(decision: Future, may_start: bool) -> None:
    if not decision.done():
        decision.set_result(may_start)


def main() -> None:
    rclpy.init()
    check = AskToWatch(node := Node("ask_to_watch"))
    check.observer.wait_for_service(timeout_sec=10.0)
    check.console.wait_for_server(timeout_sec=10.0)
    rclpy.spin_until_future_complete(node, decision := check.may_start(sys.argv[1]))
    print("Go ahead." if decision.result() else "Put it off: nobody is watching.")


if __name__ == "__main__":
    main()
