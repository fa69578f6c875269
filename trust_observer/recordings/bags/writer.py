"""Writes a standard rosbag2: MCAP, with message definitions, QoS and metadata."""

import shutil
from collections.abc import Iterable, Mapping
from pathlib import Path
from tempfile import TemporaryDirectory

from rosbags.interfaces import (
    Connection,
    Qos,
    QosDurability,
    QosHistory,
    QosLiveliness,
    QosReliability,
    QosTime,
)
from rosbags.rosbag2 import StoragePlugin, Writer

from trust_observer.core.errors import InputError
from trust_observer.recordings.bags.types import known_types
from trust_observer.wiring.fleet import on_robot
from trust_observer.wiring.topics import SPECS, TopicSpec

_FOREVER = QosTime(9223372036, 854775807)


def write_bag(
    path: Path, messages: Iterable[tuple[str, str, int, bytes]], about: Mapping[str, str]
) -> None:
    """Write (robot, relative topic, time in ns, CDR bytes). `path` is replaced only at the end."""
    try:
        with TemporaryDirectory(dir=path.parent, prefix=".") as scratch:
            draft = Path(scratch) / path.name
            # Version 8 keeps QoS in the form that every rosbag2 since Humble parses.
            with Writer(draft, version=8, storage_plugin=StoragePlugin.MCAP) as writer:
                for key, value in about.items():
                    writer.set_custom_data(key, value)
                connections: dict[tuple[str, str], Connection] = {}
                for robot, topic, time, data in messages:
                    if (robot, topic) not in connections:
                        connections[robot, topic] = _add_topic(writer, robot, topic)
                    writer.write(connections[robot, topic], time, data)
            if path.exists():
                shutil.move(path, Path(scratch) / ".replaced")
            draft.rename(path)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None


def _add_topic(writer: Writer, robot: str, topic: str) -> Connection:
    spec = SPECS[topic]
    return writer.add_connection(
        f"/{on_robot(robot, topic)}",
        spec.full_type,
        typestore=known_types(),
        offered_qos_profiles=[offered_qos(spec)],
    )


def offered_qos(spec: TopicSpec) -> Qos:
    return Qos(
        QosHistory.KEEP_LAST,
        spec.depth,
        QosReliability.RELIABLE,
        QosDurability.TRANSIENT_LOCAL if spec.latched else QosDurability.VOLATILE,
        _FOREVER,
        _FOREVER,
        QosLiveliness.AUTOMATIC,
        _FOREVER,
        avoid_ros_namespace_conventions=False,
    )
