"""Both forms of the example of a decision, against the real observer and a real action server."""

import runpy

import pytest
from rclpy.action import ActionServer
from rclpy.node import Node
from trust_msgs.action import Ask
from trust_msgs.msg import TaskResult

from support.data import ROOT
from support.in_process import InProcess
from trust_observer.ros.messages import publisher, stamped
from trust_observer.ros.nodes.observer.node import ObserverNode
from trust_observer.wiring.topics import TASK_RESULT


class Site(Node):
    """The robot's node, which here also stands for the supervisor."""

    inputs = ()

    def __init__(self, **options):
        super().__init__("site", **options)
        self.results, self.questions, self.answer = publisher(self, TASK_RESULT), [], None

    def come_on_duty(self):
        ActionServer(self, Ask, "trust/ask", self._reply, handle_accepted_callback=self._on_goal)

    def _on_goal(self, goal):
        self.questions.append(goal.request.question)
        if self.answer is not None:
            goal.execute()

    def _reply(self, goal):
        goal.succeed()
        return Ask.Result(answered=True, yes=self.answer)


def as_a_node(site, task):
    """The example's object, and a function that gives its decision, or None while it waits."""
    check, decisions = runpy.run_path(ROOT / "examples/ask_to_watch.py")["AskToWatch"](site), []

    def poll():
        decisions[:] = decisions or [check.may_start(task)]
        return decisions.pop().result() if decisions[0].done() else None

    return check, poll


def as_a_condition(site, task):
    pytest.importorskip("py_trees")
    condition = runpy.run_path(ROOT / "examples/ask_to_watch_tree.py")["MayStart"](site, task)

    def poll():
        condition.tick_once()
        return {"SUCCESS": True, "FAILURE": False}.get(condition.status.name)

    return condition, poll


@pytest.mark.parametrize("form", [as_a_node, as_a_condition])
def test_only_a_task_that_is_likely_to_fail_waits_to_be_watched(graph, form):
    with InProcess(graph, {}) as nodes:

        def decision(poll):
            return nodes.wait(lambda: (own := poll()) is not None and [own])[0]

        site = nodes.start(Site)
        (_, drive), (check, dock) = form(site, "drive"), form(site, "dock")
        nodes.set_clock(100.0)
        assert decision(dock) is True  # There is no observer yet.
        nodes.start(ObserverNode)
        nodes.wait(lambda: nodes.set_clock(graph.time + 1) or site.results.get_subscription_count())
        for _ in range(5):
            for task, score in (("drive", 1.0), ("dock", -1.0)):
                site.results.publish(stamped(TaskResult, graph.time, task=task, score=score))
                nodes.set_clock(graph.time + 3)
        nodes.wait(check.observer.service_is_ready)
        assert (decision(drive), decision(dock)) == (True, False)  # Nobody can be asked.
        site.come_on_duty()
        nodes.wait(check.console.server_is_ready)
        for site.answer in (True, False):
            assert (decision(drive), decision(dock)) == (True, site.answer)
        site.answer = None
        nodes.wait(lambda: dock() is None and len(site.questions) == 3)
        nodes.set_clock(graph.time + 30)
        assert decision(dock) is False
        assert all("dock" in question for question in site.questions)
