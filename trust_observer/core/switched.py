"""The paper's model as an estimator."""

from collections.abc import Sequence

from trust_observer.core.estimate import Belief, Estimate
from trust_observer.core.model import POPULATION, Model


class Switched:
    """Runs one profile open loop. A report replaces T[k]."""

    name = "switched"
    uses_interventions = False

    def __init__(self, model: Model, profile: str = POPULATION) -> None:
        self.model = model
        self._profile = model.profile(profile)
        self.profile_names: tuple[str, ...] = (self._profile.name,)
        self.memories: tuple[int, ...] = (model.memory_steps(self._profile.memory),)

    def start(self, trust: float, learned: Belief | None = None) -> Belief:
        # The row is T[k], T[k−1], and whether there has been a step k−1 at all.
        return ((trust, trust, 0.0),)

    def step(
        self,
        belief: Belief,
        time: float,
        performances: Sequence[float],
        report: float | None,
        intervention: float | None,
    ) -> tuple[Estimate, Belief]:
        trust, previous, begun = belief[0]
        if report is not None:
            trust = report
        performance, constants = performances[0], self.model.constants
        following = self._profile.step(trust, previous if begun else trust, performance, constants)
        mode = constants.mode(trust, performance)
        estimate = Estimate(time, trust, mode, performance, self._profile.name)
        return estimate, ((following, trust, 1.0),)

    def trust(self, belief: Belief) -> float:
        return belief[0][0]
