"""Each kind of task has its own chances of success and of a takeover."""

import pickle
import random

import pytest

from support.work import Played, takeover, task, tasks
from trust_observer.core.chance import MAX_TASKS, OTHER_TASKS, TaskChances
from trust_observer.core.facts import PartResult
from trust_observer.core.tuning import Tuning


def mixed(start, docks):
    """Two good drives, and then a dock, for each of these scores."""
    rounds = (
        [*tasks(start + 90 * n, [1, 1]), *task(start + 90 * n + 60, score, "dock")]
        for n, score in enumerate(docks)
    )
    return [fact for facts in rounds for fact in facts]


def test_three_failed_docks_among_good_drives_count_against_the_dock_alone(general):
    forecast = Played(general, mixed(0, [1] * 30 + [-1] * 3)).forecast()
    dock, drive = forecast.tasks
    assert (dock.task, dock.tasks, dock.recent_failures) == ("dock", 33, 3)
    assert dock.success_chance <= 40
    assert drive.success_chance >= 80
    assert dock.trust_after_failure < dock.trust_after_success
    assert forecast.of("a kind that it has never done") == forecast.pooled


def test_takeovers_are_forecast_by_task(general):
    helps = [fact for n in range(10) for fact in takeover(90 * n + 65, 90 * n + 70)]
    forecast = Played(general, [*mixed(0, [1] * 10), *helps]).forecast()
    assert forecast.of("dock").takeover_chance > 75
    assert forecast.of("drive").takeover_chance < 20


def test_an_event_has_the_chance_that_was_forecast_before_its_task_began(general):
    earlier = tasks(0, [1] * 5)
    before = Played(general, earlier).forecast().of("drive").success_chance
    long_one, failures = task(150, seconds=200), tasks(160, [-1] * 4)
    last = Played(general, [*earlier, *long_one, *failures]).of_kind("outcome")[-1]
    assert last.success_chance == pytest.approx(before)


def test_a_part_has_a_chance_and_moves_no_trust(general):
    whole = task(0, kind="deliver", seconds=60)
    played = Played(general, [*whole, *(PartResult(t, -1, task="pick") for t in (10, 20, 30))])
    assert played.forecast().of("pick").success_chance < 40
    assert played.last[""].trust == Played(general, whole).last[""].trust


def test_a_task_that_is_really_an_id_cannot_grow_the_memory(general):
    chances, sizes, draw = TaskChances(), [], random.Random(0)
    for number in range(3 * MAX_TASKS):
        chances = chances.after(f"{number:04}", float(draw.random() < 0.9), Tuning())
        sizes.append(len(pickle.dumps(chances)) if number % MAX_TASKS == 10 else 0)
    assert len(chances.by_task) == MAX_TASKS + 1
    assert chances.by_task[OTHER_TASKS][0].tasks == 2 * MAX_TASKS
    assert sizes[2 * MAX_TASKS + 10] <= 1.01 * sizes[MAX_TASKS + 10]
    work = [fact for n in range(MAX_TASKS + 3) for fact in task(30 * n, kind=f"{n:04}")]
    forecast = Played(general, work).forecast()
    assert (forecast.of("0007").task, forecast.of("0202").task) == ("0007", OTHER_TASKS)
