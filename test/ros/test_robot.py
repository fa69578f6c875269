"""From a running robot to an estimate, with no code."""

import json

import pytest
import rclpy
from geometry_msgs.msg import Twist
from rclpy.action import ActionClient, ActionServer
from std_msgs.msg import Int32, String
from std_srvs.srv import Trigger

from support.command import column
from support.graph import executable
from support.missions import INTERVENTION, OUTCOME, REPORT, with_interventions
from support.robot import Action, Task
from support.tape import OURS, Tape
from trust_observer.core import Sample
from trust_observer.formats.model_file import save_model
from trust_observer.ros.messages import to_event
from trust_observer.wiring.settings_file import read_params
from trust_observer.wiring.tasks.action_status import STATUS_TYPE
from trust_observer.wiring.topics import EVENT, USED

GOALS = "/navigate_to_pose/_action/status"
ROBOTS = {GOALS: (STATUS_TYPE, True), "/cmd_vel_teleop": ("geometry_msgs/msg/Twist", False)}


def init(graph):
    process = graph.spawn(executable("trust-observer"), "init", "--out", "robot.yaml")
    graph.wait(lambda: process.child.poll() is not None)
    return process


def assert_same(rows, estimates):
    live = {estimate.time: estimate.trust for estimate in estimates}
    assert column(rows, "time")[0] == estimates[0].time
    assert column(rows, "trust") == [live[time] for time in column(rows, "time")]


def test_init_then_the_observer_then_a_bag_of_the_run(graph, cli):
    navigator, _ = Action(graph, "navigate_to_pose"), Action(graph, "follow_path")
    joystick = graph.node.create_publisher(Twist, "cmd_vel_teleop", 10)
    graph.node.create_publisher(Twist, "cmd_vel", 10)
    graph.set_clock(100.0)
    process = init(graph)
    assert process.child.returncode == 0
    assert "observer.launch.py params_file:=robot.yaml" in process.log

    tape = Tape(graph, OURS | ROBOTS)
    for name in ("observer_node", "intervention_sampler_node"):
        graph.spawn(executable(name), "--ros-args", "--params-file", "robot.yaml")
    estimates, outcomes = graph.estimates(), graph.samples(OUTCOME, USED[OUTCOME])
    takeovers = graph.samples(INTERVENTION)
    graph.sync(100.5, "/observer", "/intervention_sampler")
    graph.wait(lambda: joystick.get_subscription_count() == 2)

    def do(*endings):
        """Tasks of 10 s each, which end between two steps. Gives the trust after them."""
        for ending in endings:
            now, heard = graph.time + 10, len(outcomes)
            statuses = tape.count(GOALS) + 2
            navigator.begin()
            graph.wait(lambda n=statuses: tape.count(GOALS) >= n)
            graph.await_count("/observer: action navigate_to_pose", statuses)
            if estimates or heard:
                graph.step_to(now - 0.5, estimates, delay=0.5)
            else:
                graph.sync(now)
            before = tape.count(GOALS)
            navigator.end(ending)
            graph.wait(lambda n=heard, m=before: len(outcomes) > n and tape.count(GOALS) > m)
        return graph.step_to(graph.time + 1.5, estimates, delay=0.5).trust

    good, bad = do("succeed", "succeed"), do("abort", "abort", "abort")
    graph.sync(graph.time + 0.75, "/intervention_sampler")
    push, pushed = Twist(), graph.time
    push.angular.z = 0.4
    joystick.publish(push)
    graph.await_count("/observer: intervention", 1)
    graph.set_clock(pushed + 0.5)
    graph.wait(lambda: len(takeovers) == 2)
    graph.await_count("/observer: intervention", 2)
    graph.step_to(pushed + 1.75, estimates, delay=0.5)
    restored = do(*["succeed"] * 6)
    assert takeovers == [(pushed, INTERVENTION, 1), (pushed + 0.5, INTERVENTION, 0)]
    assert bad < good - 10
    assert restored > bad + 10

    for name, topics, flags in (
        ("robot", ROBOTS, ["--params", "robot.yaml"]),
        ("all", OURS | ROBOTS, ["--params", "robot.yaml"]),
        ("ours", OURS, []),
    ):
        rows = cli.replay(tape.save(name, topics), *flags)
        assert len(rows) > 100
        assert_same(rows, estimates)


