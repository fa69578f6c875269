"""Outcomes and calibration, live."""

from std_msgs.msg import String
from trust_msgs.msg import TaskResult

from support.in_process import InProcess
from support.missions import STATUS
from trust_observer.core import Sample, Signal
from trust_observer.core.estimate import TrustState
from trust_observer.ros.messages import stamped, to_calibration
from trust_observer.ros.nodes.observer.node import ObserverNode
from trust_observer.wiring.topics import CALIBRATION, LOG, SAMPLED, SUPERVISOR, TASK_RESULT, USED


def test_unknown_calibration_is_published_seldom(graph, observed):
    heard = graph.listen(CALIBRATION, to_calibration)
    _, estimates = observed()
    graph.send(Sample(100, STATUS, 0))
    graph.step_to(101, estimates)
    graph.wait(lambda: heard)
    graph.step_to(140, estimates)
    graph.wait(lambda: len(heard) >= 2)
    assert [calibration.state for calibration in heard] == [TrustState.UNKNOWN] * 2


def test_a_recorder_that_joins_late_still_gets_the_cues_that_were_used(graph, observed):
    cues = graph.publisher(SAMPLED[Signal.CUE])
    observed()
    graph.wait(cues.get_subscription_count)
    graph.send(Sample(100, Signal.CUE, 30))
    graph.await_count("/observer: cue", 1)
    heard = graph.samples(Signal.CUE, USED[Signal.CUE])
    assert graph.wait(lambda: heard) == [Sample(100, Signal.CUE, 30)]


def test_task_results_count_by_their_ids_for_whoever_is_on_duty(graph, observed):
    names, results, log = (
        graph.publisher(SUPERVISOR),
        graph.publisher(TASK_RESULT),
        graph.listen(LOG),
    )
    names.publish(String(data=" S1 "))
    observed()
    graph.wait(results.get_subscription_count)
    graph.set_clock(101)
    graph.wait(lambda: log)
    for task, key, score in ("pick", "1", -1), ("dock", "2", -1), ("dock", "2", -1), ("x", "3", 7):
        results.publish(stamped(TaskResult, 101.5, task=task, id=key, score=float(score)))
    graph.await_count("/observer: task_result", 4)
    graph.set_clock(104)
    graph.wait(lambda: len(log) == 4)
    assert sorted((own.event.event, own.supervisor, own.task, own.id) for own in log) == [
        ("handover", "S1", "", ""),
        ("ignored", "S1", "", ""),
        ("outcome", "S1", "dock", "2"),
        ("outcome", "S1", "pick", "1"),
    ]
    graph.sync(700.0)
    results.publish(stamped(TaskResult, 700, task="dock", id="2", score=-1.0))
    graph.await_count("/observer: task_result", 5)
    graph.set_clock(702)
    (reused,) = graph.wait(lambda: log[4:])
    assert (reused.event.event, reused.task) == ("ignored", "dock")
    assert "own id" in reused.event.note


def test_a_fleets_robot_that_gives_its_own_results_needs_no_action_server(graph):
    results = graph.publisher(TASK_RESULT, "/r1/")
    graph.set_clock(100.0)
    with InProcess(graph, {"robots": ["r1", "r2"], "outcome.actions": ["dock"]}) as nodes:
        nodes.start(ObserverNode)
        nodes.set_clock(100.0)
        nodes.wait(results.get_subscription_count)
        results.publish(stamped(TaskResult, 100, score=1.0))
        nodes.wait(lambda: graph.finding("/observer: r1/task_result"))
    levels = [graph.finding(f"/observer: {robot}/action dock")["level"] for robot in ("r1", "r2")]
    assert levels == [0, 1]
