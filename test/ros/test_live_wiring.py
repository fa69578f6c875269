"""Fields, scales and parameter files, live."""

import pytest
from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus, KeyValue
from std_msgs.msg import Bool, Int32

from support.command import CASES
from support.graph import executable
from support.missions import OUTCOME, PERFORMANCE, STATUS
from trust_observer.core import InputError, Sample
from trust_observer.ros.messages import example_of, qos
from trust_observer.wiring import settings
from trust_observer.wiring.decoder import Decoder
from trust_observer.wiring.input_settings import InputSettings
from trust_observer.wiring.settings_file import stray_file
from trust_observer.wiring.topics import USED

JointState = pytest.importorskip("sensor_msgs.msg").JointState


@pytest.mark.parametrize(
    ("kind", "field"),
    [
        (JointState, "name[0]"),
        *((DiagnosticArray, f"status[0].{end}") for end in ("name", "values", "levle")),
    ],
)
def test_a_field_in_an_array_is_checked_before_any_message(kind, field):
    with pytest.raises(InputError, match="has no numeric field") as refusal:
        Decoder(STATUS, InputSettings("t", field=field), "status", print).fit(example_of(kind))
    assert "name" not in str(refusal.value).partition("fields are")[2]


def test_a_field_that_is_no_number_is_one_line(graph):
    wiring = {"status.topic": "joint_states", "status.field": "name[0]"}
    typed = graph.start("status_sampler_node", wiring | {"status.type": "sensor_msgs/JointState"})
    untyped = graph.start("status_sampler_node", wiring)
    graph.await_message("/status_sampler: status", "never came")
    output = graph.node.create_publisher(JointState, "joint_states", qos(1, latched=True))
    output.publish(JointState(name=["lift"], position=[0.2]))
    assert graph.await_message("/status_sampler: status", "no numeric field")["level"] == 2
    assert (typed.child.wait(30), typed.log.count("\n")) == (2, 1)
    assert (untyped.stop(), untyped.log.count("[ERROR]")) == (0, 1)


def test_an_entry_is_chosen_by_name_among_several_publishers(graph):
    sampled = graph.samples(STATUS)
    output = graph.node.create_publisher(DiagnosticArray, "health", qos(9, latched=True))
    for name, text in (("cpu", "93"), ("battery", "40"), ("dock", "idle")):
        entry = DiagnosticStatus(name=name, values=[KeyValue(key="percent", value=text)])
        output.publish(DiagnosticArray(status=[entry]))
    wiring = {"topic": "health", "field": "status[battery].values[percent]"}
    graph.start("status_sampler_node", {"status": wiring})
    graph.sync(100.0, "/status_sampler")
    assert graph.await_count("/status_sampler: status", 3)["dropped as invalid"] == "0"
    assert [sample.value for sample in graph.wait(lambda: sampled)] == [40]


def test_a_dropped_sample_and_a_doubtful_scale_are_explained_once(graph, observed):
    pendant = graph.node.create_publisher(Int32, "rating", qos(9, latched=True))
    process, _ = observed(reports={"topic": "rating"})
    for rating in (4, 6, 3):
        pendant.publish(Int32(data=rating))
    graph.send(*(Sample(100, STATUS, value) for value in (140, 150)))
    advice = "set reports.low: 1 and reports.high: 7"
    assert graph.await_message("/observer: reports", advice)["level"] == 1
    cause = "140 is outside 0 to 100; change status.low and status.high, or set status.clamp"
    assert graph.await_message("/observer: status", cause)["level"] == 1
    graph.await_count("/observer: status", 2)
    assert process.log.count("is outside") == process.log.count("the scale is 0-100") == 1


def test_an_outcome_counts_once_whoever_else_publishes(graph, observed):
    outcomes = graph.samples(OUTCOME, USED[OUTCOME])
    observed(outcome={"topic": "done", "type": "std_msgs/msg/Bool"})
    for count, latched in enumerate((True, False), 1):
        output = graph.node.create_publisher(Bool, "done", qos(5, latched=latched))
        graph.await_count("/observer: outcome", count, "publishers")
        graph.wait(output.get_subscription_count)
        output.publish(Bool(data=latched))
        graph.await_count("/observer: outcome", count)
    graph.wait(lambda: len(outcomes) >= 2)
    assert [outcome.value for outcome in outcomes] == [1, -1]


def test_a_held_signals_last_value_in_each_step_is_repeated(graph, observed):
    used, output = graph.samples(PERFORMANCE, USED[PERFORMANCE]), graph.publisher("performance")
    observed()
    graph.wait(output.get_subscription_count)
    samples = [Sample(time, PERFORMANCE, time / 1000) for time in (100.25, 100.5, 101.5)]
    graph.send(*samples)
    graph.wait(lambda: samples[-1] in used)
    assert used[-2:] == samples[1:]


def test_an_empty_list_of_actions_means_none(graph, observed):
    process, _ = observed(outcome={"actions": []})
    assert "outcome.actions=[]" in process.log


def test_a_file_that_matches_no_node_draws_one_warning(graph):
    file = CASES / "renamed-node/params.yaml"
    process = graph.spawn(executable("observer_node"), "--ros-args", "--params-file", file)
    graph.wait(lambda: "settings:" in process.log)
    assert process.log.count("[WARN]") == 1
    assert all(text in process.log for text in ("to /observer", "'trust_observer'", "'/**'"))


@pytest.mark.parametrize(
    ("text", "node", "stray"),
    [
        ("observer: {ros__parameters: {initial_trust: 1}}", "/observer", False),
        ("observer: {ros__parameters: {initial_trust: 1}}", "/ann/observer", True),
        ("observer: {ros__parameters: {initial_trust: 1}}", "/watcher", True),
        ("ann: {observer: {ros__parameters: {initial_trust: 1}}}", "/ann/observer", False),
        ("/*/observer: {ros__parameters: {initial_trust: 1}}", "/ann/observer", False),
        ("watcher: {ros__parameters: {initial_trust: 1}}", "/watcher", False),
        ("status_sampler: {ros__parameters: {status.low: 1}}", "/observer", False),
        (
            "/**: {ros__parameters: {use_sim_time: true}}\nt: {ros__parameters: {profile: a}}",
            "/observer",
            True,
        ),
    ],
)
def test_which_files_are_stray(tmp_path, text, node, stray):
    (tmp_path / "p.yaml").write_text(text)
    assert bool(stray_file(tmp_path / "p.yaml", node, settings.OBSERVER, "observer")) is stray
