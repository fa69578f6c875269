"""The exports of other programs, read as docs/recordings.md says."""

import pytest

from support.command import CASES, column, numbers, table

OUT = "--out", "e.csv"
FOXGLOVE = CASES / "foxglove-plot-csv/plot_data.csv"
JSPSYCH = CASES / "jspsych/data.csv"
SURVEY = CASES / "qualtrics/survey.csv"
ROSTOPIC = CASES / "csv-time-units/rostopic-ns.csv"


def columns(*pairs):
    return [word for pair in pairs for word in ("--column", pair)]


def clean(cli, export):
    return numbers(cli.replay(export.with_name("clean.csv")))


@pytest.mark.parametrize(
    "flags",
    [
        ["--status", "/progress:point.x", "--reports", "/rating:data"],
        columns("status=/progress.point.x", "trust=/rating.data"),
    ],
)
def test_foxgloves_series_are_chosen_by_topic(cli, flags):
    rows = cli.replay(FOXGLOVE, *flags)
    assert not cli.err
    assert numbers(rows) == clean(cli, FOXGLOVE)


def test_foxgloves_series_are_listed_when_the_choice_is_missing_wrong_or_mixed(cli):
    series = "/progress.point.x, /rating.data"
    assert series in cli.refuses("replay", FOXGLOVE, *OUT)
    wrong = "--status", "/progress:point.x", "--reports", "/rate:data"
    assert f"no series /rate:data among {series}" in cli.refuses("replay", FOXGLOVE, *wrong, *OUT)
    cli.replay(FOXGLOVE, *columns("time=receive time", "status=value"))
    assert f"mixes {series}" in cli.err


@pytest.mark.parametrize(
    "flags",
    [[], columns("time=time_elapsed"), ["--where", "trust:trial_type=html-slider-response"]],
)
def test_jspsych_gives_milliseconds_truths_and_only_the_sliders(cli, flags):
    rows = cli.replay(JSPSYCH, *columns("performance=correct", "trust=response"), *flags)
    assert "warning" not in cli.err
    assert numbers(rows) == clean(cli, JSPSYCH)


def test_jspsychs_surveys_hold_their_answers_as_json(cli):
    text = (
        "trial_type,time_elapsed,stimulus,response,correct\n"
        'html-keyboard-response,1000,"<p>Left\nor right?</p>",f,true\n'
        'survey-likert,2000,,"{""effort"":1,""trust"":3}",\n'
    )
    flags = *columns("outcome=correct", "trust=response.trust"), "--reports-range", 0, 4
    assert column(cli.replay(table(text), *flags, "--estimator", "switched"), "trust")[-1] == 75


@pytest.mark.parametrize("dropped", [(), (2,), (1, 2)], ids=str)
@pytest.mark.parametrize("flags", [[], columns("time=EndDate"), ["--where", "Status=0"]])
def test_qualtrics_labels_and_status_are_passed_over(cli, dropped, flags):
    lines = [line for at, line in enumerate(SURVEY.read_text().splitlines()) if at not in dropped]
    survey = table("\n".join(lines))
    rows = cli.replay(survey, SURVEY.with_name("robot.csv"), *columns("trust=Q1_1"), *flags)
    assert "warning" not in cli.err
    assert numbers(rows) == clean(cli, SURVEY)


def test_a_survey_alone_gives_its_reports_in_its_own_zone(cli):
    survey = table(SURVEY.read_text().replace("UTC", "America/Denver"))
    rows = cli.replay(survey, *columns("trust=Q1_1"), "--estimator", "switched")
    assert "add the robot's file" in cli.err
    assert column(rows, "time")[0] == 1741946420 + 6 * 3600
    assert [column(rows, "trust")[at] for at in (0, 50, 110, 170, 215)] == [62, 70, 38, 55, 74]


@pytest.mark.parametrize("time", [[], columns("time=%time"), columns("time=field.header.stamp")])
def test_rostopics_times_are_nanoseconds(cli, time):
    rows = cli.replay(ROSTOPIC, *columns("status=field.point.x"), *time)
    assert "read as ns" in cli.err
    assert rows == cli.replay(ROSTOPIC.with_name("clean-rostopic.csv"))


def test_files_with_one_header_are_told_apart_by_name(cli):
    table("%time,field.data\n1000000000,0\n9000000000,40\n", "progress.csv")
    table("%time,field.data\n4000000000,70\n", "rating.csv")
    flags = columns("status=progress.csv:field.data", "trust=rating.csv:field.data")
    rows = cli.replay("progress.csv", "rating.csv", *flags)
    assert numbers(rows) == numbers(cli.replay(table("time,status,trust\n1,0,\n4,,70\n9,40,\n")))


def test_any_long_table_can_be_read_with_where(cli):
    name = table("time,block,kind,x\n0,try,done,90\n1,a,done,5\n2,a,rated,70\n3,b,done,9\n")
    flags = [*columns("status=x", "trust=x")]
    for rule in ("status:kind=done", "trust:kind=rated", "block=a", "block=b"):
        flags += ["--where", rule]
    rows = cli.replay(name, *flags)
    assert "no table has a column 'blok'" in cli.refuses(
        "replay", name, *flags, "--where", "blok=a", *OUT
    )
    assert rows == cli.replay(table("time,status,trust\n1,5,\n2,,70\n3,9,\n"))
