"""Logs and exports that were once misread or refused, each with others of its kind."""

import csv
import json
import shlex
from pathlib import Path

import pytest

from support.command import CASES, numbers, read_csv, table
from trust_observer.recordings.options import ReadOptions
from trust_observer.recordings.tables.dates import parse_date
from trust_observer.recordings.tables.nested import value_in
from trust_observer.recordings.tables.reader import read_table

OUT = "--out", "e.csv"
DRIVES = (
    "--column time=DATE --column 'outcome=SEGMENT ENDED BY' "
    "--outcome-states Arrival=1,Disengagement=-1"
)
MQTT = (
    "--column time=timestamp --column outcome=payload.actionState.state --held outcome "
    "--outcome-states FINISHED=1,FAILED=-1 --column trust=payload.rating"
)
SURVEY = "--column outcome=Solved --outcome-range 0 1 --column trust=Trust1 --reports-range 1 7"
GORILLA = (
    "--column 'time=UTC Timestamp' --column outcome=Correct --outcome-range 0 1 "
    "--where outcome:Display=advice --column trust=Response --where trust:Display=rating"
)
HISTORY = "--column 'time=End Time' --column outcome=State --outcome-states completed=1,failed=-1"


def line(case, text):
    """A command line whose first word is a file of the case."""
    file, *flags = shlex.split(text)
    return [CASES / case / file, *flags]


def missions(text):
    return read_table(Path(table(text)), ReadOptions())


@pytest.mark.parametrize(
    ("case", "text", "note"),
    [
        ("header-line-break", f"drives.csv {DRIVES} --column mission=DRIVE", ""),
        ("json-inside-a-cell", f"mqtt.csv {MQTT}", ""),
        ("json-inside-a-cell", f"mqtt.jsonl {MQTT}", ""),
        ("mission-per-task", "log.csv", "mission_id"),
        ("one-stamp-for-all-rows", f"results-survey.csv {SURVEY} --column time=row", ""),
        ("part-taken-for-person", "picks.csv", ""),
        ("part-taken-for-person", "quiz.csv --column supervisor=none", ""),
        ("people-on-one-clock", f"data_exp_204816-v3_task-q7rd.csv {GORILLA}", "Private ID"),
        ("round-number-inside-header", "all_apps_wide.csv --column time=row", ""),
        ("takeovers-as-events", "shift.csv", ""),
        ("unfinished-row-refused", f"task_history.csv {HISTORY}", "3 rows"),
    ],
)
def test_it_gives_the_clean_tables_estimates(cli, case, text, note):
    rows = cli.replay(*line(case, text))
    assert note in cli.err
    assert "is not read;" not in cli.err
    assert numbers(rows) == numbers(cli.replay(CASES / case / "clean.csv"))


@pytest.mark.parametrize(
    ("case", "text", "words"),
    [
        ("json-inside-a-cell", f"mqtt.csv {MQTT}s", ["'payload'", "'ratings'"]),
        ("header-line-break", f"season.csv {DRIVES}", ["31 days", "time=row", "--shifts"]),
        ("status-export-ragged", "status.csv", ["list of goals", "bag"]),
        (
            "status-export-ragged",
            "status.csv --column outcome=field.status_list0.status",
            ["list of goals"],
        ),
        ("status-export-ragged", "ros2_status.csv", ["list of goals", "bag"]),
    ],
)
def test_a_refusal_names_the_cause(cli, case, text, words):
    message = cli.refuses("replay", *line(case, text), *OUT)
    assert all(word in message for word in words), message


@pytest.mark.parametrize("date", ["2024.03.04.", "2024. 03. 04.", "2024. 3. 4", "4. 3. 2024."])
def test_a_date_may_end_in_a_dot(date):
    assert parse_date(date, "", None) == 1709510400
    assert parse_date(f"{date} 10:00:00", "", None) == 1709546400


def test_a_row_under_a_header_of_several_lines_keeps_its_number(cli):
    broken = table('A title\n"time\r\n(s)";"the\nstatus"\n0;0\n1;x\n')
    assert "row 6" in cli.refuses("replay", broken, "--column", "status=the status", *OUT)


def test_a_header_that_is_too_far_down_is_refused_with_the_limit(cli):
    rows = "time,outcome\n1,1\n"
    cli.replay(table("# a note\n" * 49 + rows))
    assert "49 lines" in cli.refuses("replay", table("# a note\n" * 50 + rows), *OUT)


@pytest.mark.parametrize(
    ("cell", "path", "value"),
    [
        ('{"a": {"b": [{"c": 1}, {"c": 2.5}]}}', "a.b[-1].c", "2.5"),
        ('{"a": [7]}', "a.0", "7"),
        ('{"a": [7]}', "a[1]", ""),
        ('{"a.b": true}', "a.b", "True"),
        ("{'a': None, 'b': '007'}", "b", "007"),
        ('{"a": 1', "a", ""),
        ("[" * 5000, "0", ""),
        ("ON", "a", ""),
    ],
    ids=range(8),
)
def test_a_path_reaches_into_a_cell(cell, path, value):
    assert value_in(cell, path) == value


