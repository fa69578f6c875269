"""Our launch files, included in a robot's own."""

import os
import signal

import pytest
from lifecycle_msgs.msg import Transition
from lifecycle_msgs.srv import ChangeState, GetState

from support.launching import children, interrupt, launch, starts
from support.missions import OUTCOME
from trust_observer.core import Sample
from trust_observer.ros.launching.exits import MAX_SHORT_RUNS

ROBOT = """
import os

from launch import LaunchDescription
from launch.actions import (
    DeclareLaunchArgument, ExecuteProcess, IncludeLaunchDescription, LogInfo, OpaqueFunction
)
from launch.substitutions import LaunchConfiguration, PathJoinSubstitution
from launch_ros.actions import PushRosNamespace
from launch_ros.substitutions import FindPackageShare

states = []


def compare(context):
    states.append((dict(context.launch_configurations), dict(os.environ)))
    if len(states) == 2:
        changed = [dict(old.items() ^ new.items()) for old, new in zip(*states)]
        return [LogInfo(msg=f"changed configurations {changed[0]}, environment {changed[1]}")]


def generate_launch_description():
    ours = [FindPackageShare("trust_observer"), "launch", LaunchConfiguration("included")]
    return LaunchDescription([
        DeclareLaunchArgument("included", default_value="on_robot.launch.py"),
        PushRosNamespace(LaunchConfiguration("pushed", default="/")),
        OpaqueFunction(function=compare),
        IncludeLaunchDescription(PathJoinSubstitution(ours)),
        OpaqueFunction(function=compare),
        ExecuteProcess(cmd=["sleep", "600"], name="driver"),
    ])
"""
UNCHANGED = "changed configurations {}, environment {}"


def launch_robot(graph, *arguments, params=""):
    (file := graph.folder / "robot.launch.py").write_text(ROBOT)
    if params:
        (graph.folder / "p.yaml").write_text(params)
        arguments = "trust_params:=p.yaml", *arguments
    process = launch(graph, file, *arguments)
    graph.wait(lambda: "driver" in children(process) or process.child.poll() is not None)
    return process


def assert_robot_runs(process):
    assert process.child.poll() is None
    os.kill(children(process)["driver"], 0)


def count_starts(process, name):
    return [started for started, _ in starts(process)].count(name)


def test_it_follows_the_robots_clock_and_ignores_its_other_arguments(graph):
    turtlebot = "model:=standard", "namespace:=tb4", "params_file:=nav2.yaml", "use_sim_time:=True"
    ours = "trust_namespace:=ann", "trust_model:=published", "trust_guide:=true"
    params = "/**: {ros__parameters: {model: general, use_sim_time: false, console.port: 0}}"
    process = launch_robot(
        graph, "pushed:=base", *turtlebot, *ours, "trust_console:=true", params=params
    )
    graph.sync(100.0, "/base/ann/observer")
    graph.wait(lambda: process.log.count("settings:") == 5)
    assert "model='published'" in process.log
    assert UNCHANGED in process.log
    interrupt(process, 5)


def test_a_dead_node_is_restarted_in_its_namespace(graph):
    estimates = graph.estimates("/base/")
    params = "/**: {ros__parameters: {use_sim_time: true}}"
    process = launch_robot(graph, "pushed:=base", params=params)
    graph.wait(lambda: process.log.count("settings:") == 3)
    os.kill(children(process)["observer_node"], signal.SIGKILL)
    graph.wait(lambda: process.log.count("settings:") == 4)
    graph.sync(100.0, "/base/observer")
    graph.wait(graph.publisher("outcome", "/base/").get_subscription_count)
    graph.send(Sample(100.5, OUTCOME, 1), prefix="/base/")
    graph.step_to(101, estimates)
    assert "observer_node died: Killed. It restarts" in process.log
    assert UNCHANGED in process.log
    assert_robot_runs(process)
    interrupt(process, 3)


@pytest.mark.usefixtures("rosbag2")
def test_a_recording_goes_on_in_a_new_bag_when_it_is_full_or_killed(graph, cli):
    folder, estimates = graph.folder / "bags", graph.estimates("/base/")
    (old := folder / "trust_20200101T000000Z_7").mkdir(parents=True)
    (old / "0.db3").write_bytes(bytes(100_000_000))
    options = "pushed:=base", "use_sim_time:=true", "trust_record:=bags", "trust_record_limit:=100"
    params = "/**: {ros__parameters: {state_file: state.json}}"
    process = launch_robot(graph, *options, params=params)
    graph.sync(100.0, "/base/observer")
    graph.wait(lambda: not old.exists())

    def work(recorder):
        """Do five tasks once the recorder of this number listens."""
        graph.wait(lambda: process.log.count("to topic '/base/trust/estimate'") >= recorder)
        graph.wait(graph.publisher("outcome", "/base/").get_subscription_count)
        for task in range(5):
            count = 5 * (recorder - 1) + task + 1
            graph.send(Sample(graph.time, OUTCOME, (-1) ** (count % 3)), prefix="/base/")
            graph.await_count("/base/observer: outcome", count)
            graph.step_to(graph.time + 1, estimates)

    work(1)
    (next(folder.iterdir()) / "filler").write_bytes(bytes(10_000_000))
    work(2)
    os.kill(children(process)["recorder"], signal.SIGKILL)
    work(3)
    assert "the bag is full" in process.log
    assert_robot_runs(process)
    interrupt(process, 3)
    assert len(list(folder.iterdir())) == 3
    replayed = {float(row["time"]): float(row["trust"]) for row in cli.replay(folder)}
    live = {estimate.time: estimate.trust for estimate in estimates}
    for time in range(101, 115):
        assert replayed[time] == pytest.approx(live[time], abs=1e-6)


