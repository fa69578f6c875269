"""What the observer knows: of each person, of each robot, and of each person with each robot."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from trust_observer.core.chance import TaskChances
from trust_observer.core.cue_response import CueResponse
from trust_observer.core.estimate import TrustState
from trust_observer.core.estimator import Belief
from trust_observer.core.facts import HeldSample
from trust_observer.core.signals import Signal
from trust_observer.core.takeovers import Controls


class Person(NamedTuple):
    """What holds of one supervisor, whichever robot they watch."""

    traits: Any
    """The estimator's: see `Belief`."""
    cue_response: CueResponse
    has_reported: bool = False


class OpenTask(NamedTuple):
    """A task under way, with the chances that were forecast as it began."""

    task: str
    start: float
    success_chance: float
    takeover_chance: float


class Robot(NamedTuple):
    """What holds of one robot, whoever watches it."""

    record: TaskChances = TaskChances()
    """Its chances of succeeding with no help."""
    under_way: Mapping[tuple[str, str], OpenTask] = {}
    """By source and id."""
    last_end: float = -math.inf
    """When its last task ended."""
    controls: Controls = Controls()
    held: Mapping[Signal, HeldSample] = {}
    """The latest sample of each signal in `HELD`."""


class Pair(NamedTuple):
    """One person with one robot."""

    level: Any
    """The estimator's: see `Belief`."""
    step: int = 0
    """The first step whose time is not in the level yet. It lags while nobody looks."""
    fact_step: int = 0
    """The step of the robot's last fact."""
    habit: TaskChances = TaskChances()
    """The chances that this person takes over."""
    cue_leverage: float = 0.0
    """See `cue_response.py`."""
    trust_state: TrustState = TrustState.UNKNOWN
    last_report: tuple[float, float] | None = None
    """Its time and its value."""


@dataclass
class State:
    """All of it, just before one step. Its parts are immutable, so a copy is cheap."""

    person: Person
    """The supervisor on duty."""
    pairs: dict[str, Pair]
    robots: dict[str, Robot]
    """Both are by the robot's name. A lone robot's name is empty."""
    supervisor: str = ""
    off_duty: Mapping[str, tuple[Person, dict[str, Pair]]] = field(default_factory=dict)
    """By name, the longest absent first."""
    step: int = 0

    def copy(self) -> "State":
        return replace(self, pairs=dict(self.pairs), robots=dict(self.robots))

    def starting_at(self, step: int) -> "State":
        """This state as the first of a mission."""
        pairs = {
            name: pair._replace(step=step, fact_step=step) for name, pair in self.pairs.items()
        }
        return replace(self, pairs=pairs, robots=dict(self.robots), step=step)

    def belief(self, robot: str) -> Belief:
        return Belief(self.person.traits, self.pairs[robot].level)

    def differs(self, other: "State", robot: str) -> bool:
        """Whether a fact about this robot, or about the people, lies between the two states."""
        ours, theirs = self.robots[robot], other.robots[robot]
        return (
            ours.record is not theirs.record
            or ours.under_way is not theirs.under_way
            or self.off_duty is not other.off_duty
            or self.pairs[robot].last_report != other.pairs[robot].last_report
            or ours.held.get(Signal.RELIABILITY) is not theirs.held.get(Signal.RELIABILITY)
        )
