"""The console's CPU and its socket's traffic for a fleet, beside the observer that feeds it.

./run bench console_cost [ROBOTS ...]

Each robot ends a task every 30 s, and one browser has the fleet's page open.
"""

import asyncio
import os
import re
import subprocess
import sys
import threading
import time
import uuid
from pathlib import Path

import aiohttp
import rclpy
from action_msgs.msg import GoalStatus, GoalStatusArray

from benchmarks.fleet_cost import TASK_SECONDS
from benchmarks.node_cost import Pair
from trust_observer.ros.isolation import keep_on_this_machine


async def browse(address: str, sizes: list[int]) -> None:
    """Note the size of each message that a browser is sent, until the console stops."""
    async with aiohttp.ClientSession() as session, session.ws_connect(f"{address}ws") as socket:
        async for message in socket:
            sizes.append(len(message.data))


def end_a_task_each(nodes: Pair, goals: dict[str, GoalStatus]) -> None:
    """One robot after another ends its goal and begins the next. Every fifth goal aborts."""
    for number, (robot, ended) in enumerate(goals.items()):
        ended.status = GoalStatus.STATUS_SUCCEEDED if number % 5 else GoalStatus.STATUS_ABORTED
        goals[robot] = begun = GoalStatus(status=GoalStatus.STATUS_EXECUTING)
        begun.goal_info.goal_id.uuid = list(uuid.uuid4().bytes)
        begun.goal_info.stamp = nodes.node.get_clock().now().to_msg()
        nodes.send(f"{robot}/deliver/_action/status", GoalStatusArray(status_list=[ended, begun]))
        nodes.spin(TASK_SECONDS / len(goals))


def start(name: str, robots: list[str]) -> "subprocess.Popen[bytes]":
    settings = f"robots:=[{','.join(robots)}]", "outcome.actions:=[deliver]", "console.port:=0"
    arguments = [word for setting in settings for word in ("-p", setting)]
    program = Path(sys.executable).with_name(f"{name}_node")
    command = [str(program), "--ros-args", "-r", "__ns:=/observer", *arguments]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)


def measure(count: int) -> None:
    goals = {f"r{number}": GoalStatus() for number in range(count)}
    observer, console = (start(name, list(goals)) for name in ("observer", "console"))
    node = rclpy.create_node("bench")
    try:
        assert console.stdout
        address = re.findall(r"http\S+", console.stdout.readline().decode())[0]
        sizes: list[int] = []
        threading.Thread(target=asyncio.run, args=[browse(address, sizes)]).start()
        robots, watched = Pair(node, {"observer": observer}), Pair(node, {"console": console})
        end_a_task_each(robots, goals)
        sizes.clear()
        before, begun = (robots.cpu_seconds()[0], watched.cpu_seconds()[0]), time.monotonic()
        end_a_task_each(robots, goals)
        seconds = time.monotonic() - begun
        observer_cpu = (robots.cpu_seconds()[0] - before[0]) / seconds
        cpu = (watched.cpu_seconds()[0] - before[1]) / seconds
        print(
            f"{count} robots: {cpu:.1%} of a core ({cpu / observer_cpu:.1f}× the observer), "
            f"{watched.megabytes()[0]:.0f} MB, {sum(sizes) / seconds / 1000:.2f} kB/s to a browser",
            flush=True,
        )
    finally:
        for child in (observer, console):
            child.terminate()
            child.wait()
        node.destroy_node()


def main() -> None:
    keep_on_this_machine(os.environ)
    rclpy.init()
    for count in map(int, sys.argv[1:] or (10, 50)):
        measure(count)


if __name__ == "__main__":
    main()
