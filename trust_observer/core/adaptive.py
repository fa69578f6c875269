"""The adaptive estimator: a bank of Kalman filters, one for each cluster.

docs/model.md gives the equations.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean

from trust_observer.core import kalman
from trust_observer.core.estimate import Belief, Estimate
from trust_observer.core.kalman import FLOATS
from trust_observer.core.model import POPULATION, Model, Noise, Profile

Z90 = 1.6448536269514722
MAX_VARIANCE = 50.0**2
"""No distribution on 0–100 is wider, however long a marginal pole goes without a report."""


def assumed_noise(profiles: Sequence[Profile], period: float) -> Noise:
    """Noise for a model file that sets none, scaled to how fast its profiles forget.

    It lets trust wander about 10 points around where the dynamics put it, people differ by about
    as much, and an intervention say as much as a report that is 15 points off.
    """
    pole = fmean(abs(side.poles[0]) for p in profiles for side in (p.below, p.above))
    forgetting = max(1 - pole, min(0.002 * period, 0.5))
    slopes = [abs(p.intervention.c[mode]) for p in profiles if p.intervention for mode in (1, 4)]
    slope = max(fmean(slopes or [1.0]), 1e-6)
    return Noise(
        process_noise=10 * math.sqrt(forgetting * (2 - forgetting)),
        report_noise=5.0,
        initial_spread=25.0,
        drift_spread=10 * forgetting,
        personal_memory=max(1800.0, 30 * period),
        intervention_noise=15 * slope,
        intervention_spread=10 * slope,
    )


class Adaptive:
    """Weighs the model's clusters, adapts to the person, and says how sure it is.

    With `profile` left at the population it runs over all clusters; any other name pins it to
    that profile. A row of its belief is a profile's probability, then its `kalman.State`.
    """

    name = "adaptive"

    def __init__(self, model: Model, profile: str = POPULATION) -> None:
        profiles = (model.clusters if profile == POPULATION else []) or [model.profile(profile)]
        period = model.sample_period
        noise = replace(assumed_noise(profiles, period), **model.noise)
        total = sum(p.share or 1.0 for p in profiles)
        self.model = model
        self.profile_names = tuple(p.name for p in profiles)
        self.memories = tuple(model.memory_steps(p.memory) for p in profiles)
        self._outputs = [p.intervention for p in profiles if p.intervention]
        # Likelihoods are comparable only if every cluster hears the same evidence.
        self.uses_interventions = len(self._outputs) == len(profiles)
        self._noise = noise
        self._shares = [(p.share or 1.0) / total for p in profiles]
        self._sides = [
            [(s.a[0], s.a2, s.b, s.g * model.constants.w) for s in p.adaptive or (p.below, p.above)]
            for p in profiles
        ]
        self._switch = -math.expm1(-period / noise.switch_time)
        self._wander = (
            noise.process_noise**2,
            math.exp(-period / noise.personal_memory),
            noise.drift_spread**2,
            noise.intervention_spread**2,
        )

    def start(self, trust: float, learned: Belief | None = None) -> Belief:
        fresh = kalman.start(trust, self._noise.initial_spread**2, *self._wander[2:])
        if learned is None:
            return tuple((share, *fresh) for share in self._shares)
        return tuple((row[0], *fresh[:2], *row[3:5], *fresh[4:11], *row[12:]) for row in learned)

    def step(
        self,
        belief: Belief,
        time: float,
        performances: Sequence[float],
        report: float | None,
        intervention: float | None,
    ) -> tuple[Estimate, Belief]:
        if not self.uses_interventions:
            intervention = None
        p_star = self.model.constants.p_star
        weights, trusts, variances, following = [], [], [], []
        for index, row in enumerate(belief):
            performance = performances[index]
            above = performance >= p_star
            weight, state, reaction = row[0], row[1:], 0.0
            if report is not None or intervention is not None:
                state, likelihood, reaction = self._hear(state, index, above, report, intervention)
                weight *= likelihood
            weights.append(weight)
            trusts.append(state[0])
            variances.append(state[4])
            a1, a2, b, g = self._sides[index][above]
            drive = b * performance + g + reaction
            state = kalman.predict(state, a1, a2, drive, *self._wander, FLOATS)
            if state[4] > MAX_VARIANCE:
                state = kalman.limit_spread(state, MAX_VARIANCE)
            following.append(state)
        total = sum(weights)
        weights = [weight / total for weight in weights]
        # People change: each step hands a little probability back to the shares.
        rows = [
            (weight + self._switch * (share - weight), *state)
            for weight, share, state in zip(weights, self._shares, following, strict=True)
        ]
        return self._summary(time, performances, weights, trusts, variances), tuple(rows)

    def trust(self, belief: Belief) -> float:
        return min(sum(row[0] * row[1] for row in belief), 100.0)

    def _hear(
        self,
        state: kalman.State,
        index: int,
        above: bool,
        report: float | None,
        intervention: float | None,
    ) -> tuple[kalman.State, float, float]:
        """One profile's new state, the likelihood of the samples, and the reaction they cause."""
        noise, likelihood, reaction = self._noise, 1.0, 0.0
        if intervention is not None:
            output, mode = self._outputs[index], 4 if above else 1
            value = intervention - output.h[mode] * self.model.constants.w
            evidence = value, output.c[mode], noise.intervention_noise**2, FLOATS
            state, likelihood = kalman.hear_intervention(state, *evidence)
        if report is not None:
            state, factor = kalman.hear_report(
                state, report, noise.report_noise**2, noise.slip_probability, FLOATS
            )
            likelihood *= factor
        if intervention is not None:
            gain = noise.reaction_above if above else noise.reaction_below
            reaction = gain * kalman.surprise(state, *evidence)
        return state, likelihood, reaction

    def _summary(
        self,
        time: float,
        performances: Sequence[float],
        weights: list[float],
        trusts: list[float],
        variances: list[float],
    ) -> Estimate:
        mean = moment = 0.0
        for weight, trust, variance in zip(weights, trusts, variances, strict=True):
            mean += weight * trust
            moment += weight * (variance + trust * trust)
        stddev = math.sqrt(max(moment - mean * mean, 0.0) + self._noise.report_noise**2)
        mean = min(max(mean, 0.0), 100.0)
        best = weights.index(max(weights))
        return Estimate(
            time,
            mean,
            self.model.constants.mode(mean, performances[best]),
            performances[best],
            self.profile_names[best],
            stddev,
            max(mean - Z90 * stddev, 0.0),
            min(mean + Z90 * stddev, 100.0),
            self.profile_names,
            tuple(weights),
        )
