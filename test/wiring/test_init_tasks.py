"""How `init` finds the tasks: mission layers, relays, results, fleet managers and namespaces."""

import json
from pathlib import Path

import pytest

from support.bags import EPOCH, write_ros2
from support.command import read_csv, table
from support.custom_messages import custom
from support.missions import OUTCOME
from support.robot_messages import action_run, plain, twist
from trust_observer.wiring.discovery.proposal import propose
from trust_observer.wiring.discovery.topic_info import TopicInfo
from trust_observer.wiring.discovery.wiring_file import dump_wiring
from trust_observer.wiring.settings_file import read_params
from trust_observer.wiring.stacks import read_stacks
from trust_observer.wiring.topics import SPECS

STACKS = read_stacks()
DELIVERIES = [(0, 20, 4), (30, 50, 6), (60, 80, 4)]
DRIVES = [(1, 10, 4), (31, 40, 4), (61, 70, 4)]
PICKS = [(11, 19, 4), (41, 49, 4), (71, 79, 4)]


def bag_of(name, actions, *others):
    messages = [*others, *(m for own, spans in actions.items() for m in action_run(own, spans))]
    timed = [(topic, EPOCH + time, message) for topic, time, message in messages]
    return write_ros2(name, sorted(timed, key=lambda message: message[1]))


def tasks(cli, bag):
    """Each task's name and outcome, with the file that `init` last wrote."""
    cli.ok("replay", bag, "--params", "robot.yaml", "--events", "events.csv")
    rows = read_csv("events.csv")
    return [(row["task"], float(row["value"])) for row in rows if row["event"] == "outcome"]


def action(name, server="/server", clients=(), spans=(), kind="a/action/Task", result=None):
    """An action's topics, as a running graph shows them."""
    nodes = {"publishers": {server}, "subscribers": set(clients)}
    goals = {number: [began, end] for number, (began, end, *_) in enumerate(spans)}
    return [
        TopicInfo(
            f"{name}/_action/status", "action_msgs/msg/GoalStatusArray", goals=goals, **nodes
        ),
        TopicInfo(f"{name}/_action/feedback", f"{kind}_FeedbackMessage", result=result, **nodes),
    ]


def heard(name, *documents, stacks=STACKS):
    topic = TopicInfo(name, "std_msgs/msg/String", publishers={"/manager"})
    topic.set_example(plain("String", ""), stacks)
    for document in documents:
        topic.on_message(plain("String", json.dumps(document)), 0.0)
    return topic


def proposed(*topics, stacks=STACKS, **options):
    return propose({topic.name: topic for topic in topics}, stacks, **options)


def outcomes(*topics, **options):
    return proposed(*topics, **options).robots[""][OUTCOME]


def callers(*topics):
    settings = outcomes(*topics).per_action
    return {name: own["callers"] for name, own in settings.items() if "callers" in own}


def test_a_delivery_that_aborts_is_a_failure_though_its_legs_succeeded(cli):
    bag = bag_of("bag", {"/deliver": DELIVERIES, "/navigate_to_pose": DRIVES, "/pick": PICKS})
    cli.ok("init", bag)
    assert tasks(cli, bag) == [("deliver", 1), ("deliver", -1), ("deliver", 1)]
    assert "warning" not in cli.err


@pytest.mark.parametrize(
    ("picks", "found"),
    [
        (PICKS[:1], ["deliver"]),
        ([*PICKS, (90, 95)], ["deliver"]),
        ([*PICKS[:1], (102, 105)], ["charge", "deliver"]),
        ([*PICKS[:1], (90, 95)], None),
        ([*PICKS, (15, 25)], None),
    ],
    ids=["always", "in each delivery", "in one or another", "once by chance", "half within"],
)
def test_a_bag_shows_a_caller_only_if_it_is_always_so(picks, found):
    others = *action("/deliver", spans=DELIVERIES), *action("/charge", spans=[(100, 110)])
    assert callers(*others, *action("/pick", spans=picks)) == ({"pick": found} if found else {})


def test_the_graph_shows_callers_through_a_helper_and_within_one_node():
    found = callers(
        *action("/deliver", "/mission", ["/ui"]),
        *action("/pick", "/mission", ["/mission"]),
        *action("/follow_waypoints", "/follower", ["/mission"]),
        *action("/navigate_to_pose", "/navigator", ["/follower", "/navigator"]),
        *action("/navigate_through_poses", "/navigator", ["/navigator"]),
    )
    assert found.keys() == {"pick", "navigate_to_pose"}
    assert found["pick"] == ["deliver"]
    assert {"deliver", "dock_robot"} <= set(found["navigate_to_pose"])


