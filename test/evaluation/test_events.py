"""What the offline commands say was counted."""

import json
from pathlib import Path

import pytest

from support.command import read_csv, table
from trust_observer.cli.common.counts import count_lines
from trust_observer.core.facts import Ignored, fact_of
from trust_observer.core.mission import Mission
from trust_observer.core.signals import Signal

ERRANDS = """time,outcome,trust,intervention
0,,80,0
10,1,,
20,,,1
22,,,0
25,-1,,
40,,45,
50,1,,
60,,55,
"""
COUNTS = [
    "outcome: 2 succeeded, 1 failed, 0 ignored",
    "intervention: 1 takeover, 3 samples",
    "trust: 3 reports",
]


def test_the_events_file_has_the_estimate_around_each_event(cli):
    estimates = cli.replay(table(ERRANDS), "--events", "events.csv")
    events = read_csv("events.csv")
    assert ",".join(events[0]) == (
        "supervisor,mission,robot,time,event,source,value,note,trust_before,trust_after,"
        "task,assisted,success_chance,takeover_chance"
    )
    assert [(float(e["time"]), e["event"], float(e["value"])) for e in events] == [
        *((0, "report", 80), (10, "outcome", 1), (20, "takeover", 1), (25, "outcome", -1)),
        *((40, "report", 45), (50, "outcome", 1), (60, "report", 55)),
    ]
    failure = events[3]
    assert float(failure["trust_before"]) == pytest.approx(float(estimates[25]["trust"]))
    assert float(failure["trust_after"]) == pytest.approx(float(estimates[26]["trust"]))
    assert cli.out.splitlines()[-3:] == COUNTS


def test_two_reports_within_one_step_both_count(cli):
    cli.ok("replay", table("time,outcome,trust\n0,1,50\n4.2,,20\n4.6,,70\n"), "--events", "e.csv")
    reports = [event for event in read_csv("e.csv") if event["event"] == "report"]
    assert [event["time"] for event in reports[1:]] == ["4.2", "4.6"]
    assert float(reports[1]["trust_after"]) < float(reports[2]["trust_after"])


def test_evaluate_and_fit_end_with_the_counts_and_json_stays_json(cli):
    assert cli.ok("evaluate", table(ERRANDS)).splitlines()[-3:] == COUNTS
    assert cli.ok("fit", "t.csv", "--out", "m.yaml", "--paper-only").splitlines()[-3:] == COUNTS
    assert json.loads(cli.ok("evaluate", "t.csv", "--json"))["missions"] == 1
    assert cli.err.splitlines()[:3] == COUNTS


def test_each_robot_and_source_is_counted_apart():
    goals = [(1, "r1", "/r1/dock", -1), (2, "r1", "/r1/dock", 0), (3, "r2", "pick", 1)]
    samples = [fact_of(t, Signal.OUTCOME, v, robot, source) for t, robot, source, v in goals]
    refused = Ignored(2.5, Signal.OUTCOME, "r1", "/r1/dock", "refused")
    mission = Mission("ann", "1", samples, 0, 5, robots=("r1", "r2"), ignored=[refused])
    assert count_lines([mission, mission]) == [
        "pick (r2): 2 succeeded, 0 failed, 0 ignored",
        "r1/dock: 2 succeeded, 2 failed, 2 ignored",
    ]


def test_events_never_replace_an_input_or_the_estimates(cli):
    assert "is an input" in cli.refuses("replay", table(ERRANDS), "--events", "t.csv")
    assert "two outputs" in cli.refuses("replay", "t.csv", "--out", "e.csv", "--events", "e.csv")
    assert "--out FILE" in cli.refuses("replay", "t.csv")
    assert Path("t.csv").read_text() == ERRANDS


@pytest.mark.parametrize(
    "words", ["a.csv --out e.csv ./-b.csv", "--out e.csv a.csv --band 9 -- -b.csv"]
)
def test_inputs_and_flags_mix_in_any_order(cli, words):
    for name in ("a.csv", "-b.csv"):
        table(ERRANDS, name)
    assert "of 2 missions to e.csv" in cli.ok("replay", *words.split())
