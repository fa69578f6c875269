"""Writes small bags in each of the forms that users have."""

from rosbags import rosbag1, rosbag2
from rosbags.typesys import Stores, get_typestore

from trust_observer.recordings.bags.types import known_types
from trust_observer.recordings.bags.writer import offered_qos
from trust_observer.wiring.topics import TopicSpec

EPOCH = 1_700_000_000


def stamped(kind, stamp, *values):
    types = known_types().types
    time = types["builtin_interfaces/msg/Time"](int(stamp), round(stamp % 1 * 1e9))
    return types[kind](types["std_msgs/msg/Header"](time, ""), *values)


def sample(stamp, value):
    return stamped("trust_msgs/msg/Sample", stamp, value)


def temperature(stamp, value):
    return stamped("sensor_msgs/msg/Temperature", stamp, value, 0.0)


def write_ros2(path, messages, storage="MCAP", compression=None, latched=()):
    """Each message is a topic, a receive time and the message itself."""
    store, connections = known_types(), {}
    writer = rosbag2.Writer(path, version=8, storage_plugin=rosbag2.StoragePlugin[storage])
    if compression:
        writer.set_compression(rosbag2.CompressionMode[compression], rosbag2.CompressionFormat.ZSTD)
    with writer:
        for topic, time, message in messages:
            kind = message.__msgtype__
            if topic not in connections:
                offered = [offered_qos(TopicSpec(kind, 10, topic in latched))]
                connections[topic] = writer.add_connection(
                    topic, kind, typestore=store, offered_qos_profiles=offered
                )
            writer.write(connections[topic], round(time * 1e9), store.serialize_cdr(message, kind))
    return path


def write_ros1(path, values):
    store, kind = get_typestore(Stores.ROS1_NOETIC), "std_msgs/msg/Float64"
    with rosbag1.Writer(path) as writer:
        connection = writer.add_connection("/level", kind, typestore=store)
        for time, value in values:
            writer.write(
                connection, time * 10**9, store.serialize_ros1(store.types[kind](value), kind)
            )
    return path
