"""Records a test's graph, where there may be no rosbag2 to do it."""

from functools import partial
from pathlib import Path

from rosbags.rosbag2 import StoragePlugin, Writer

from trust_observer.recordings.bags.types import known_types
from trust_observer.recordings.bags.writer import offered_qos
from trust_observer.ros.messages import QUEUE, message_class, qos
from trust_observer.wiring.topics import SPECS, TO_RECORD, TopicSpec

OURS = {f"/{name}": (SPECS[name].full_type, SPECS[name].latched) for name in TO_RECORD}


class Tape:
    """`topics` holds each one's type, and whether it is latched. Times are the test's clock's."""

    def __init__(self, graph, topics, node=None):
        self._graph, self._topics, self._messages = graph, topics, []
        for name, (kind, latched) in topics.items():
            keep, profile = partial(self._keep, name), qos(QUEUE, latched=latched)
            (node or graph.node).create_subscription(
                message_class(kind), name, keep, profile, raw=True
            )

    def count(self, topic):
        return sum(name == topic for name, _, _ in self._messages)

    def save(self, name, topics):
        path = Path(self._graph.folder, name)
        with Writer(path, version=8, storage_plugin=StoragePlugin.MCAP) as writer:
            connections = {}
            for topic in topics:
                kind, latched = self._topics[topic]
                offered = [offered_qos(TopicSpec(kind, QUEUE, latched))]
                connections[topic] = writer.add_connection(
                    topic, kind, typestore=known_types(), offered_qos_profiles=offered
                )
            for topic, time, data in self._messages:
                if topic in connections:
                    writer.write(connections[topic], round(time * 1e9), data)
        return path

    def _keep(self, topic, data):
        self._messages.append((topic, self._graph.time or 0.0, data))
