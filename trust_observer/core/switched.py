"""The paper's model as an estimator."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from trust_observer.core.estimate import Estimate, Step
from trust_observer.core.model import POPULATION, Model


class Course(NamedTuple):
    trust: float
    previous: float
    begun: bool
    """Whether there has been a previous step at all."""


class Switched:
    """Runs one profile open loop. A report replaces T[k]."""

    name = "switched"
    uses_interventions = False

    def __init__(self, model: Model, profile: str = POPULATION) -> None:
        self.model = model
        self._profile = model.profile(profile)
        self.profile_names: tuple[str, ...] = (self._profile.name,)
        self.memories: tuple[int, ...] = (model.memory_steps(self._profile.memory),)

    def start(self, trust: float, learned: Course | None = None) -> Course:
        return Course(trust, trust, False)

    def step(self, belief: Course, step: Step) -> tuple[Estimate, Course]:
        trust = belief.trust if step.report is None else step.report
        previous = belief.previous if belief.begun else trust
        performance, constants = step.performances[0], self.model.constants
        following = self._profile.step(trust, previous, performance, constants)
        mode = constants.mode(trust, performance)
        estimate = Estimate(step.time, trust, mode, performance, self._profile.name)
        return estimate, Course(following, trust, True)

    def skip(self, belief: Course, step: Step, count: int) -> Course:
        return belief  # It has settled.

    def shift(self, belief: Course, move: float, doubt: float) -> Course:
        trust = min(max(belief.trust + move, self.model.constants.tau1), 100.0)
        return Course(trust, belief.previous + trust - belief.trust, belief.begun)

    def trust(self, belief: Course) -> float:
        return belief.trust

    def dump(self, belief: Course) -> Any:
        return [list(belief)]

    def restore(self, profile_names: Sequence[str], data: Any) -> Course | None:
        return Course(*data[0]) if tuple(profile_names) == self.profile_names else None