def test_any_column_and_a_rule_may_reach_into_a_cell(cli):
    messages = [
        {"t": 1, "agv": "a", "end": 1, "hall": "A"},
        {"t": 2, "agv": "a", "rating": 70, "hall": "A"},
        {"t": 3, "agv": "a", "end": 1, "hall": "A"},
        {"t": 4, "agv": "b", "end": -1, "hall": "A"},
        {"t": 5, "agv": "b", "end": 1, "hall": "B"},
    ]
    with Path("log.csv").open("w", newline="") as file:
        csv.writer(file).writerows([["msg.body"], *([json.dumps(m)] for m in messages)])
    pairs = zip(("time", "robot", "outcome", "trust"), ("t", "agv", "end", "rating"), strict=True)
    flags = [f"--column={ours}=msg.body.{key}" for ours, key in pairs]
    rows = cli.replay("log.csv", *flags, "--held=outcome", "--where=msg.body.hall=A")
    clean = table("time,robot,outcome,trust\n1,a,1,\n2,a,,70\n4,b,-1,\n")
    assert numbers(rows) == numbers(cli.replay(clean))


@pytest.mark.parametrize(
    ("rows", "count"),
    [
        ("a,1,1,\na,2,,60\nb,9,1,\n,12,,50\nc,20,-1,\n", 1),
        ("c,20,-1,\nb,9,1,\na,1,1,\n", 1),
        # These have clocks of their own, several tasks each, and too long a span.
        ("a,0,,50\na,7,1,\nb,0,,60\nb,8,1,\nc,0,,70\nc,9,1,\n", 3),
        ("a,1,1,\na,2,1,\nb,3,1,\nb,4,1,\nc,5,1,\nc,6,1,\n", 3),
        ("a,1,1,\nb,2000000,1,\nc,4000000,1,\n", 3),
    ],
)
def test_a_mission_column_names_tasks_only_on_one_clock(cli, rows, count):
    assert len(missions(f"mission,time,outcome,trust\n{rows}")) == count


@pytest.mark.parametrize(
    ("header", "cells", "people"),
    [
        ("Part Number", "a a b b", ["1"]),
        ("part_id", "a b a b", ["1"]),
        ("part_id", "a b c d", ["1"]),
        ("part_id", "a a b b", ["a", "b"]),
        ("part_no,operator_id", "x,a y,a x,b y,b", ["a", "b"]),
        ("subject,participant", "x,a y,a x,b y,b", ["a", "b"]),
        ("Participant Public ID,Participant Private ID", "BLIND,a BLIND,b " * 2, ["a", "b"]),
        ("anon_user_id", "a b a b", ["a", "b"]),
    ],
)
def test_which_columns_name_people(cli, header, cells, people):
    rows = "".join(f"{time},1,{cell}\n" for time, cell in enumerate(cells.split()))
    assert [m.supervisor for m in missions(f"time,outcome,{header}\n{rows}")] == people


def test_a_guess_at_the_supervisor_says_how_to_undo_it(cli):
    cli.replay(CASES / "part-taken-for-person/quiz.csv")
    assert "--column supervisor=none" in cli.err


def test_rounds_in_two_apps_must_be_told_apart(cli):
    names = [f"{app}.{n}.player.{end}" for app in ("warm", "main") for n in (1, 10) for end in "ab"]
    wide = table(",".join(names).replace(".a", ".outcome") + "\n1,10,1,20,-1,30,1,40\n")
    row = "--column=time=row"
    assert "main.player.outcome" in cli.refuses("replay", wide, row, *OUT)
    chosen = "--column=outcome=main.player.outcome", "--column=trust=main.player.b"
    clean = table("time,outcome,trust\n1,-1,30\n2,1,40\n", "clean.csv")
    assert numbers(cli.replay(wide, row, *chosen)) == numbers(cli.replay(clean))


def test_each_listed_takeover_counts_once_for_its_own_robot(cli):
    rows = ["0,a,1,", "5,a,,1", "6,a,,1", "7,b,,1", "60,a,,1", "60.5,a,1,", "90,a,1,", "90,b,1,"]
    cli.replay(table("\n".join(["time,robot,outcome,intervention", *rows])), "--events", "v.csv")
    takeovers = [row for row in read_csv("v.csv") if row["event"] == "takeover"]
    assert [(row["robot"], float(row["time"])) for row in takeovers] == [
        ("a", 5),
        ("b", 7),
        ("a", 60),
    ]


def test_only_a_row_in_which_nothing_counts_may_lack_its_time(cli):
    rows = "supervisor,time,outcome\ns1,1,success\ns1,pending,running\n,3,running\ns1,4,failure\n"
    clean = table("time,outcome\n1,1\n4,-1\n", "clean.csv")
    assert numbers(cli.replay(table(rows))) == numbers(cli.replay(clean))
    assert "row 6" in cli.refuses("replay", table(rows + "s1,,failure\n"), *OUT)


@pytest.mark.parametrize("header", ["robot", "Robot ID"])
def test_a_mission_with_too_many_robots_is_refused(cli, header):
    rows = [f"{header},time,outcome", *(f"r{n},{n % 2},1" for n in range(101))]
    assert len(missions("\n".join(rows[:-1]))[0].robots) == 100
    assert "limit of 100" in cli.refuses("replay", table("\n".join(rows)), *OUT)


@pytest.mark.parametrize("last", ["Total,3,0,110", '"Average:",1.5,0,55\n,,,\n'])
def test_a_row_of_totals_is_passed_over(cli, last):
    rows = "supervisor,time,outcome,trust\nSum,1,1,50\nSum,2,-1,60\n"
    assert [len(own.samples) for own in missions(rows)] == [4]
    assert [len(own.samples) for own in missions(rows + last)] == [4]


def test_serial_dates_over_several_days_draw_a_warning(cli):
    days = [46467 + seconds / 86400 for seconds in (28805, 28866, 115350)]
    cli.replay(table("time,outcome\n" + "".join(f"{day:.10f},1\n" for day in days)), "--shifts")
    assert "--time-unit serial" in cli.err
    cli.replay(table("time,outcome\n46467.25,1\n46469.5,1\n46480.01,1\n"))
    assert "serial" not in cli.err
