"""Reading numbers from many messages at once gives what rosbags gives from each."""

import random

import numpy as np
import pytest
from rosbags.interfaces import Nodetype

from support.bags import EPOCH, stamped, temperature, write_ros2
from trust_observer.recordings.bags import batch_decoder
from trust_observer.recordings.bags.shape import MOST_SHAPES, by_shape
from trust_observer.recordings.bags.types import known_types

STORE = known_types()


def make(field, lengths, values):
    """A random message, or part of one. `lengths` draws its shape."""
    node, about = field
    if node == Nodetype.NAME:
        members = STORE.fielddefs[about][1]
        return STORE.types[about](*(make(inner, lengths, values) for _, inner in members))
    if node == Nodetype.BASE:
        if about[0] == "string":
            return "x" * lengths.randrange(9)
        low = -128 if about[0] == "byte" or about[0].startswith(("int", "float")) else 0
        return values.random() < 0.5 if about[0] == "bool" else low + values.randrange(256)
    inner, count = about[0], about[1] if node == Nodetype.ARRAY else lengths.randrange(3)
    items = [make(inner, lengths, values) for _ in range(count)]
    if inner[0] != Nodetype.BASE or inner[1][0] == "string":
        return items
    return np.array(items).astype({"byte": "int8", "char": "uint8"}.get(inner[1][0], inner[1][0]))


def agree(many, index, one):
    """Whether entry `index` of messages that were read as one is this message."""
    if hasattr(one, "__msgtype__"):
        return all(agree(part, index, getattr(one, name)) for name, part in vars(many).items())
    if isinstance(one, (list, np.ndarray)):
        return all(agree(part, index, own) for part, own in zip(many, one, strict=True))
    return (many if isinstance(one, str) else many[index]) == one


def stored(name, seeds, **how):
    values = random.Random(0)
    messages = [make((Nodetype.NAME, name), random.Random(seed), values) for seed in seeds]
    return [bytes(STORE.serialize_cdr(message, name, **how)) for message in messages]


def test_every_standard_type_in_several_shapes():
    assert len(STORE.fielddefs) > 100
    for name in STORE.fielddefs:
        messages = stored(name, [0, 1, 2, 1, 0, 0])
        shapes = by_shape(STORE.fielddefs, name, messages)
        assert sorted(place for places, _ in shapes for place in places) == list(range(6)), name
        for places, many in shapes:
            for index, place in enumerate(places):
                assert agree(many, index, STORE.deserialize_cdr(messages[place], name)), name


def test_odd_messages_are_left_to_rosbags():
    name = "sensor_msgs/msg/JointState"
    (good,) = stored(name, [0])
    for messages in (
        stored(name, range(4 * MOST_SHAPES)),
        stored(name, [0], little_endian=False),
        [good, good[:-9]],
        [good, good + bytes(8)],
        [good, b""],
    ):
        assert by_shape(STORE.fielddefs, name, messages) == []


def joints(time, index):
    names = ["finger", "thumb"] if index % 3 == 1 else ["elbow", "lift"]
    return stamped("sensor_msgs/msg/JointState", time, names, *np.array([[9, index]] * 3, float))


def twist(time, index):
    vector = STORE.types["geometry_msgs/msg/Vector3"]
    moves = vector(0, 0, 0), vector(0, 0, -0.5 * (index // 9 % 2))
    return STORE.types["geometry_msgs/msg/Twist"](*moves)


def mode(time, index):
    return STORE.types["std_msgs/msg/String"](["AUTO", "HAND", "LOST"][index // 9 % 3])


@pytest.mark.parametrize(
    ("message", "flags"),
    [
        (lambda t, i: temperature(t, i - 1.0), "--status /t:temperature"),
        (joints, "--status /t:position[lift] --status-range 70 -3"),
        (joints, "--status /t:position[-1]"),
        (twist, "--performance /t"),
        (mode, "--performance /t:data --performance-states AUTO=1,HAND=-1"),
    ],
    ids=["plain", "by name", "by index", "twist", "text"],
)
def test_a_bag_gives_the_same_estimates_and_warnings_either_way(cli, monkeypatch, message, flags):
    times = [EPOCH + index * 0.37 for index in range(60)]
    write_ros2("bag", [("/t", time + 0.4, message(time, i)) for i, time in enumerate(times)])
    with monkeypatch.context() as patch:
        patch.delattr(batch_decoder.BatchDecoder, "_read")
        at_once = cli.replay("bag", *flags.split()), cli.err
    monkeypatch.setattr(batch_decoder, "_WORTH_IT", 1000)
    assert (cli.replay("bag", *flags.split()), cli.err) == at_once
