"""Other robots' bags, by flags and by a parameter file."""

import json
from pathlib import Path

import pytest
import yaml

from support.bags import EPOCH, sample, stamped, write_ros2
from support.command import CASES, column, numbers, table
from support.data import ROOT
from support.robot_messages import action_run, plain, twist
from trust_observer.formats.run_settings import RESETS, dump_settings

FEEDBACK = "/navigate_to_pose/_action/feedback:feedback.distance_remaining"
BATTERY = "/battery_state:percentage"
RATING = "--reports", "/rating:data"
DRIVEN = "--status", "/progress:data", "--intervention"
SWITCHED = "--estimator", "switched"
RUN = [(EPOCH + 1, EPOCH + 5, 4), (EPOCH + 6, EPOCH + 9, 6), (EPOCH + 10, EPOCH + 14, 6)]


def params(key="/**", name="robot.yaml", **values):
    return "--params", table(yaml.safe_dump({key: {"ros__parameters": values}}), name)


def bag(*messages, name="bag"):
    return write_ros2(Path(name), sorted(messages, key=lambda message: message[1]))


def report(time, trust, topic="/trust/report"):
    return topic, time, stamped("trust_msgs/msg/TrustReport", time, float(trust))


def settings(time=EPOCH, **values):
    return "/trust/settings", time, plain("String", dump_settings(values))


def trusts(rows):
    return [round(trust) for trust in column(rows, "trust")]


@pytest.mark.parametrize(
    ("case", "flags", "clean"),
    [
        ("action-feedback-bag", ["--actions", "navigate_to_pose"], "clean-goals"),
        (
            "diagnostics-many-publishers",
            ["--status", "/diagnostics:status[battery].values[percent].value"],
            "clean",
        ),
        (
            "joint-states-two-publishers",
            ["--status", "/joint_states:position[lift]", "--status-range", 0, 0.5],
            "clean",
        ),
        (
            "nav2-zero-before-path",
            ["--status", FEEDBACK, "--status-range", 40, 0, "--clamp", *RATING],
            "clean",
        ),
        ("nav2-zero-before-path", ["--params", ROOT / "examples/nav2.yaml", *RATING], "clean"),
        ("teleop-silence", [*DRIVEN, "/cmd_vel_teleop"], "clean"),
        ("teleop-silence", [*DRIVEN, "/cmd_vel_teleop:linear.x"], "clean"),
        (
            "teleop-silence",
            [*DRIVEN, "/mode", "--intervention-states", "MANUAL=1,AUTO=0"],
            "clean-mode",
        ),
        (
            "bag-fraction-and-likert",
            ["--status", BATTERY, "--status-range", 0, 1, *RATING, "--reports-range", 1, 7],
            "clean",
        ),
        ("time-sync-leap", ["--status", "/progress:point.x", *RATING], "clean"),
    ],
)
def test_a_robots_bag_gives_the_estimates_of_its_clean_table(cli, case, flags, clean):
    rows = cli.replay(CASES / case / "bag", *flags)
    said = cli.err
    assert numbers(rows) == numbers(cli.replay(CASES / case / f"{clean}.csv"))
    assert "dropped" not in said
    assert said.count("leapt") == (case == "time-sync-leap")


@pytest.mark.parametrize(
    ("case", "flags", "advice"),
    [
        (
            "joint-states-two-publishers",
            ["--status", "/joint_states:position[0]"],
            "position[lift]",
        ),
        (
            "diagnostics-many-publishers",
            ["--status", "/diagnostics:status[0].level"],
            "by its name",
        ),
        ("bag-fraction-and-likert", ["--status", "/battery_state:percentage"], "-range 0 1"),
        ("bag-fraction-and-likert", RATING, "--reports-range 1 7"),
        (
            "action-feedback-bag",
            ["--performance", "/navigate_to_pose/_action/status:status_list[-1].status"],
            "--actions",
        ),
    ],
)
def test_a_likely_misreading_runs_with_a_warning(cli, case, flags, advice):
    assert cli.replay(CASES / case / "bag", *flags)
    assert advice in cli.err


@pytest.mark.parametrize(
    ("case", "flags", "cause"),
    [
        ("joint-states-two-publishers", ["--status", "/joint_states:position[lfit]"], "are: lift"),
        ("teleop-silence", ["--intervention", "/mode:data"], "--intervention-states"),
        ("teleop-silence", ["--actions", "/dock"], "--include-hidden-topics"),
        ("action-feedback-bag", ["--actions", "/dock"], "the bag has /navigate_to_pose"),
        ("teleop-silence", [], "trust-observer init"),
    ],
)
def test_what_a_bag_lacks_is_named(cli, case, flags, cause):
    assert cause in cli.refuses("replay", CASES / case / "bag", *flags, "--out", "e.csv")


