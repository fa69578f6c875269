"""`init` on bags. test/ros/test_robot.py runs it on a graph."""

import shlex
import shutil
from pathlib import Path

import pytest

from support.bags import EPOCH, sample, stamped, write_ros2
from support.command import CASES, table
from support.custom_messages import custom
from support.missions import INTERVENTION, OUTCOME
from support.robot_messages import action_run, plain, twist
from trust_observer.formats.params_file import read_sections
from trust_observer.wiring.discovery.proposal import propose
from trust_observer.wiring.discovery.topic_info import TWISTS, TopicInfo
from trust_observer.wiring.fleet import values_by_robot
from trust_observer.wiring.settings_file import read_params
from trust_observer.wiring.stacks import read_stacks

WHOLE = [(0, 20, 4), (30, 50, 6)]
WITHIN = [(1, 2, 4), (3, 19, 4), (31, 50, 6)]
LATER = [(60, 70, 4)]
STACKS = read_stacks()


def graph(*topics):
    return {topic.name: topic for topic in topics}


def action(name, kind="a/action/Task", servers=("/server",)):
    """An action's topics, as a running graph shows them."""
    types = {"status": "action_msgs/msg/GoalStatusArray", "feedback": f"{kind}_FeedbackMessage"}
    return [TopicInfo(f"{name}/_action/{k}", t, publishers=set(servers)) for k, t in types.items()]


@pytest.fixture
def init(cli):
    """Runs it on a bag of these messages, and gives the file's parameters."""

    def run(*messages, flags=()):
        shutil.rmtree("my bag", ignore_errors=True)
        timed = [(topic, EPOCH + time, message) for topic, time, message in messages]
        cli.ok("init", write_ros2(Path("my bag"), sorted(timed, key=lambda m: m[1])), *flags)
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
        ({"weld": WHOLE, "joint_trajectory_action": WITHIN + LATER}, ["weld"]),
        ({"left": WHOLE, "right": WHOLE}, ["left", "right"]),
        ({"deliver": WHOLE, "joy_turbo_reset": LATER, "joy_priority_action": LATER}, ["deliver"]),
        ({"deliver": WHOLE, "tts": LATER, "ui/playSound": LATER, "set_leds": LATER}, ["deliver"]),
        ({"highlight_sled": WHOLE}, ["highlight_sled"]),
        ({"navigate_to_pose": WITHIN, "home": LATER}, ["home", "navigate_to_pose"]),
    ],
    ids=[
        *("Nav2", "waypoints", "MoveIt", "a controller alone", "a cell", "side by side"),
        *("twist_mux's buttons", "speech, sound and lights", "whole words", "beside a known stack"),
    ],
)
def test_it_picks_the_top_level_actions_and_lists_the_rest(init, actions, chosen):
    runs = (message for name, spans in actions.items() for message in action_run(f"/{name}", spans))
    assert init(*runs, flags=["--absolute"])["outcome.actions"] == [f"/{name}" for name in chosen]
    text = Path("robot.yaml").read_text()
    assert all(f"# - /{name} " in text for name in actions.keys() - set(chosen))


def test_it_picks_teleoperation_and_ratings_and_its_next_command_runs(cli, init):
    values = init(
        *action_run("/pick", WHOLE),
        *((topic, 5, twist(1.0)) for topic in ("/cmd_vel", "/cmd_vel_nav", "/joy_vel")),
        ("/operating_hours", 5, plain("Int32", 3)),
        *(("/ui/trustRating", time, plain("Int32", n)) for time, n in ((8, 2), (9, 99), (40, 6))),
    )
    assert values == {
        "model": "",
        "outcome.actions": ["pick"],
        "intervention.topic": "joy_vel",
        **{"reports.topic": "ui/trustRating", "reports.low": 1, "reports.high": 7},
    }
    assert "# topic: cmd_vel " in Path("robot.yaml").read_text()
    assert all(name in cli.out for name in ("pick", "joy_vel", "1 to 7"))
    assert "Wrote 47 estimates" in cli.ok(*shlex.split(cli.out.splitlines()[-1])[1:])


def test_with_no_action_it_takes_results_and_a_mode(init):
    values = init(
        ("/task/success", 1, plain("Bool", True)),
        *(("/drive_mode", t, plain("String", s)) for t, s in enumerate(["auto", "Manual: web"])),
    )
    assert values["outcome.topic"] == "task/success"
    assert values["intervention.states"] == "Manual: web=1,*=0"


def test_a_robots_name_is_no_sign_of_teleoperation(init):
    values = init(*action_run("/rc_car/race", WHOLE), ("/rc_car/cmd_vel", 5, twist(1.0)))
    assert "intervention.topic" not in values


