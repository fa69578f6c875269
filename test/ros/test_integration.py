"""The examples of docs/robot.md, and inputs of any type and QoS."""

import pytest
from geometry_msgs.msg import Twist
from std_msgs.msg import Float32, Float64, Int32, String

from support.data import ROOT
from support.missions import INTERVENTION, REPORT, STATUS
from trust_observer.core import Sample
from trust_observer.ros.messages import qos

NAV2 = "--params-file", ROOT / "examples/nav2.yaml"


def repeat_until(graph, output, message, condition):
    graph.wait(lambda: condition() or output.publish(message))


def test_the_nav2_example(graph):
    """Nav2's messages are not on PyPI, so a standard action with another field carries distance."""
    action = pytest.importorskip("test_msgs.action").Fibonacci
    graph.start("status_sampler_node", {}, *NAV2, "-p", "status.field:=feedback.sequence[0]")
    graph.start("intervention_sampler_node", {}, *NAV2)
    statuses, interventions = graph.samples(STATUS), graph.samples(INTERVENTION)
    graph.sync(100.0, "/status_sampler", "/intervention_sampler")
    # Both publishers appear after the samplers, and the joystick is best-effort.
    feedback = action.Impl.FeedbackMessage()
    progress = graph.node.create_publisher(type(feedback), "navigate_to_pose/_action/feedback", 10)
    joystick = graph.node.create_publisher(Twist, "cmd_vel_teleop", qos(1, reliable=False))
    for count, metres in enumerate((55, 10), 1):
        graph.sync(100.0 + count, "/status_sampler")
        feedback.feedback.sequence = [metres]
        repeat_until(graph, progress, feedback, lambda n=count: len(statuses) == n)
    push = Twist()
    push.linear.x = 0.4
    repeat_until(graph, joystick, push, lambda: interventions)
    assert statuses == [Sample(101, STATUS, 0), Sample(102, STATUS, 75)]
    assert interventions[0].value == 1


def test_reports_and_performance_come_from_any_topic(graph, observed):
    _, estimates = observed(
        estimator="switched",
        reports={"topic": "rating", "low": 1, "high": 5},
        performance={"topic": "score", "field": "data", "low": 0, "high": 10},
    )
    for name, topic, message in (
        ("reports", "rating", Int32(data=4)),
        ("performance", "score", Float32(data=5.0)),
    ):
        output = graph.node.create_publisher(type(message), topic, qos(1, reliable=False))
        finding = f"/observer: {name}"
        repeat_until(
            graph, output, message, lambda f=finding: graph.finding(f).get("received", "0") != "0"
        )
    last = graph.step_to(101, estimates)
    assert (last.trust, last.performance) == (pytest.approx(75.0256), 0)


def test_reliable_and_best_effort_publishers_are_heard_side_by_side(graph):
    graph.start("status_sampler_node")
    sampled = graph.samples(STATUS)
    for count, reliable in enumerate((True, False), 1):
        graph.sync(100.0 * count, "/status_sampler")
        output = graph.node.create_publisher(Float64, "status", qos(5, reliable=reliable))
        repeat_until(graph, output, Float64(data=10.0 * count), lambda n=count: len(sampled) == n)
    assert [sample.value for sample in sampled] == [10, 20]


def test_a_field_that_is_not_there_shows_in_diagnostics(graph):
    graph.start("status_sampler_node", {"status.topic": "chatter", "status.field": "level"})
    graph.await_message("/status_sampler: status", "never came")
    graph.node.create_publisher(String, "chatter", 1)
    assert graph.await_message("/status_sampler: status", "no numeric field 'level'")["level"] == 2


def test_each_namespace_is_its_own_supervisor(graph):
    heard = {name: graph.estimates(f"/{name}/") for name in ("pilot", "medic")}
    for name, trust in (("pilot", 20), ("medic", 80)):
        graph.start("observer_node", {"estimator": "switched"}, "-r", f"__ns:=/{name}")
        graph.send(Sample(100, REPORT, trust), prefix=f"/{name}/")
        graph.await_count(f"/{name}/observer: reports", 1)
    graph.set_clock(100.0)
    graph.wait(lambda: all(heard.values()))
    assert {name: estimates[0].trust for name, estimates in heard.items()} == {
        "pilot": 20,
        "medic": 80,
    }
