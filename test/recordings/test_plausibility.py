"""The one check of whatever was read. Each doubt names its cure, and sound inputs draw none."""

import random
from dataclasses import replace

import pytest

from support.command import CASES, table
from trust_observer.core.facts import REFUSED, REPEAT, Ignored, TaskResult
from trust_observer.core.mission import Mission
from trust_observer.core.signals import Signal
from trust_observer.recordings.inputs import find_sources, read_missions
from trust_observer.recordings.options import ReadOptions
from trust_observer.recordings.plausibility import doubts


def warnings(caplog, *inputs, **options):
    caplog.clear()
    read_missions(find_sources(inputs), ReadOptions(**options))
    return " ".join(own.getMessage() for own in caplog.records if own.levelname == "WARNING")


def doubted(results, ignored=()):
    mission = replace(Mission.of("1", "1", results, "bag"), ignored=list(ignored))
    return " ".join(doubts([mission], {}))


def goals(source, ends, robot="", length=5.0):
    return [TaskResult(end, 1.0, robot, source, start=end - length) for end in ends]


def ignored(cause, times):
    return [Ignored(time, Signal.OUTCOME, "", "/pick", cause=cause) for time in times]


def test_one_stamp_on_every_row(cli):
    flags = "--column=time=submitdate", "--column=outcome=Solved", "--column=trust=Trust1"
    cli.replay(CASES / "one-stamp-for-all-rows/results-survey.csv", *flags)
    assert "one time in 'submitdate'" in cli.err
    assert "--column time=row" in cli.err
    assert "--column mission" not in cli.err


def test_ratings_that_have_only_a_date(caplog):
    days = {"time": ["2025-03-03"] * 3 + ["2025-03-04"] * 3, "outcome": 1}
    assert not warnings(caplog, days)
    assert "time=row" in warnings(caplog, days | {"trust": [50, 60, 70] * 2})
    assert not warnings(caplog, days | {"trust": 50, "robot": ["a", "b", "c"] * 2})


def test_missions_of_one_task(cli, caplog):
    columns = {"time": [5] * 4, "outcome": 1, "trust": 50}
    assert "--column mission=none" in warnings(caplog, columns | {"mission": list("abcd")})
    assert not warnings(caplog, columns | {"supervisor": list("abcd")})
    for number in range(4):
        table(f"time,outcome\n{100 * number},1\n", f"runs/{number}.csv")
    assert "--shifts" in warnings(caplog, "runs")
    assert not warnings(caplog, "runs", shifts=True)


def test_shifts_without_the_flag_and_a_study_with_it(caplog):
    times = [1.8e9 + 60 * minute for minute in range(240)]
    site = {"time": times, "outcome": 1, "supervisor": [who for who in "ab" * 3 for _ in range(40)]}
    assert "pass --shifts" in warnings(caplog, site)
    assert not warnings(caplog, site, shifts=True)
    for study in ([who for who in "abcdef" for _ in range(40)], list("abc" * 80)):
        assert not warnings(caplog, site | {"supervisor": study})
    assert "leave it out" in warnings(caplog, site | {"supervisor": study}, shifts=True)


@pytest.mark.parametrize("robot", ["", "r2"])
def test_two_actions_with_the_same_spans(robot):
    ends = [10, 30, 50, 70]
    outer = goals("/fetch", ends)
    relayed = goals("/carry", [end - 0.02 for end in ends], robot, length=4.97)
    assert all(name in doubted(outer + relayed) for name in ("/fetch", "/carry", "callers"))
    assert not doubted(outer + goals("/carry", ends, robot, length=2))


def test_a_busy_fleet_has_no_twins():
    draw = random.Random(0).uniform
    fleet = (goals(f"/r{n}/go", [draw(0, 600) for _ in range(10)], f"r{n}") for n in range(100))
    assert not doubted([result for own in fleet for result in own])


def test_many_merged_messages():
    results = goals("/pick", range(10, 70, 10))
    assert "4 messages on /pick" in doubted(results, ignored(REPEAT, [10.2, 10.4, 30.3, 50.3]))
    assert not doubted(results, ignored(REPEAT, [10.2]))


def test_refusals_in_a_row():
    results = goals("/pick", range(10, 70, 10))
    assert "6 goals of /pick in a row" in doubted(results, ignored(REFUSED, range(21, 27)))
    assert not doubted(results, ignored(REFUSED, range(15, 75, 10)))


def test_a_relay_that_is_counted_twice(cli):
    cli.replay(CASES / "relay-counted-twice/gateway", "--actions", "/gateway/fetch,/base/carry")
    assert "both count" in cli.err
