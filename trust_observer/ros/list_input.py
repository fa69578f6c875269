"""The changes of the tasks that a topic lists, such as a fleet manager's."""

from collections.abc import Callable
from typing import Any

from rclpy.node import Node

from trust_observer.ros.subscriber import Subscriber
from trust_observer.wiring.input import Arrival, Input
from trust_observer.wiring.input_settings import InputSettings
from trust_observer.wiring.tasks.settings import LISTS
from trust_observer.wiring.tasks.task_list import ListReader, TaskList


class ListInput(Subscriber):
    def __init__(
        self,
        node: Node,
        source: Input,
        topic: str,
        shape: TaskList,
        receive: Callable[[Arrival], object],
    ) -> None:
        setting = f"{LISTS}.{shape.name}.topic"
        super().__init__(node, source, InputSettings(topic), setting, latched=False, eager=False)
        self._receive, self._reader = receive, ListReader(shape, self._warn)
        self.poll()

    @property
    def warning(self) -> str:
        return self._reader.misfit

    def restart(self) -> None:
        self._reader.restart()

    @property
    def _must_hear_once(self) -> bool:
        return True

    def _fit(self, message_type: Any, name: str) -> None:
        """Only the messages can show whether the paths fit."""

    def _read(self, message: Any, *, latched: bool, backlog: bool) -> None:
        if news := self._reader.read(message, backlog=latched and backlog):
            self._receive(Arrival(self.source, None, 0.0, news=news))
        self.invalid = self._reader.dropped

    def _warn(self, text: str) -> None:
        self._node.get_logger().warning(f"{self.topic}: {text}")
