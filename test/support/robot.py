"""A stand-in robot, on the test's own node: real action servers, and a client for each."""

import pytest
from rclpy.action import ActionClient, ActionServer, CancelResponse
from rclpy.task import Future

Task = pytest.importorskip("test_msgs.action").Fibonacci


class Action:
    """Its goals end when the test says so. A new one replaces the last, as in Nav2."""

    def __init__(self, graph, name, kind=Task, **options):
        self._kind, self.result = kind, None
        self._graph, self._running, self._sent = graph, None, None
        self._ended = {}
        self._server = ActionServer(
            graph.node,
            kind,
            name,
            self._execute,
            handle_accepted_callback=self._accept,
            cancel_callback=lambda goal: CancelResponse.ACCEPT,
            **options,
        )
        self._client = ActionClient(graph.node, kind, name)
        graph.wait(self._client.server_is_ready)

    def begin(self):
        before, sent = self._running, self._client.send_goal_async(self._kind.Goal())
        self._graph.wait(lambda: sent.done() and self._running is not before)
        self._sent = sent.result()
        self.result = self._sent.get_result_async()

    def end(self, how, **result):
        """`how` is succeed, abort or canceled."""
        if how == "canceled":
            self.begin_to_cancel()
        self._finish(self._running, how, **result)

    def begin_to_cancel(self):
        self._graph.wait(self._sent.cancel_goal_async().done)

    def die(self):
        self._server.destroy()
        self._client.destroy()

    def _accept(self, goal):
        before, self._running = self._running, goal
        self._ended[id(goal)] = Future(executor=self._graph.node.executor)
        goal.execute()
        if before and before.is_active:
            self._finish(before, "abort")

    def _finish(self, goal, how, **result):
        getattr(goal, how)()
        self._ended[id(goal)].set_result(self._kind.Result(**result))

    async def _execute(self, goal):
        return await self._ended[id(goal)]