def test_silence_can_mean_any_value_or_nothing(cli):
    beats = [("/score", EPOCH + t, plain("Float64", 0.5)) for t in (0, 1, 6)]
    flags = bag(*beats), "--performance", "/score", *SWITCHED
    quiet = "--performance-silence", 2, "--performance-silence-value", -1
    assert column(cli.replay(*flags, *quiet), "performance") == [0.5] * 3 + [-1] * 3 + [0.5]
    source = CASES / "teleop-silence/bag", *DRIVEN, "/cmd_vel_teleop"
    assert cli.replay(*source, "--intervention-silence", 0) != cli.replay(*source)


@pytest.mark.parametrize("namespace", ["", "/fleet/r1"])
@pytest.mark.parametrize("stamps", [False, True], ids=["Twist", "TwistStamped"])
def test_the_nav2_example_reads_any_distributions_bag(cli, namespace, stamps):
    times = [EPOCH + 7 + tick / 4 for tick in range(4)]
    pushes = [(f"{namespace}/cmd_vel_teleop", t, twist(1.0, t if stamps else None)) for t in times]
    source = bag(*action_run(f"{namespace}/navigate_to_pose", RUN), *pushes)
    clean = [(5, "1,"), (7, ",1"), (8.25, ",0"), (9, "-1,"), (14, "-1,")]
    text = "time,outcome,intervention\n" + "".join(f"{EPOCH + t},{row}\n" for t, row in clean)
    rows = cli.replay(source, "--params", ROOT / "examples/nav2.yaml")
    assert numbers(rows) == numbers(cli.replay(table(text)))


def test_the_nav2_example_does_without_feedback_that_the_bag_does_not_define(cli):
    case = CASES / "action-feedback-bag"
    rows = cli.replay(case / "bag", "--params", ROOT / "examples/nav2.yaml")
    assert "--msg nav2_msgs/action/NavigateToPose.action" in cli.err
    assert numbers(rows) == numbers(cli.replay(case / "clean-goals.csv"))


def test_the_manipulator_example(cli):
    rating = "/operator/rating", EPOCH + 14, plain("Int32", 4)
    source = bag(*action_run("/move_action", RUN), rating)
    rows = cli.replay(source, "--params", ROOT / "examples/manipulator.yaml", *SWITCHED)
    assert (column(rows, "performance")[::4], trusts(rows)[-2]) == ([1, -1, 0], 75)


def test_the_file_carries_the_estimators_settings_and_flags_win(cli):
    source = table("time,outcome,intervention\n0,1,0\n1,1,1\n2,-1,\n3,1,\n")
    file = params(
        initial_trust=20, calibration={"band": 40}, intervention={"means": "more_trust"}, model=""
    )
    flags = "--initial-trust", 20, "--band", 40, "--intervention-means", "more_trust"
    assert cli.replay(source, *file) == cli.replay(source, *flags) != cli.replay(source)
    usual = "--initial-trust", 50, "--band", 15, "--intervention-means", "less_trust"
    assert cli.replay(source, *file, *usual) == cli.replay(source)
    file = params("observer", model="published", estimator="switched", profile="optimistic")
    assert cli.replay(source, *file)[0]["profile"] == "optimistic"
    assert cli.replay(source, *file, "--profile", "pessimistic")[0]["profile"] == "pessimistic"


def test_flags_win_over_the_files_wiring(cli):
    ratings = [(f"/{name}", EPOCH, plain("Int32", n)) for name, n in (("a", 2), ("b", 4))]
    command = bag(*ratings), *SWITCHED, *params(reports={"topic": "a", "low": 1, "high": 5})
    assert trusts(cli.replay(*command)) == [25]
    assert trusts(cli.replay(*command, "--reports", "/b")) == [75]
    assert trusts(cli.replay(*command, "--reports-range", 0, 10)) == [20]


def test_evaluate_and_fit_take_the_file(cli):
    spans = [(EPOCH + 10 * n, EPOCH + 10 * n + 5, 4 if n % 3 else 6) for n in range(30)]
    ratings = [("/rating", end + 1, plain("Int32", 9 - code)) for _, end, code in spans]
    file = params(outcome={"actions": ["pick"]}, reports={"topic": "rating", "low": 1, "high": 7})
    source = bag(*action_run("/pick", spans), *ratings)
    scores = json.loads(cli.ok("evaluate", source, *file, "--json"))
    assert scores["estimators"]["hold_last"]["count"] == 24
    assert "Fitted 1 mission" in cli.ok("fit", source, *file, "--out", "m.yaml", "--paper-only")
    assert "is an input" in cli.refuses("fit", source, *file, "--out", "robot.yaml")


