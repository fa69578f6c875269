"""The changes of an action's goals, from its status topic, and their results."""

from collections.abc import Callable
from typing import Any

from rclpy.node import Node

from trust_observer.ros.batching import drain
from trust_observer.ros.result_client import ResultClient, result_service
from trust_observer.ros.subscriber import Subscriber
from trust_observer.wiring.input import Arrival, Input
from trust_observer.wiring.input_settings import InputSettings
from trust_observer.wiring.tasks.action_result import ResultReader
from trust_observer.wiring.tasks.action_status import STATUS_TYPE, StatusReader
from trust_observer.wiring.tasks.news import News


class ActionInput(Subscriber):
    """Passes the changes to `receive`. When the server is gone, so are the goals under way.

    `trouble` gives a warning about its goals, or an empty text.
    """

    def __init__(
        self,
        node: Node,
        source: Input,
        settings: InputSettings,
        receive: Callable[[Arrival], object],
        *,
        eager: bool = True,
        trouble: Callable[[], str] = str,
    ) -> None:
        super().__init__(node, source, settings, "outcome.actions", latched=True, eager=eager)
        self._receive, self._reader, self._trouble = receive, StatusReader(), trouble
        self._results: ResultClient | None = None
        self._early: list[News] | None = None
        """The news since `expect_results`, until the action's type is known."""
        self._unread = self._last_trouble = ""
        if settings.type == STATUS_TYPE:
            self._raw = True
            self._use_type(settings.type)
        self.poll()

    @property
    def warning(self) -> str:
        return self._trouble() or self._unread

    def expect_results(self) -> None:
        self._early = []

    def read_results(self, action_type: str, reader: ResultReader) -> None:
        """Ask for the goals' results, if this type of result says whether a goal worked."""
        action, service = self.source.action, result_service(action_type)
        early, self._early = self._early or [], None
        if service and reader.fits(service.Response().result):
            self._results = ResultClient(self._node, action, service, self._pass_on)
            self._results.follow(early)
            return
        if service and not reader.field:
            return
        why = f"has no field {reader.field}" if service else "is not installed here"
        text = f"{action} is judged by its status alone, as its type {action_type} {why}"
        self._node.get_logger().warning(text)
        self._unread = text if reader.field else ""

    def poll(self) -> bool:
        had_server, changed = self.publishers, super().poll()
        if had_server and not self.publishers:
            drain(self._subscriptions.values())  # Its last message may have ended its goals.
            self._on_status(self._reader.lose_server())
        if self._results:
            self._results.poll()
        if (trouble := self._trouble()) and not self._last_trouble:
            self._node.get_logger().warning(f"{self.source.action}: {trouble}")
        self._last_trouble = trouble
        return changed

    def restart(self) -> None:
        self._reader = StatusReader()

    def close(self) -> None:
        super().close()
        if self._results:
            self._results.close()
        self._results = None

    @property
    def _must_hear_once(self) -> bool:
        return True

    def _fit(self, message_type: Any, name: str) -> None:
        """The type is known beforehand to be a status."""

    def _read(self, message: Any, *, latched: bool, backlog: bool) -> None:
        try:
            news = self._reader.read(message)
        except ValueError:
            self.invalid += 1
        else:
            self._on_status(news)

    def _on_status(self, news: tuple[News, ...]) -> None:
        if self._results:
            self._results.follow(news)
        elif self._early is not None:
            self._early = [*self._early, *news][-64:]
        if news:
            self._pass_on(*news)

    def _pass_on(self, *news: News) -> None:
        self._receive(Arrival(self.source, None, 0.0, news=news))
