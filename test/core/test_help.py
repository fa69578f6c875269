"""A task that the supervisor helped with shows nothing of the robot."""

import pytest

from support.work import Played, takeover, task, tasks
from trust_observer.core.facts import Intervention, Report, TaskResult


def test_a_robot_that_is_driven_by_hand_has_shown_nothing(general):
    played = Played(general, [Report(0, 30), *takeover(15, 400), *tasks(10, [1] * 12)])
    calibration, pooled = played.last[""].calibration, played.forecast().pooled
    assert all(event.assisted for event in played.of_kind("outcome"))
    assert calibration.deserved <= 60
    assert (calibration.recent_tasks, pooled.recent_assists) == (0, 5)
    assert pooled.takeover_chance > 80


def test_only_the_task_that_a_takeover_overlaps_is_assisted(general):
    played = Played(general, [*tasks(0, [1, 1, 1]), *takeover(35, 40)])
    assert [event.assisted for event in played.of_kind("outcome")] == [False, True, False]


def test_an_assisted_failure_is_a_failure_of_the_robot(general):
    work = tasks(0, [1] * 8 + [-1] * 3)
    helped, alone = Played(general, [*work, *takeover(245, 330)]), Played(general, work)
    assert helped.forecast().pooled.success_chance == alone.forecast().pooled.success_chance


def test_parking_an_idle_robot_is_no_takeover(general):
    work = [*task(0), *task(100)]
    parked = Played(general, [*work, *takeover(40, 60)])
    assert [event.event for event in parked.events] == ["outcome", "ignored", "outcome"]
    assert parked.last[""].trust == pytest.approx(Played(general, work).last[""].trust)


@pytest.mark.parametrize(("end", "assisted"), [(500, True), (7300, False)])
def test_a_task_with_no_start_began_at_most_ten_minutes_before_its_end(general, end, assisted):
    facts = [TaskResult(0, 1), Intervention(100, 1), Intervention(110, 0), TaskResult(end, 1)]
    assert Played(general, facts).of_kind("outcome")[-1].assisted is assisted


def test_where_interventions_mean_nothing_no_task_is_assisted(general):
    played = Played(general.where_intervention_means("nothing"), [*task(0), *takeover(5, 9)])
    (event,) = played.of_kind("outcome")
    assert (event.assisted, event.taken_over) == (False, True)


@pytest.mark.parametrize(("lets_go", "assisted"), [([], False), ([Intervention(2, 0)], True)])
def test_a_takeover_that_a_tasks_own_row_denies_was_another_trials(general, lets_go, assisted):
    own_row = [Intervention(3, 0, on_task_row=True), TaskResult(3, 1)]
    played = Played(general, [TaskResult(0, 1), Intervention(1, 1), *lets_go, *own_row])
    assert played.of_kind("outcome")[-1].assisted is assisted
