"""Files that once failed, most of them in silence. Each gives the estimates of a clean table."""

import shlex

import pytest

from support.command import CASES, column, numbers, read_csv

GOALS = "bag --actions /navigate_to_pose --reports /rating"
PICKS = "bag --outcome /pick_success --reports /rating"
ITEMS = "--column trust=reliable --column trust=capable --column trust=predictable"
WORDS = "--outcome-states S=1,F=-1,T=-1 --reports-states Disagree=25,Neutral=50,Agree=75"
FORM = "robot.csv form.csv --column time=Timestamp --column 'trust=Trust now'"
MODE = "--intervention /vehicle/status/control_mode:mode --intervention-states"


@pytest.fixture
def inside(cli, monkeypatch, tmp_path):
    """Gives a function that replays a command line within a case's folder."""

    def replay(case, line):
        monkeypatch.chdir(CASES / case)
        cli.ok("replay", *shlex.split(line), "--out", tmp_path / "e.csv")
        return read_csv(tmp_path / "e.csv")

    return replay


@pytest.mark.parametrize(
    ("case", "line"),
    [
        ("cancel-ends-aborted", "bag --actions /execute_trajectory --reports /rating"),
        ("cut-bag-first-goal", GOALS),
        ("goal-id-reused", "run.bag --actions /move_base --reports /rating"),
        ("goal-id-reused", "stations.bag --actions /move_base --reports /rating"),
        ("goal-listed-again", "run.bag --actions /move_base --reports /rating"),
        ("goal-listed-again", "two_servers --actions /deliver --reports /rating"),
        ("json-lines", "events.jsonl"),
        ("last-outcome-lost", GOALS),
        ("last-outcome-lost", "tasks.csv"),
        ("latched-repeated-at-split", "bag --outcome /grasp_success --reports /rating"),
        ("name-spelled-two-ways", "log.csv"),
        ("no-answer-code", "ratings.csv --reports-range 1 7"),
        ("people-merged", "events.csv"),
        ("rating-held-on-every-row", "frames.csv --held trust"),
        ("relative-names-two-depths", "bag --params robot.yaml"),
        ("resent-at-goal", GOALS),
        ("ros1-actionlib", "run.bag --actions /move_base --reports /rating"),
        ("scale-items-last-wins", f"items.csv {ITEMS} --reports-range 1 7"),
        ("server-restart", GOALS),
        ("sim-reset", GOALS),
        ("status-schema-is-action", "bag --actions /deliver --reports /rating"),
        ("quick-tasks-merged", f"{PICKS} --outcome-repeat-gap 0"),
        ("result-says-failure", "flag --actions /run_plan --reports /rating"),
        ("result-says-failure", "code --actions /lift_pallet --reports /rating"),
        ("result-says-failure", "waypoints --actions /follow_waypoints --reports /rating"),
        ("result-without-status", "run.bag --actions /move_base --reports /rating"),
        ("rmf-task-states", "bag --params robot.yaml"),
        ("vda5050-earlier-failure", "bag --params robot.yaml"),
        (
            "states-name-a-constant",
            f"bag --outcome /leg_success --reports /rating {MODE} MANUAL=1,*=0",
        ),
        (
            "table-states-ignored",
            "flight.csv --column intervention=nav_state --intervention-states 2=1,*=0",
        ),
        ("table-words-refused", f"runs.csv --column outcome=result {WORDS}"),
        ("teleop-drift", f"{GOALS} --intervention /cmd_vel_joy"),
        ("trials-without-time", "rows.csv --column time=row"),
        ("workbook-passed-over", "p01"),
        ("zero-before-clock", f"{GOALS} --intervention /takeover"),
        ("zone-abbreviation", f"{FORM} --time-zone America/New_York"),
    ],
)
def test_it_gives_the_clean_tables_estimates(inside, case, line):
    assert numbers(inside(case, line)) == numbers(inside(case, "clean.csv"))


def test_runs_with_durations_are_read_in_their_order_by_their_counter(inside):
    rows = inside("duration-taken-for-time", "runs.csv --column time=run")
    assert column(rows, "performance")[:6] == [1, 1, 1, -1, -1, -1]


def test_a_cancelled_goal_in_a_table_is_no_outcome(inside):
    case = "table-words-refused"
    assert numbers(inside(case, "goals.csv")) == numbers(inside(case, "clean-goals.csv"))


@pytest.mark.parametrize(
    ("case", "line", "words"),
    [
        ("duration-taken-for-time", "runs.csv", "--column time=run"),
        ("rating-held-on-every-row", "frames.csv", "--held trust"),
        ("no-answer-code", "ratings.csv", "--reports-range 1 7"),
        ("no-answer-code", "ratings.csv --reports-range 1 7", "99"),
        ("server-restart", "bag --reports /rating", "though it has /navigate_to_pose"),
        ("cancel-ends-aborted", "bag --actions /execute_trajectory", "--intervention TOPIC"),
        ("quick-tasks-merged", PICKS, "5 messages on pick_success were merged"),
        ("quick-tasks-merged", PICKS, "--outcome-repeat-gap 0"),
        ("sim-reset", GOALS, "the clock went back"),
        ("zero-before-clock", f"{GOALS} --intervention /takeover", "before the clock began"),
        ("swings", "mission.csv --status-states A=1", "--status-states"),
        ("server-restart", f"{GOALS} --column trust=rating", "--column"),
    ],
)
def test_what_is_doubtful_or_unused_is_mentioned(inside, cli, case, line, words):
    inside(case, line)
    assert words in cli.err


@pytest.mark.parametrize(
    ("case", "line", "words"),
    [
        ("trials-without-time", "rows.csv", "time=row"),
        ("zone-abbreviation", FORM, "--time-zone"),
        ("table-words-refused", "runs.csv --column outcome=result", "-states"),
        ("states-name-a-constant", f"bag {MODE} MANUEL=1,*=0", "MANUAL"),
    ],
)
def test_a_refusal_names_the_cure(cli, monkeypatch, tmp_path, case, line, words):
    monkeypatch.chdir(CASES / case)
    assert words in cli.refuses("replay", *shlex.split(line), "--out", tmp_path / "e.csv")
