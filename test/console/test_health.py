"""Diagnostics in an operator's words."""

import pytest

from trust_observer.console.health import OBSERVER, Health, Status


def status(level, received, publishers):
    values = {"received": str(received), "publishers": str(publishers), "topic": "/odom"}
    return Status(level, "the cause", values)


def wait(health, start, end, *alive):
    for tenth in range(10 * start, 10 * end + 1):
        health.tick(tenth / 10)
        for role in alive:
            health.on_alive(role)


def progress(health):
    return health.lines(may_wait=False)[1][2:]


@pytest.mark.parametrize(
    ("found", "words"),
    [
        (status(0, 3, 1), ("Arriving", "")),
        (status(1, 0, 1), ("Nothing yet", "")),
        (status(1, 0, 0), ("No source", "nothing publishes /odom")),
        (status(0, 0, 0), ("Not in use", "")),
        (status(1, 3, 0), ("Lost", "what published /odom has stopped")),
        (status(1, 3, 1), ("Needs a look", "the cause")),
        (status(2, 0, 1), ("Not working", "the cause")),
    ],
)
def test_an_inputs_state(found, words):
    health = Health()
    health.on_alive(OBSERVER, {"status": found})
    assert progress(health) == words


def test_a_teleoperation_tool_that_was_closed_is_no_alarm():
    health = Health()
    health.on_alive(OBSERVER, {"intervention": status(0, 3, 1)})
    health.on_alive("intervention", {"intervention": status(1, 90, 0)})
    assert health.lines(may_wait=False)[1][1:3] == ("idle", "No tool open")


def test_each_robot_of_a_fleet_has_its_own_inputs():
    health = Health()
    parts = {"hall/r1/action arm/pick": status(0, 3, 1), "r2/action dock": status(1, 3, 0)}
    health.on_alive(OBSERVER, parts)
    assert health.lines("hall/r1", may_wait=False)[1:] == [
        ("Goals of arm/pick", "good", "Arriving", "")
    ]
    assert health.robot_inputs("r2").lost == "Goals of dock: its server has stopped"


def test_a_restarted_observer_that_no_longer_lists_a_robot_has_not_heard_it():
    health = Health()
    health.on_alive(OBSERVER, {"r1/outcome": status(0, 3, 1)})
    health.on_alive(OBSERVER, {"lifecycle": Status(0, "active", {})})
    assert not any(health.robot_inputs("r1"))


def test_goals_stand_for_task_results():
    health = Health()
    health.on_alive(OBSERVER, {"outcome": status(0, 0, 0), "action dock": status(0, 3, 1)})
    assert [line.name for line in health.lines(may_wait=False)] == ["Observer", "Goals of dock"]


def test_a_fault_behind_a_sampler_shows_and_so_does_a_dead_sampler():
    health = Health()
    health.on_alive(OBSERVER, {"status": status(0, 3, 1)})
    health.on_alive("status", {"status": status(1, 90, 0)})
    assert progress(health) == ("Lost", "what published /odom has stopped")
    wait(health, 0, 5, OBSERVER)
    assert progress(health) == ("Lost", "its sampler has stopped")


def test_the_observer_is_blamed_within_five_seconds_but_not_for_the_consoles_own_stall():
    health = Health()
    wait(health, 0, 1, OBSERVER)
    wait(health, 60, 62)
    assert not health.observer_fault
    wait(health, 62, 64)
    assert health.observer_fault == "The observer has stopped."


def test_an_observer_that_is_inactive_or_never_ran():
    health = Health()
    wait(health, 0, 5)
    assert health.observer_fault == "The observer is not running."
    health.on_alive(OBSERVER, {"lifecycle": Status(1, "inactive", {})})
    assert health.observer_fault == "The observer is inactive."
