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
from trust_observer.ros.topic_input import kind_of
from trust_observer.wiring.discovery.topic_info import CLOCK, FEEDBACK_TOPIC, TopicInfo

LOOK_EVERY = 0.25
CALM = 2.0
"""Seconds with no new topic after which discovery is taken to be over."""
MOST_EXTRA = 10.0
_EVERY_NODE_HAS = ("/rosout", "/parameter_events")


class GraphListener(Node):
    def __init__(self) -> None:
        name = f"_trust_observer_init_{os.getpid()}"
        super().__init__(name, enable_rosout=False, start_parameter_services=False)
        self.topics: dict[str, TopicInfo] = {}
        self._heard: set[str] = set()

    def listen(self, executor: Any, stop: Stop, seconds: float) -> None:
        """For `seconds`, and a little longer while the graph is still being discovered."""
        end = calm = time.monotonic() + seconds
        look = 0.0
        while not stop.requested and (now := time.monotonic()) < min(calm, end + MOST_EXTRA):
            if now >= look:
                if self._look() or not self.topics:
                    calm = max(calm, now + CALM)
                look = time.monotonic() + LOOK_EVERY
            executor.spin_once(LOOK_EVERY)
        for name, topic in self.topics.items():
            topic.publishers = _nodes(self.get_publishers_info_by_topic(name))
            topic.subscribers = _nodes(self.get_subscriptions_info_by_topic(name))

    def _look(self) -> bool:
        """Returns whether there was a new topic."""
        before = len(self.topics)
        for name, kinds in self.get_topic_names_and_types():
            if name in _EVERY_NODE_HAS or name in self._heard:
                continue
            topic = self.topics.setdefault(name, TopicInfo(name, kinds[0]))
            if topic.is_worth_hearing or name == CLOCK or name.endswith(FEEDBACK_TOPIC):
                with suppress(InputError):  # Its package is not on this machine.
                    self._attend(topic, message_class(topic.type))
        return len(self.topics) > before

    def _attend(self, topic: TopicInfo, kind: Any) -> None:
        topic.example = topic.example or example_of(kind)
        found = self.get_publishers_info_by_topic(topic.name)
        if found and not topic.name.endswith(FEEDBACK_TOPIC):
            reliable, latched = min(kind_of(info.qos_profile) for info in found)
            profile = qos(64, reliable=reliable, latched=latched)
            self.create_subscription(kind, topic.name, partial(_hear, topic), profile)
            self._heard.add(topic.name)


def _hear(topic: TopicInfo, message: Any) -> None:
    topic.count += 1
    if topic.is_worth_hearing:
        topic.hear(message, time.monotonic())


def _nodes(endpoints: list[Any]) -> set[str]:
    """Less those whose node has not been discovered yet."""
    named = (info for info in endpoints if "UNKNOWN_" not in info.node_name)
    return {f"{info.node_namespace.rstrip('/')}/{info.node_name}" for info in named}
