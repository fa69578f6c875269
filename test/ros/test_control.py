"""Lifecycle, reset, parameters and diagnostics."""

import shutil

import pytest
import yaml
from lifecycle_msgs.msg import Transition
from lifecycle_msgs.srv import ChangeState, GetState
from rcl_interfaces.srv import DescribeParameters, GetParameters, SetParametersAtomically
from rclpy.parameter import Parameter
from std_msgs.msg import Int32
from std_srvs.srv import Trigger

from support.data import ROOT
from support.missions import REPORT, STATUS, run
from swarm_sim import settings as simulation
from trust_observer.core import Sample
from trust_observer.formats.resources import resource
from trust_observer.ros.messages import qos
from trust_observer.ros.nodes.guide_settings import GUIDE
from trust_observer.wiring import settings
from trust_observer.wiring.topics import SAMPLED

BEGINNING = Sample(100, STATUS, 10), Sample(100, REPORT, 80)


def change_state(graph, name):
    transition = Transition(id=getattr(Transition, f"TRANSITION_{name}"))
    return graph.call(ChangeState, "/observer/change_state", transition=transition).success


def set_parameters(graph, values):
    changes = [Parameter(name, value=value).to_parameter_msg() for name, value in values.items()]
    service = "/observer/set_parameters_atomically"
    return graph.call(SetParametersAtomically, service, parameters=changes).result


def begin(graph, estimates):
    graph.send(*BEGINNING)
    graph.await_count("/observer: status", 1)
    graph.await_count("/observer: reports", 1)
    return graph.step_to(101, estimates)


def test_an_inactive_observer_is_silent_but_loses_nothing(graph, observed, general):
    _, estimates = observed()
    begin(graph, estimates)
    assert change_state(graph, "DEACTIVATE")
    graph.send(unheard := Sample(105, STATUS, 40))
    graph.sync(110.0)
    graph.await_count("/observer: status", 2)
    assert graph.finding("/observer: lifecycle")["message"] == "inactive"
    assert change_state(graph, "ACTIVATE")
    expected = run(general, [*BEGINNING, unheard, unheard._replace(time=111)])
    assert graph.step_to(111, estimates) == expected[-1]
    assert estimates[-2].time == 101


def test_a_lifecycle_manager_can_drive_it(graph):
    estimates = graph.estimates()
    graph.start("observer_node", {"autostart": False, "model": "gone.yaml"})
    assert graph.call(GetState, "/observer/get_state").current_state.label == "unconfigured"
    assert not change_state(graph, "CONFIGURE")
    assert set_parameters(graph, {"model": ""}).successful
    for name in ("CONFIGURE", "CLEANUP", "CONFIGURE", "ACTIVATE"):
        assert change_state(graph, name)
    graph.sync(100.0)
    assert begin(graph, estimates).trust > 70
    assert change_state(graph, "ACTIVE_SHUTDOWN")


def test_an_invalid_lifecycle_request_is_refused_and_the_node_goes_on(graph, observed):
    _, estimates = observed()
    assert not any(change_state(graph, name) for name in ("CONFIGURE", "CLEANUP", "DESTROY"))
    assert begin(graph, estimates).trust > 70


def test_reset_forgets_the_supervisor(graph, observed):
    _, estimates = observed(state_file="state.json")
    begin(graph, estimates)
    assert graph.call(Trigger, "/observer/reset").success
    after = graph.step_to(102, estimates)
    assert after.trust == pytest.approx(50, abs=0.01)
    graph.send(Sample(103, STATUS, 90))
    graph.await_count("/observer: status", 2)
    assert graph.step_to(105, estimates).performance == 0


def test_a_state_file_of_the_first_release_resumes_under_the_default_model(graph):
    shutil.copy(ROOT / "test/formats/stored/state_1.json", graph.folder / "state.json")
    estimates = graph.estimates()
    process = graph.start("observer_node", {"state_file": "state.json"})
    graph.sync(11.0)
    last = graph.step_to(12, estimates)
    assert (last.trust, last.performance != 0) == (pytest.approx(78.7, abs=3), True)
    assert process.stop() == 0
    assert [path.name for path in graph.folder.glob("state*")] == ["state.json"]
    assert "[WARN]" not in process.log


