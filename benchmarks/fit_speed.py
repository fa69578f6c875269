"""`fit` against the plain way: a general optimiser, and scikit-learn's KMeans."""

import time
from collections.abc import Sequence

import numpy as np
from scipy.optimize import minimize
from sklearn.cluster import KMeans

from benchmarks.cohorts import simulated_missions
from benchmarks.measure import best_seconds, verdict
from benchmarks.real_people import DEFAULT
from trust_observer.core.mission import Mission
from trust_observer.fitting.arrays import Array
from trust_observer.fitting.paper.groups import FitOptions, Groups, fit_groups
from trust_observer.fitting.paper.identification import MIN_ROWS, Rows
from trust_observer.fitting.paper.regression import residuals
from trust_observer.fitting.paper.series import Data, Series
from trust_observer.fitting.pipeline import fit

OPTIONS = FitOptions(clusters=3)


def ours(missions: Sequence[Mission]) -> Groups:
    return fit_groups(Data.of(missions, 1.0), OPTIONS)


def whole_fit(missions: Sequence[Mission]) -> None:
    """With the filter's constants, and their cross-validation."""
    learner = fit(missions, DEFAULT, OPTIONS).learner
    assert learner
    learner.cross_validate()


def plain_objective(x: Array, y: Array, bound: Array) -> float:
    def cost(theta: Array) -> float:
        return float(np.sum(residuals(x, y, bound, theta) ** 2))

    bounds = (None, None), (None, None), (-1, 1)
    return float(minimize(cost, [0.0, 0.0, 1.0], method="SLSQP", bounds=bounds).fun)


def plain_identify(missions: Sequence[Series]) -> Array:
    """J1 and J2 at each memory. NaN where a mode is too thin to be a problem to solve."""
    rows = Rows.of(missions, 1)
    problems = (
        rows.side(m, above) for m in range(len(rows.performance)) for above in (False, True)
    )
    return np.array([plain_objective(*p) if len(p[1]) >= MIN_ROWS else np.nan for p in problems])


def plain(missions: Sequence[Mission], groups: Groups) -> tuple[Array, Array]:
    """The same problems as `groups` solved: their objectives, and the inertia for each k."""
    data = Data.of(missions, 1.0)
    members = [[n for n in c.members if n in groups.placed] for c in groups.clusters.values()]
    sets = [list(data.people), *([name] for name in data.people), *members]
    objectives = np.concatenate([plain_identify(data.missions(names)) for names in sets])
    points = [groups.individuals[name].poles for name in groups.placed]
    inertia = [KMeans(k, n_init=1000, random_state=0).fit(points).inertia_ for k in range(2, 11)]
    return objectives, np.array(inertia)


def main() -> None:
    small, large = simulated_missions(51, 1), simulated_missions(510, 2)
    groups, seconds = ours(small), best_seconds(lambda: ours(small))
    start = time.perf_counter()
    objectives, inertia = plain(small, groups)
    plain_seconds = time.perf_counter() - start
    long_seconds = best_seconds(lambda: ours(large))
    print(f"51 people: {seconds:.2f} s; plain: {plain_seconds:.1f} s; 510: {long_seconds:.2f} s")
    whole_seconds = best_seconds(lambda: whole_fit(small))
    print(f"the whole fit: {whole_seconds:.2f} s")
    verdict("the whole fit against the plain way", plain_seconds / whole_seconds, 3, at_least=True)
    verdict("the paper's part against the plain way", plain_seconds / seconds, 10, at_least=True)
    verdict("time for ten times the people", long_seconds / seconds, 12)
    fits = (
        groups.population,
        *groups.individuals.values(),
        *(c.fit for c in groups.clusters.values()),
    )
    sides = [side for one in fits for pair in one.by_memory for side in pair]
    own = np.array([side.error if side.has_own_pole else np.nan for side in sides])
    print(f"largest ratio of our objective to theirs: {np.nanmax(own / objectives):.9f}")
    found = [groups.partitions[k].inertia for k in range(2, 11)]
    print(f"largest ratio of our inertia to theirs: {max(found / inertia):.9f}")


if __name__ == "__main__":
    main()
