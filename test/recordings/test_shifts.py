"""Tables with kinds of task, help on a task's row, shifts and dates."""

from datetime import datetime
from zoneinfo import ZoneInfo

import pytest

from support.command import numbers, read_csv, table
from trust_observer.core.estimator import make_estimator
from trust_observer.core.facts import Handover, TaskResult
from trust_observer.core.mission import events_of
from trust_observer.formats.model_file import load_model
from trust_observer.recordings.inputs import find_sources, read_missions
from trust_observer.recordings.options import ReadOptions

SHIFTS = """\
supervisor,mission,time,robot,task,outcome,trust
ann,mon,10,a,dock,1,
ann,mon,20,b,dock,-1,20
bob,mon,30,a,drive,1,90
bob,tue,40,b,dock,-1,
Ann,tue,50,a,dock,1,
"""
TURNS = [(10, "ann"), (30, "bob"), (50, "ann")]


def read(*inputs, **options):
    return read_missions(find_sources(inputs), ReadOptions(**options))


def results(mission):
    return [fact for fact in mission.samples if isinstance(fact, TaskResult)]


def turns(mission):
    return [(fact.time, fact.supervisor) for fact in mission.samples if isinstance(fact, Handover)]


def events(mission):
    return events_of(mission, make_estimator(load_model("general")))


@pytest.mark.parametrize("header", ["task", "Task Type", "task_name"])
def test_a_tasks_name_stays_as_it_is_written(cli, header):
    names = ["007", "7", "1.0", "NA", "true", "1e3", "dock robot", ""]
    rows = "".join(f"{time},1, {name}\n" for time, name in enumerate(names))
    (mission,) = read(table(f"time,outcome,{header}\n{rows}"))
    assert [result.task for result in results(mission)] == names


def test_a_task_has_one_spelling(cli):
    (mission,) = read({"time": [1, 2], "outcome": [1, -1], "task": ["Dock", "dock"]})
    assert [result.task for result in results(mission)] == ["Dock", "Dock"]


def test_a_tasks_id_is_not_its_kind(cli):
    (mission,) = read({"time": [1, 2], "outcome": [1, -1], "task_id": ["a1", "a2"]})
    assert [result.task for result in results(mission)] == ["", ""]


@pytest.mark.parametrize("none", ["", "0"])
def test_an_intervention_on_an_outcomes_row_assists_that_task_alone(cli, none):
    helped = [False, True, True, False, False, True, False]
    rows = "".join(f"{time},1,{1 if own else none}\n" for time, own in enumerate(helped))
    (mission,) = read(table(f"time,outcome,intervention\n{rows}"))
    assert [event.assisted for event in events(mission) if event.event == "outcome"] == helped


def test_shifts_are_one_history_with_handovers(cli):
    assert len(read(table(SHIFTS))) == 4
    (history,) = read("t.csv", shifts=True)
    assert (history.is_history, history.robots, turns(history)) == (True, ("a", "b"), TURNS)
    ended = [event for event in events(history) if event.event == "outcome"]
    assert [event.supervisor for event in ended] == ["ann", "ann", "bob", "bob", "ann"]


def test_a_name_holds_until_the_next_and_may_have_a_row_of_its_own(cli):
    rows = "time,operator_id,outcome\n5,,1\n10,ann,\n20,,1\n30,bob,\n40,,-1\n50,ann,1\n"
    assert turns(*read(table(rows), shifts=True)) == TURNS


def test_rows_that_stand_for_time_are_counted_across_the_shifts(cli):
    (history,) = read(table(SHIFTS), shifts=True, columns=[("time", "row")])
    assert turns(history) == [(1, "ann"), (3, "bob"), (5, "ann")]
    assert [result.time for result in results(history)] == [1, 2, 3, 4, 5]


def test_the_ratings_say_who_was_on_duty_in_the_robots_log(cli):
    table("time,outcome\n10,1\n20,-1\n30,1\n40,-1\n50,1\n", "log.csv")
    table("supervisor,time,trust\nann,10,20\nbob,30,90\nann,50,30\n", "ratings.csv")
    (history,) = read("log.csv", "ratings.csv", shifts=True)
    assert (turns(history), len(results(history))) == (TURNS, 5)


def test_each_persons_file_is_their_shifts(cli):
    table("time,outcome\n10,1\n20,-1\n50,1\n", "site/ann.csv")
    table("time,outcome\n30,1\n40,-1\n", "site/bob.csv")
    assert turns(*read("site", shifts=True)) == TURNS


def test_a_history_may_pause_for_months(cli):
    rows = "supervisor,time,outcome\nann,2025-01-06 09:00,1\nann,2025-06-02 09:00,-1\n"
    (history,) = read(table(rows), shifts=True)
    assert history.end - history.start == 147 * 86400
    assert [event.value for event in events(history) if event.event == "outcome"] == [1, -1]


def test_the_flag_gives_one_mission(cli):
    cli.ok("replay", table(SHIFTS), "--shifts", "--events", "v.csv")
    assert len({row["time"] for row in read_csv("v.csv") if row["event"] == "handover"}) == 3
    assert "of 1 mission" in cli.out
    alone = table("time,outcome\n1,1\n5,-1\n")
    assert numbers(cli.replay(alone, "--shifts")) == numbers(cli.replay(alone))


@pytest.mark.parametrize(
    ("cell", "zone", "shown"),
    [
        ("2025-03-03 23:30:00", None, "2025-03-03 23:30"),
        ("2025-03-03T23:30:00-05:00", None, "2025-03-03 23:30"),
        ("2025-03-03 23:30:00", "Asia/Tokyo", "2025-03-03 23:30"),
        ("2025-03-03T23:30:00Z", "Asia/Tokyo", "2025-03-04 08:30"),
        ("1741044600000", "Asia/Tokyo", "2025-03-04 08:30"),
        ("14:05:00", "Asia/Tokyo", "1970-01-01 14:05"),
        ("0:05:00", None, None),
        ("300", None, None),
    ],
)
def test_dates_can_be_shown_as_they_were_written(cli, cell, zone, shown):
    (own,) = read(table(f"time,outcome\n{cell},1\n"), time_zone=zone and ZoneInfo(zone))
    assert (own.zone and f"{datetime.fromtimestamp(own.start, own.zone):%F %R}") == shown