def test_after_a_reset_a_restart_does_not_hear_the_last_person(graph, observed):
    pendant = graph.node.create_publisher(Int32, "rating", qos(1, latched=True))
    parameters = {"estimator": "switched", "reports.topic": "rating"}
    process, estimates = observed(**parameters)
    graph.send(Sample(100, REPORT, 95))
    pendant.publish(Int32(data=90))
    graph.await_count("/observer: reports", 1)
    graph.await_count("/observer: console reports", 1)
    assert graph.step_to(101, estimates).trust > 85
    assert graph.call(Trigger, "/observer/reset").success
    process.kill()
    graph.start("observer_node", parameters)
    graph.send(Sample(104, STATUS, 10))
    graph.sync(104.0)
    for name in ("status", "reports", "console reports"):
        graph.await_count(f"/observer: {name}", 1)
    assert graph.step_to(105, estimates).trust == pytest.approx(50, abs=1)
    graph.send(Sample(106, REPORT, 20))
    graph.await_count("/observer: console reports", 2)
    assert graph.step_to(107, estimates).trust == pytest.approx(20, abs=1)


def test_trust_survives_a_restart_after_a_change_of_estimator(graph, observed):
    process, estimates = observed(state_file="state.json")
    before = begin(graph, estimates).trust
    for name in ("switched", "adaptive", "switched"):
        assert set_parameters(graph, {"estimator": name}).successful
    assert process.stop() == 0
    assert [path.name for path in graph.folder.glob("state*")] == ["state.json"]
    graph.drop_publisher(SAMPLED[REPORT])
    graph.start("observer_node", {"state_file": "state.json"})
    assert graph.step_to(103, estimates).trust == pytest.approx(before, abs=3)


def test_settings_change_at_run_time_or_are_refused_whole(graph, observed):
    _, estimates = observed()
    begin(graph, estimates)
    for bad, reason in (
        ({"estimator": "switched", "profile": "glad"}, "unknown profile 'glad'"),
        ({"estimator": "psychic"}, "one of adaptive, switched"),
        ({"request.max_gap": 5}, "at least request.min_gap"),
        ({"request.width": 500.0}, "request.width"),
        ({"late_window": 5.0}, "only while the node is unconfigured"),
    ):
        result = set_parameters(graph, bad)
        assert not result.successful
        assert reason in result.reason
    (value,) = graph.call(GetParameters, "/observer/get_parameters", names=["estimator"]).values
    assert value.string_value == "adaptive"
    before = graph.step_to(102, estimates)
    assert before.profile_names
    good = {"estimator": "switched", "profile": "optimistic", "request.width": 30}
    assert set_parameters(graph, good).successful
    after = graph.step_to(103, estimates)
    assert (after.profile, after.trust) == ("optimistic", pytest.approx(before.trust, abs=3))


def test_diagnostics_tell_silence_from_a_vanished_publisher(graph, observed):
    process, estimates = observed()
    assert graph.await_message("/observer: status", "never came")["level"] == 1
    assert graph.await_message("/observer: model", "first sample")["level"] == 1
    begin(graph, estimates)
    graph.sync(400.0)
    assert graph.await_message("/observer: status", "receiving")["level"] == 0
    graph.send(Sample(700, STATUS, 20))
    assert graph.await_message("/observer: status", "stamps are ahead")["level"] == 1
    graph.drop_publisher(SAMPLED[STATUS])
    assert graph.await_message("/observer: status", "vanished")["level"] == 1
    assert graph.finding("/observer: model")["model"].endswith("general.yaml")
    assert "estimator='adaptive'" in process.log


def test_parameters_apply_and_are_described_under_any_name(graph):
    remaps = "-r", "__node:=watcher", "-r", "__ns:=/ann"
    process = graph.start(
        "observer_node", {"initial_trust": 70, "step_delay": "1e-2", "profle": "x"}, *remaps
    )
    names = [param.name for param in settings.OBSERVER]
    described = graph.call(DescribeParameters, "/ann/watcher/describe_parameters", names=names)
    assert all(descriptor.description for descriptor in described.descriptors)
    assert (
        described.descriptors[names.index("initial_trust")].floating_point_range[0].to_value == 100
    )
    assert "initial_trust=70.0" in process.log
    assert "step_delay=0.01" in process.log
    assert "did you mean profile?" in process.log


def flatten(values, prefix=""):
    for key, value in values.items():
        yield from (
            flatten(value, f"{prefix}{key}.")
            if isinstance(value, dict)
            else [(prefix + key, value)]
        )


def test_the_files_in_config_hold_every_parameter_at_its_default():
    written = {}
    for name in ("params", "simulation", "guide"):
        data = yaml.safe_load(resource(f"config/{name}.yaml").read_text())
        written.update(flatten(data["/**"]["ros__parameters"]))
    table = [*settings.ALL, *simulation.WORLD, *simulation.SUPERVISOR, *GUIDE]
    assert written.keys() == {param.name for param in table}
    assert [p.check(written[p.name]) for p in table] == [param.default for param in table]
