"""Fleet managers' lists of tasks, from their messages to outcomes."""

import json

import pytest

from support.custom_messages import custom
from support.fleet_managers import rmf, vda
from support.robot_messages import plain
from trust_observer.core.facts import TaskResult
from trust_observer.core.signals import Signal
from trust_observer.wiring.input import Arrival, Input
from trust_observer.wiring.pipeline import Pipeline
from trust_observer.wiring.routes import Wiring
from trust_observer.wiring.tasks.paths import MAX_JSON_DEPTH
from trust_observer.wiring.tasks.task_list import WARN_AFTER, ListReader

RESTART, BACKLOG = object(), object()


def hear(name, messages, **settings):
    """The outcomes of a lone robot, and the warnings. What follows `BACKLOG` was latched."""
    wiring = Wiring.of(
        {f"outcome.lists.{name}.{k}": v for k, v in {"topic": "t", **settings}.items()}
    )
    facts, said, saved, backlog = [], [], {}, False
    for time, message in enumerate([RESTART, *messages], 100):
        if message is RESTART:
            reader = ListReader(wiring.lists[0], said.append)
            pipeline = Pipeline(900, facts.append, warn=print, complain=said.append)
            pipeline.add_tasks("", [], wiring)
            pipeline.restore(saved)
        pipeline.advance(time)
        if message not in (RESTART, BACKLOG):
            message = plain("String", message) if isinstance(message, str) else message
            if news := reader.read(message, backlog=backlog):
                pipeline.receive(Arrival(Input(Signal.OUTCOME, "t"), None, 0.0, news=news))
        backlog, saved = message is BACKLOG, json.loads(json.dumps(pipeline.dump()))
    return [(fact.id, fact.score) for fact in facts if isinstance(fact, TaskResult)], said


def task(status, robot="cart"):
    return rmf("a", robot, status)


@pytest.mark.parametrize(
    ("messages", "scores"),
    [
        ([task("queued"), task("underway"), task("error"), task("completed")], [1]),
        ([task("underway"), task("failed"), task("completed")], [-1]),
        ([task("completed")] * 3, [1]),
        ([task("underway"), task("killed")], []),
        ([task("failed", robot="")], []),
        ([BACKLOG, task("underway"), BACKLOG, task("completed")], []),
        ([BACKLOG, task("underway"), task("completed")], [1]),
        ([task("underway"), RESTART, BACKLOG, task("underway"), BACKLOG, task("failed")], [-1]),
        ([task("completed"), RESTART, BACKLOG, task("completed"), task("completed")], [1]),
    ],
)
def test_open_rmf(messages, scores):
    assert hear("open_rmf", messages) == ([("a", score) for score in scores], [])


@pytest.mark.parametrize(
    ("messages", "outcomes"),
    [
        ([vda(a="FINISHED", b="RUNNING"), vda(a="FINISHED", b="FAILED")], [("b", -1)]),
        ([vda(), vda(a="FINISHED"), vda(a="FINISHED"), vda(b="WAITING")], [("a", 1)]),
        ([vda(a="RUNNING"), vda(a="RETRIABLE"), RESTART, vda(a="FINISHED")], [("a", 1)]),
        ([vda(a="RUNNING"), vda(b="WAITING")], []),
        ([vda(), vda([("stateRequest", "FINISHED")])], []),
        (
            [
                vda(a="RUNNING", b="WAITING"),
                vda([("cancelOrder", "RUNNING")], a="RUNNING", b="FAILED"),
                vda([("cancelOrder", "FINISHED")], a="FAILED", b="FAILED"),
                vda([("cancelOrder", "FINISHED")], c="FAILED"),
            ],
            [("c", -1)],
        ),
    ],
)
def test_vda_5050(messages, outcomes):
    assert hear("vda5050", messages) == (outcomes, [])


def test_any_message_with_an_id_and_a_state_is_a_list():
    jobs = [
        custom("pkg/msg/Job", "uint8 DONE=3\nuint32 job\nuint8 phase", n, n + 2) for n in (1, 2)
    ]
    outcomes, _ = hear("mine", jobs, id="job", state="phase", succeeded=["done"], failed=[4])
    assert outcomes == [("1", 1), ("2", -1)]
    text = json.dumps({"jobs": {"x": {"n": "\ud800", "is": "Aborted"}}})
    outcomes, _ = hear("mine", ['{"jobs": {}}', text], entries="jobs", id="n", state="is")
    assert outcomes == [("\\ud800", -1)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("battery low", "not JSON"),
        ("[" * (MAX_JSON_DEPTH + 1) + "]" * (MAX_JSON_DEPTH + 1), "deep"),
        ('{"a":' * 50_000, "deep"),
        (" " * 1_000_001, "longer"),
        *((text, "data.booking.id") for text in ("null", "[1, []]", '{"data": {"booking": 3}}')),
    ],
    ids=lambda text: text[:12],
)
def test_a_bad_message_draws_one_warning_and_stops_nothing(text, cause):
    outcomes, said = hear("open_rmf", [text] * (WARN_AFTER + 1) + [task("completed")])
    assert (outcomes, [cause in warning for warning in said]) == ([("a", 1)], [True])


def test_two_robots_that_count_as_one_draw_a_warning():
    _, said = hear("open_rmf", [rmf(key, key, "completed") for key in "abc"])
    assert ["robots" in warning for warning in said] == [True]
