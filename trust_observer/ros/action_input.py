"""The changes of an action's goals, from its status topic."""

from collections.abc import Callable
from typing import Any

from rclpy.node import Node

from trust_observer.ros.batching import drain
from trust_observer.ros.subscriber import Subscriber
from trust_observer.wiring.goal_status import STATUS_TYPE, GoalUpdate, StatusReader
from trust_observer.wiring.input import Arrival, Input
from trust_observer.wiring.input_settings import InputSettings


class ActionInput(Subscriber):
    """Passes the changes to `receive`. When the server is gone, so are the goals under way."""

    def __init__(
        self,
        node: Node,
        source: Input,
        settings: InputSettings,
        receive: Callable[[Arrival], object],
        *,
        eager: bool = True,
    ) -> None:
        super().__init__(node, source, settings, "outcome.actions", latched=True, eager=eager)
        self._receive, self._reader = receive, StatusReader()
        if settings.type == STATUS_TYPE:
            self._use_type(settings.type)
        self.poll()

    def poll(self) -> bool:
        had_server, changed = self.publishers, super().poll()
        if had_server and not self.publishers:
            drain(self._subscriptions.values())  # Its last message may have ended its goals.
            self._pass_on(self._reader.lose_server())
        return changed

    def restart(self) -> None:
        self._reader = StatusReader()

    @property
    def _must_hear_once(self) -> bool:
        return True

    def _fit(self, message_type: Any, name: str) -> None:
        """The type is known beforehand to be a status."""

    def _read(self, message: Any, *, latched: bool, backlog: bool) -> None:
        self._pass_on(self._reader.read(message))

    def _pass_on(self, updates: tuple[GoalUpdate, ...]) -> None:
        if updates:
            self._receive(Arrival(self.source, None, 0.0, goals=updates))
