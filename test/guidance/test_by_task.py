"""Stories of a robot with several kinds of task, run through the real observer."""

from functools import cache

import pytest

from support.guidance import guided
from support.work import takeover, task, tasks
from trust_observer.core.facts import Handover, Report, TaskResult
from trust_observer.guidance.attention import CUE_LAPSES
from trust_observer.guidance.cues import Wording
from trust_observer.guidance.limits import GuideRule


def rounds(start, docks):
    """A good drive and then a dock in each minute, for each of these scores."""
    pairs = (
        task(start + 60 * n) + task(start + 60 * n + 30, s, "dock") for n, s in enumerate(docks)
    )
    return [fact for pair in pairs for fact in pair]


BROKEN_DOCK = [*rounds(0, [1] * 3 + [-1] * 7), Report(175, 95), Report(295, 95)]


@cache
def broken_dock():
    return guided(BROKEN_DOCK)


def cues(steps):
    return {step.time: step.cue for step in steps if step.cue}


def references(steps, kind, since):
    """The reference at the middle of each such task."""
    middles = (step for step in steps if step.time % 30 == 10 and step.time > since)
    return {step.reference for step in middles if step.forecast.under_way == (kind,)}


def test_a_robot_that_is_rated_95_names_its_failing_task_and_slows_only_that():
    steps = broken_dock()
    time, first = next(iter(cues(steps).items()))
    assert time <= 350  # The third failed dock ends then.
    assert {(cue.direction, cue.task) for cue in cues(steps).values()} == {(-1, "dock")}
    assert "my dock tasks" in first.text
    assert references(steps, "dock", time) == {-1}
    assert references(steps, "drive", time) == {0}
    assert {s.reference for s in steps if s.time > time and s.time % 60 in (0, 20, 29)} == {0}


def test_by_task_can_be_switched_off():
    steps = guided(BROKEN_DOCK, rule=GuideRule(by_task=False))
    assert not any(cue.task for cue in cues(steps).values())
    assert min(references(steps, "drive", 300)) < 0


def test_tasks_with_no_starts_are_named_in_a_warning_and_share_one_reference():
    ends = [fact for fact in BROKEN_DOCK if isinstance(fact, TaskResult | Report)]
    steps = guided([*ends, Report(535, 100)])
    assert {cue.task for cue in cues(steps).values()} == {"dock"}
    assert min(step.reference for step in steps) < 0


def test_a_short_record_and_a_steady_robots_bad_luck_draw_no_warning():
    work = [
        *tasks(0, ([1] * 9 + [-1]) * 4 + [1] * 5 + [-1, -1, 1]),
        Report(5, 95),
        Report(1000, 90),
    ]
    assert not cues(guided(work))


@pytest.mark.parametrize("restart_at", [365, 575])
def test_a_restarted_guide_does_not_repeat_itself(restart_at):
    assert min(cues(broken_dock())) < restart_at
    assert cues(guided(BROKEN_DOCK, restart_at=restart_at)) == cues(broken_dock())


def test_a_wording_with_no_task_in_it_is_told_which_task_its_figures_are_for():
    wording = Wording(warn="About {chance}%. Watch my next {task} task.")
    step = broken_dock()[-1]
    dock = step.calibration._replace(deserved=20.0, recent_tasks=0)
    assert wording.advice(dock, -1, task="dock", has_other_tasks=True).text.startswith("dock: A")
    assert wording.advice(dock, -1, task="dock").text.startswith("About")


def test_a_warning_is_out_of_date_once_its_task_succeeds_and_not_before():
    steps = guided([*rounds(0, [1] * 3 + [-1] * 4 + [1]), Report(175, 95), Report(295, 95)])
    standing = [step.time for step in steps if step.standing]
    assert standing == list(range(min(cues(steps)), 470))


UNDER_TRUSTED = [*tasks(0, [1] * 12), Report(355, 30)]


@pytest.mark.parametrize(
    ("later", "ends"),
    [
        (tasks(400, [1]), None),
        (tasks(400, [-1]), 420),
        ([*task(400), *takeover(405, 408)], 405),
        ([Handover(410, "bo")], 410),
    ],
    ids=["five minutes", "a failure", "help", "a handover"],
)
def test_a_reassurance_goes_out_of_date(later, ends):
    steps = guided([*UNDER_TRUSTED, *later], until=700)
    ((time, cue),) = cues(steps).items()
    assert cue.text.startswith("5 of my last 5 tasks succeeded.")
    assert max(step.time for step in steps if step.standing) + 1 == (ends or time + CUE_LAPSES)


def test_reassurance_stops_for_a_person_whom_it_does_not_move():
    ratings = [Report(355 + 120 * n, 30 + 5 * (n % 2)) for n in range(12)]
    steps = guided([*tasks(0, [1] * 60), *ratings])
    assert 1 <= len(cues(steps)) <= 2


def test_a_robot_that_was_driven_by_hand_neither_reassures_nor_grows_bold():
    helped = [*tasks(300, [1] * 3), *takeover(300, 385)]
    steps = guided([*tasks(0, [1] * 10), *helped, Report(390, 20), *tasks(400, [1])])
    assert not cues(steps)
    assert max(step.reference for step in steps) == 0


def test_tasks_that_all_need_help_are_grounds_for_caution_and_are_never_cited():
    steps = guided([*tasks(0, [1] * 12), *takeover(1, 360), Report(365, 100), Report(366, 100)])
    assert steps[-1].reference == -1
    assert not any("of my last" in cue.text for cue in cues(steps).values())


def test_each_supervisor_is_warned_in_their_own_terms():
    shifts = [Handover(0, "ann"), Handover(595, "bo"), *rounds(600, [-1] * 2), Report(655, 85)]
    steps = guided([*BROKEN_DOCK, *shifts])
    later = [cue for time, cue in cues(steps).items() if time >= 595]
    assert not steps[596].standing
    assert [(cue.task, cue.rating) for cue in later if cue.rating][:1] == [("dock", 85)]
