"""Bags that once gave a wrong result in silence: through `init`, then `replay` with its file."""

from collections import Counter

import pytest

from support.bags import EPOCH, write_ros2
from support.command import CASES, numbers, read_csv, table
from support.data import ROOT, public
from support.robot_messages import action_run, twist


def outcomes(cli, bag, *flags):
    """How many tasks went well and how many badly, for each robot."""
    cli.ok("init", bag, *flags)
    said = [line.strip() for line in cli.out.splitlines()]
    cli.ok("replay", bag, "--params", "robot.yaml", "--events", "events.csv")
    assert {line for line in cli.out.splitlines() if line.endswith(" ignored")} <= set(said)
    events = [row for row in read_csv("events.csv") if row["event"] == "outcome"]
    return Counter((row["robot"], float(row["value"]) >= 0) for row in events)


@pytest.mark.parametrize(
    "bag",
    [
        *("init-counts-beeps/bag", "init-misses-flight-mode/bag", "moveit-plan-counts/bag"),
        *("outcome-repeated/bag", "ros1-actionlib/run.bag", "states-name-a-constant/bag"),
        *("teleop-drift/bag", "teleop-silence/bag", "result-without-status/run.bag"),
        *("arm-controller-name/cell", "arm-controller-name/moveit", "result-says-failure/code"),
        *("relay-counted-twice/run.bag", "relay-counted-twice/gateway"),
        *("rmf-task-states/bag", "vda5050-earlier-failure/bag", "status-schema-is-action/bag"),
    ],
)
def test_its_file_gives_the_clean_estimates(cli, bag):
    cli.ok("init", CASES / bag)
    rows = cli.replay(CASES / bag, "--params", "robot.yaml")
    assert ("warning" in cli.err) == bag.startswith("outcome-repeated")  # It names the merged.
    assert numbers(rows) == numbers(cli.replay((CASES / bag).with_name("clean.csv")))


def test_robots_whose_goals_overlap_each_keep_their_own(cli):
    found = outcomes(cli, CASES / "fleet-init-drops-robot/bag")
    assert found == {("robot1", True): 2, ("robot2", True): 1, ("robot2", False): 3}
    reports = [row["robot"] for row in read_csv("events.csv") if row["event"] == "report"]
    assert sorted(reports) == ["robot1", "robot2"]


@pytest.mark.parametrize(
    ("name", "good", "bad"), [("errands", 14, 7), ("rescues", 12, 4), ("stuck", 14, 1)]
)
def test_a_real_nav2_is_counted_as_its_supervisor_would(cli, name, good, bad):
    assert outcomes(cli, public(f"data/nav2/{name}.mcap")) == {("", True): good, ("", False): bad}


def bag_of(*messages):
    timed = [(topic, EPOCH + time, message) for topic, time, message in messages]
    return write_ros2("bag", sorted(timed, key=lambda message: message[1]))


def test_a_users_stack_reaches_replay_through_the_file(cli):
    mine = "format: 1\nstacks: {Mower: {tasks: {mow: {recoveries: [reverse], min_duration: 2}}}}"
    bag = bag_of(
        *action_run("/mow", [(0, 1, 6), (10, 20, 4), (30, 40, 4)]),
        *action_run("/reverse", [(32, 33, 4)]),
    )
    outcomes(cli, bag, "--stacks", table(mine, "mine.yaml"))
    assert [row["value"] and float(row["value"]) for row in read_csv("events.csv")] == ["", 1, 0.5]


def test_each_of_twist_muxs_inputs_can_rescue_a_goal(cli):
    bag = bag_of(
        *action_run("/navigate_to_pose", [(0, 20, 5), (40, 60, 5), (80, 100, 5)]),
        *(("/joy_vel", 22, twist(1.0)), ("/key_vel", 62, twist(1.0)), ("/nav_vel", 90, twist(1.0))),
    )
    assert outcomes(cli, bag) == {("", False): 2}


def test_the_manipulator_example_counts_no_plan(cli):
    case, example = CASES / "moveit-plan-counts", ROOT / "examples/manipulator.yaml"
    cli.ok("replay", case / "bag", "--params", example, "--events", "events.csv")
    assert sum(row["event"] == "outcome" for row in read_csv("events.csv")) == 5
