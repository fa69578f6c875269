"""Subscribes to a topic, whatever its publishers' type and QoS."""

import time
from abc import ABC, abstractmethod
from typing import Any

from rclpy.exceptions import InvalidTopicNameException
from rclpy.node import Node
from rclpy.qos import DurabilityPolicy, ReliabilityPolicy

from trust_observer.core.errors import InputError
from trust_observer.ros.batching import Batching, drain
from trust_observer.ros.messages import QUEUE, message_class, on_qos_mismatch, qos
from trust_observer.wiring.clock import BACKLOG_SECONDS
from trust_observer.wiring.fleet import on_robot
from trust_observer.wiring.input import Input
from trust_observer.wiring.input_settings import InputSettings

CALM_POLLS = 10

Kind = tuple[bool, bool]
"""Whether a publisher is reliable, and whether it is latched."""


class Subscriber(ABC):
    """No one subscription hears best-effort publishers and also gets reliable ones' backlog, so
    this keeps one for each kind of publisher on the topic. Call `poll` now and then.

    Args:
        parameter: the parameter that names the topic.
        latched: whether the publisher is expected to be.
        eager: whether to subscribe before there is a publisher, if the type is known. That loses
            no first message, but each subscription slows every wake-up of the executor.
    """

    def __init__(
        self,
        node: Node,
        source: Input,
        settings: InputSettings,
        parameter: str,
        *,
        latched: bool,
        eager: bool,
    ) -> None:
        self._node, self.source, self.settings = node, source, settings
        self._name = on_robot(source.robot, settings.topic)
        self._first_kind, self._eager = (True, latched), eager
        self._batching = Batching()
        self._raw = False
        """Whether `_read` takes a message as its bytes."""
        self._subscriptions: dict[Kind, Any] = {}
        self._type = self._refusal = self.problem = ""
        self.publishers = self.received = self.invalid = self._calm_polls = 0
        self.last_heard = 0.0
        try:
            self.topic: str = node.resolve_topic_name(self._name)
        except (InvalidTopicNameException, RuntimeError, ValueError):
            name = settings.action or settings.topic
            raise InputError(f"{parameter}: '{name}' is not a valid name") from None

    @property
    def is_subscribed(self) -> bool:
        return bool(self._subscriptions)

    @property
    def is_settled(self) -> bool:
        """Whether the subscriptions matched the publishers at the last poll."""
        return self._calm_polls > 0

    @property
    def warning(self) -> str:
        """A warning if the messages so far suggest that the settings are wrong, and else empty."""
        return ""

    def poll(self) -> bool:
        """Match the subscriptions to the publishers. Returns whether they had to change."""
        # Counting is much cheaper than listing, so a settled topic is listed only now and then.
        self._calm_polls -= 1
        if self._calm_polls > 0 and self._node.count_publishers(self.topic) == self.publishers:
            return False
        changed = self._match()
        self._calm_polls = 0 if changed or self.problem else CALM_POLLS
        return changed

    def close(self) -> None:
        while self._subscriptions:
            self._node.destroy_subscription(self._subscriptions.popitem()[1])

    @abstractmethod
    def _fit(self, message_type: Any, name: str) -> None:
        """Get ready for this class of message, or raise `InputError`."""

    @abstractmethod
    def _read(self, message: Any, *, latched: bool, backlog: bool) -> None:
        """Deal with one message."""

    @property
    @abstractmethod
    def _must_hear_once(self) -> bool:
        """Whether a message that two subscriptions heard would count twice."""

    def _match(self) -> bool:
        self._calm_polls = 0
        found = self._node.get_publishers_info_by_topic(self.topic)
        self.publishers = len(found)
        if found and all(info.topic_type != self._type for info in found):
            self._follow(found[0].topic_type)
        elif found:
            self.problem = self._refusal
        wanted = {kind_of(info.qos_profile) for info in found if info.topic_type == self._type}
        if wanted and self._must_hear_once:
            own = [kind for kind in self._subscriptions if all(_hears(kind, w) for w in wanted)]
            wanted = set(own) or {min(wanted)}
            if not own:
                self.close()
        if self._type and self._eager and not (found or self._subscriptions):
            wanted = {self._first_kind}
        missing, spare = wanted - set(self._subscriptions), set(self._subscriptions) - wanted
        for kind in missing:
            self._subscribe(kind)
        # A spare subscription stays a little longer, until its successor has been matched.
        for kind in spare if wanted and not missing else ():
            if self._batching.on:
                drain(self._subscriptions.values())
            self._node.destroy_subscription(self._subscriptions.pop(kind))
        return bool(missing or (wanted and spare))

    def _follow(self, published: str) -> None:
        try:
            if self.settings.type:
                raise InputError(f"{self.topic} has the type {published}, not {self._type}")
            self._use_type(published)
            self.problem = ""
        except InputError as error:
            self._complain(str(error))

    def _complain(self, problem: str) -> None:
        if problem != self.problem:
            self._node.get_logger().error(problem)
        self.problem = problem

    def _use_type(self, name: str) -> None:
        kind = message_class(name)
        self._fit(kind, name)
        self.close()
        self._class, self._refusal = kind, ""
        self._type = "/".join([*kind.__module__.split(".")[:2], kind.__name__])

    def _subscribe(self, kind: Kind) -> None:
        (reliable, latched), backlog_ends = kind, 0.0

        def on_message(message: Any) -> None:
            nonlocal backlog_ends
            self.received += 1
            self.last_heard = wall = time.monotonic()
            backlog_ends = backlog_ends or wall + BACKLOG_SECONDS
            self._read(message, latched=latched, backlog=wall < backlog_ends)

        # An event handler costs as much as a subscription, so a fleet leaves this to `poll`.
        handlers = on_qos_mismatch(self._match)
        if self.source.robot:
            handlers.incompatible_qos = None
        self._subscriptions[kind] = self._node.create_subscription(
            self._class,
            self._name,
            on_message,
            qos(QUEUE, reliable=reliable, latched=latched),
            callback_group=self._batching,
            event_callbacks=handlers,
            raw=self._raw,
        )


def _hears(subscription: Kind, publisher: Kind) -> bool:
    return subscription[0] <= publisher[0] and subscription[1] <= publisher[1]


def kind_of(profile: Any) -> Kind:
    reliable = profile.reliability != ReliabilityPolicy.BEST_EFFORT
    return reliable, reliable and profile.durability == DurabilityPolicy.TRANSIENT_LOCAL
