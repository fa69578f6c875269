"""The study's search task.

The paper gives the square, the survivors, the ring's radii and the 2 km range. The number of
agents, the path, the speed, the rate at which confidence grows and the smoke are our assumptions.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

TICK = 0.25
"""Seconds in one step of the world."""
MIN_RADIUS, DEFAULT_RADIUS, MAX_RADIUS = 1.0, 5.5, 10.0
INTERVENTION_MEANS = "more_trust"
"""The supervisor's intervention is the radius, and a wide one leaves more to the swarm."""
AUTHORITY = 1.5
"""The km that a reference of 1 adds to the supervisor's radius."""
CLEAR_SHARE = 0.4
"""The share of a guided demo's mission that passes before smoke arrives."""
SMOKE_RATE = 0.4
"""The share of its rate at which confidence grows in smoke."""
DESERVED_IN_CLEAR, DESERVED_IN_SMOKE = 85.0, 50.0
"""About the percentage of sighted survivors that are confirmed at the default radius."""
NOTICE_TIME = 20.0
"""Seconds that the swarm takes to notice smoke."""

Points = NDArray[np.complex128]
"""Positions in km as x + iy, from the square's south-west corner."""


@dataclass(frozen=True)
class Task:
    duration: float = 600.0
    side: float = 50.0
    survivors: int = 30
    sensing_range: float = 2.0
    agents: int = 20
    speed_per_radius: float = 0.06
    """The centre's speed in km/s for each km of radius."""
    waves: float = 2.3
    """Of the sinusoid in one crossing. A fraction makes each lap cover new ground."""
    confirm_time: float = 10.0
    """Seconds with more than one agent in range that confirm a survivor."""


class World:
    """One mission. An agent in range makes a survivor suspected; two or more build confidence."""

    def __init__(self, task: Task, seed: int) -> None:
        self.task = task
        self.time = 0.0
        self.smoke_at = math.inf
        self.reference = 0.0
        """The guide's adjustment, from −1 to 1."""
        self._radius = DEFAULT_RADIUS
        x, y = np.random.default_rng(seed).uniform(0, task.side, (2, task.survivors))
        self._survivors: Points = x + 1j * y
        self._ring: Points = np.exp(2j * np.pi * np.arange(task.agents) / task.agents)
        self._seen = np.zeros(task.survivors, bool)
        self._watched = np.zeros(task.survivors)
        self._crossings = 0.0

    @property
    def radius(self) -> float:
        """As flown: what the supervisor set, and the guide's adjustment."""
        return min(max(self._radius + AUTHORITY * self.reference, MIN_RADIUS), MAX_RADIUS)

    @radius.setter
    def radius(self, value: float) -> None:
        self._radius = min(max(value, MIN_RADIUS), MAX_RADIUS)

    @property
    def smoky(self) -> bool:
        return self.time >= self.smoke_at

    def deserved(self, time: float) -> float:
        return DESERVED_IN_SMOKE if time >= self.smoke_at else DESERVED_IN_CLEAR

    @property
    def reliability(self) -> float:
        """What the swarm says of itself."""
        return self.deserved(self.time - NOTICE_TIME)

    @property
    def over(self) -> bool:
        return self.time >= self.task.duration

    @property
    def fuel(self) -> float:
        """Percent left."""
        return max(100 * (1 - self.time / self.task.duration), 0.0)

    @property
    def centre(self) -> complex:
        """Back and forth across the middle 80% of the square, along a sinusoid."""
        across = 1 - abs(self._crossings % 2 - 1)
        wave = math.sin(math.tau * self.task.waves * self._crossings)
        return self.task.side * complex(0.1 + 0.8 * across, 0.5 + 0.4 * wave)

    @property
    def agents(self) -> Points:
        return self.centre + self.radius * self._ring

    @property
    def confirmed(self) -> Points:
        return self._survivors[self._watched >= self.task.confirm_time]

    @property
    def suspected(self) -> Points:
        return self._survivors[self._seen & (self._watched < self.task.confirm_time)]

    @property
    def status(self) -> float:
        """The percentage of survivors confirmed."""
        return 100 * len(self.confirmed) / self.task.survivors

    def step(self) -> None:
        task = self.task
        turn = math.tau * task.waves
        length = task.side * math.hypot(0.8, 0.4 * turn * math.cos(turn * self._crossings))
        self._crossings += task.speed_per_radius * self.radius * TICK / length
        self.time += TICK
        in_range = (abs(self._survivors[:, None] - self.agents) <= task.sensing_range).sum(axis=1)
        self._seen |= in_range > 0
        self._watched += TICK * (SMOKE_RATE if self.smoky else 1.0) * (in_range > 1)
