from collections import Counter
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest

from support.command import read_csv
from support.missions import INTERVENTION, REPORT
from swarm_sim.cohort import cohort
from swarm_sim.flight import fly
from swarm_sim.supervisor import Habits, Supervisor
from swarm_sim.world import Task, World
from trust_observer.core import Observer, make_estimator
from trust_observer.guidance.requests import Requester, RequestRule


def percent_found(radius, seed):
    world = World(Task(), seed)
    world.radius = radius
    while not world.over:
        world.step()
    return world.status


def test_the_trade_off_is_real():
    narrow, default, wide = (
        np.mean([percent_found(r, s) for s in range(50)]) for r in (1, 5.5, 10)
    )
    assert 50 <= default <= 85
    assert default > 1.5 * max(narrow, wide)


@pytest.mark.parametrize("radius", [1, 4, 10])
def test_the_ring_flies_at_a_speed_proportional_to_its_radius(radius):
    world, path = World(Task(), 0), []
    world.radius = radius
    while world.time < 300:
        world.step()
        path.append(world.centre)
    assert abs(np.diff(path)).sum() / 300 == pytest.approx(0.06 * radius, rel=0.03)
    assert abs(world.agents - world.centre) == pytest.approx(radius)
    assert world.fuel == 50


def test_the_supervisor_reports_in_fives_and_steers_by_trust(published):
    person = Supervisor(published, published.profile("ambivalent"), Habits(initial_trust=10), 1)
    flight = fly(World(Task(), 1), person)
    reports = [s for s in flight.samples if s.signal is REPORT]
    assert all(report.value % 5 == 0 for report in reports)
    assert max(b.time - a.time for a, b in pairwise(reports)) <= 45
    acts = [(flight.truth[s.time], s.value) for s in flight.samples if s.signal is INTERVENTION]
    assert np.corrcoef(np.transpose(acts))[0, 1] > 0.9


def test_the_supervisor_answers_requests(published):
    habits = Habits(report_interval=1e6, report_change=0)
    person = Supervisor(published, published.profile("ambivalent"), habits, 1)
    asker = Requester(RequestRule(width=100, min_gap=10, max_gap=199))
    flight = fly(World(Task(), 1), person, Observer(make_estimator(published)), asker)
    assert [s.time for s in flight.samples if s.signal is REPORT] == [1, 201, 401]


def test_a_cohort_has_the_papers_shares(published):
    clusters = Counter(person.profile.name for person in cohort(published, 51, 0))
    assert clusters == {"ambivalent": 30, "pessimistic": 17, "optimistic": 4}


def test_simulate_is_seeded_and_labelled(cli):
    for out, seed in (("a", 1), ("b", 1), ("c", 2)):
        cli.ok("simulate", "--supervisors", 3, "--duration", 60, "--seed", seed, "--out", out)
    a, b, c = (read_csv(f"{out}/missions.csv") for out in "abc")
    assert a == b != c
    assert len({(row["supervisor"], row["mission"]) for row in a}) == 6
    assert all(row["supervisor"].startswith("simulated") and row["true_cluster"] for row in a)


def test_simulate_leaves_real_missions_alone(cli):
    Path("missions.csv").write_text("time,status\n0,0\n")
    assert "not a simulated cohort" in cli.refuses("simulate", "--out", ".")
