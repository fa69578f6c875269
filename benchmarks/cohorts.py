"""Simulated cohorts for the benchmarks."""

from swarm_sim.cohort import cohort
from swarm_sim.flight import fly
from swarm_sim.supervisor import Supervisor
from swarm_sim.world import Task
from trust_observer.core.mission import Mission
from trust_observer.formats import load_model


def simulated_missions(
    people: int, seed: int, kind: type[Supervisor] = Supervisor
) -> list[Mission]:
    """What `trust-observer simulate` makes: two missions each."""
    model = load_model()
    return [
        Mission.of(person.name, str(n), fly(*person.mission(n, model, Task(), kind)).samples)
        for person in cohort(model, people, seed)
        for n in (1, 2)
    ]
