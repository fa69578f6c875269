"""Asking a real server for its goals' results."""

import pytest
from rclpy.action import ActionClient, ActionServer
from trust_msgs.action import Ask

from support.in_process import InProcess
from support.robot import Action
from trust_observer.ros import result_client
from trust_observer.ros.nodes.observer.node import ObserverNode
from trust_observer.ros.result_client import AT_ONCE, ResultClient
from trust_observer.wiring.tasks.news import News, TaskState
from trust_observer.wiring.topics import LOG

VALUES = {"outcome.actions": ["job"], "outcome.per_action.job.result": "yes"}


@pytest.fixture
def nodes(graph):
    graph.set_clock(100.25)
    with InProcess(graph, VALUES) as made:
        yield made


def action_input(observer):
    return next(own for own in observer.inputs[0]._all() if own.source.action)


def test_the_real_client_gets_its_result_though_the_observer_has_asked_and_gone(graph, nodes):
    action, observer = Action(graph, "job", Ask), nodes.start(ObserverNode)
    nodes.set_clock(graph.time)
    action.begin()
    (waiting,) = action._server._result_futures.values()
    nodes.wait(lambda: len(waiting._callbacks) >= 2)
    nodes.stop(observer)
    action.end("succeed", yes=True)
    graph.wait(action.result.done)
    assert action.result.result().result.yes


def test_goals_that_outrun_the_observer_all_count_and_their_client_misses_nothing(graph, nodes):
    """The observer reads nothing until all have ended, and then wants every result at once."""

    def execute(goal):
        number = int(goal.request.question)
        goal.abort() if number % 10 == 3 else goal.succeed()
        return Ask.Result(yes=number % 10 != 7)

    ActionServer(graph.node, Ask, "job", execute, result_timeout=900)
    client, log = ActionClient(graph.node, Ask, "job"), graph.listen(LOG)
    observer = nodes.start(ObserverNode)
    graph.wait(client.server_is_ready)
    nodes.set_clock(graph.time)
    for number in range(50):
        sent = client.send_goal_async(Ask.Goal(question=str(number)))
        graph.wait(sent.done)
        graph.wait(sent.result().get_result_async().done)
        if not number:
            nodes.connect()
    results = action_input(observer)._results
    graph.wait(lambda: nodes.settle() or not results._wanted)
    nodes.set_clock(102.0)
    graph.wait(lambda: len(log) >= 50)
    assert sum(own.event.value == -1 for own in log) == 10
    assert sum(own.event.value == 1 for own in log) == 40


def test_goals_that_never_end_hold_little_and_keep_no_other_waiting(graph, monkeypatch):
    monkeypatch.setattr(result_client, "MOST_GOALS", 20)
    goals, heard = [], []

    def execute(goal):
        goal.succeed()
        return Ask.Result()

    ActionServer(graph.node, Ask, "job", execute, handle_accepted_callback=goals.append)
    client = ActionClient(graph.node, Ask, "job")
    results = ResultClient(graph.node, "/job", Ask.Impl.GetResultService, heard.append)
    graph.wait(lambda: client.server_is_ready() and results._client.service_is_ready())
    for _ in range(30):
        graph.wait(client.send_goal_async(Ask.Goal()).done)
        key = bytes(goals[-1].goal_id.uuid).hex()
        results.follow([News(key, TaskState.UNDER_WAY, is_new=True)])
    assert (len(results._wanted), len(results._client._pending_requests)) == (20, AT_ONCE)
    goals[-1].execute()
    results.follow([News(key, TaskState.SUCCEEDED)])
    assert [news.id for news in graph.wait(lambda: heard)] == [key]
    results.follow([News(own, TaskState.VANISHED) for own in list(results._wanted)])
    assert results._wanted == results._client._pending_requests == {}


def test_a_field_that_the_result_lacks_is_named(graph, nodes):
    Action(graph, "job")
    observer = nodes.start(ObserverNode)
    nodes.set_clock(graph.time)
    own = action_input(observer)
    assert "no field yes" in nodes.wait(lambda: own.warning)
