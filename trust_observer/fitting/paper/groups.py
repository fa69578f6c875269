"""The paper's three kinds of model: the population, the clusters and each individual."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from trust_observer.core.errors import InputError
from trust_observer.estimators.paper.model import Dynamics
from trust_observer.fitting.paper.clustering import MAX_CLUSTERS, choose_count, name_clusters
from trust_observer.fitting.paper.identification import (
    MIN_ROWS,
    Fit,
    Rows,
    SideFit,
    best_memory,
    fit_output,
    identify,
)
from trust_observer.fitting.paper.kmeans import Partition, kmeans
from trust_observer.fitting.paper.series import Data, Series

METHODS = ("pooled", "mean")


@dataclass(frozen=True)
class FitOptions:
    order: int = 1
    clusters: int | None = None
    """How many clusters to make. With None, `choose_count` decides."""
    method: str = METHODS[0]
    seed: int = 0


@dataclass(frozen=True)
class Cluster:
    fit: Fit
    members: list[str]


@dataclass(frozen=True)
class Groups:
    population: Fit
    individuals: dict[str, Fit]
    placed: list[str]
    """The people for whom both poles were identified, not borrowed. Only they are clustered."""
    partitions: dict[int, Partition]
    clusters: dict[str, Cluster]


def check_enough(data: Data, order: int) -> None:
    rows = round(np.sum(Rows.of(data.missions(), order).scale ** 2)) if data.people else 0
    if rows < 2 * MIN_ROWS:
        raise InputError(
            f"too little to fit: {rows} usable steps; it needs at least {2 * MIN_ROWS} steps with "
            "trust between 0.1 and 99.9, in missions that have two or more trust reports"
        )


def fit_groups(
    data: Data, options: FitOptions, progress: Callable[[], object] = lambda: None
) -> Groups:
    """Identifies the population, each person and the clusters. `progress` follows each person."""
    population, individuals = identify(data.missions(), options.order), {}
    for name, own in data.people.items():
        individuals[name] = identify(own, options.order, population)
        progress()
    placed = [n for n, fit in individuals.items() if all(s.has_own_pole for s in fit.sides)]
    points = np.array([individuals[name].poles for name in placed])
    partitions = kmeans(points, MAX_CLUSTERS, options.seed) if placed else {}
    groups = Groups(population, individuals, placed, partitions, {})
    count = options.clusters or choose_count(points, partitions)
    if count > max(partitions, default=1):
        raise InputError(
            f"{count} clusters need as many people with distinct poles, and there are "
            f"{len(partitions)}; use --clusters auto, or add missions"
        )
    return with_clusters(groups, data, count, options)


def with_clusters(groups: Groups, data: Data, count: int, options: FitOptions) -> Groups:
    if count == 1:
        return groups
    labels = groups.partitions[count].labels
    members = [[groups.placed[i] for i in np.flatnonzero(labels == k)] for k in np.unique(labels)]
    fits = [
        identify(data.missions(names), options.order, groups.population)
        if options.method == "pooled"
        else _mean_fit([groups.individuals[name] for name in names], data.missions(names))
        for names in members
    ]
    for name in sorted(data.people.keys() - set(groups.placed)):
        members[closest(fits, data.people[name])].append(name)
    ranked = sorted(range(len(fits)), key=lambda i: -len(members[i]))
    names = name_clusters([fits[i].poles for i in ranked])
    clusters = {name: Cluster(fits[i], members[i]) for name, i in zip(names, ranked, strict=True)}
    return replace(groups, clusters=clusters)


def closest(fits: Sequence[Fit], missions: Sequence[Series]) -> int:
    """Which of the fits has the lowest one-step error on these missions."""
    rows = Rows.of(missions, len(fits[0].dynamics[0].a))
    return int(np.argmin([rows.error(fit.best, fit.dynamics) for fit in fits]))


def _mean_fit(members: Sequence[Fit], missions: Sequence[Series]) -> Fit:
    """The members' mean fit. It uses one memory for all, as b's meaning depends on the memory."""
    by_memory = [
        (_mean_side([below for below, _ in pairs]), _mean_side([above for _, above in pairs]))
        for pairs in zip(*(member.by_memory for member in members), strict=True)
    ]
    best = best_memory(np.sum([member.errors for member in members], axis=0))
    return Fit(by_memory, best, fit_output(missions, best))


def _mean_side(sides: Sequence[SideFit]) -> SideFit:
    """The mean weighted by steps. The stable set is convex, so a mean of stable fits is stable."""
    weights = [side.rows * side.has_own_pole + 1e-12 for side in sides]
    table = [(side.dynamics.b, side.dynamics.g, *side.dynamics.a) for side in sides]
    b, g, *a = np.average(table, axis=0, weights=weights).tolist()
    return SideFit(
        Dynamics(tuple(a), b, g), sum(s.rows for s in sides), sum(s.error for s in sides)
    )
