"""Asks an action's server for its goals' results, as any node may beside the goal's own client."""

import time
from collections.abc import Callable, Sequence
from functools import partial
from importlib import import_module
from typing import Any

from rclpy.node import Node

from trust_observer.ros.messages import QUEUE, qos
from trust_observer.wiring.tasks.action_result import RESULT_SERVICE, result_news
from trust_observer.wiring.tasks.news import News, TaskState

AT_ONCE = 2
"""Requests that may await an answer for goals under way, and as many for goals that have ended.
A server's queue holds ten requests and drops the oldest, which could be its real client's."""
PATIENCE = 10.0
"""Seconds that the answer for an ended goal is awaited."""
QUEUED_FOR = 100.0
"""Seconds that such a goal waits its turn. A later result would be too late to revise it."""
MOST_GOALS = 2048


def result_service(action_type: str) -> Any:
    """The class of the service of `pkg/action/Name`, or None if its package is not installed."""
    package, *_, name = action_type.split("/")
    try:
        return getattr(import_module(f"{package}.action"), name).Impl.GetResultService
    except (AttributeError, ImportError, ValueError):
        return None


class ResultClient:
    """It asks when a goal first appears, as some servers drop a result as soon as the goal ends.

    A server answers each request for a goal separately, so the real client still gets its own.
    """

    def __init__(
        self, node: Node, action: str, service: Any, receive: Callable[[News], object]
    ) -> None:
        self._node, self._service, self._receive = node, service, receive
        # The answers to every client of the service pass through this one's queue.
        self._client = node.create_client(service, action + RESULT_SERVICE, qos_profile=qos(QUEUE))
        self._wanted: dict[str, float] = {}
        """The goals whose results are to come, and since when each is due. 0: it is under way."""
        self._asked: dict[str, Any] = {}

    def follow(self, news: Sequence[News]) -> None:
        """Only a goal that succeeds needs its result.

        A first status may list hundreds of past goals. So many answers could push the real client's
        own out of its queue, so only the last few of them are asked about.
        """
        past = [own for own in news if own.is_first and own.state is TaskState.SUCCEEDED]
        passed_over = set(past[: -2 * AT_ONCE])
        for own in (own for own in news if own not in passed_over):
            if own.state is TaskState.SUCCEEDED:
                if own.is_new or own.id in self._wanted:
                    self._wanted[own.id] = time.monotonic()
            elif own.state and own.state.has_ended:
                self._give_up(own.id)
            elif own.is_new:
                self._wanted[own.id] = 0.0
        while len(self._wanted) > MOST_GOALS:
            self._give_up(next(iter(self._wanted)))
        self._ask()

    def poll(self) -> None:
        now = time.monotonic()
        for key, since in list(self._wanted.items()):
            if since and now - since > (PATIENCE if key in self._asked else QUEUED_FOR):
                self._give_up(key)
        self._ask()

    def close(self) -> None:
        self._node.destroy_client(self._client)

    def _ask(self) -> None:
        # A server stalls on its answer to a client that it has not discovered yet.
        if len(self._asked) == len(self._wanted) or not self._client.service_is_ready():
            return
        under_way = sum(not self._wanted[key] for key in self._asked)
        for key, ended in self._wanted.items():
            if len(self._asked) == 2 * AT_ONCE:
                break
            if key not in self._asked and (ended or under_way < AT_ONCE):
                under_way += not ended
                self._wanted[key] = ended and time.monotonic()
                request = self._service.Request()
                request.goal_id.uuid = list(bytes.fromhex(key))
                self._asked[key] = self._client.call_async(request)
                self._asked[key].add_done_callback(partial(self._on_answer, key))

    def _on_answer(self, key: str, future: Any) -> None:
        if key in self._asked:
            del self._asked[key], self._wanted[key]
            answer = future.result()
            if answer.status:  # Zero is for a goal that the server no longer knows.
                self._receive(result_news(bytes.fromhex(key), answer.result))
            self._ask()

    def _give_up(self, key: str) -> None:
        self._wanted.pop(key, None)
        if future := self._asked.pop(key, None):
            self._client.remove_pending_request(future)
