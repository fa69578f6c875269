"""The simulated test of the guide: who flies, in what weather, and what is measured.

All of it is assumption, fixed before the guide was written. The guide is told none of it.
"""

import math
import random
from collections.abc import Iterator
from dataclasses import dataclass, replace
from statistics import fmean
from typing import NamedTuple

from swarm_sim.cohort import Person, cohort
from swarm_sim.flight import Flight
from swarm_sim.people import KINDS
from swarm_sim.supervisor import Habits, Supervisor
from swarm_sim.world import Task, World
from trust_observer.core.estimate import BAND
from trust_observer.core.model import Model
from trust_observer.core.samples import Signal

SMOKE_TIMES = (120.0, 360.0)
SMOKY = (True, True, False)
INITIAL_TRUST = (20.0, 95.0)
RESPONSES = ((0.0, 0.0),) * 2 + ((-0.1, -0.1),) + ((0.1, 0.5),) * 7
"""Each is the range of `cue_response` for a tenth of people."""


@dataclass(frozen=True)
class Trial:
    """One person's mission, which can be flown again under each policy."""

    kind: str
    person: Person
    smoke_at: float

    def begin(self, model: Model) -> tuple[World, Supervisor]:
        person, draw = self.person, random.Random(self.person.seed)
        world = World(Task(), draw.getrandbits(32))
        world.smoke_at = self.smoke_at
        return world, KINDS[self.kind](model, person.profile, person.habits, draw.getrandbits(32))


class Result(NamedTuple):
    miscalibrated: float
    """The share of steps with hidden trust outside the band around deserved trust."""
    cues: float
    survivors: float
    """Percent found."""

    @classmethod
    def of(cls, world: World, flight: Flight) -> "Result":
        outside = (abs(trust - world.deserved(time)) > BAND for time, trust in flight.truth.items())
        cues = sum(sample.signal is Signal.CUE for sample in flight.samples)
        return cls(fmean(outside), cues, world.status)


def trials(model: Model, size: int, seed: int) -> Iterator[Trial]:
    """At least `size` people. Kinds, smoke and responses to cues are dealt out in their shares."""
    draw, each = random.Random(seed), math.ceil(size / len(KINDS))
    for kind in KINDS:
        people = cohort(model, each, draw.getrandbits(32), Habits(report_change=0))
        for number, person in enumerate(people):
            habits = replace(
                person.habits,
                initial_trust=draw.uniform(*INITIAL_TRUST),
                cue_response=draw.uniform(*RESPONSES[number % len(RESPONSES)]),
            )
            smoke_at = draw.uniform(*SMOKE_TIMES) if SMOKY[number % len(SMOKY)] else math.inf
            yield Trial(kind, replace(person, habits=habits), smoke_at)
