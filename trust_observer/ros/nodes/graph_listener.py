"""Listens to the running graph for `init`. It sends no goal and calls no service."""

import os
import time
from contextlib import suppress
from functools import partial
from typing import Any

from rclpy.node import Node

from trust_observer.core.errors import InputError
from trust_observer.ros.messages import example_of, message_class, qos
from trust_observer.ros.process import Stop
from trust_observer.ros.result_client import result_service
from trust_observer.ros.subscriber import kind_of
from trust_observer.wiring.discovery.topic_info import CLOCK, TopicInfo
from trust_observer.wiring.stacks import Stacks
from trust_observer.wiring.tasks.feedback import FEEDBACK_TOPIC

POLL_PERIOD = 0.25
QUIET_PERIOD = 2.0
"""Seconds with no new topic after which discovery is taken to be over."""
MAX_EXTRA_SECONDS = 10.0
_EVERY_NODE_HAS = ("/rosout", "/parameter_events")


class GraphListener(Node):
    def __init__(self, stacks: Stacks) -> None:
        name = f"_trust_observer_init_{os.getpid()}"
        super().__init__(name, enable_rosout=False, start_parameter_services=False)
        self.topics: dict[str, TopicInfo] = {}
        self._stacks = stacks
        self._subscribed: set[str] = set()

    def listen(self, executor: Any, stop: Stop, seconds: float) -> None:
        """For `seconds`, and a little longer while the graph is still being discovered."""
        end = quiet = time.monotonic() + seconds
        next_poll = 0.0
        while not stop.requested and (now := time.monotonic()) < min(
            quiet, end + MAX_EXTRA_SECONDS
        ):
            if now >= next_poll:
                if self._poll() or not self.topics:
                    quiet = max(quiet, now + QUIET_PERIOD)
                next_poll = time.monotonic() + POLL_PERIOD
            executor.spin_once(POLL_PERIOD)
        for name, topic in self.topics.items():
            topic.publishers = _nodes(self.get_publishers_info_by_topic(name))
            topic.subscribers = _nodes(self.get_subscriptions_info_by_topic(name))

    def _poll(self) -> bool:
        """Read the graph's topics. Returns whether there was a new one."""
        before = len(self.topics)
        for name, kinds in self.get_topic_names_and_types():
            if name in _EVERY_NODE_HAS or name in self._subscribed:
                continue
            topic = self.topics.setdefault(name, TopicInfo(name, kinds[0]))
            if topic.needs_example(self._stacks) or name == CLOCK:
                with suppress(InputError):  # Its package is not on this machine.
                    self._inspect(topic, message_class(topic.type))
        return len(self.topics) > before

    def _inspect(self, topic: TopicInfo, kind: Any) -> None:
        """Take an example from the type, and subscribe if the values matter too."""
        if topic.example is None:
            topic.set_example(example_of(kind), self._stacks)
            if topic.name.endswith(FEEDBACK_TOPIC):
                topic.result = (
                    result_service(topic.type.removesuffix("_FeedbackMessage")).Response().result
                )
        if not (topic.needs_values or topic.name == CLOCK):
            return
        if found := self.get_publishers_info_by_topic(topic.name):
            reliable, latched = min(kind_of(info.qos_profile) for info in found)
            profile = qos(64, reliable=reliable, latched=latched)
            self.create_subscription(kind, topic.name, partial(_on_message, topic), profile)
            self._subscribed.add(topic.name)


def _on_message(topic: TopicInfo, message: Any) -> None:
    topic.count += 1
    topic.on_message(message, time.monotonic())


def _nodes(endpoints: list[Any]) -> set[str]:
    """The full names of the nodes. One that is not discovered yet goes by its endpoint's id."""
    return {
        bytes(info.endpoint_gid).hex()
        if "UNKNOWN_" in info.node_name
        else f"{info.node_namespace.rstrip('/')}/{info.node_name}"
        for info in endpoints
    }