def test_a_renamed_action_is_known_by_its_type_and_the_file_carries_its_facts():
    topics = graph(
        *action("/go", "nav2_msgs/action/NavigateToPose"),
        *action("/button", "twist_mux_msgs/action/JoyTurbo"),
    )
    assert propose(topics, STACKS).robots[""][OUTCOME].settings == {
        "actions": ["go"],
        "per_action": {
            "go": {
                "min_duration": 0.5,
                "recoveries": ["spin", "backup", "wait"],
                "callers": ["dock_robot", "follow_gps_waypoints", "follow_waypoints"],
            }
        },
    }


@pytest.mark.parametrize(
    ("publishers", "chosen", "warned"),
    [
        ({"/cmd_vel_teleop": [], "/cmd_vel": ["/teleop_twist_keyboard"]}, "cmd_vel", 1),
        ({"/cmd_vel_teleop": [], "/cmd_vel": ["/smoother"]}, None, 1),
        ({"/cmd_vel": ["/teleop_twist_keyboard", "/smoother"]}, None, 1),
        ({"/cmd_vel": ["/operator/smoother"]}, None, 0),
        (
            {name: ["/node"] for name in ("/joy_vel", "/key_vel", "/tab_vel", "/nav_vel")},
            ["joy_vel", "key_vel", "tab_vel"],
            0,
        ),
    ],
    ids=["a keyboard", "no publisher", "a shared topic", "a namespace's word", "twist_mux"],
)
def test_teleoperation_is_what_only_people_publish(publishers, chosen, warned):
    topics = (TopicInfo(name, TWISTS[0], publishers=set(own)) for name, own in publishers.items())
    choice = propose(graph(*topics), STACKS).robots[""][INTERVENTION]
    assert choice.settings.get("topic") == chosen
    assert sum(other.warns for other in choice.others) == warned


@pytest.mark.parametrize(
    ("kind", "definition", "value", "field", "states"),
    [
        (
            "px4_msgs/msg/VehicleStatus",
            "uint8 nav_state\nuint8 NAVIGATION_STATE_POSCTL=2\nuint8 NAVIGATION_STATE_OFFBOARD=14",
            *(14, "nav_state", "NAVIGATION_STATE_POSCTL=1,*=0"),
        ),
        (
            "autoware_adapi_v1_msgs/msg/OperationModeState",
            "uint16 mode\nuint16 STOP=1\nuint16 LOCAL=3\nuint16 REMOTE=4",
            *(1, "mode", "LOCAL=1,REMOTE=1,*=0"),
        ),
        (
            "car_msgs/msg/Status",
            "uint8 drive_mode\nuint8 MODE_TELEOP=2\nuint8 GEAR_MANUAL=1",
            *(1, "drive_mode", "MODE_TELEOP=1,*=0"),
        ),
        ("drone_msgs/msg/State", "string mode", "POSCTL", "mode", "POSCTL=1,*=0"),
        ("cell_msgs/msg/State", "bool manual_mode", True, "manual_mode", None),
        ("camera_msgs/msg/Status", "uint8 mode\nuint8 NIGHT=1", 1, None, None),
    ],
    ids=["PX4", "Autoware", "constants", "a text", "a truth", "no manual mode"],
)
def test_a_mode_is_offered_as_a_takeover(kind, definition, value, field, states):
    topic, message = TopicInfo("/out/a", kind, count=1), custom(kind, definition, value)
    topic.set_example(message, STACKS)
    topic.on_message(message, 0.0)
    settings = propose(graph(topic), STACKS).robots[""][INTERVENTION].settings
    assert (settings.get("field"), settings.get("states")) == (field, states)


@pytest.mark.parametrize(
    ("names", "robots"),
    [
        ("r10/go r2/go r1/go", "r1 r2 r10"),
        ("hall/ann/nav/go hall/bob/nav/go", "hall/ann hall/bob"),
        ("a/r1/go a/r2/go b/r1/go b/r2/go", "a/r1 a/r2 b/r1 b/r2"),
        ("r1/deliver r2/inspect", "r1 r2"),
        ("drone/survey rover/deliver drone/odom. rover/odom.", "drone rover"),
        ("r1/go r2/go arm/move_action manager/dispatch", "arm r1 r2"),
        ("go r2/go", "main r2"),
        ("r1/arm/follow_joint_trajectory r2/arm/follow_joint_trajectory", "r1 r2"),
        ("arm1/follow_joint_trajectory arm2/follow_joint_trajectory", ""),
        ("base/navigate_to_pose arm/move_action base/odom.", ""),
        ("deliver head/say base/say camera1/odom. camera2/odom.", ""),
        ("r1/go", ""),
    ],
)
def test_robots_are_namespaces_that_look_alike(names, robots):
    """A name that ends in a dot is a topic, and any other an action."""
    topics = [
        topic
        for name in names.split()
        for topic in (
            [TopicInfo(f"/{name[:-1]}", "a/msg/B")] if "." in name else action(f"/{name}")
        )
    ]
    assert " ".join(propose(graph(*topics), STACKS).robots) == robots


