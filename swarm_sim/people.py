"""Simulated supervisors whose trust does not follow the paper's model."""

from swarm_sim.supervisor import Habits, Supervisor
from trust_observer.estimators.model import Model
from trust_observer.estimators.paper.model import Profile


class BetaLike(Supervisor):
    """Trust is α/(α + β). A good step adds to α, and a poor one adds three times as much to β."""

    def __init__(self, model: Model, profile: Profile, habits: Habits, seed: int) -> None:
        super().__init__(model, profile, habits, seed)
        self._experience = 100.0 + seed % 300

    def respond(self, trust: float, performance: float) -> float:
        weight, goal = (1, 100) if performance >= 0 else (3, 0)
        self._experience += weight
        return trust + weight * (goal - trust) / self._experience


class Moody(Supervisor):
    """Follows no model: trust stays put, but jumps by 15 points every two and a half minutes."""

    def respond(self, trust: float, performance: float) -> float:
        return trust + self._random.choice((-15, 15)) * (self._random.random() < 1 / 150)


KINDS = {"the model's": Supervisor, "Beta-like": BetaLike, "sudden jumps": Moody}
