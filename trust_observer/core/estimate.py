"""What an estimator is, and what it gives."""

import math
from collections.abc import Sequence
from typing import NamedTuple, Protocol

from trust_observer.core.model import Model

Belief = tuple[tuple[float, ...], ...]
"""All that an estimator knows before a step: one row of numbers for each of its profiles."""


class Estimate(NamedTuple):
    """T[k], σ[k] and P[k] at one step. What an estimator does not know is NaN or empty."""

    time: float
    trust: float
    mode: int
    performance: float
    profile: str
    stddev: float = math.nan
    lower: float = math.nan
    upper: float = math.nan
    profile_names: tuple[str, ...] = ()
    profile_probabilities: tuple[float, ...] = ()


class Estimator(Protocol):
    """A rule from one belief to the next. It holds no state, so any step can be run again."""

    name: str
    model: Model
    profile_names: tuple[str, ...]
    memories: tuple[int, ...]
    """For each profile, the memory in steps of the performance signal that it needs."""
    uses_interventions: bool

    def start(self, trust: float, learned: Belief | None = None) -> Belief:
        """The belief at a mission's start, keeping what `learned` says of the person."""

    def step(
        self,
        belief: Belief,
        time: float,
        performances: Sequence[float],
        report: float | None,
        intervention: float | None,
    ) -> tuple[Estimate, Belief]:
        """Take this step's new samples; give its estimate and the belief before the next step."""

    def trust(self, belief: Belief) -> float:
        """The trust that a belief expects."""