def test_a_client_with_no_server_is_no_robot():
    topics = graph(*action("/r1/navigate_to_pose"), *action("/navigate_to_pose", servers=()))
    assert propose(topics, STACKS).robots[""][OUTCOME].actions == ["navigate_to_pose"]


def test_a_fleet_shares_one_wiring_with_each_robots_exceptions(cli, init):
    init(
        *(m for r in ("r1", "r2", "on") for m in action_run(f"/{r}/deliver", WHOLE)),
        *action_run("/r2/dock", LATER),
        *action_run("/dispatch", WHOLE),
        *((f"/{robot}/mode", 5, plain("String", "MANUAL")) for robot in ("r1", "r2")),
        ("/joy_vel", 5, twist(1.0)),
    )
    assert "found 3 robots: on, r1, r2" in cli.out
    assert "no robot's: /dispatch" in cli.err
    values = values_by_robot(read_sections(Path("robot.yaml"))["/**"])
    keys = ("outcome.actions", "intervention.topic", "intervention.states")
    assert {robot: [own[key] for key in keys] for robot, own in values.items()} == {
        "r1": [["deliver"], "mode", "MANUAL=1,*=0"],
        "r2": [["deliver", "dock"], "mode", "MANUAL=1,*=0"],
        "on": [["deliver"], "intervention", ""],
    }


def test_the_user_can_say_which_are_the_robots(cli, init):
    arms = [*action_run("/left/pick", WHOLE), *action_run("/right/pick", WITHIN)]
    values = init(*arms, flags=["--robots", "none"])
    assert values["outcome.actions"] == ["left/pick", "right/pick"]
    unlike = [*action_run("/drone/survey", WHOLE), *action_run("/rover/dig", LATER)]
    init(*unlike)
    assert "pass --robots drone,rover" in cli.err
    init(*unlike, flags=["--robots", "drone,rover"])
    assert read_sections(Path("robot.yaml"))["/**"]["per_robot.rover.outcome.actions"] == ["dig"]
    assert "did you mean 'rover'" in cli.refuses("init", "my bag", "--robots", "drone,rovre")


@pytest.mark.parametrize(
    ("stack", "cause"),
    [
        ("{task: {}}", "unknown key stacks.Mine.task; did you mean 'tasks'"),
        ("{tasks: [a]}", "stacks.Mine.tasks must hold"),
        ("{tasks: {a: {min_duration: -1}}}", "stacks.Mine.tasks.a.min_duration must be from 0"),
        ("{tasks: {a: }, signals: [a]}", "a as both a task and a signal"),
        ("{helpers: [{a: b}]}", "stacks.Mine.helpers must be a list of names"),
        ("{modes: [{type: State, field: mode, manual: [A]}]}", "as in pkg/msg/Name"),
        ("{modes: [{type: a/msg/B, field: mode}]}", "missing key stacks.Mine.modes.manual"),
        ("{modes: [{type: a/msg/B, field: 'a[', manual: [A]}]}", "is not a field's path"),
    ],
)
def test_a_users_stack_is_checked(cli, stack, cause):
    mine = table(f"format: 1\nstacks: {{Mine: {stack}}}", "mine.yaml")
    assert cause in cli.refuses("init", "--stacks", mine)
    assert "mine.yaml: " in cli.err


def test_our_own_topics_need_no_wiring_but_our_types_elsewhere_do(cli, init):
    values = init(
        ("/ann/status/sampled", 1, sample(1, 50.0)),
        ("/pendant", 2, stamped("trust_msgs/msg/TrustReport", 2, 70.0)),
    )
    assert values == {"model": "", "reports.topic": "/pendant"}
    assert "need no wiring: /ann/status/sampled" in cli.out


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


def test_a_table_needs_no_wiring(cli):
    for name in (table("time,status\n0,1\n", "my logs/t.csv"), "my logs"):
        message = cli.refuses("init", name)
        assert "bag" not in message
        assert cli.ok(*shlex.split(message.partition("'")[2].rpartition("',")[0])[1:])
    assert not Path("robot.yaml").exists()