def test_each_goal_counts_once_by_how_it_ended(graph, observed):
    dock = Action(graph, "dock")
    dock.begin()
    dock.end("abort")  # Before the observer listens.
    outcomes = graph.samples(OUTCOME, USED[OUTCOME])
    observed(outcome={"actions": ["dock", "/dock", "absent"]})
    graph.await_count("/observer: action dock", 1)
    for script in ("succeed", "canceled", "replaced", "succeed", "abort", "replaced", "abort"):
        dock.begin()
        if script != "replaced":
            heard = len(outcomes) + (script != "canceled")
            dock.end(script)
            graph.wait(lambda n=heard: len(outcomes) >= n)
    dock.begin()
    dock.end("succeed")
    graph.wait(lambda: len(outcomes) >= 5)
    assert [outcome.value for outcome in outcomes] == [1, 1, -1, -1, 1]
    assert "no server" in graph.finding("/observer: action absent")["message"]
    assert graph.finding("/observer: status")["level"] == 0


def test_init_makes_a_part_of_an_action_that_another_ones_server_calls(graph):
    Action(graph, "lift_tray")
    waiter = rclpy.create_node("waiter", context=graph.node.context)
    ActionServer(waiter, Task, "deliver", lambda goal: Task.Result())
    ActionClient(waiter, Task, "lift_tray")
    ActionClient(graph.node, Task, "absent")
    graph.node.create_publisher(Int32, "rating", 1)
    try:
        assert init(graph).child.returncode == 0
    finally:
        waiter.destroy_node()
    values = read_params(graph.folder / "robot.yaml")
    assert (values["outcome.actions"], values["reports.topic"]) == (
        ["deliver", "lift_tray"],
        "rating",
    )
    assert values["outcome.per_action.lift_tray.callers"] == ["deliver"]
    assert "use_sim_time" not in (graph.folder / "robot.yaml").read_text()


def test_init_finds_a_fleet_manager_and_the_observer_counts_its_tasks(graph):
    def say(robot, status):
        task = {"booking": {"id": robot}, "assigned_to": {"name": robot}, "status": status}
        manager.publish(String(data=json.dumps({"type": "task_state_update", "data": task})))

    manager = graph.node.create_publisher(String, "site/updates", 10)
    queue = graph.node.create_timer(0.2, lambda: [say(f"cart-{n}", "queued") for n in (1, 2)])
    assert "found 2 robots: cart_1, cart_2" in init(graph).log
    graph.spawn(executable("observer_node"), "--ros-args", "--params-file", "robot.yaml")
    events = graph.listen(EVENT, to_event, "/cart_2/")
    graph.wait(lambda: any(int(own.get("received", 0)) for own in graph.findings.values()))
    queue.cancel()
    say("cart-2", "underway")
    say("cart-2", "failed")
    graph.wait(lambda: events)
    assert [(event.event, event.value) for event in events] == [("outcome", -1)]


def test_a_recording_of_our_topics_replays_with_no_flags(graph, observed, cli, published):
    save_model(graph.folder / "m.yaml", with_interventions(published))
    tape, used = Tape(graph, OURS), graph.samples(REPORT, USED[REPORT])
    pendant = graph.node.create_publisher(Int32, "rating", 10)
    reports = {"topic": "rating", "low": 1, "high": 5}
    _, estimates = observed(model="m.yaml", profile="optimistic", initial_trust=30, reports=reports)
    (graph.folder / "m.yaml").unlink()
    graph.wait(pendant.get_subscription_count)
    graph.send(Sample(100.5, REPORT, 20))
    graph.wait(lambda: used)
    for count, now in enumerate((103, 107), 2):
        graph.step_to(now, estimates, delay=0.5)
        pendant.publish(Int32(data=4))
        graph.wait(lambda n=count: len(used) == tape.count("/trust/used/fact") == n)
        graph.step_to(now + 1, estimates, delay=0.5)
        if now == 103:
            told = tape.count("/trust/settings")
            assert graph.call(Trigger, "/observer/reset").success
            graph.wait(lambda n=told: tape.count("/trust/settings") > n)
    assert [report.value for report in used] == [20, 75, 75]
    rows = cli.replay(tape.save("bag", OURS))
    assert len(rows) == len(estimates) == 8
    assert_same(rows, estimates)
    assert estimates[4].trust == pytest.approx(30)
