"""One signal from any topic, message type and numeric field."""

from collections.abc import Callable, Collection
from typing import Any

from rclpy.node import Node

from trust_observer.core.errors import InputError
from trust_observer.core.signals import EVENTS, Signal
from trust_observer.ros.batching import drain, drain_feedback
from trust_observer.ros.messages import example_of, to_seconds
from trust_observer.ros.subscriber import Subscriber
from trust_observer.wiring.decoder import Decoder, Dropped
from trust_observer.wiring.input import Arrival, Input
from trust_observer.wiring.input_settings import InputSettings
from trust_observer.wiring.members import stamp_getter
from trust_observer.wiring.parameters import Values
from trust_observer.wiring.routes import source_name
from trust_observer.wiring.topics import FLAGS, SPECS, message_type

WARN_AFTER = 3
"""Messages after which their values may draw a warning. One report is enough."""


class TopicInput(Subscriber):
    """Passes each message's value to `receive`.

    Args:
        settings: or the parameters of `input_params`, without their prefix.
        name: the source's name in events, if it is not the topic's.
        origins: the topics that a sampler may name in a message's `frame_id`.
        raw: whether the values are for a sampler.
        with_dropped: whether values that cannot be used are passed on too, as NaN with a note.
    """

    def __init__(
        self,
        node: Node,
        signal: Signal,
        settings: InputSettings | Values,
        receive: Callable[[Arrival], object],
        *,
        robot: str = "",
        name: str = "",
        origins: Collection[str] = (),
        latched: bool = False,
        eager: bool = True,
        raw: bool = False,
        with_dropped: bool = False,
    ) -> None:
        settings = settings if isinstance(settings, InputSettings) else InputSettings.of(settings)
        self.signal, self._receive = signal, receive
        self._origins, self._with_dropped = origins, with_dropped
        self.decoder = Decoder(signal, settings, FLAGS[signal], self._warn)
        name = name or source_name(robot, settings.topic)
        source = Input(signal, name, self.decoder, robot=robot, raw=raw)
        super().__init__(
            node, source, settings, f"{FLAGS[signal]}.topic", latched=latched, eager=eager
        )
        self._stamp: Callable[[Any], Any] | None = None
        self._has_warned = False
        if settings.type or (settings.topic in SPECS and not settings.field):
            self._use_type(settings.type or message_type(signal))
        self.poll()

    @property
    def warning(self) -> str:
        if self.received < WARN_AFTER and self.signal is not Signal.REPORT:
            return ""
        absence = self.decoder.field.absence
        return self.decoder.scale_warning or (absence and f"{self.topic} {absence}")

    def poll(self) -> bool:
        if not self._has_warned and (warning := self.warning):
            self._has_warned = True
            self._warn(warning)
        return super().poll()

    def restart(self) -> None:
        self.decoder.restart()

    def catch_up(self, *, batch: bool) -> None:
        """Take what has waited. With `batch`, stamped messages will wait for the next call."""
        if self._batching.on:
            drain(self._subscriptions.values())
        timed = self.settings.timeout or self.settings.silence > 0
        self._batching.on = batch and bool(self.received and self._stamp and not timed)

    def catch_up_on_feedback(self, *, batch: bool) -> None:
        """Take the progress that has waited. With `batch`, more will wait for the next call."""
        if self._batching.on:
            receive, arrivals = self._receive, list[Arrival]()
            self._receive = arrivals.append
            for subscription in self._subscriptions.values():
                passed_over = drain_feedback(subscription)
                self.received += passed_over
            self._receive = receive
            if arrivals:  # They add up, and have no stamps of their own, so the last says it all.
                receive(arrivals[-1])
        self._batching.on = batch

    @property
    def _must_hear_once(self) -> bool:
        return self.signal in EVENTS or (self.signal is Signal.REPORT and not self._stamp)

    def _fit(self, message_type: Any, name: str) -> None:
        try:
            self.decoder.fit(example_of(message_type))
        except InputError as error:
            raise InputError(f"{FLAGS[self.signal]}.field: {name} {error}") from None
        self._stamp = stamp_getter(message_type())

    def _read(self, message: Any, *, latched: bool, backlog: bool) -> None:
        try:
            values = self.decoder.read(message)
        except InputError as error:
            self._refusal = f"{FLAGS[self.signal]}.field: {self._type} {error}"
            self._complain(self._refusal)
            return
        stamp, origin = to_seconds(self._stamp(message)) if self._stamp else None, ""
        if self._origins and self._stamp and message.header.frame_id in self._origins:
            origin = message.header.frame_id
        for value in values:
            note = ""
            if isinstance(value, Dropped):
                note = value.reason
                self._count_drop(note)
            if self._with_dropped or not note:
                self._receive(
                    Arrival(self.source, stamp, value, note, origin, (), latched, backlog)
                )

    def _count_drop(self, reason: str) -> None:
        if not self.decoder.has_other_states:
            self.invalid += 1
            if self.invalid == 1:
                self._warn(f"dropped a sample: {reason}")

    def _warn(self, text: str) -> None:
        self._node.get_logger().warning(f"{FLAGS[self.signal]} on {self.topic}: {text}")
