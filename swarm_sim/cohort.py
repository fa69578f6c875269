"""Simulated people: the model's clusters in their shares, each with personal variation."""

import random
from collections.abc import Iterator
from dataclasses import dataclass, replace

from swarm_sim.supervisor import Habits, Supervisor
from swarm_sim.world import Task, World
from trust_observer.core.mission import SIMULATED
from trust_observer.estimators.model import Model
from trust_observer.estimators.paper.model import Dynamics, Profile


@dataclass(frozen=True)
class Person:
    name: str
    profile: Profile
    """Their own parameters, under the name of their cluster."""
    habits: Habits
    seed: int

    def mission(
        self, number: int, model: Model, task: Task, kind: type[Supervisor] = Supervisor
    ) -> tuple[World, Supervisor]:
        """A fresh world, and this person with a fresh initial trust."""
        draw = random.Random(f"{self.seed}/{number}")
        habits = replace(self.habits, initial_trust=draw.uniform(25, 85))
        world = World(task, draw.getrandbits(32))
        return world, kind(model, self.profile, habits, draw.getrandbits(32))


def cohort(model: Model, size: int, seed: int, habits: Habits | None = None) -> Iterator[Person]:
    draw, habits = random.Random(seed), habits or Habits()
    members = _in_shares(model.groups, size)
    draw.shuffle(members)
    for number, cluster in enumerate(members, 1):
        rate, gain = draw.lognormvariate(0, 0.2), draw.lognormvariate(0, 0.2)
        rest, offset = draw.gauss(0, 6), draw.gauss(0, 0.4)
        below, above = (_vary(side, rate, gain, rest) for side in (cluster.below, cluster.above))
        own = replace(
            habits,
            radius_at_no_trust=habits.radius_at_no_trust + offset,
            radius_at_full_trust=habits.radius_at_full_trust + offset,
        )
        name = f"{SIMULATED}-{number:0{len(str(size))}}"
        yield Person(name, replace(cluster, below=below, above=above), own, draw.getrandbits(32))


def _in_shares(clusters: list[Profile], size: int) -> list[Profile]:
    """`size` members, by largest remainder."""
    total = sum(cluster.share or 1.0 for cluster in clusters)
    quotas = [size * (cluster.share or 1.0) / total for cluster in clusters]
    seats = sorted(((q - n, i) for i, q in enumerate(quotas) for n in range(size)), reverse=True)
    return [clusters[i] for _, i in seats[:size]]


def _vary(side: Dynamics, rate: float, gain: float, rest: float) -> Dynamics:
    """Forget `rate` times as fast, react `gain` times as much, and settle `rest` points higher."""
    forgetting = 1 - sum(side.a)
    a = (side.a[0] + forgetting * (1 - rate), *side.a[1:])
    varied = Dynamics(a, side.b * gain, rate * (side.g + forgetting * rest))
    return varied if varied.stable else replace(side, b=varied.b)
