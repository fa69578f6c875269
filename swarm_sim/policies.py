"""What the guide is compared with in the simulated test."""

import math

from swarm_sim.flight import Flight, fly
from swarm_sim.supervisor import Supervisor
from swarm_sim.trial import Result, Trial
from swarm_sim.world import DESERVED_IN_CLEAR, INTERVENTION_MEANS
from trust_observer.core import Observer, make_estimator
from trust_observer.core.calibration import RELEASE
from trust_observer.core.estimate import Calibration, TrustState
from trust_observer.estimators.model import Model
from trust_observer.guidance.cues import Advice
from trust_observer.guidance.guide import Guide
from trust_observer.guidance.limits import GuideRule
from trust_observer.guidance.requests import Requester, RequestRule

POLICIES = ("none", "blind", "guide", "oracle")
BLIND_PERIOD = 60.0
BLIND_REFERENCES = (0.0, -0.5)
"""In clear air and in smoke: the pair that finds the most survivors."""


class Blind:
    """The same levers with no trust estimate. Of a calibration, it reads only the reliability."""

    def __init__(self, references: tuple[float, float] = BLIND_REFERENCES) -> None:
        self.reference, self._references = 0.0, references
        self._reliability = self._stated = math.nan
        self._due = -math.inf

    def on_request(self, time: float) -> None:
        """It keeps to its timetable."""

    def on_calibration(self, stamp: float, calibration: Calibration) -> None:
        self._reliability = calibration.deserved

    def act(self, now: float) -> Advice | None:
        reliability, due = self._reliability, now >= self._due
        self.reference = self._references[reliability < DESERVED_IN_CLEAR]
        if not due and reliability == self._stated:
            return None
        self._stated, self._due = reliability, now + BLIND_PERIOD if due else self._due
        return Advice(0, reliability, "")


class LoneGuide(Guide):
    """The guide of one robot."""

    @property
    def reference(self) -> float:
        return self.references[""].value


class Oracle(LoneGuide):
    """Our rule, given the hidden trust. It still has to learn the response to cues."""

    def __init__(self, rule: GuideRule, supervisor: Supervisor) -> None:
        super().__init__(rule)
        self._supervisor, self._state = supervisor, TrustState.CALIBRATED

    def on_calibration(self, stamp: float, calibration: Calibration, robot: str = "") -> None:
        trust = self._supervisor.trust
        side = TrustState.OVER_TRUST if trust > calibration.deserved else TrustState.UNDER_TRUST
        limit = calibration.band * (RELEASE if self._state is side else 1.0)
        self._state = side if abs(trust - calibration.deserved) > limit else TrustState.CALIBRATED
        known = calibration._replace(state=self._state, trust=trust, trust_stddev=0.0)
        super().on_calibration(stamp, known, robot)


def fly_under(
    policy: str | Blind, trial: Trial, people: Model, observer: Model, rule: GuideRule | None = None
) -> tuple[Result, Flight]:
    """The person follows the model `people`, and the observer has the model `observer`."""
    world, supervisor = trial.begin(people)
    guide: Blind | LoneGuide
    if policy == "none":
        flight = fly(world, supervisor)
    elif isinstance(policy, Blind) or policy == "blind":
        # The cheapest estimator will do, as it only passes the reliability on.
        guide = policy if isinstance(policy, Blind) else Blind()
        flight = fly(world, supervisor, Observer(make_estimator(people, "switched")), None, guide)
    else:
        rule = rule or GuideRule()
        guide = Oracle(rule, supervisor) if policy == "oracle" else LoneGuide(rule)
        estimator = make_estimator(observer.where_intervention_means(INTERVENTION_MEANS))
        watching = Observer(estimator, on_event=guide.on_event)
        flight = fly(world, supervisor, watching, Requester(RequestRule()), guide)
    return Result.of(world, flight), flight
