"""Messages of other robots, as rosbags holds them."""

import numpy as np

from support.bags import stamped
from trust_observer.recordings.bags.types import known_types


def make(kind, *values):
    package, name = kind.split("/")
    return known_types().types[f"{package}/msg/{name}"](*values)


def plain(name, value):
    return make(f"std_msgs/{name}", value)


def twist(turn, stamp=None):
    still, turning = (make("geometry_msgs/Vector3", 0.0, 0.0, z) for z in (0.0, turn))
    bare = make("geometry_msgs/Twist", still, turning)
    return bare if stamp is None else stamped("geometry_msgs/msg/TwistStamped", stamp, bare)


def joints(stamp, **positions):
    values, none = np.array(list(positions.values()), float), np.array([])
    return stamped("sensor_msgs/msg/JointState", stamp, list(positions), values, none, none)


def diagnostics(stamp, entries):
    """`entries` holds each one's keys and values, by its name."""
    statuses = [
        make(
            "diagnostic_msgs/DiagnosticStatus",
            *(0, name, "", ""),
            [make("diagnostic_msgs/KeyValue", *pair) for pair in values.items()],
        )
        for name, values in entries.items()
    ]
    return stamped("diagnostic_msgs/msg/DiagnosticArray", stamp, statuses)


def goals(codes):
    """An action's status, whose goals are numbered in order. A code of 0 leaves one out."""
    entries = []
    for number, code in enumerate(codes):
        key = make("unique_identifier_msgs/UUID", np.full(16, number, np.uint8))
        info = make("action_msgs/GoalInfo", key, make("builtin_interfaces/Time", number, 0))
        entries += [make("action_msgs/GoalStatus", info, code)] * bool(code)
    return make("action_msgs/GoalStatusArray", entries)


def action_run(name, spans):
    """Messages for a bag. Each span is a goal's start, its end and its last status."""
    messages, codes = [], []
    for start, end, code in spans:
        messages.append((f"{name}/_action/status", start, goals([*codes, 2])))
        codes.append(code)
        messages.append((f"{name}/_action/status", end, goals(codes)))
    return messages
