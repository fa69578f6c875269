"""One signal from any topic, message type and numeric field, whatever the publishers' QoS."""

import time
from collections.abc import Callable
from typing import Any

from rclpy.exceptions import InvalidTopicNameException
from rclpy.node import Node
from rclpy.qos import DurabilityPolicy, ReliabilityPolicy

from trust_observer.core.errors import InputError
from trust_observer.core.samples import EVENTS, Signal
from trust_observer.ros.batching import Batching, drain
from trust_observer.ros.messages import (
    QUEUE,
    example_of,
    message_class,
    on_qos_mismatch,
    qos,
    to_seconds,
)
from trust_observer.ros.timeline import Arrival
from trust_observer.wiring.decoder import Decoder
from trust_observer.wiring.members import stamp_getter
from trust_observer.wiring.parameters import Values
from trust_observer.wiring.topics import FLAGS, SPECS, message_type
from trust_observer.wiring.wire import Wire

CALM_POLLS = 10
DOUBT_AFTER = 3
BACKLOG_SECONDS = 0.5
"""A latched publisher's past messages all come within this of the first."""

Kind = tuple[bool, bool]
"""Whether a publisher is reliable, and whether it is latched."""


class TopicInput:
    """No one subscription hears best-effort publishers and also gets reliable ones' backlog, so
    this keeps one for each kind of publisher on the topic. Call `poll` now and then.

    `settings` are those of `settings.input_params`, without their prefix.
    """

    def __init__(
        self,
        node: Node,
        signal: Signal,
        settings: Values,
        receive: Callable[[Arrival], None],
        *,
        latched: bool = False,
    ) -> None:
        self._node, self._receive, self.signal = node, receive, signal
        self.wire = wire = Wire.of(settings)
        self._name, self._named_type = wire.topic, wire.type
        self._setting = "outcome.actions" if wire.action else f"{FLAGS[signal]}.topic"
        self.decoder = Decoder(signal, wire, FLAGS[signal], self._warn)
        self._refused = self._explained = ""
        self._first_kind, self._batching = (True, latched), Batching()
        self._subscriptions: dict[Kind, Any] = {}
        self._type = self.problem = ""
        self.timeout: float = settings.get("timeout", 0.0)
        self.publishers = self.received = self.invalid = self._calm_polls = 0
        self.last_heard = 0.0
        try:
            self.topic: str = node.resolve_topic_name(self._name)
        except (InvalidTopicNameException, RuntimeError, ValueError):
            name = wire.action or wire.topic
            raise InputError(f"{self._setting}: '{name}' is not a valid name") from None
        if self._named_type or (self._name in SPECS and not wire.field):
            self._use_type(self._named_type or message_type(signal))
        self.poll()

    @property
    def doubt(self) -> str:
        """Says so if the messages so far suggest that the wire is wrong."""
        decoder = self.decoder
        if self.received < DOUBT_AFTER and self.signal is not Signal.REPORT:
            return ""
        return decoder.doubt or (decoder.field.absence and f"{self.topic} {decoder.field.absence}")

    def catch_up(self, *, batch: bool) -> None:
        """Take what has waited. With `batch`, stamped messages will wait for the next call."""
        if self._batching.on:
            drain(self._subscriptions.values())
        timed = self.timeout or self.wire.silence > 0
        self._batching.on = batch and bool(self.received and self._stamp and not timed)

    def poll(self) -> bool:
        """Match the subscriptions to the publishers. Returns whether they had to change."""
        if not self._explained and (doubt := self.doubt):
            self._explained = doubt
            self._warn(doubt)
        # Counting is much cheaper than listing, so a settled topic is listed only now and then.
        self._calm_polls -= 1
        if self._calm_polls > 0 and self._node.count_publishers(self.topic) == self.publishers:
            return False
        changed = self._match()
        self._calm_polls = 0 if changed or self.problem else CALM_POLLS
        return changed

    def _match(self) -> bool:
        self._calm_polls = 0
        found = self._node.get_publishers_info_by_topic(self.topic)
        self.publishers = len(found)
        if found and all(info.topic_type != self._type for info in found):
            self._follow(found[0].topic_type)
        elif found:
            self.problem = self._refused
        wanted = {kind_of(info.qos_profile) for info in found if info.topic_type == self._type}
        if wanted and (self.signal in EVENTS or (self.signal is Signal.REPORT and not self._stamp)):
            # Two subscriptions would hear some twice, and nothing would tell them apart.
            own = [kind for kind in self._subscriptions if all(_hears(kind, w) for w in wanted)]
            wanted = set(own) or {min(wanted)}
            if not own:
                self.close()
        if self._type and not (found or self._subscriptions):
            wanted = {self._first_kind}
        missing, spare = wanted - set(self._subscriptions), set(self._subscriptions) - wanted
        for kind in missing:
            self._subscribe(kind)
        # A spare subscription stays a little longer, until its successor has been matched.
        for kind in spare if wanted and not missing else ():
            self.catch_up(batch=False)
            self._node.destroy_subscription(self._subscriptions.pop(kind))
        return bool(missing or (wanted and spare))

    def close(self) -> None:
        while self._subscriptions:
            self._node.destroy_subscription(self._subscriptions.popitem()[1])

    def _follow(self, published: str) -> None:
        try:
            if self._named_type:
                raise InputError(f"{self.topic} has the type {published}, not {self._type}")
            self._use_type(published)
            self.problem = ""
        except InputError as error:
            self._complain(str(error))

    def _complain(self, problem: str) -> None:
        if problem != self.problem:
            self._node.get_logger().error(problem)
        self.problem = problem

    def _warn(self, text: str) -> None:
        self._node.get_logger().warning(f"{FLAGS[self.signal]} on {self.topic}: {text}")

    def _use_type(self, name: str) -> None:
        kind = message_class(name)
        try:
            self.decoder.fit(example_of(kind))
        except InputError as error:
            raise InputError(f"{FLAGS[self.signal]}.field: {name} {error}") from None
        self.close()
        self._class, self._stamp, self._refused = kind, stamp_getter(kind()), ""
        self._type = "/".join([*kind.__module__.split(".")[:2], kind.__name__])

    def _subscribe(self, kind: Kind) -> None:
        reliable, latched = kind
        decoder, silence, clock = self.decoder, self.decoder.silence, self._node.get_clock()
        action, settled = self.wire.action, 0.0

        def hear(message: Any) -> None:
            nonlocal settled
            self.received += 1
            self.last_heard = wall = time.monotonic()
            settled = settled or wall + BACKLOG_SECONDS
            try:
                values = decoder.read(message, clock.now().nanoseconds / 1e9 if action else 0.0)
            except InputError as error:
                self._refused = f"{FLAGS[self.signal]}.field: {self._type} {error}"
                self._complain(self._refused)
                return
            stamp = to_seconds(self._stamp(message)) if self._stamp else None
            for value in values:
                if value == value:
                    old = latched and not action
                    self._receive(Arrival(self.signal, stamp, value, old, wall < settled, silence))
                    continue
                self.invalid += 1
                if self.invalid == 1:
                    self._warn(f"dropped a sample: {decoder.complaint}")

        self._subscriptions[kind] = self._node.create_subscription(
            self._class,
            self._name,
            hear,
            qos(QUEUE, reliable=reliable, latched=latched),
            callback_group=self._batching,
            event_callbacks=on_qos_mismatch(self._match),
        )


def _hears(subscription: Kind, publisher: Kind) -> bool:
    return subscription[0] <= publisher[0] and subscription[1] <= publisher[1]


def kind_of(profile: Any) -> Kind:
    reliable = profile.reliability != ReliabilityPolicy.BEST_EFFORT
    return reliable, reliable and profile.durability == DurabilityPolicy.TRANSIENT_LOCAL
