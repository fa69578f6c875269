"""Learns what the adaptive filter needs, by the likelihood of sparse reports."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from trust_observer.core.model import Model, Profile
from trust_observer.fitting.arrays import Array
from trust_observer.fitting.batch_filter import BatchFilter, Lane
from trust_observer.fitting.filter_parameters import PER_CLUSTER, Parameters
from trust_observer.fitting.likelihood import Likelihood
from trust_observer.fitting.series import Data, Series
from trust_observer.formats.model_file import NOISE_RANGES

THINNINGS = (3, 0)
"""Each mission is run on every third report, and on its first alone. Trained on every report,
the filter would only learn to look one report ahead."""
MIN_REPORTS = 20
MAX_STRETCH = 4000
MAX_TOTAL = 80_000
"""Steps in one stretch of a mission, and in all those used. They bound the time taken."""
MIN_UNITS = 3
"""People, or failing that stretches, needed to tell whether learned dynamics predict better."""


def learn_filter(
    model: Model, data: Data, cluster_of: dict[str, int], progress: Callable[[], object]
) -> Model | None:
    """The model with its `adaptive` keys, or None if there are too few reports."""
    profiles = model.kinds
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
    lanes = [
        _lane(series, cluster_of[series.supervisor], profiles, data, every)
        for series in stretches
        for every in THINNINGS
    ]
    likelihood = Likelihood(BatchFilter(lanes, data.period), parameters, progress)
    free = likelihood.maximise(np.zeros(len(parameters.names)))
    if len(stretches) >= MIN_UNITS:
        # Learn the dynamics too, and keep them if they predict unseen people better.
        _, units = np.unique([lane.series.supervisor for lane in lanes], return_inverse=True)
        if units.max() + 1 < MIN_UNITS:
            units = np.arange(len(lanes)) // len(THINNINGS)
        full = likelihood.maximise(np.append(free, np.zeros(PER_CLUSTER * len(profiles))))
        free = min(free, full, key=lambda point: likelihood.held_out_loss(point, units))
    return _with_parameters(model, profiles, parameters, free)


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
