"""The observer's CPU and memory for a fleet, beside a bare rclpy node with the same topics.

Each robot ends a task every 30 s, of ten kinds in turn. They come on `task_result`, or as the goals
of ten actions.

./run bench fleet_cost [results] [goals]
"""

import os
import sys
import time
import uuid
from collections.abc import Callable
from itertools import cycle
from typing import NamedTuple

import rclpy
from action_msgs.msg import GoalStatus, GoalStatusArray
from trust_msgs.msg import TaskResult, TrustForecast

from benchmarks.measure import report_target
from benchmarks.node_cost import LATCHED, Pair, pair
from trust_observer.ros.isolation import keep_on_this_machine

TASK_SECONDS = 30.0
KINDS = [f"task_{number}" for number in range(10)]
_UNDER_WAY: dict[str, GoalStatus] = {}


class Cost(NamedTuple):
    cpu: float
    bare_cpu: float
    megabytes: float
    bare_megabytes: float


def results(nodes: Pair, robot: str, kind: str, *, failed: bool) -> None:
    result = TaskResult(id=uuid.uuid4().hex, task=kind, score=-1.0 if failed else 1.0)
    nodes.send(f"{robot}/task_result", result)


def goals(nodes: Pair, robot: str, kind: str, *, failed: bool) -> None:
    """A goal of the next kind begins, and the last one ends."""
    following = KINDS[(KINDS.index(kind) + 1) % len(KINDS)]
    ended, begun = _UNDER_WAY.get(robot), GoalStatus(status=GoalStatus.STATUS_EXECUTING)
    if ended:
        ended.status = GoalStatus.STATUS_ABORTED if failed else GoalStatus.STATUS_SUCCEEDED
        nodes.send(f"{robot}/{kind}/_action/status", GoalStatusArray(status_list=[ended]))
    begun.goal_info.goal_id.uuid = list(uuid.uuid4().bytes)
    begun.goal_info.stamp = nodes.node.get_clock().now().to_msg()
    _UNDER_WAY[robot] = begun
    nodes.send(f"{robot}/{following}/_action/status", GoalStatusArray(status_list=[begun]))


def cost(count: int, end_task: Callable[..., None]) -> Cost:
    robots, kinds = [f"r{number}" for number in range(count)], cycle(KINDS)
    settings = [f"robots:=[{','.join(robots)}]"]
    settings += [f"outcome.actions:=[{','.join(KINDS)}]"] if end_task is goals else []
    _UNDER_WAY.clear()

    def end_a_task_each(seconds: float) -> None:
        kind = next(kinds)
        for number, robot in enumerate(robots):
            end_task(nodes, robot, kind, failed=not number % 5)
            nodes.spin(seconds / count)

    with pair("observer_node", "fleet", *settings) as nodes:
        seen: list[TrustForecast] = []
        topic = f"/ours/{robots[-1]}/trust/forecast"
        watcher = nodes.node.create_subscription(TrustForecast, topic, seen.append, LATCHED)
        while not (seen and len(seen[-1].tasks) == len(KINDS)):
            end_a_task_each(TASK_SECONDS / 6)
        nodes.node.destroy_subscription(watcher)
        end_a_task_each(TASK_SECONDS)
        before, start = nodes.cpu_seconds(), time.monotonic()
        for _ in range(2):
            end_a_task_each(TASK_SECONDS)
        shares = (nodes.cpu_seconds() - before) / (time.monotonic() - start)
        return Cost(*shares, *nodes.megabytes())


def main() -> None:
    keep_on_this_machine(os.environ)
    rclpy.init()
    for name in sys.argv[1:] or ["results"]:
        for count in (10, 100):
            cpu, bare, size, bare_size = cost(count, {"results": results, "goals": goals}[name])
            print(f"{count} robots' {name}: {cpu:.2%} of a core, {size:.0f} MB;", end=" ")
            print(f"bare {bare:.2%}, {bare_size:.0f} MB")
            report_target("CPU against the bare node", cpu / bare, 1 if count == 10 else 0.2)
        report_target("memory above the bare node", size - bare_size, 20, unit=" MB")


if __name__ == "__main__":
    main()
