"""The launch files, run by upstream's `ros2 launch` wherever that is installed."""

import os
import select
import shutil
import signal
import socket
import time
from pathlib import Path

import pytest
from std_msgs.msg import Float64

from support.bags import sample, write_ros2
from support.command import column
from support.data import ROOT
from support.launching import children, interrupt, launch
from support.missions import OUTCOME, REPORT, STATUS
from trust_observer.core import Sample
from trust_observer.recordings.bags.layout import read_layout
from trust_observer.wiring.topics import RAW, REFERENCE, SAMPLED, SMOKE, USED


def test_the_demo_flies_the_papers_model_in_a_namespace_at_the_arguments_speed(graph):
    estimates = graph.estimates("/ann/")
    (graph.folder / "p.yaml").write_text(
        "/**: {ros__parameters: {sim: {speed: 0.01, duration: 900}}}"
    )
    arguments = "namespace:=ann", "speed:=10", "duration:=30", "profile:=optimistic"
    process = launch(graph, "demo", "params_file:=p.yaml", *arguments)
    graph.wait(lambda: estimates and estimates[-1].time == 30)
    assert estimates[-1].profile_names == ("optimistic",)
    assert "model='published'" in process.log
    assert "sim.duration=30.0" in process.log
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
    values = "{model: published, estimator: switched, profile: optimistic, initial_trust: 20}"
    (graph.folder / "p.yaml").write_text(
        f"/**: {{ros__parameters: {{use_sim_time: true}}}}\nobserver: {{ros__parameters: {values}}}"
    )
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
    estimates = [graph.estimates(prefix) for prefix in ("/pilot/", "/medic/")]
    launch(graph, ROOT / "examples/two_supervisors.launch.py")
    graph.send(Sample(0, STATUS, 10), topics=RAW)
    graph.send(Sample(0, REPORT, 90), prefix="/medic/")
    graph.wait(lambda: all(estimates) and estimates[1][-1].trust > 80)
    assert estimates[0][-1].trust < 70


def test_the_guide_joins_a_robot_or_a_search_in_smoke(graph):
    process = launch(graph, "observer", "guide:=true")
    graph.wait(lambda: process.log.count("settings:") == 4)
    assert "[guide]" in process.log
    interrupt(process, 4)
    smoke = graph.listen(SMOKE, lambda message: (message.header.stamp.sec, message.value))
    references = graph.listen(REFERENCE)
    process = launch(graph, "demo", "guide:=true", "duration:=50", "speed:=10")
    graph.wait(lambda: references and smoke and smoke[-1][1])
    assert next(time for time, value in smoke if value) == 20
    interrupt(process, 6)


def test_a_study_with_a_guided_condition_starts_the_guide(graph):
    process = launch(graph, "demo", f"study:={ROOT}/examples/guide_study.yaml", "port:=0")
    graph.wait(lambda: process.log.count("settings:") == 6)
    assert "[guide]" in process.log
    interrupt(process, 6)


def assert_fails(process, cause):
    assert process.child.wait(60) == 1
    assert any(cause in line for line in process.log.splitlines() if "[ERROR] [launch]" in line)
    assert not [pid for pid in children(process).values() if Path(f"/proc/{pid}").exists()]


@pytest.mark.parametrize(
    ("name", "argument", "cause"),
    [
        ("demo", "speed:=abc", "sim.speed"),
        ("demo", "profile:=nobody", "unknown profile 'nobody'"),
        ("observer", "model:=gone.yaml", "gone.yaml"),
        ("observer", "guide:=maybe", "true or false"),
        ("observer", "params_file:=~nobody-here/p.yaml", "no user"),
        ("observer", "params_file:=gone.yaml", "gone.yaml: No such file"),
        ("replay", "bag:=.", "is not a bag"),
    ],
)
def test_a_bad_argument_stops_everything_with_the_cause(graph, name, argument, cause):
    assert_fails(launch(graph, name, argument), cause)


def test_a_missing_rviz_stops_everything(graph):
    if shutil.which("rviz2"):
        pytest.skip("rviz2 is installed")
    assert_fails(launch(graph, "demo", "rviz:=true"), "rviz2")


@pytest.mark.parametrize(
    ("number", "cause"), [(signal.SIGKILL, "died: Killed"), (signal.SIGTERM, "ended")]
)
def test_a_dead_observer_stops_everything(graph, number, cause):
    process = launch(graph, "observer")
    graph.wait(lambda: process.log.count("settings:") == 3)
    os.kill(children(process)["observer_node"], number)
    assert_fails(process, f"observer_node {cause}")


def test_a_robots_own_launch_can_outlive_the_observer(graph):
    process = launch(graph, "observer", "stop_on_failure:=false", "model:=gone.yaml")
    graph.wait(lambda: "process has died" in process.log and process.log.count("settings:") == 2)
    interrupt(process, 2)


def test_a_simulated_launch_drops_the_discovery_server(graph):
    with socket.socket(type=socket.SOCK_DGRAM) as server:
        server.bind(("127.0.0.1", 0))
        graph.environment["ROS_DISCOVERY_SERVER"] = f"127.0.0.1:{server.getsockname()[1]}"
        estimates = graph.estimates()
        process = launch(graph, "demo", "speed:=10")
        graph.wait(lambda: estimates)
        interrupt(process, 5)
        assert not select.select([server], [], [], 0)[0]


