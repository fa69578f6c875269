"""The paper's comparison of individual, cluster and population models on unseen data."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from trust_observer.core.errors import InputError
from trust_observer.fitting.arrays import Array
from trust_observer.fitting.folds import folds
from trust_observer.fitting.paper.groups import (
    METHODS,
    FitOptions,
    Groups,
    check_enough,
    closest,
    fit_groups,
    with_clusters,
)
from trust_observer.fitting.paper.identification import PAPER, Fit, identify
from trust_observer.fitting.paper.profiles import as_profile
from trust_observer.fitting.paper.series import Data, Series

KINDS = (
    *("individual, order 1", "individual, order 2"),
    *(f"clusters, {method}" for method in METHODS),
    "population",
)


class Trial(NamedTuple):
    """One person's unseen steps, and each kind of model's prediction from their first report."""

    series: Series
    predictions: dict[str, Array]

    def mse(self, kind: str) -> float:
        squares = (self.predictions[kind] - self.series.trust) ** 2
        return float(np.average(squares, weights=self.series.weights))


@dataclass(frozen=True)
class Comparison:
    method: str
    trials: list[Trial]

    def mse(self, kind: str) -> Array:
        return np.array([trial.mse(kind) for trial in self.trials])

    def table(self) -> list[list[str]]:
        figures = (np.mean, np.median, np.max)
        rows = [[kind, *(f"{figure(self.mse(kind)):.1f}" for figure in figures)] for kind in KINDS]
        return [["model", "mean MSE", "median MSE", "max MSE"], *rows]


def compare(
    data: Data, options: FitOptions, progress: Callable[[], object] = lambda: None
) -> Comparison:
    """Tests each kind of model on steps that it did not see. `progress` is called for each person.

    In a fleet, each robot's part of a mission counts as a mission.
    """
    repeaters = {name: missions for name, missions in data.people.items() if len(missions) > 1}
    if not repeaters and len(data.people) < 2:
        raise InputError("the comparison needs a second mission or a second person")
    if 2 * len(repeaters) >= len(data.people):
        method = "Trained on each person's first mission, and tested on their second"
        first = replace(data, people={name: own[:1] for name, own in data.people.items()})
        rounds = [(first, [(own[0], own[1]) for own in repeaters.values()])]
    else:
        method = (
            "Cross-validated over people. The first half of a held-out person's mission gives "
            "their individual model and their cluster, and the second half is the test"
        )
        rounds = list(_cross_validation(data))
    trials, counts = [], set()
    for train, cases in rounds:
        try:
            check_enough(train, options.order)
            groups = fit_groups(train, options)
        except InputError as error:
            raise InputError(f"the comparison's training part is too small: {error}") from None
        counts.add(count := len(groups.clusters) or 1)
        clusterings = [
            groups
            if m == options.method
            else with_clusters(groups, train, count, replace(options, method=m))
            for m in METHODS
        ]
        lenders = [
            groups.population if order == options.order else identify(train.missions(), order)
            for order in (1, 2)
        ]
        for seen, unseen in cases:
            fits = [identify([seen], order, lender) for order, lender in enumerate(lenders, 1)]
            fits += [*(_own_cluster(own, seen) for own in clusterings), groups.population]
            steps = unseen.step_by_step()
            paths = [_predict(fit, steps, data) for fit in fits]
            trials.append(Trial(steps, dict(zip(KINDS, paths, strict=True))))
            progress()
    if not trials:
        raise InputError("the comparison needs a second mission, or more reports in each")
    found = " or ".join(str(count) if count > 1 else "no" for count in sorted(counts))
    return Comparison(f"{method}: {len(trials)} people, {found} clusters.", trials)


def _cross_validation(data: Data) -> Iterator[tuple[Data, list[tuple[Series, Series]]]]:
    for held_out in folds(data.people):
        cases = []
        for series in (own[0] for name, own in data.people.items() if name in held_out):
            reports = np.flatnonzero(series.reported)
            if len(reports) > 2:
                middle = reports[len(reports) // 2]
                cases.append((series.cut(0, middle + 1), series.cut(middle)))
        others = {name: own for name, own in data.people.items() if name not in held_out}
        yield replace(data, people=others), cases


def _own_cluster(groups: Groups, seen: Series) -> Fit:
    clusters = list(groups.clusters.values())
    if not clusters:
        return groups.population
    known = [cluster.fit for cluster in clusters if seen.supervisor in cluster.members]
    return known[0] if known else clusters[closest([c.fit for c in clusters], [seen])].fit


def _predict(fit: Fit, series: Series, data: Data) -> Array:
    """Trust at each step from the first report alone, as the `switched` estimator would give it."""
    profile, path = as_profile("", fit, data), [float(series.trust[0])] * 2
    for performance in series.performance[fit.best, :-1].tolist():
        path.append(profile.step(path[-1], path[-2], performance, PAPER))
    return np.array(path[1:])
