"""`fit` against the plain way: a general optimiser, and scikit-learn's KMeans."""

import random
import sys
import time
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from scipy.optimize import minimize

from benchmarks.cohorts import simulated_missions
from benchmarks.measure import best_seconds, report_target, run_process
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


def plain(missions: Sequence[Mission], groups: Groups) -> tuple[Array, Array, float]:
    """The same problems as `groups` solved: the objectives, each k's inertia, and the seconds."""
    # Imported here so that it is not in the memory that `fleet_memory`'s children start from.
    from sklearn.cluster import KMeans

    start = time.process_time()
    data = Data.of(missions, 1.0)
    members = [[n for n in c.members if n in groups.placed] for c in groups.clusters.values()]
    sets = [list(data.people), *([name] for name in data.people), *members]
    objectives = np.concatenate([plain_identify(data.missions(names)) for names in sets])
    points = [groups.individuals[name].poles for name in groups.placed]
    inertia = [KMeans(k, n_init=1000, random_state=0).fit(points).inertia_ for k in range(2, 11)]
    return objectives, np.array(inertia), time.process_time() - start


def fleet_memory(robots: int) -> float:
    """`fit`'s peak MB on 8 simulated hours. Each robot has a task a minute and a rating an hour."""
    draw = random.Random(0)
    rows = (
        f"{60 * task + robot % 60},r{robot},{draw.choice([1] * 9 + [-1])},"
        f"{'' if task % 60 else draw.randint(50, 90)}\n"
        for task in range(480)
        for robot in range(robots)
    )
    with TemporaryDirectory() as folder:
        table, model = Path(folder, "fleet.csv"), Path(folder, "model.yaml")
        table.write_text("time,robot,outcome,trust\n" + "".join(rows))
        return run_process([sys.executable, "-m", "trust_observer", "fit", table, "--out", model])[
            1
        ]


def main() -> None:
    # This comes first, as a child's peak memory is at least its parent's when it was started.
    ten, hundred = fleet_memory(10), fleet_memory(100)
    print(f"fit on 10 robots: {ten:.0f} MB; on 100: {hundred:.0f} MB")
    report_target("memory for ten times the robots", hundred / ten, 1.5)
    small, large = simulated_missions(51, 1), simulated_missions(510, 2)
    groups, seconds = ours(small), best_seconds(lambda: ours(small))
    objectives, inertia, plain_seconds = plain(small, groups)
    long_seconds = best_seconds(lambda: ours(large))
    print(f"51 people: {seconds:.2f} s; plain: {plain_seconds:.1f} s; 510: {long_seconds:.2f} s")
    whole_seconds = best_seconds(lambda: whole_fit(small))
    print(f"the whole fit: {whole_seconds:.2f} s")
    report_target(
        "the whole fit against the plain way", plain_seconds / whole_seconds, 3, at_least=True
    )
    report_target(
        "the paper's part against the plain way", plain_seconds / seconds, 10, at_least=True
    )
    report_target("time for ten times the people", long_seconds / seconds, 12)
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