def test_replay_names_the_bags_namespaces(graph):
    write_ros2(graph.folder / "bag", [("/ann/outcome", 1, sample(1, 1.0))])
    assert_fails(launch(graph, "replay", "bag:=bag", "namespace:=bob"), "it has /ann")


def trusts(estimates):
    return {estimate.time: pytest.approx(estimate.trust, abs=1e-6) for estimate in estimates}


def replayed(cli, bag):
    rows = cli.replay(bag)
    return dict(zip(column(rows, "time"), column(rows, "trust"), strict=True))


@pytest.mark.usefixtures("rosbag2")
def test_a_recorded_demo_plays_into_a_live_observer(graph, cli):
    estimates = graph.estimates()
    options = "duration:=60", "speed:=4", "guide:=true", "record:=true", "record_to:=bag"
    process = launch(graph, "demo", *options)
    graph.wait(lambda: estimates and estimates[-1].time == 60, 90)
    interrupt(process, 6)
    expected = replayed(cli, "bag")
    assert expected[60] == trusts(estimates)[60]
    estimates.clear()
    process = launch(graph, "replay", "bag:=bag", "rate:=1000", "record:=true", "record_to:=again")
    graph.wait(lambda: "the bag is played" in process.log and len(estimates) >= len(expected), 90)
    interrupt(process, 1)
    assert trusts(estimates) == expected
    assert read_layout(graph.folder / "again").declared["/trust/estimate"] == len(expected)


WIRING = """/**: {ros__parameters: {
  initial_trust: 35, reports: {topic: /rating, low: 1, high: 7},
  outcome: {topic: /done, low: 0, high: 1}}}"""


@pytest.mark.usefixtures("rosbag2")
@pytest.mark.parametrize("killed", [False, True])
def test_a_recording_of_a_rewired_robot_replays_to_the_live_estimates(graph, cli, killed):
    (graph.folder / "p.yaml").write_text(WIRING)
    estimates = graph.estimates("/ann/")
    rating, done = (graph.node.create_publisher(Float64, t, 10) for t in ("/rating", "/done"))
    options = "namespace:=ann", "use_sim_time:=true", "params_file:=p.yaml", "record_to:=bag"
    process = launch(graph, "observer", "record:=true", *options)
    graph.sync(100.0, "/ann/observer")
    graph.wait(lambda: rating.get_subscription_count() and done.get_subscription_count())
    graph.wait(lambda: "Subscribed to topic '/ann/trust/used/report'" in process.log)
    used = [graph.listen(USED[kind], prefix="/ann/") for kind in (REPORT, OUTCOME)]
    for count in range(1, 21):
        graph.set_clock(100.5 + count)
        graph.wait(lambda n=count: n == 1 or (estimates and estimates[-1].time == 100 + n))
        rating.publish(Float64(data=float(count % 7 + 1)))
        done.publish(Float64(data=float(count % 3 > 0)))
        graph.wait(lambda n=count: all(len(samples) == n for samples in used))
    graph.step_to(122, estimates)  # The last outcome shows in the step after its own.
    if killed:
        deadline = time.monotonic() + 2
        graph.wait(lambda: time.monotonic() > deadline)
        os.kill(children(process)["recorder"], signal.SIGKILL)
        assert_fails(process, "the recorder died")
    else:
        interrupt(process, 3)
    assert len(estimates) >= 20
    assert replayed(cli, "bag") == trusts(estimates)


@pytest.mark.usefixtures("rosbag2")
def test_a_fleets_recording_is_replayed_and_recorded_again_with_no_file(graph, cli):
    (graph.folder / "p.yaml").write_text("/**: {ros__parameters: {robots: [r1, r2]}}")
    outcomes = {"r1": 1.0, "r2": -1.0}
    estimates = {robot: graph.estimates(f"/{robot}/") for robot in outcomes}
    options = "use_sim_time:=true", "params_file:=p.yaml", "record:=true", "record_to:=bag"
    process = launch(graph, "observer", *options)
    graph.sync(100.0)
    graph.wait(lambda: process.log.count("/trust/estimate'") >= len(outcomes))
    for robot, outcome in outcomes.items():
        output = graph.publisher(SAMPLED[OUTCOME], f"/{robot}/")
        graph.wait(lambda own=output: own.get_subscription_count() == 2)
        graph.send(Sample(100.0, OUTCOME, outcome), prefix=f"/{robot}/")
        graph.await_count(f"/observer: {robot}/outcome", 1)
    live = {robot: graph.step_to(102, own, delay=0.5).trust for robot, own in estimates.items()}
    interrupt(process, 3)
    assert live["r2"] < live["r1"]

    process = launch(graph, "replay", "bag:=bag", "record:=true", "record_to:=again")
    graph.time = None  # The player drives the clock from here.
    graph.wait(lambda: "the bag is played" in process.log)
    interrupt(process, 1)
    for bag in ("bag", "again"):
        assert {row["robot"]: float(row["trust"]) for row in cli.replay(bag)} == pytest.approx(live)
        declared = read_layout(graph.folder / bag).declared
        assert [declared[f"/{robot}/trust/event"] for robot in outcomes] == [1, 1]
