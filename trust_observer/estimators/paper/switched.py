"""The paper's model as an estimator."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from trust_observer.core.estimate import Estimate
from trust_observer.estimators.paper.model import POPULATION, PaperModel
from trust_observer.estimators.paper.stepped import StepFilter, StepInputs


class SwitchedState(NamedTuple):
    trust: float
    previous: float
    has_previous: bool
    """False at a mission's first step, where `previous` means nothing."""


class Switched(StepFilter):
    """Runs one profile open loop. A report replaces T[k]."""

    name = "switched"

    def __init__(self, model: PaperModel, profile: str = POPULATION) -> None:
        self.model = model
        self._profile = model.profile(profile)
        self.profile_names: tuple[str, ...] = (self._profile.name,)
        self.memories: tuple[int, ...] = (model.memory_steps(self._profile.memory),)

    def start(self, trust: float, learned: SwitchedState | None = None) -> SwitchedState:
        return SwitchedState(trust, trust, False)

    def step(self, belief: SwitchedState, step: StepInputs) -> tuple[Estimate, SwitchedState]:
        trust = belief.trust if step.report is None else step.report
        previous = belief.previous if belief.has_previous else trust
        performance, constants = step.performances[0], self.model.constants
        following = self._profile.step(trust, previous, performance, constants)
        mode = constants.mode(trust, performance)
        estimate = Estimate(step.time, trust, mode, performance, self._profile.name)
        return estimate, SwitchedState(following, trust, True)

    def repeat(self, belief: SwitchedState, inputs: StepInputs, count: int) -> SwitchedState:
        """The linear mode is written out here, as a week has millions of such steps."""
        trust, previous = belief.trust, belief.previous if belief.has_previous else belief.trust
        profile, performance, constants = (
            self._profile,
            inputs.performances[0],
            self.model.constants,
        )
        side = profile.below if performance < constants.p_star else profile.above
        a1, a2, drive, drift = side.a[0], side.a2, side.b * performance, side.g * constants.w
        low, high = constants.tau1, constants.tau2
        for _ in range(count):
            following = a1 * trust + a2 * previous + drive + drift
            if not (low <= trust <= high and 0.0 < following <= 100.0):
                following = profile.step(trust, previous, performance, constants)
            trust, previous = following, trust
        return SwitchedState(trust, previous, True)

    def shift(self, belief: SwitchedState, move: float, variance: float) -> SwitchedState:
        trust = min(max(belief.trust + move, self.model.constants.tau1), 100.0)
        return SwitchedState(trust, belief.previous + trust - belief.trust, belief.has_previous)

    def trust(self, belief: SwitchedState) -> float:
        return belief.trust

    def dump(self, belief: SwitchedState) -> Any:
        return [list(belief)]

    def restore(self, profile_names: Sequence[str], data: Any) -> SwitchedState | None:
        return SwitchedState(*data[0]) if tuple(profile_names) == self.profile_names else None