def test_the_consoles_reports_and_a_rewired_topics_both_count(cli):
    source = bag(report(EPOCH, 20), ("/rating", EPOCH + 1, plain("Int32", 90)))
    assert trusts(cli.replay(source, *SWITCHED, *params(reports={"topic": "rating"}))) == [20, 90]


def test_what_the_observer_used_wins_until_the_wiring_changes(cli):
    wiring = {"reports.topic": "rating", "reports.low": 1.0, "reports.high": 5.0}
    source = bag(
        settings(estimator="switched", **wiring),
        report(EPOCH + 1, 75, "/trust/used/report"),
        ("/rating", EPOCH + 1.001, plain("Int32", 4)),
    )
    assert cli.replay(source) == cli.replay(source, *params(**wiring))
    assert "estimator='switched'" in cli.err
    assert trusts(cli.replay(source)) == [75]
    assert trusts(cli.replay(source, *params(**wiring | {"reports.high": 7}))) == [50]


def test_reports_that_the_observer_missed_are_mentioned(cli):
    source = bag(report(5, 20), report(6, 30), report(6, 30, "/trust/used/report"))
    assert len(cli.replay(source)) == 1
    assert "used 1 of the 2 reports" in cli.err
    assert len(cli.replay(source, "--reports", "/trust/report")) == 2


def test_a_reset_in_a_bag_begins_a_new_mission(cli):
    outcomes = [("/trust/used/outcome", t, sample(t, 0.0)) for t in (11, 15)]
    source = bag(settings(12.5, **{RESETS: [12.5]}), report(10, 90), *outcomes)
    rows = cli.replay(source, *SWITCHED)
    assert [(row["mission"], row["time"]) for row in rows[2:4]] == [
        ("bag.1", "12.0"),
        ("bag.2", "13.0"),
    ]
    assert trusts(rows) == [90, 90, 90, 50, 50, 50, 50]


def test_bags_recorded_with_different_settings_get_the_defaults(cli):
    bags = [bag(settings(initial_trust=n), report(EPOCH + n, 50), name=f"b{n}") for n in (10, 90)]
    assert len({row["trust"] for row in cli.replay(*bags)}) == 1
    assert "not all recorded with the same settings" in cli.err


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("initial_trust: 80", "is not a ROS parameter file"),
        ("/**: {ros__parameters: {initial_trust: 180}}", "initial_trust must be from 0 to 100"),
        ("/**: {ros__parameters: {outcome.actions: [3]}}", "must be a list of names"),
        ("/**: {ros__parameters: {status.topic: }}", "status.topic has no value"),
        ("/**: {ros__parameters: {status.field: 'a..b'}}", "not a field's path"),
        ("/**: {ros__parameters: {status.topic: gone}}", "no messages of gone"),
        (
            (CASES / "renamed-node/params.yaml").read_text(),
            "'trust_observer'; put them under '/**'",
        ),
        (
            "/a/observer: {ros__parameters: {initial_trust: 1}}\n"
            "/b/observer: {ros__parameters: {initial_trust: 2}}",
            "give initial_trust different values",
        ),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(cli, text, cause):
    command = "replay", CASES / "teleop-silence/bag", "--out", "e.csv"
    assert cause in cli.refuses(*command, "--params", table(text, "robot.yaml"))


def test_a_misspelt_parameter_draws_a_warning(cli):
    cli.replay(bag(report(5, 20)), *params(outcome={"action": ["a"]}))
    assert "did you mean outcome.actions?" in cli.err


def test_the_shipped_defaults_change_nothing(cli):
    source = Path(__file__).parents[1] / "formats" / "stored" / "bag_1"
    assert cli.replay(source) == cli.replay(source, "--params", ROOT / "config/params.yaml")
    assert "warning" not in cli.err


@pytest.mark.parametrize("flag", ["--out", "--model", "--params", "--html", "--msg", ""])
def test_an_unknown_users_home_is_one_line(cli, flag):
    source = CASES / "action-feedback-bag/bag", "--status", FEEDBACK
    given = filter(None, (flag, "~nobody-here/x"))
    assert "no user 'nobody-here'" in cli.refuses("replay", "--out", "e.csv", *given, *source)


def test_a_tilde_is_the_home_folder_only_before_a_slash(cli, monkeypatch, tmp_path):
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    cli.ok("replay", table("time,outcome\n0,1\n", "~t.csv"), "--out=~/e.csv")
    assert Path("home/e.csv").exists()
