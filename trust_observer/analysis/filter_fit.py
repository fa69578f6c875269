"""Learns what the adaptive filter needs, by the likelihood of sparse reports."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from trust_observer.analysis.arrays import Array
from trust_observer.analysis.batch_filter import BatchFilter, Lane
from trust_observer.analysis.filter_parameters import PER_CLUSTER, Parameters
from trust_observer.analysis.series import Data, Series
from trust_observer.core.model import Model, Profile
from trust_observer.formats.model_file import NOISE_RANGES

THINNINGS = (3, 0)
"""Each mission is run on every third report, and on its first alone. Trained on every report,
the filter would only learn to look one report ahead."""
MIN_REPORTS = 20
MAX_STRETCH = 4000
MAX_TOTAL = 80_000
"""Steps in one stretch of a mission, and in all those used. They bound the time taken."""
PRIOR_SPREAD = 1.5
HUBER = 3.0
_NUDGE = 1e-5


def learn_filter(
    model: Model, data: Data, cluster_of: dict[str, int], progress: Callable[[], object]
) -> Model | None:
    """The model with its `adaptive` keys, or None if there are too few reports."""
    profiles = model.clusters or [model.profile()]
    stretches = [part for series in data.missions() for part in _stretches(series)]
    stride = math.ceil(sum(map(len, stretches)) / MAX_TOTAL) or 1
    people = list(dict.fromkeys(series.supervisor for series in stretches))
    # With many people keep some whole; with a few, keep some of each one's stretches.
    kept = set(people[::stride])
    few = len(people) < 10 * stride
    stretches = stretches[::stride] if few else [s for s in stretches if s.supervisor in kept]
    if sum(int(series.reported.sum()) - 1 for series in stretches) < MIN_REPORTS:
        return None
    parameters = Parameters(profiles, data)

    def problem(chosen: Sequence[Series]) -> _Likelihood:
        lanes = [
            _lane(series, cluster_of[series.supervisor], profiles, data, every)
            for series in chosen
            for every in THINNINGS
        ]
        return _Likelihood(BatchFilter(lanes, data.period), parameters, len(profiles), progress)

    free = np.zeros(len(parameters.names))
    people = list(dict.fromkeys(series.supervisor for series in stretches))
    if len(people) >= 3 or len(stretches) >= 3:
        # Learn the dynamics too only if that predicts a third of the people better.
        keys = [people.index(s.supervisor) for s in stretches] if len(people) >= 3 else None
        held = [key % 3 == 2 for key in keys or range(len(stretches))]
        train, test = (
            problem([s for s, out in zip(stretches, held, strict=True) if out == wanted])
            for wanted in (False, True)
        )
        plain = train.maximise(free)
        full = train.maximise(np.append(plain, np.zeros(PER_CLUSTER * len(profiles))))
        free = min(plain, full, key=test.loss)
    return _with_parameters(model, profiles, parameters, problem(stretches).maximise(free))


def _stretches(series: Series) -> Iterator[Series]:
    """Pieces that run from one report to a later one."""
    at = np.flatnonzero(series.reported)
    while len(at) > 1:
        count = int(np.searchsorted(at, at[0] + MAX_STRETCH))
        if count > 1:
            yield series.cut(at[0], at[count - 1] + 1)
        at = at[count:]


def _lane(series: Series, cluster: int, profiles: list[Profile], data: Data, every: int) -> Lane:
    profile = profiles[cluster]
    return Lane(series, cluster, data.memories.index(profile.memory), profile.intervention, every)


def _with_parameters(
    model: Model, profiles: list[Profile], parameters: Parameters, free: Array
) -> Model:
    count = len(parameters.names)
    values = parameters.noise(free[:count, None])
    names = ("initial_spread", *parameters.names)
    noise = {name: float(np.clip(values[name][0], *NOISE_RANGES[name])) for name in names}
    learned = {}
    if len(free) > count:
        pairs = parameters.as_profiles(free[count:].reshape(-1, PER_CLUSTER))
        learned = {p.name: replace(p, adaptive=a) for p, a in zip(profiles, pairs, strict=True)}
    return replace(model, noise=noise, profiles={**model.profiles, **learned})


class _Likelihood:
    """Gaussian, with Huber's tails so that a slip of the finger does not steer the fit."""

    def __init__(
        self,
        batch: BatchFilter,
        parameters: Parameters,
        clusters: int,
        progress: Callable[[], object],
    ) -> None:
        self._batch, self._parameters, self._clusters = batch, parameters, clusters
        self._count, self._progress = len(parameters.names), progress

    def loss(self, free: Array) -> float:
        """The negative log-likelihood."""
        mean, variance = self._predict(free, 0)
        z = abs(self._batch.reports - mean[:, 0]) / np.sqrt(variance[:, 0])
        core = np.minimum(z, HUBER)
        return float(np.sum(core * (z - core / 2) + np.log(variance[:, 0]) / 2))

    def maximise(self, free: Array) -> Array:
        """Fisher scoring with a weak prior. It needs far fewer passes than BFGS."""

        def cost(point: Array) -> float:
            return self.loss(point) + float(point @ point) / (2 * PRIOR_SPREAD**2)

        best = cost(free)
        for _ in range(25):
            gradient, information = self._derivatives(free)
            information += np.eye(len(free)) / PRIOR_SPREAD**2
            step = -np.linalg.solve(information, gradient + free / PRIOR_SPREAD**2)
            step /= max(abs(step).max() / 2, 1.0)
            sizes = (size for size in (1.0, 0.3, 0.1) if (trial := cost(free + size * step)) < best)
            if (size := next(sizes, None)) is None:
                break
            free, gain, best = free + size * step, best - trial, trial
            self._progress()
            if gain < 2e-4 * len(self._batch.reports):
                break
        return free

    def _predict(self, free: Array, nudged: int) -> tuple[Array, Array]:
        """Set 0 is `free`. Each further set nudges one number, in all clusters at once."""
        count = self._count
        nudges = _NUDGE * np.eye(count + PER_CLUSTER, nudged + 1, 1)
        own = free[count:].reshape(-1, PER_CLUSTER, 1) + nudges[count:]
        noise = self._parameters.noise(free[:count, None] + nudges[:count])
        dynamics = self._parameters.dynamics(own if len(own) else None, nudged + 1)
        return self._batch.predict(noise, dynamics)

    def _derivatives(self, free: Array) -> tuple[Array, Array]:
        count = self._count
        mean, variance = self._predict(free, min(len(free), count + PER_CLUSTER))
        sigma = np.sqrt(variance[:, :1])
        z = (self._batch.reports[:, None] - mean[:, :1]) / sigma
        pull = np.clip(z, -HUBER, HUBER)

        def slopes(values: Array) -> Array:
            change = (values[:, 1:] - values[:, :1]) / _NUDGE
            own = [
                change[:, count:] * (self._batch.clusters == k)[:, None]
                for k in range(self._clusters)
            ]
            return np.hstack([change[:, :count], *own])

        shift, widening = slopes(mean) / sigma, slopes(np.log(variance))
        gradient = (widening * (1 - pull * z) / 2 - shift * pull).sum(axis=0)
        return gradient, shift.T @ shift + widening.T @ widening / 2
