"""The test for a change in a task's or a robot's success, on made-up results."""

import numpy as np
import pytest

from trust_observer.core.events import OUTCOME, Event
from trust_observer.core.mission import Mission
from trust_observer.evaluation.runs import Run
from trust_observer.evaluation.work.changes import Scope, find_changes, find_late_fall
from trust_observer.evaluation.work.log import WorkLog

END = 4000
KINDS, ROBOTS = ("dock", "drive", "pick"), ("a", "b", "c", "d")


def results(rate, seed=0, kinds=lambda time: KINDS):
    """A task a second. `rate` gives a chance of success, or None for the usual one."""
    draw, events = np.random.default_rng(seed), []
    for time, (which, luck) in enumerate(draw.random((END, 2))):
        robot, task = ROBOTS[time % 4], kinds(time)[int(which * len(kinds(time)))]
        chance = rate(time, task, robot)
        score = 1 if luck < (0.95 if chance is None else chance) else -1
        events.append(Event(robot, time, OUTCOME, "", score, "", 0, 0, task=task))
    return WorkLog.of([Run(Mission("", "", (), 0, END), events, [])]).tasks


@pytest.mark.parametrize(
    ("tasks", "robots"),
    [(("dock",), ()), ((), ("b",)), (("pick",), ("c",)), ((), ()), (("dock",), ("a", "b", "d"))],
)
def test_a_fall_is_put_down_to_the_tasks_and_robots_that_had_it(tasks, robots):
    def rate(time, task, robot):
        is_hit = task in (tasks or KINDS) and robot in (robots or ROBOTS)
        return 0.4 if is_hit and time >= 2500 else None

    (change,) = find_changes(results(rate))
    assert change.scope == Scope(tasks, robots)
    assert (change.time, change.size) == (
        pytest.approx(2500, abs=80),
        pytest.approx(-0.55, abs=0.1),
    )


def test_a_fault_that_is_mended_is_a_fall_and_a_rise():
    changes = find_changes(
        results(lambda t, task, _: 0.4 if task == "dock" and 1500 <= t < 2300 else None)
    )
    assert [change.time for change in changes] == pytest.approx([1500, 2300], abs=40)
    assert [change.size for change in changes] == pytest.approx([-0.55, 0.55], abs=0.1)


def test_bursts_and_a_new_mix_of_tasks_are_no_change():
    def rate(time, task, robot):
        return 0 if time % 900 in range(300, 330) else 0.6 if task == "pick" else None

    def kinds(time):
        return KINDS if time < 2000 else (*KINDS, "pick", "pick", "pick")

    assert not any(find_changes(results(rate, seed, kinds)) for seed in range(10))


def test_a_fall_near_the_end_is_too_late_for_a_change_but_is_still_found():
    tasks = results(lambda time, task, _: 0.3 if task == "dock" and time >= END - 70 else None)
    assert not find_changes(tasks)
    assert find_late_fall(tasks, []).scope == Scope(("dock",))
    assert not any(find_late_fall(results(lambda *_: None, seed), []) for seed in range(10))
