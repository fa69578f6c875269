"""What the guide is compared with in the simulated test."""

import math

from swarm_sim.flight import Flight, fly
from swarm_sim.supervisor import Supervisor
from swarm_sim.trial import Result, Trial
from swarm_sim.world import DESERVED_IN_CLEAR, INTERVENTION_MEANS
from trust_observer.core import Observer, make_estimator
from trust_observer.core.estimate import Calibration
from trust_observer.estimators.model import Model
from trust_observer.guidance.guide import Guide, GuideRule
from trust_observer.guidance.requests import Requester, RequestRule
from trust_observer.guidance.wording import Cue

POLICIES = ("none", "blind", "guide", "oracle")
BLIND_PERIOD = 60.0
BLIND_REFERENCES = (0.0, -0.5)
"""In clear air and in smoke: the pair that finds the most survivors."""


class Blind:
    """The same levers with no trust estimate. Of a calibration, it reads only the reliability."""

    asks = False

    def __init__(self, references: tuple[float, float] = BLIND_REFERENCES) -> None:
        self.reference, self._references = 0.0, references
        self._reliability = self._stated = math.nan
        self._due = -math.inf

    def hear(self, stamp: float, calibration: Calibration) -> None:
        self._reliability = calibration.deserved

    def act(self, now: float) -> Cue | None:
        reliability, due = self._reliability, now >= self._due
        self.reference = self._references[reliability < DESERVED_IN_CLEAR]
        if not due and reliability == self._stated:
            return None
        self._stated, self._due = reliability, now + BLIND_PERIOD if due else self._due
        return Cue(0, reliability, "")


class Oracle(Guide):
    """Our rule, given the hidden trust. It still has to learn the response to cues."""

    def __init__(self, rule: GuideRule, supervisor: Supervisor) -> None:
        super().__init__(rule)
        self._supervisor = supervisor

    def hear(self, stamp: float, calibration: Calibration) -> None:
        super().hear(stamp, calibration._replace(trust=self._supervisor.trust, trust_stddev=0.0))


def fly_under(
    policy: str | Blind, trial: Trial, people: Model, observer: Model
) -> tuple[Result, Flight]:
    """The person follows the model `people`, and the observer has the model `observer`."""
    world, supervisor = trial.begin(people)
    guide: Blind | Guide
    if policy == "none":
        flight = fly(world, supervisor)
    elif isinstance(policy, Blind) or policy == "blind":
        # The cheapest estimator will do, as it only passes the reliability on.
        guide = policy if isinstance(policy, Blind) else Blind()
        flight = fly(world, supervisor, Observer(make_estimator(people, "switched")), None, guide)
    else:
        guide = Oracle(GuideRule(), supervisor) if policy == "oracle" else Guide(GuideRule())
        estimator = make_estimator(observer.where_intervention_means(INTERVENTION_MEANS))
        flight = fly(world, supervisor, Observer(estimator), Requester(RequestRule()), guide)
    return Result.of(world, flight), flight
