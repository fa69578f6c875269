"""Tasks and handovers from bags: the observer's own facts, and each source that it can read."""

import json
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from rosbags import rosbag1
from rosbags.typesys import Stores, get_types_from_msg, get_typestore

from support.bags import EPOCH, stamped, write_ros2
from support.command import CASES, read_csv, table
from trust_observer.core.facts import Report, TaskResult
from trust_observer.formats.facts import UsedFact, dump_used_fact
from trust_observer.formats.run_settings import BEGAN, RECORD, RESETS, RESUMED, dump_settings
from trust_observer.recordings.bags.types import known_types

TYPES = known_types().types


def text(topic, time, data):
    return topic, EPOCH + time, TYPES["std_msgs/msg/String"](data)


def events(cli, *arguments, keys=("event", "value")):
    cli.ok("replay", *arguments, "--events", "events.csv")
    return [" ".join(row[key] for key in keys).strip() for row in read_csv("events.csv")]


def task_result(time, key, score):
    message = stamped("trust_msgs/msg/TaskResult", EPOCH + time, *[None] * 5)
    message.id, message.task, message.note, message.score = key, "pick", "", score
    message.start = TYPES["builtin_interfaces/msg/Time"](0, 0)
    return "/task_result", EPOCH + time, message


def test_task_results_count_by_their_ids_for_whoever_is_on_duty(cli):
    messages = [text("/trust/supervisor", 0, "A"), task_result(1, "1", 1.0)]
    messages += (
        task_result(3, "1", -1.0),
        task_result(4, "2", 7.0),
        text("/trust/supervisor", 5, "B"),
    )
    messages += task_result(6, "3", 1.0), task_result(500, "3", -1.0), task_result(501, "4", 0.5)
    assert events(
        cli, write_ros2(Path("bag"), messages), keys=("supervisor", "event", "value")
    ) == [
        *("A handover", "A outcome -1.0", "A ignored"),
        *("B handover", "B outcome 1.0", "B ignored", "B outcome 0.5"),
    ]


def settings(time, record, resumed=False, resets=()):
    run = {RECORD: record, BEGAN: float(EPOCH + time), RESUMED: resumed}
    return text("/trust/settings", time, dump_settings(run | {RESETS: [EPOCH + t for t in resets]}))


def used(time, number, fact=None, run=1.0):
    own = UsedFact(fact or TaskResult(EPOCH + time, 1.0), EPOCH + time, run, number)
    return text("/trust/used/fact", time, json.dumps(dump_used_fact(own)))


def test_a_fact_that_is_recorded_twice_counts_once_and_a_lost_one_is_reported(cli):
    messages = settings(0, 1.0), used(1, 0), used(1, 1), used(1, 0), used(3, 4)
    odd = (text("/trust/used/fact", 4, data) for data in ("{", "[]", '{"fact": "new kind"}'))
    assert events(cli, write_ros2(Path("bag"), [*messages, *odd])) == ["outcome 1.0"] * 3
    assert "lacks 2 of the facts" in cli.err


def test_an_id_that_counted_again_after_a_restart_does_so_in_a_replay(cli):
    first, second = (TaskResult(EPOCH + time, 1.0, id="1") for time in (1, 500))
    messages = settings(0, 1.0), used(1, 0, first), used(500, 0, second, run=2.0)
    assert events(cli, write_ros2(Path("bag"), messages)) == ["outcome 1.0"] * 2


def test_a_rating_that_a_restarted_observer_hears_again_is_of_its_new_record(cli):
    rating = Report(EPOCH + 1.0, 90.0)
    messages = [settings(0, 1.0), used(1, 0, rating), used(2, 1)]
    messages += settings(10, 2.0), used(10, 0, rating, run=2.0), used(12, 1, run=2.0)
    assert events(cli, write_ros2(Path("bag"), messages), keys=("mission", "event")) == [
        f"bag.{number} {event}" for number in (1, 2) for event in ("report", "outcome")
    ]


