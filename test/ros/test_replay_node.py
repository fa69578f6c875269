"""What replay.launch.py starts. It needs neither `launch` nor rosbag2."""

import os
import sqlite3
import sys
from contextlib import closing

import pytest
from rclpy.serialization import serialize_message

from support.bags import EPOCH, sample, stamped, temperature, write_ros2
from support.command import CASES, column, read_csv
from support.data import ROOT
from support.missions import OUTCOME, REPORT, busy_samples
from trust_observer.formats.run_settings import MODEL_TEXT, dump_settings
from trust_observer.recordings.bags.types import known_types
from trust_observer.ros.messages import to_event
from trust_observer.wiring.topics import EVENT, SAMPLED, USED

PLAYED = "the bag is played"


def write_mission(path, prefix="/", start=0.0, seconds=60, extra=()):
    """Its last input falls between steps, and its outcomes come in equal pairs."""
    rows = [
        (prefix + SAMPLED[kind], start + time, message(start + time, kind, value))
        for time, kind, value in busy_samples(1, seconds)
    ]
    for time in (*range(5, seconds, 7), seconds + 0.3):
        outcome = sample(start + time, 1.0 if time % 3 else -1.0)
        rows += [(prefix + USED[OUTCOME], start + time, outcome)] * 2
    return write_ros2(path, sorted([*extra, *rows], key=lambda row: row[1]))


def message(time, kind, value):
    if kind is REPORT:
        return stamped("trust_msgs/msg/TrustReport", time, value)
    return sample(time, value)


def play(graph, bag, rate=1e6, *ros_arguments, **more):
    values = {"replay.bag": str(bag), "replay.rate": rate, "replay.await_node": "probe"} | more
    return graph.start("replay_node", values, *ros_arguments)


def assert_same(graph, process, heard, expected):
    graph.wait(lambda: PLAYED in process.log or process.child.poll() is not None, 90)
    assert PLAYED in process.log
    graph.wait(lambda: heard and heard[-1].time >= float(expected[-1]["time"]))
    assert [estimate.time for estimate in heard] == column(expected, "time")
    assert [e.trust for e in heard] == pytest.approx(column(expected, "trust"), abs=1e-6)
    assert "clock went back" not in process.log
    assert process.stop() == 0


@pytest.mark.parametrize(("start", "rate"), [(0.0, 1e6), (EPOCH + 0.4, 30)])
def test_it_gives_all_the_estimates_of_the_replay_command_at_any_rate(graph, cli, start, rate):
    bag, heard = write_mission(graph.folder / "bag", start=start), graph.estimates()
    assert_same(graph, play(graph, bag, rate), heard, cli.replay(bag))


def test_recorded_settings_count_unless_the_user_gives_others(graph, cli):
    model = (ROOT / "config/trust_models.yaml").read_text()
    recorded = {"model": "/gone.yaml", MODEL_TEXT: model, "initial_trust": 20.0}
    text = dump_settings(recorded | {"estimator": "switched", "profile": "optimistic"})
    settings = "/ann/trust/settings", 0, known_types().types["std_msgs/msg/String"](text)
    bag = write_mission(graph.folder / "bag", "/ann/", seconds=20, extra=[settings])
    heard, state = graph.estimates("/ann/"), graph.folder / "state.json"
    own = {"profile": "pessimistic", "state_file": str(state)}
    process = play(graph, bag, 1e6, "-r", "__ns:=/ann", **own)
    assert_same(graph, process, heard, cli.replay(bag, "--profile", "pessimistic"))
    assert (heard[0].trust, heard[0].profile) == (20, "pessimistic")
    assert not state.exists()


