"""What the console sees of the simulator, and what it tells it."""

from typing import NamedTuple

Point = tuple[float, float]


class Scene(NamedTuple):
    """The simulator's `swarm/state`, which leaves undiscovered survivors out."""

    mission: int
    elapsed: float
    fuel: float
    side: float
    radius: float
    survivors: int
    centre: Point
    agents: list[Point]
    suspected: list[Point]
    confirmed: list[Point]


class Order(NamedTuple):
    """The simulator's `swarm/command`. A duration of 0 means the simulator's own."""

    mission: int
    seed: int = 0
    duration: float = 0.0
    running: bool = False
