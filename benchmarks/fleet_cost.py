"""The observer's CPU and memory for a fleet, beside a bare rclpy node with the same topics.

Each robot ends a task every 30 s, by the status topic of an action.
"""

import os
import time
import uuid
from typing import NamedTuple

import rclpy
from action_msgs.msg import GoalStatus, GoalStatusArray
from trust_msgs.msg import TrustCalibration

from benchmarks.measure import verdict
from benchmarks.node_cost import LATCHED, Pair, pair
from trust_observer.ros.isolation import keep_on_this_machine

TASK_SECONDS = 30.0
STATUS = "deliver/_action/status"


class Cost(NamedTuple):
    cpu: float
    bare_cpu: float
    megabytes: float
    bare_megabytes: float


def end_a_task_each(nodes: Pair, goals: dict[str, GoalStatus]) -> None:
    """One robot after another ends its goal and begins the next. Every fifth goal aborts."""
    for number, (robot, ended) in enumerate(goals.items()):
        ended.status = GoalStatus.STATUS_SUCCEEDED if number % 5 else GoalStatus.STATUS_ABORTED
        goals[robot] = begun = GoalStatus(status=GoalStatus.STATUS_EXECUTING)
        begun.goal_info.goal_id.uuid = list(uuid.uuid4().bytes)
        begun.goal_info.stamp = nodes.node.get_clock().now().to_msg()
        nodes.send(f"{robot}/{STATUS}", GoalStatusArray(status_list=[ended, begun]))
        nodes.spin(TASK_SECONDS / len(goals))


def cost(count: int) -> Cost:
    goals = {f"r{number}": GoalStatus() for number in range(count)}
    settings = f"robots:=[{','.join(goals)}]", "outcome.actions:=[deliver]"
    with pair("observer_node", "fleet", *settings) as nodes:
        seen: list[TrustCalibration] = []
        topic = f"/ours/r{count - 1}/trust/calibration"
        watcher = nodes.node.create_subscription(TrustCalibration, topic, seen.append, LATCHED)
        while not (seen and seen[-1].recent_tasks):
            end_a_task_each(nodes, goals)
        nodes.node.destroy_subscription(watcher)
        before, start = nodes.cpu_seconds(), time.monotonic()
        for _ in range(2):
            end_a_task_each(nodes, goals)
        shares = (nodes.cpu_seconds() - before) / (time.monotonic() - start)
        return Cost(*shares, *nodes.megabytes())


def main() -> None:
    keep_on_this_machine(os.environ)
    rclpy.init()
    costs = {}
    for count in (10, 100):
        costs[count] = cpu, bare, size, bare_size = cost(count)
        print(f"{count} robots: {cpu:.2%} of a core, {size:.0f} MB;", end=" ")
        print(f"bare {bare:.2%}, {bare_size:.0f} MB")
        verdict("CPU against the bare node", cpu / bare, 1)
    verdict("CPU for ten times the robots", costs[100].cpu / costs[10].cpu, 10)
    verdict("memory for ten times the robots", costs[100].megabytes / costs[10].megabytes, 10)


if __name__ == "__main__":
    main()
