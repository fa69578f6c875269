"""A bank of Kalman filters over the paper's dynamics, one for each cluster.

It is the adaptive estimator of a model with no `general` section, and a part of format 2's.
docs/model.md gives the equations.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from trust_observer.core.estimate import Z90, Estimate
from trust_observer.estimators.paper import kalman
from trust_observer.estimators.paper.model import POPULATION, Noise, PaperModel, Profile
from trust_observer.estimators.paper.stepped import StepFilter, StepInputs

MAX_VARIANCE = 50.0**2
"""The largest variance that any distribution on 0–100 has. A pole of 1 would grow past it."""


def _mean(values: Sequence[float]) -> float:
    """The mean, written here as importing `statistics` costs the observer most of a megabyte."""
    return math.fsum(values) / len(values)


def assumed_noise(profiles: Sequence[Profile], period: float) -> Noise:
    """Noise for a model file that sets none, scaled to how fast its profiles forget.

    With this noise, trust varies by about 10 points around what the dynamics predict, and people
    differ by about as much. An intervention is as informative as a report with 15 points of noise.
    """
    pole = _mean([abs(side.poles[0]) for p in profiles for side in (p.below, p.above)])
    forgetting = max(1 - pole, min(0.002 * period, 0.5))
    slopes = [abs(p.intervention.c[mode]) for p in profiles if p.intervention for mode in (1, 4)]
    slope = max(_mean(slopes or [1.0]), 1e-6)
    return Noise(
        process_noise=10 * math.sqrt(forgetting * (2 - forgetting)),
        report_noise=5.0,
        initial_spread=25.0,
        drift_spread=10 * forgetting,
        personal_memory=max(1800.0, 30 * period),
        intervention_noise=15 * slope,
        intervention_spread=10 * slope,
    )


class Member(NamedTuple):
    """One cluster's probability, and the state of its Kalman filter."""

    probability: float
    state: kalman.State


Members = tuple[Member, ...]


class Clusters(StepFilter):
    """Weighs the model's clusters, adapts to the person, and gives an interval.

    With `profile` left at the population it runs over all clusters; any other name pins it to
    that profile.
    """

    name = "adaptive"

    def __init__(self, model: PaperModel, profile: str = POPULATION) -> None:
        profiles = (model.clusters if profile == POPULATION else []) or [model.profile(profile)]
        period = model.sample_period
        noise = replace(assumed_noise(profiles, period), **model.noise)
        total = sum(p.share or 1.0 for p in profiles)
        self.model = model
        self.profile_names = tuple(p.name for p in profiles)
        self.memories = tuple(model.memory_steps(p.memory) for p in profiles)
        self._outputs = [p.intervention for p in profiles if p.intervention]
        # Likelihoods are comparable only if every cluster gets the same evidence.
        self.uses_interventions = len(self._outputs) == len(profiles)
        self._noise = noise
        self._shares = [(p.share or 1.0) / total for p in profiles]
        self._sides = [
            [(s.a[0], s.a2, s.b, s.g * model.constants.w) for s in p.adaptive or (p.below, p.above)]
            for p in profiles
        ]
        self._switch_probability = -math.expm1(-period / noise.switch_time)
        self._process_noise = kalman.ProcessNoise(
            noise.process_noise**2,
            math.exp(-period / noise.personal_memory),
            noise.drift_spread**2,
            noise.intervention_spread**2,
        )

    def start(self, trust: float, learned: Members | None = None) -> Members:
        process = self._process_noise
        fresh = kalman.start(
            trust, self._noise.initial_spread**2, process.drift_var, process.offset_var
        )
        if learned is None:
            return tuple(Member(share, fresh) for share in self._shares)
        return tuple(
            Member(probability, kalman.with_person(fresh, state)) for probability, state in learned
        )

    def step(self, belief: Members, step: StepInputs) -> tuple[Estimate, Members]:
        estimate, belief, _ = self.step_with_likelihood(belief, step)
        return estimate, belief

    def step_with_likelihood(
        self, belief: Members, step: StepInputs
    ) -> tuple[Estimate, Members, float]:
        """What `step` gives, and the likelihood of the step's samples."""
        report, intervention = step.report, step.intervention if self.uses_interventions else None
        p_star = self.model.constants.p_star
        weights, trusts, variances, following = [], [], [], []
        for index, (weight, state) in enumerate(belief):
            performance, reaction = step.performances[index], 0.0
            above = performance >= p_star
            if report is not None or intervention is not None:
                state, likelihood, reaction = self._update(
                    state, index, above, report, intervention
                )
                weight *= likelihood
            weights.append(weight)
            trusts.append(state.mean.trust)
            variances.append(state.covariance.tt)
            following.append(self._predict(state, index, above, performance, reaction))
        total = sum(weights)
        weights = [weight / total for weight in weights]
        # People change, so each step moves the probabilities a little toward the shares.
        members = [
            Member(weight + self._switch_probability * (share - weight), state)
            for weight, share, state in zip(weights, self._shares, following, strict=True)
        ]
        estimate = self._mixture_estimate(step.time, step.performances, weights, trusts, variances)
        return estimate, tuple(members), total

    def coast(self, belief: Members, performances: Sequence[float]) -> Members:
        """What `step` gives with no measurement, without the cost of the estimate."""
        p_star, switch, members = self.model.constants.p_star, self._switch_probability, []
        for index, (weight, state) in enumerate(belief):
            performance = performances[index]
            state = self._predict(state, index, performance >= p_star, performance, 0.0)
            members.append(Member(weight + switch * (self._shares[index] - weight), state))
        return tuple(members)

    def shift(self, belief: Members, move: float, variance: float) -> Members:
        return tuple(
            Member(probability, kalman.shift(state, move, variance))
            for probability, state in belief
        )

    def trust(self, belief: Members) -> float:
        return min(sum(probability * state.mean.trust for probability, state in belief), 100.0)

    def dump(self, belief: Members) -> Any:
        return [[probability, *state.mean, *state.covariance] for probability, state in belief]

    def restore(self, profile_names: Sequence[str], data: Any) -> Members | None:
        if tuple(profile_names) != self.profile_names:
            return None
        return tuple(
            Member(
                probability, kalman.State(kalman.Mean(t, p, d, h), kalman.Covariance(*covariance))
            )
            for probability, t, p, d, h, *covariance in data
        )

    def _predict(
        self, state: kalman.State, index: int, above: bool, performance: float, reaction: float
    ) -> kalman.State:
        a1, a2, b, g = self._sides[index][above]
        state = kalman.predict(state, a1, a2, b * performance + g + reaction, self._process_noise)
        too_wide = state.covariance.tt > MAX_VARIANCE
        return kalman.limit_variance(state, MAX_VARIANCE) if too_wide else state

    def _update(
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
            evidence = value, output.c[mode], noise.intervention_noise**2
            state, likelihood = kalman.update_intervention(state, *evidence)
        if report is not None:
            state, factor = kalman.update_report(
                state, report, noise.report_noise**2, noise.slip_probability
            )
            likelihood *= factor
        if intervention is not None:
            gain = noise.reaction_above if above else noise.reaction_below
            reaction = gain * kalman.surprise(state, *evidence)
        return state, likelihood, reaction

    def _mixture_estimate(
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
