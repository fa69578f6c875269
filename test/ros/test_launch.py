"""The launch files, run by upstream's `ros2 launch` wherever that is installed."""

import os
import shutil
import signal
import subprocess

import pytest

from support.data import ROOT
from support.missions import REPORT, STATUS
from trust_observer.core import Sample
from trust_observer.formats.topics import RAW

pytest.importorskip("launch_ros", reason="launch_ros is not installed; it is not on PyPI")
if not shutil.which("ros2"):
    pytest.skip("there is no ros2 command", allow_module_level=True)


def launch(graph, name, *arguments):
    return graph.spawn("ros2", "launch", "trust_observer", f"{name}.launch.py", *arguments)


def interrupt(process, nodes):
    """As from a terminal, where each node gets one Ctrl-C directly and one from launch."""
    os.killpg(process.child.pid, signal.SIGINT)
    assert process.child.wait(30) == 0
    assert process.log.count("process has finished cleanly") == nodes


def test_the_demo_flies_in_a_namespace(graph):
    estimates = graph.estimates("/ann/")
    arguments = "namespace:=ann", "speed:=10", "duration:=30", "profile:=optimistic"
    process = launch(graph, "demo", *arguments)
    graph.wait(lambda: estimates and estimates[-1].time == 30)
    assert estimates[-1].profile_names == ("optimistic",)
    interrupt(process, 5)


def test_the_console_takes_the_simulated_supervisors_place(graph):
    states = graph.listen("swarm/state")
    process = launch(graph, "demo", "console:=true", "port:=0")
    graph.wait(lambda: "The console is at http://127.0.0.1:" in process.log and states)
    graph.wait(lambda: process.log.count("settings:") == 5)
    assert "sim_supervisor" not in process.log
    assert states[-1].elapsed == 0
    interrupt(process, 5)


def test_arguments_win_over_the_params_file_and_empty_ones_do_not(graph):
    values = "{estimator: switched, profile: optimistic, initial_trust: 20, use_sim_time: true}"
    (graph.folder / "p.yaml").write_text(f"/**: {{ros__parameters: {values}}}")
    estimates = graph.estimates()
    arguments = "params_file:=p.yaml", "profile:=pessimistic"
    process = launch(graph, "observer", *arguments)
    graph.sync(100.0, "/observer", "/status_sampler", "/intervention_sampler")
    graph.send(Sample(100, STATUS, 0), topics=RAW)
    graph.await_count("/observer: status", 1)
    last = graph.step_to(101, estimates)
    assert (last.profile, last.trust) == ("pessimistic", pytest.approx(0.997 * 20 + 0.275))
    interrupt(process, 3)


def test_the_two_supervisors_example(graph):
    heard = [graph.estimates(prefix) for prefix in ("/pilot/", "/medic/")]
    graph.spawn("ros2", "launch", ROOT / "examples/two_supervisors.launch.py")
    graph.send(Sample(0, STATUS, 10), topics=RAW)
    graph.send(Sample(0, REPORT, 90), prefix="/medic/")
    graph.wait(lambda: all(heard) and heard[1][-1].trust > 80)
    assert heard[0][-1].trust < 70


@pytest.mark.parametrize(
    ("name", "arguments", "words"),
    [
        ("replay", {"bag": ".", "namespace": "ann"}, ["play", "--clock", "/ann/trust/report"]),
        ("observer", {"record": "true", "record_to": "out"}, ["record", "/trust/estimate", "out"]),
    ],
)
def test_the_rosbag_commands(name, arguments, words):
    from launch import LaunchContext
    from launch.actions import ExecuteProcess
    from launch.launch_description_sources import get_launch_description_from_python_launch_file
    from launch.utilities import perform_substitutions

    context = LaunchContext()
    context.launch_configurations.update(arguments)
    file = get_launch_description_from_python_launch_file(str(ROOT / f"launch/{name}.launch.py"))
    actions = [action for entity in file.entities for action in entity.visit(context) or ()]
    (process,) = (action for action in actions if type(action) is ExecuteProcess)
    command = [perform_substitutions(context, part) for part in process.cmd]
    assert set(words) <= set(command)
    assert "/ann/trust/estimate" not in command


def test_a_recorded_demo_plays_into_a_live_observer(graph):
    if subprocess.run(["ros2", "bag", "--help"], capture_output=True).returncode:
        pytest.skip("rosbag2 is not installed; it is not on PyPI")
    recorded = graph.estimates()
    process = launch(graph, "demo", "duration:=20", "speed:=2", "record:=true", "record_to:=bag")
    graph.wait(lambda: recorded and recorded[-1].time == 20)
    interrupt(process, 6)
    recorded.clear()
    launch(graph, "replay", "bag:=bag", "rate:=4", "estimator:=switched")
    graph.wait(lambda: len(recorded) > 10)
    assert {estimate.profile for estimate in recorded} == {"population"}