def test_another_robots_topics_are_wired_by_the_parameters_and_can_be_played_too(graph, cli):
    kind, raw = pytest.importorskip("sensor_msgs.msg").Temperature, []
    graph.node.create_subscription(kind, "/level", raw.append, 100)
    times = [EPOCH + 0.3 * i for i in range(71)]
    rows = [("/level", time + 0.01, temperature(time, i * i % 47)) for i, time in enumerate(times)]
    bag, heard = write_ros2(graph.folder / "bag", rows), graph.estimates()
    wiring = {"status.topic": "level", "status.field": "temperature", "replay.topics": "level"}
    expected = cli.replay(bag, "--status", "/level:temperature")
    assert_same(graph, play(graph, bag, **wiring), heard, expected)
    graph.wait(lambda: len(raw) == len(rows))


def test_a_type_that_the_bag_does_not_define_is_taken_from_the_workspace(graph):
    message = pytest.importorskip("test_msgs.msg").Nested()
    message.basic_types_value.float64_value = 80.0
    bag = write_ros2(graph.folder / "bag", [("/mood", 5, sample(5, 0.0))], "SQLITE3")
    with closing(sqlite3.connect(next(bag.glob("*.db3")))) as database, database:
        database.execute("DELETE FROM message_definitions")
        database.execute("UPDATE topics SET type = 'test_msgs/msg/Nested'")
        database.execute("UPDATE messages SET data = ?", [serialize_message(message)])
    graph.environment["AMENT_PREFIX_PATH"] = os.environ.get("AMENT_PREFIX_PATH", sys.prefix)
    heard, field = graph.estimates(), "basic_types_value.float64_value"
    wiring = {"replay.topics": "/mood", "reports.topic": "/mood", "reports.field": field}
    play(graph, bag, estimator="switched", **wiring)
    assert graph.wait(lambda: heard)[0].trust == 80


def test_each_pass_of_a_loop_is_the_same_mission(graph, cli):
    bag, heard = write_mission(graph.folder / "bag", seconds=20), graph.estimates()
    process, count = play(graph, bag, 100, **{"replay.loop": True}), len(cli.replay(bag))
    graph.wait(lambda: len(heard) >= 2 * count)
    assert [e[:4] for e in heard[:count]] == [e[:4] for e in heard[count : 2 * count]]
    assert process.stop() == 0


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ({}, "no inputs in the namespace /; it has /ann, so pass namespace:=/ann"),
        ({"replay.topics": "/odom"}, "no topic /odom; the bag has /ann/"),
        ({"replay.rate": "fast"}, "replay.rate"),
    ],
)
def test_what_cannot_be_played_is_refused_with_the_cause(graph, more, words):
    process = play(graph, write_mission(graph.folder / "bag", "/ann/"), **more)
    assert process.child.wait(60) == 2
    assert words in process.log.splitlines()[-1]


def test_a_fleet_is_played_with_each_robots_estimates_and_events(graph, cli):
    bag, wiring = CASES / "fleet-init-drops-robot/bag", graph.folder / "robot.yaml"
    cli.ok("init", bag, "--out", wiring)
    expected = cli.replay(bag, "--params", wiring, "--events", "events.csv")
    heard, events = graph.estimates("/robot2/"), graph.listen(EVENT, to_event, "/robot2/")
    graph.estimates("/robot1/")
    process = play(graph, bag, 1e6, "--params-file", wiring)
    assert_same(graph, process, heard, [row for row in expected if row["robot"] == "robot2"])
    rows = [row for row in read_csv("events.csv") if row["robot"] == "robot2"]
    graph.wait(lambda: len(events) == len(rows))
    assert [(e.source, e.note) for e in events] == [(row["source"], row["note"]) for row in rows]


def test_it_plays_an_observers_facts_with_their_tasks_help_and_handovers(graph, cli):
    bag, heard = ROOT / "test/formats/stored/observer_history_2/start_8", graph.estimates("/r1/")
    expected = [row for row in cli.replay(bag) if row["robot"] == "r1"]
    assert_same(graph, play(graph, bag), heard, expected)
    assert heard[-1].trust > 60
