"""One of our own input topics, whose messages need no wiring."""

import time
from collections.abc import Callable
from typing import Any

from rclpy.node import Node

from trust_observer.ros.subscriber import Kind, Subscriber
from trust_observer.wiring.input import Arrival, Input
from trust_observer.wiring.input_settings import InputSettings
from trust_observer.wiring.topics import SPECS


class OwnInput(Subscriber):
    """Passes to `receive` what `read` makes of each message on the topic that `source` names."""

    def __init__(
        self,
        node: Node,
        source: Input,
        read: Callable[[Input, Any], Arrival],
        receive: Callable[[Arrival], object],
    ) -> None:
        spec = SPECS[source.name]
        settings = InputSettings(source.name, spec.full_type)
        super().__init__(node, source, settings, "robots", latched=spec.latched, eager=spec.latched)
        self._to_arrival, self._receive = read, receive
        self._use_type(settings.type)
        self.poll()

    def restart(self) -> None:
        """It remembers nothing."""

    def _follow(self, published: str) -> None:
        """A robot may have a topic of its own by this name, which is no fault."""

    @property
    def _must_hear_once(self) -> bool:
        return True

    def _fit(self, message_type: Any, name: str) -> None:
        """The type is known beforehand."""

    def _read(self, message: Any, *, latched: bool, backlog: bool) -> None:
        arrival = self._dated(self._to_arrival(self.source, message))
        self.invalid += arrival.value != arrival.value
        self._receive(arrival._replace(latched=latched, backlog=backlog))

    def _dated(self, arrival: Arrival) -> Arrival:
        return arrival


class SupervisorInput(OwnInput):
    """Each latched publisher repeats its last name to a new subscriber. Only the newest counts."""

    newest = 0
    """When the last name that counted was published, in nanoseconds of the wall clock."""
    _published = _listening_since = 0

    def _subscribe(self, kind: Kind) -> None:
        super()._subscribe(kind)
        self._listening_since = self._listening_since or time.time_ns()
        subscription = self._subscriptions[kind]
        on_message = subscription.callback

        def with_time(message: Any, info: Any) -> None:
            self._published = info["source_timestamp"]
            on_message(message)

        if hasattr(subscription, "CallbackType"):  # Humble gives a callback no such time.
            subscription.callback = with_time

    def _read(self, message: Any, *, latched: bool, backlog: bool) -> None:
        if not (latched and backlog and 0 < self._published <= self.newest):
            self.newest = self._published
            super()._read(message, latched=latched, backlog=backlog)

    def _dated(self, arrival: Arrival) -> Arrival:
        """A name from before the node began counts from then, as the ratings since are theirs."""
        is_old = 0 < self._published < self._listening_since
        if is_old and not self._node.get_clock().ros_time_is_active:
            return arrival._replace(stamp=self._published / 1e9)
        return arrival