def test_a_recorder_that_cannot_start_leaves_the_nodes_running(graph):
    process = launch_robot(graph, "trust_record:=bags", "trust_record_limit:=lots")
    assert "lots" in next(line for line in process.log.splitlines() if "not started" in line)
    graph.wait(lambda: process.log.count("settings:") == 3)
    interrupt(process, 3)


def test_a_node_that_keeps_dying_is_given_up(graph):
    process = launch_robot(graph)
    for count in range(1, MAX_SHORT_RUNS + 1):
        graph.wait(lambda n=count: count_starts(process, "observer_node") == n)
        os.kill(children(process)["observer_node"], signal.SIGKILL)
    graph.wait(lambda: "It is not restarted" in process.log)
    # A sampler that is killed later comes back first, so no restart was pending.
    os.kill(children(process)["status_sampler_node"], signal.SIGKILL)
    graph.wait(lambda: count_starts(process, "status_sampler_node") == 2)
    assert count_starts(process, "observer_node") == MAX_SHORT_RUNS
    assert_robot_runs(process)


@pytest.mark.parametrize(
    ("arguments", "params", "refusals", "cause"),
    [
        (["trust_model:=gone.yaml"], "", 1, "gone.yaml"),
        ([], "observer: {ros__parameters: {initial_trust: 500}}", 1, "initial_trust"),
        ([], "initial_trust: 50", 3, "p.yaml"),
    ],
)
def test_a_node_that_refuses_a_setting_is_not_restarted(graph, arguments, params, refusals, cause):
    process = launch_robot(graph, *arguments, params=params)
    graph.wait(lambda: process.log.count("It is not restarted") == refusals)
    assert cause in next(line for line in process.log.splitlines() if "not restarted" in line)
    assert count_starts(process, "observer_node") == 1
    assert_robot_runs(process)


@pytest.mark.parametrize(
    ("arguments", "params", "cause"),
    [
        (["trust_params:=gone.yaml"], "", "gone.yaml: No such file"),
        ([], "/**: {ros__parameters: [", "p.yaml is not YAML"),
        (["trust_guide:=maybe"], "", "trust_guide must be true or false"),
        (["trust_namespace:=no-dash"], "", "Invalid namespace"),
    ],
)
def test_a_bad_argument_is_logged_and_the_robot_goes_on(graph, arguments, params, cause):
    process = launch_robot(graph, *arguments, params=params)
    assert cause in next(line for line in process.log.splitlines() if "not started" in line)
    assert list(children(process)) == ["driver"]
    assert UNCHANGED in process.log
    assert_robot_runs(process)


def test_a_broken_library_is_logged_and_the_robot_goes_on(graph):
    (graph.folder / "trust_observer.py").write_text("raise ImportError('a library is broken')")
    graph.environment["PYTHONPATH"] = f"{graph.folder}:{os.environ.get('PYTHONPATH', '')}"
    process = launch_robot(graph)
    assert "Trust Observer is not started: a library is broken" in process.log
    assert_robot_runs(process)


@pytest.mark.parametrize("name", ["observer", "demo"])
def test_the_other_launch_files_leave_no_defaults_behind(graph, name):
    process = launch_robot(graph, f"included:={name}.launch.py")
    assert "changed configurations {}," in process.log


def test_a_lifecycle_manager_starts_an_observer_that_has_no_autostart(graph):
    """The calls are those of Nav2's manager, which gives up if any of them fails."""
    params = "observer: {ros__parameters: {autostart: false}}"
    process = launch_robot(graph, params=params)
    for transition, state in (("CONFIGURE", "inactive"), ("ACTIVATE", "active")):
        request = Transition(id=getattr(Transition, f"TRANSITION_{transition}"))
        assert graph.call(ChangeState, "/observer/change_state", transition=request).success
        assert graph.call(GetState, "/observer/get_state").current_state.label == state
    graph.wait(lambda: process.log.count("settings:") == 3)
    interrupt(process, 3)
