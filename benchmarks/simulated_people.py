"""Accuracy against simulated supervisors' hidden trust, on seeds that no tuning has seen."""

from dataclasses import replace
from typing import Any

import numpy as np

from benchmarks.cohorts import simulated_missions
from benchmarks.measure import report_target
from benchmarks.real_people import DEFAULT
from swarm_sim.cohort import cohort
from swarm_sim.flight import Flight, fly
from swarm_sim.people import KINDS
from swarm_sim.supervisor import Habits, Supervisor
from swarm_sim.world import Task
from trust_observer.cli.common.terminal import print_table
from trust_observer.core import Observer, Signal, make_estimator
from trust_observer.core.mission import Mission, replay
from trust_observer.evaluation.thinning import targets_of
from trust_observer.fitting.learning import Learner
from trust_observer.formats import load_model
from trust_observer.guidance.requests import Requester, RequestRule

PEOPLE, TRAINING_SEED, TEST_SEED = 153, 9001, 9002
EVERY_45_S = Habits(report_change=0)
PUBLISHED = load_model()


def flights(kind: type[Supervisor], habits: Habits, ask: bool = False) -> list[tuple[str, Flight]]:
    result = []
    for person in cohort(PUBLISHED, PEOPLE, TEST_SEED, habits):
        live = (Observer(make_estimator(DEFAULT)), Requester(RequestRule())) if ask else ()
        result.append(
            (person.profile.name, fly(*person.mission(1, PUBLISHED, Task(), kind), *live))
        )
    return result


def rmse(flown: list[tuple[str, Flight]], paths: list[Any]) -> str:
    errors = [
        np.array(path) - list(flight.truth.values())[: len(path)]
        for (_, flight), path in zip(flown, paths, strict=True)
    ]
    return f"{np.sqrt(np.mean(np.concatenate(errors) ** 2)):.2f}"


def hold_last(mission: Mission, report_every: int) -> Any:
    (targets,) = targets_of(mission, 1, report_every)
    return np.nan_to_num(targets.last_report(np.array(mission.steps(1)), given=True), nan=50)


def column(kind: type[Supervisor]) -> dict[str, str]:
    fitted = replace(
        DEFAULT, general=Learner(simulated_missions(51, TRAINING_SEED, kind), DEFAULT).learn()
    )
    flown = flights(kind, EVERY_45_S)
    missions = [Mission.of("", "", flight.samples) for _, flight in flown]
    figures = {
        f"hold_last, {14 // n} reports": rmse(flown, [hold_last(m, n) for m in missions])
        for n in (1, 2)
    }
    for label, model, name in (
        ("switched, published", PUBLISHED, "switched"),
        ("adaptive, published", PUBLISHED, "adaptive"),
        ("adaptive, general (the default)", DEFAULT, "adaptive"),
        ("  radius means more_trust", DEFAULT.where_intervention_means("more_trust"), "adaptive"),
        ("  radius means nothing", DEFAULT.where_intervention_means("nothing"), "adaptive"),
        ("adaptive, fitted", fitted, "adaptive"),
    ):
        runs = (replay(m, make_estimator(model, name), report_every=2) for m in missions)
        figures[label] = rmse(flown, [[e.trust for e in run] for run in runs])
    asked = flights(kind, replace(EVERY_45_S, report_interval=1e6), ask=True)
    counts = [sum(s.signal is Signal.REPORT for s in flight.samples) for _, flight in asked]
    figures["the default, only when it asks"] = rmse(
        asked, [[e.trust for e in f.estimates] for _, f in asked]
    )
    return figures | {"  reports a mission": f"{np.mean(counts):.1f}"}


def main() -> None:
    columns = [column(kind) for kind in KINDS.values()]
    print(f"RMSE against hidden trust, {PEOPLE} simulated people of each kind, 7 reports")
    print_table([["", *KINDS], *([row, *(c[row] for c in columns)] for row in columns[0])])
    for kind, own in zip(KINDS, columns, strict=True):
        ratio = float(own["adaptive, general (the default)"]) / float(own["hold_last, 7 reports"])
        report_target(f"{kind}: the default against hold_last", ratio, 1.1)


if __name__ == "__main__":
    main()