@pytest.mark.parametrize(
    ("first", "second", "flags", "missions"),
    [
        ([], settings(100, 1.0, resumed=True), [], 1),
        ([], settings(100, 1.0, resumed=True), ["--person-per", "file"], 2),
        ([], settings(100, 2.0), [], 2),
        ([], settings(-100, 1.0, resumed=True), [], 2),
        ([settings(5, 2.0, resets=[5]), used(6, 0, run=2.0)], settings(100, 2.0, True), [], 2),
        ([settings(5, 2.0, resets=[5]), used(6, 0, run=2.0)], settings(100, 2.0), [], 3),
        ([settings(5, 2.0, resets=[5]), used(6, 0, run=2.0)], settings(10, 2.0), [], 2),
    ],
    ids=["resumed", "two people", "no state file", "new clock", "reset", "next person", "full bag"],
)
def test_bags_are_one_history_where_the_record_goes_on(cli, first, second, flags, missions):
    Path("all").mkdir()
    write_ros2(Path("all/one"), [settings(0, 1.0), used(1, 0), *first])
    write_ros2(Path("all/two"), [second, used(second[1] - EPOCH + 1, 0, run=3.0)])
    assert len(set(events(cli, "all", *flags, keys=("mission",)))) == missions


@pytest.mark.parametrize("storage", ["MCAP", "SQLITE3"])
@pytest.mark.parametrize(("latched", "first"), [([], "outcome -1.0"), (["/jobs"], "ignored")])
def test_a_lists_latched_backlog_is_past_as_it_is_live(cli, storage, latched, first):
    jobs = (0, "1", "failed"), (5, "2", "running"), (9, "2", "succeeded")
    messages = [text("/jobs", t, json.dumps({"id": key, "is": state})) for t, key, state in jobs]
    bag = write_ros2(Path("bag"), [*messages, text("/jobs", 10, "{")], storage, latched=latched)
    wiring = "/**: {ros__parameters: {outcome.lists.jobs: {topic: jobs, id: id, state: is}}}"
    assert events(cli, bag, "--params", table(wiring, "robot.yaml")) == [first, "outcome 1.0"]
    assert "not JSON" in cli.err


@pytest.mark.parametrize(
    ("change", "cure"),
    [
        ("DELETE FROM message_definitions", "--msg depot_msgs/action/LiftPallet.action"),
        (
            "UPDATE messages SET data = CAST(substr(data, 1, 44) || zeroblob(8) AS BLOB) WHERE "
            "topic_id IN (SELECT id FROM topics WHERE name LIKE '%get_result%')",
            "CONTENTS",
        ),
    ],
    ids=["no definition", "metadata only"],
)
def test_goals_count_by_their_status_where_results_cannot_be_read(cli, change, cure):
    bag = shutil.copytree(CASES / "result-says-failure/code", Path("bag"))
    with closing(sqlite3.connect(bag / "code.db3")) as database, database:
        database.execute(change)
    assert events(cli, bag, "--actions", "/lift_pallet").count("outcome 1.0") == 5
    assert cure in cli.err


def test_a_ros_1_result_that_says_failure_revises_its_status(cli):
    store, kind = get_typestore(Stores.ROS1_NOETIC), "arm/msg/PickActionResult"
    store.register(
        get_types_from_msg("bool success", "arm/msg/PickResult")
        | get_types_from_msg(
            "Header header\nactionlib_msgs/GoalStatus status\nPickResult result", kind
        )
    )
    types, listing = store.types, "actionlib_msgs/msg/GoalStatusArray"
    with rosbag1.Writer(Path("r.bag")) as writer:
        statuses = writer.add_connection("/pick/status", listing, typestore=store)
        results = writer.add_connection("/pick/result", kind, typestore=store)
        for second in range(4):
            goal, is_end = divmod(second, 2)
            now, began = (
                types["builtin_interfaces/msg/Time"](EPOCH + t, 0) for t in (second, 2 * goal)
            )
            name = types["actionlib_msgs/msg/GoalID"](began, str(goal))
            status = types["actionlib_msgs/msg/GoalStatus"](name, 3 if is_end else 1, "")
            header, time = types["std_msgs/msg/Header"](0, now, ""), now.sec * 10**9
            writer.write(
                statuses, time, store.serialize_ros1(types[listing](header, [status]), listing)
            )
            if is_end:
                result = types[kind](header, status, types["arm/msg/PickResult"](goal == 0))
                writer.write(results, time + 1, store.serialize_ros1(result, kind))
    assert events(cli, "r.bag", "--actions", "/pick") == ["outcome 1.0", "outcome -1.0"]
