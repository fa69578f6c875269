"""Keeps a node's inputs matched to their publishers, at a cost that is linear in a fleet."""

from collections import deque
from collections.abc import Collection

from rclpy.node import Node

from trust_observer.ros.subscriber import Subscriber

IN_TURN = 64
"""How many settled inputs one poll asks about. Each question walks the whole graph."""


class Poller:
    def __init__(self, node: Node) -> None:
        self._node = node
        self._inputs: deque[Subscriber] = deque()

    def add(self, subscriber: Subscriber) -> None:
        self._inputs.append(subscriber)

    def poll(self, topics: Collection[str] | None = None) -> bool:
        """Returns whether a subscription had to change. `topics` are the graph's, if at hand."""
        due = list(self._inputs)
        if len(due) > IN_TURN:
            topics = dict(self._node.get_topic_names_and_types()) if topics is None else topics
            due, settled = [], list[Subscriber]()
            for own in self._inputs:
                if own.topic in topics:
                    (settled if own.is_subscribed and own.is_settled else due).append(own)
            due += settled[:IN_TURN]
            if len(settled) > IN_TURN:
                self._inputs.rotate(-self._inputs.index(settled[IN_TURN]))
        changes = [own.poll() for own in due]
        return any(changes)
