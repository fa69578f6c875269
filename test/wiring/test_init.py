"""`init` on bags. test/ros/test_robot.py runs it on a graph."""

import shlex
from pathlib import Path

import pytest

from support.bags import EPOCH, sample, stamped, write_ros2
from support.command import CASES, numbers, table
from support.robot_messages import action_run, plain, twist
from trust_observer.wiring.settings_file import read_params

WHOLE = [(0, 20, 4), (30, 50, 6)]
WITHIN = [(1, 2, 4), (3, 19, 4), (31, 50, 6)]
LATER = [(60, 70, 4)]


@pytest.fixture
def init(cli):
    """Runs it on a bag of these messages, and gives the file's parameters."""

    def run(*messages):
        timed = [(topic, EPOCH + time, message) for topic, time, message in messages]
        cli.ok("init", write_ros2(Path("my bag"), sorted(timed, key=lambda m: m[1])))
        return read_params(Path("robot.yaml"))

    return run


@pytest.mark.parametrize(
    ("actions", "chosen"),
    [
        (
            {"navigate_to_pose": WHOLE, "follow_path": WITHIN, "spin": LATER, "dock_robot": LATER},
            ["dock_robot", "navigate_to_pose"],
        ),
        ({"r1/follow_waypoints": WHOLE, "r1/navigate_to_pose": WITHIN}, ["r1/navigate_to_pose"]),
        ({"move_action": WHOLE, "arm/follow_joint_trajectory": LATER}, ["move_action"]),
        ({"arm/follow_joint_trajectory": WHOLE}, ["arm/follow_joint_trajectory"]),
        ({"deliver": WHOLE, "lift_tray": WITHIN, "charge": LATER}, ["charge", "deliver"]),
        ({"left": WHOLE, "right": WHOLE}, ["left", "right"]),
    ],
    ids=["Nav2", "waypoints", "MoveIt", "a controller alone", "by their times", "side by side"],
)
def test_it_picks_the_top_level_actions_and_lists_the_rest(init, actions, chosen):
    runs = (message for name, spans in actions.items() for message in action_run(f"/{name}", spans))
    assert init(*runs)["outcome.actions"] == [f"/{name}" for name in chosen]
    text = Path("robot.yaml").read_text()
    assert all(f"# - /{name} " in text for name in actions.keys() - set(chosen))


def test_it_picks_teleoperation_and_ratings_and_its_next_command_runs(cli, init):
    values = init(
        *action_run("/pick", WHOLE),
        *((topic, 5, twist(1.0)) for topic in ("/cmd_vel", "/cmd_vel_nav", "/joy_vel")),
        ("/operating_hours", 5, plain("Int32", 3)),
        *(("/ui/trustRating", time, plain("Int32", n)) for time, n in ((8, 2), (40, 6))),
    )
    assert values == {
        "model": "",
        "outcome.actions": ["/pick"],
        "intervention.topic": "/joy_vel",
        **{"reports.topic": "/ui/trustRating", "reports.low": 1, "reports.high": 7},
    }
    assert "# topic: /cmd_vel " in Path("robot.yaml").read_text()
    assert all(name in cli.out for name in ("/pick", "/joy_vel", "1 to 7"))
    assert "Wrote 46 estimates" in cli.ok(*shlex.split(cli.out.splitlines()[-1])[1:])


def test_with_no_action_it_takes_results_and_a_mode(init):
    values = init(
        ("/task/success", 1, plain("Bool", True)),
        *(("/drive_mode", t, plain("String", s)) for t, s in enumerate(["auto", "Manual: web"])),
    )
    assert values["outcome.topic"] == "/task/success"
    assert values["intervention.states"] == "Manual: web=1,*=0"


def test_our_own_topics_need_no_wiring_but_our_types_elsewhere_do(cli, init):
    values = init(
        ("/ann/status/sampled", 1, sample(1, 50.0)),
        ("/pendant", 2, stamped("trust_msgs/msg/TrustReport", 2, 70.0)),
    )
    assert values == {"model": "", "reports.topic": "/pendant"}
    assert "need no wiring: /ann/status/sampled" in cli.out


def test_its_file_gives_the_clean_estimates(cli):
    cli.ok("init", CASES / "teleop-silence/bag", "--out", "r.yaml")
    rows = cli.replay(CASES / "teleop-silence/bag", "--params", "r.yaml")
    assert numbers(rows) == numbers(cli.replay(CASES / "teleop-silence/clean.csv"))


def test_it_says_when_nothing_tells_how_the_work_goes(cli, init):
    assert init(("/cmd_vel", 1, twist(1.0))) == {"model": ""}
    assert "--include-hidden-topics" in cli.err


def test_it_loses_nothing(cli):
    source = CASES / "action-feedback-bag/bag"
    table("my edits", "robot.yaml")
    for _ in range(2):
        cli.ok("init", source)
    assert [path.read_text() for path in Path().glob("robot.yaml.*")] == ["my edits"]
    assert "is an input" in cli.refuses("init", source, "--out", source / "metadata.yaml")
    assert "is not a bag" in cli.refuses("init", table("time,status\n0,1\n"))