def test_a_relay_is_one_robot_and_a_fleet_that_moves_together_is_none():
    later = [(began + 0.02, end - 0.01) for began, end, _ in DELIVERIES]
    for count in (1, 3):
        pair = *action("/z/fetch", spans=DELIVERIES[:count]), *action("/a/go", spans=later[:count])
        assert outcomes(*pair).actions == ["z/fetch"]
    live = *action("/move_base", "/relay"), *action("/flex/move_base", "/flex", ["/relay"])
    assert outcomes(*live).actions == ["move_base"]
    fleet = proposed(*action("/r1/go", spans=DELIVERIES), *action("/r2/go", spans=later))
    assert [own[OUTCOME].actions for own in fleet.robots.values()] == [["go"], ["go"]]


def test_a_thin_wrapper_does_not_make_tasks_of_nav2s_helpers():
    later = [(began + 0.02, end - 0.01) for began, end, _ in DELIVERIES]
    nav2 = *action("/navigate_to_pose", spans=later), *action("/spin"), *action("/follow_path")
    for outer, counted in (("go", "go"), ("follow_waypoints", "navigate_to_pose")):
        assert outcomes(*nav2, *action(f"/{outer}", spans=DELIVERIES)).actions == [counted]


def test_a_controller_is_known_by_its_type():
    arm = action("/cell/arm", kind="control_msgs/action/FollowJointTrajectory")
    choice = outcomes(*arm, *action("/move_action"))
    assert choice.actions == ["move_action"]
    assert "cell/arm" in choice.per_action["move_action"]["motions"]


def test_all_that_a_stack_says_of_an_action_is_written(cli):
    facts = (
        "min_duration: 2, callers: [deliver], recoveries: [regrasp], retry_window: 5, timeout: 90"
    )
    mine = table(f"format: 1\nstacks: {{Mine: {{tasks: {{pick: {{{facts}}}}}}}}}", "mine.yaml")
    bag = bag_of("bag", {"/navigate_to_pose": DRIVES, "/pick": PICKS})
    cli.ok("init", bag, "--stacks", mine)
    values = read_params(Path("robot.yaml"))
    assert {key.rpartition(".")[2]: own for key, own in values.items() if ".pick." in key} == {
        **{"min_duration": 2, "callers": ["deliver"], "recoveries": ["regrasp"]},
        **{"retry_window": 5, "timeout": 90},
    }
    assert values["outcome.per_action.navigate_to_pose.recoveries"] == ["spin", "backup", "wait"]


@pytest.mark.parametrize(
    ("definition", "value", "field", "is_offered"),
    [
        ("bool success", True, None, False),
        ("bool is_successful", True, "is_successful", False),
        ("int8 result_code", 0, None, True),
        ("bool holds_object", True, None, False),
    ],
)
def test_a_result_with_a_field_of_its_own(cli, definition, value, field, is_offered):
    proposal = proposed(*action("/pick", result=custom("a/msg/Result", definition, value)))
    text = dump_wiring(proposal, "a graph", simulated_time=False)
    assert read_params(Path(table(text))).get("outcome.per_action.pick.result") == field
    assert ("# result: {field: result_code" in text) == is_offered


def test_robots_can_share_one_file(cli):
    first, second = (
        bag_of(robot, {f"/{robot}/navigate_to_pose": spans}, (f"/{robot}/joy_vel", 90, twist(0.0)))
        for robot, spans in (("r1", DRIVES), ("r2", DELIVERIES))
    )
    cli.ok("init", first)
    values = read_params(Path("robot.yaml"))
    assert (values["outcome.actions"], values["intervention.topic"]) == (
        ["navigate_to_pose"],
        "joy_vel",
    )
    assert [value for _, value in tasks(cli, second)] == [1, -1, 1]


@pytest.mark.parametrize(
    ("topics", "namespace", "name"),
    [
        (action("/r1/navigate_to_pose"), "/r1", "navigate_to_pose"),
        ([*action("/r1/arm/pick"), TopicInfo("/r1/odom", "a/msg/B")], "/r1", "arm/pick"),
        (action("/arm/pick"), "", "arm/pick"),
        (
            [
                *action("/r1/dock_robot"),
                TopicInfo("/trust/report", "trust_msgs/msg/TrustReport", 1),
            ],
            "",
            "r1/dock_robot",
        ),
    ],
)
def test_a_lone_robots_namespace(topics, namespace, name):
    assert (proposed(*topics).namespace, outcomes(*topics).actions) == (namespace, [name])


