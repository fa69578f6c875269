"""The simulated test of the guide: who flies, in what weather, and what is measured.

All of it is assumption, fixed before the guide was written. The guide is told none of it.
"""

import math
import random
from collections import Counter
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
from trust_observer.core.signals import Signal
from trust_observer.estimators.model import Model

SMOKY, SMOKE_TIMES = 2 / 3, (120.0, 360.0)
INITIAL_TRUST = (20.0, 95.0)
DEAF, CONTRARY = 0.2, 0.1
"""The shares of people who ignore cues, and who react against them."""
CONTRARY_RESPONSE, RESPONSES = -0.1, (0.1, 0.5)
STRIDES = (0.8191725134, 0.6710436067, 0.5497004779)
"""Steps of a sequence that fills a cube evenly: 1/φ, 1/φ² and 1/φ³, where φ⁴ = φ + 1. From a random
start each draw is uniform, and a cohort's means vary less than with independent draws."""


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
    reports: float

    @classmethod
    def of(cls, world: World, flight: Flight) -> "Result":
        outside = (abs(trust - world.deserved(time)) > BAND for time, trust in flight.truth.items())
        counts = Counter(sample.signal for sample in flight.samples)
        return cls(fmean(outside), counts[Signal.CUE], world.status, counts[Signal.REPORT])


def trials(model: Model, size: int, seed: int) -> Iterator[Trial]:
    """At least `size` people, equally many of each kind."""
    draw, each = random.Random(seed), math.ceil(size / len(KINDS))
    for kind in KINDS:
        people = cohort(model, each, draw.getrandbits(32), Habits(report_change=0))
        shifts = [draw.random() for _ in STRIDES]
        for number, person in enumerate(people):
            trust, response, smoke = (
                (shift + number * stride) % 1 for shift, stride in zip(shifts, STRIDES, strict=True)
            )
            habits = replace(
                person.habits,
                initial_trust=_between(INITIAL_TRUST, trust),
                cue_response=cue_response(response),
            )
            smoke_at = _between(SMOKE_TIMES, smoke / SMOKY) if smoke < SMOKY else math.inf
            yield Trial(kind, replace(person, habits=habits), smoke_at)


def cue_response(quantile: float) -> float:
    unhelped = CONTRARY + DEAF
    if quantile < unhelped:
        return CONTRARY_RESPONSE if quantile < CONTRARY else 0.0
    return _between(RESPONSES, (quantile - unhelped) / (1 - unhelped))


def _between(ends: tuple[float, float], share: float) -> float:
    return ends[0] + share * (ends[1] - ends[0])
