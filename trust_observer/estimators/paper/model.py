"""The switched linear trust model.

From Williams, Chapman, Little and Manzie, "Trust Modeling and Estimation in Human-Autonomy
Interactions" (arXiv 2510.09013). docs/model.md says how we read it.
"""

import cmath
from collections.abc import Mapping
from dataclasses import dataclass, field

from trust_observer.core.errors import InputError
from trust_observer.core.estimator import POPULATION as POPULATION


@dataclass(frozen=True)
class Constants:
    """The constants that the paper fixes, and does not identify from data."""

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
    """The paper's n_q: the seconds of recent progress that performance compares."""
    below: Dynamics
    above: Dynamics
    share: float | None = None
    intervention: Output | None = None
    adaptive: tuple[Dynamics, Dynamics] | None = None
    """Dynamics below and above P* that the adaptive filter uses in place of the paper's."""

    def step(
        self, trust: float, previous: float, performance: float, constants: Constants
    ) -> float:
        """T[k+1] from T[k], T[k−1] and P[k]: the paper's equation 1 with its Table I."""
        side = self.below if performance < constants.p_star else self.above
        drive = side.b * performance
        if trust > constants.tau2:
            trust = (1 - constants.epsilon) * trust + drive * (100 - trust) / (100 - constants.tau2)
        elif trust < constants.tau1:
            trust = (1 + constants.epsilon) * trust + drive * trust / constants.tau1
        else:
            trust = side.a[0] * trust + side.a2 * previous + drive + side.g * constants.w
        return constants.tau1 if trust <= 0 else min(trust, 100.0)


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


@dataclass(frozen=True)
class PaperModel:
    """The part of a model file that holds the paper's profiles."""

    sample_period: float
    profiles: Mapping[str, Profile]
    constants: Constants = Constants()
    noise: Mapping[str, float] = field(default_factory=dict)
    """The fields of `Noise` that the model file sets."""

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

    @property
    def horizon(self) -> int:
        """The longest memory of any profile, in steps."""
        return max(self.memory_steps(profile.memory) for profile in self.profiles.values())

    def memory_steps(self, memory: float) -> int:
        """A memory in seconds as a whole number of steps."""
        return max(1, round(memory / self.sample_period))