@pytest.mark.parametrize("prefix", ["", "/ann"])
def test_our_own_topics_are_never_offered(prefix):
    ours = [TopicInfo(f"{prefix}/{name}", spec.full_type, count=1) for name, spec in SPECS.items()]
    ours += [
        *action(f"{prefix}/trust/ask"),
        TopicInfo("/trust_copy", "trust_msgs/msg/TrustEstimate"),
    ]
    proposal = proposed(*ours)
    for choice in proposal.robots[""].values():
        assert not any((choice.settings, choice.others, choice.skipped_actions))
    assert f"{prefix}/trust/estimate" not in proposal.own_topics


def test_a_mission_layers_results_are_the_tasks():
    def results(name):
        return TopicInfo(name, "trust_msgs/msg/TaskResult", publishers={"/tree"})

    drive = action("/navigate_to_pose")
    assert (
        "task_result"
        in outcomes(*drive, results("/task_result")).skipped_actions["navigate_to_pose"]
    )
    assert list(proposed(results("/ann/task_result"), results("/bob/task_result")).robots) == [
        "ann",
        "bob",
    ]
    assert proposed(results("/r1/task_result")).namespace == "/r1"
    stray = proposed(*drive, results("/tree/done"))
    assert (stray.unheard, stray.robots[""][OUTCOME].actions) == (
        ["/tree/done"],
        ["navigate_to_pose"],
    )


def rmf(robot, status="underway"):
    return {"data": {"booking": {"id": robot}, "assigned_to": {"name": robot}, "status": status}}


def test_open_rmf_names_the_robots_and_its_tasks_hold_their_goals():
    manager = heard("/site/updates", "not a task", rmf("cart-1"), rmf("cart-2", "queued"))
    fleet = proposed(manager, *action("/cart_1/navigate_to_pose"), heard("/chatter", {"data": 1}))
    assert list(fleet.robots) == ["cart_1", "cart_2"]
    for choices in fleet.robots.values():
        assert choices[OUTCOME].settings == {"lists": {"open_rmf": {"topic": "site/updates"}}}
    idle = proposed(heard("/task_state_update"), robots=["a", "b"])
    assert idle.robots["b"][OUTCOME].lists == {"open_rmf": {"topic": "task_state_update"}}


def test_open_rmfs_roster_names_the_robots_that_are_idle():
    roster, manager = (
        TopicInfo("/fleet_states", "rmf_fleet_msgs/msg/FleetState"),
        heard("/task_state_update", rmf("a")),
    )
    assert proposed(manager, roster).may_lack_robots
    message = {"name": "carts", "robots": [{"name": "a"}, {"name": "cart-2"}]}
    assert roster.needs_example(STACKS)
    roster.set_example(message, STACKS)
    roster.on_message(message, 0.0)
    fleet = proposed(manager, roster)
    assert (list(fleet.robots), fleet.may_lack_robots) == (["a", "cart_2"], False)
    assert not proposed(roster).is_fleet


def test_idle_vehicles_of_vda_5050_are_found():
    states = [
        heard(f"/uagv/{own}/state", {"serialNumber": own, "actionStates": []}) for own in "78"
    ]
    assert outcomes(states[0]).lists == {"vda5050": {"topic": "uagv/7/state"}}
    fleet = proposed(*states).robots
    assert list(fleet) == ["r7", "r8"]
    assert fleet["r7"][OUTCOME].lists == {"vda5050": {"topic": ["uagv/7/state", "uagv/8/state"]}}


def test_a_users_list_is_written_whole(cli):
    mine = "format: 1\nstacks: {Mine: {lists: {jobs: {id: job, state: phase, failed: [3]}}}}"
    stacks = read_stacks([Path(table(mine, "mine.yaml"))])
    proposal = proposed(heard("/jobs", {"job": 1, "phase": 3}, stacks=stacks), stacks=stacks)
    values = read_params(Path(table(dump_wiring(proposal, "a graph", simulated_time=False))))
    written = {key.rpartition(".")[2]: own for key, own in values.items() if ".jobs." in key}
    assert written == {"topic": ["jobs"], "id": "job", "state": "phase", "failed": ["3"]}
