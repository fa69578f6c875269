"""What the simulated fleet's robots do, and how well. Every figure is an assumption."""

import random
from dataclasses import dataclass
from itertools import cycle
from typing import NamedTuple

ROBOTS = ("r1", "r2", "r3")
ROUND = ("deliver", "dock", "inspect", "dock")
"""The tasks that each robot is given, over and over."""
TASKS = tuple(dict.fromkeys(ROUND))
TELEOPERATION = "cmd_vel_teleop"
TASK_SECONDS = (12.0, 22.0)
FAILURE_SECONDS = 30.0
"""How long a robot struggles with a task before it gives up."""
PACE_CHANGE = 0.25
"""The share by which a reference of −1 slows a robot, and one of 1 speeds it up."""
SUCCESS_RATE = 0.97
FAULTY_ROBOT, FAULTY_TASK = "r2", "dock"
FAULT_SHARE = 0.3
"""The share of the mission after which the faulty robot fails at every such task."""


class Attempt(NamedTuple):
    seconds: float
    succeeds: bool


@dataclass(frozen=True, kw_only=True)
class Scenario:
    duration: float
    seed: int

    @property
    def fault_time(self) -> float:
        return FAULT_SHARE * self.duration

    def random_for(self, name: str) -> random.Random:
        """Each actor has its own numbers, so the order in which they act changes nothing."""
        return random.Random(f"{self.seed} {name}")

    def tasks_of(self, robot: str) -> "cycle[str]":
        start = ROBOTS.index(robot)
        return cycle(ROUND[start:] + ROUND[:start])

    def attempt(self, robot: str, task: str, time: float, generator: random.Random) -> Attempt:
        """How a task that begins at `time` will go."""
        seconds, is_lucky = generator.uniform(*TASK_SECONDS), generator.random() < SUCCESS_RATE
        is_faulty = (robot, task) == (FAULTY_ROBOT, FAULTY_TASK) and time >= self.fault_time
        return (
            Attempt(seconds, True)
            if is_lucky and not is_faulty
            else Attempt(FAILURE_SECONDS, False)
        )
