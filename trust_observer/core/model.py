"""The switched linear trust model.

From Williams, Chapman, Little and Manzie, "Trust Modeling and Estimation in Human-Autonomy
Interactions" (arXiv 2510.09013). docs/model.md says how we read it.
"""

import cmath
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from trust_observer.core.errors import InputError

POPULATION = "population"
INITIAL_TRUST = 50.0


@dataclass(frozen=True)
class Constants:
    """What the paper specifies rather than identifies."""

    tau1: float = 0.1
    tau2: float = 99.9
    epsilon: float = 0.01
    p_star: float = 0.0
    w: float = 1.0

    def mode(self, trust: float, performance: float) -> int:
        """σ: 1, 2, 3 below P* and 4, 5, 6 at or above it, for high, middle and low trust."""
        band = 1 if trust > self.tau2 else 3 if trust < self.tau1 else 2
        return band if performance < self.p_star else band + 3


@dataclass(frozen=True)
class Dynamics:
    """T[k+1] = a[0]·T[k] + a[1]·T[k−1] + b·P[k] + g·w, with one `a` per order."""

    a: tuple[float, ...]
    b: float
    g: float

    @property
    def a2(self) -> float:
        """The weight of T[k−1]: zero at order 1."""
        return self.a[1] if len(self.a) > 1 else 0.0

    @property
    def poles(self) -> tuple[complex, complex]:
        """The roots of z² − a[0]·z − a[1], the dominant one first."""
        root = cmath.sqrt(self.a[0] ** 2 + 4 * self.a2)
        plus, minus = (self.a[0] + root) / 2, (self.a[0] - root) / 2
        return (plus, minus) if abs(plus) >= abs(minus) else (minus, plus)

    @property
    def stable(self) -> bool:
        """Whether no pole lies outside the unit circle, allowing for rounding."""
        return self.a2 >= -1 - 1e-12 and abs(self.a[0]) + self.a2 <= 1 + 1e-12


@dataclass(frozen=True)
class Output:
    """The intervention Y[k] = C·T[k] + H·w, with C and H for each of the six modes."""

    c: tuple[float, ...]
    h: tuple[float, ...]

    def value(self, trust: float, mode: int, w: float) -> float:
        return self.c[mode - 1] * trust + self.h[mode - 1] * w


@dataclass(frozen=True)
class Profile:
    """One person's, cluster's or population's parameters. A profile with a share is a cluster."""

    name: str
    memory: float
    """n_q, in seconds."""
    below: Dynamics
    above: Dynamics
    share: float | None = None
    intervention: Output | None = None
    adaptive: tuple[Dynamics, Dynamics] | None = None
    """Dynamics below and above P* that the adaptive filter uses in place of the paper's."""

    def step(self, trust: float, previous: float, performance: float, at: Constants) -> float:
        """T[k+1] from T[k], T[k−1] and P[k]: the paper's equation 1 with its Table I."""
        side = self.below if performance < at.p_star else self.above
        push = side.b * performance
        if trust > at.tau2:
            trust = (1 - at.epsilon) * trust + push * (100 - trust) / (100 - at.tau2)
        elif trust < at.tau1:
            trust = (1 + at.epsilon) * trust + push * trust / at.tau1
        else:
            trust = side.a[0] * trust + side.a2 * previous + push + side.g * at.w
        return at.tau1 if trust <= 0 else min(trust, 100.0)


@dataclass(frozen=True)
class Noise:
    """What the adaptive filter needs beyond the dynamics. Spreads are standard deviations."""

    process_noise: float
    report_noise: float
    initial_spread: float
    drift_spread: float
    personal_memory: float
    intervention_noise: float
    intervention_spread: float
    reaction_below: float = 0.0
    reaction_above: float = 0.0
    slip_probability: float = 0.02
    switch_time: float = 3600.0


TERMS = (
    *("level", "first_impression", "recent", "lasting", "progress"),
    *("takeovers", "dial", "assisted", "mood"),
)
"""What trust is the sum of under the general model, each times a feature of the robot's record."""
INTERVENED = [TERMS.index(term) for term in ("takeovers", "dial", "assisted")]
TAKEOVER_SIGNS = {"less_trust": 1.0, "more_trust": -1.0, "nothing": 0.0}
"""What more intervention can mean, and the sign that this gives the features of `INTERVENED`."""


class Term(NamedTuple):
    """In trust points: the mean over people of one kind, and the standard deviation."""

    mean: float
    spread: float


@dataclass(frozen=True)
class Kind:
    """A kind of person under the general model."""

    name: str
    share: float
    """Its prior probability, once there has been an outcome or a performance."""
    progress_share: float
    """The same until then, while status is the most that is known of the robot's work."""
    terms: tuple[Term, ...]
    """One for each of `TERMS`."""
    wander: float
    """The standard deviation of the level's change over one task."""
    report_noise: float
    stretch: float
    """How much wider than the filter's own the spread of later reports is."""


class Rates(NamedTuple):
    """The share of each feature that one task replaces."""

    recent: float
    lasting: float
    first_impression: float


@dataclass(frozen=True)
class GeneralModel:
    """A model file's `general` section."""

    kinds: tuple[Kind, ...]
    rates: Rates
    paper: "Model"
    """The published model, whose clusters compete with the kinds."""
    cluster_share: float
    """The clusters' probability at the start of a mission like the paper's."""
    intervention_means: str = "less_trust"

    @property
    def takeover_sign(self) -> float:
        return TAKEOVER_SIGNS[self.intervention_means]


@dataclass(frozen=True)
class Model:
    """The contents of a model file."""

    sample_period: float
    profiles: Mapping[str, Profile]
    constants: Constants = Constants()
    noise: Mapping[str, float] = field(default_factory=dict)
    """Those fields of `Noise` that the file sets."""
    fitted_on: Mapping[str, Any] = field(default_factory=dict)
    general: GeneralModel | None = None

    def where_intervention_means(self, meaning: str) -> "Model":
        """With one of `TAKEOVER_SIGNS` in place of the file's, unless `meaning` is empty."""
        if not (meaning and self.general):
            return self
        return replace(self, general=replace(self.general, intervention_means=meaning))

    @property
    def clusters(self) -> list[Profile]:
        return [profile for profile in self.profiles.values() if profile.share is not None]

    @property
    def main_profile(self) -> str:
        """The population, or in a file without one, the profile with the largest share."""
        if POPULATION in self.profiles:
            return POPULATION
        return max(self.profiles.values(), key=lambda profile: profile.share or 0.0).name

    @property
    def groups(self) -> list[Profile]:
        """The clusters, or with none, the main profile alone."""
        return self.clusters or [self.profiles[self.main_profile]]

    def profile(self, name: str = POPULATION) -> Profile:
        """Look a profile up. In a model of one profile, that one is also the population."""
        if name in self.profiles:
            return self.profiles[name]
        if name == POPULATION and len(self.profiles) == 1:
            return next(iter(self.profiles.values()))
        raise InputError(f"unknown profile '{name}'; use one of: {', '.join(self.profiles)}")

    def memory_steps(self, memory: float) -> int:
        """A memory in seconds as a whole number of steps."""
        return max(1, round(memory / self.sample_period))
