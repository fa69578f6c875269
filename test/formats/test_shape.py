"""Reading numbers from many messages at once gives what rosbags gives from each."""

import random
from operator import attrgetter

import numpy as np
import pytest
from rosbags.interfaces import Nodetype

from support.bags import EPOCH, temperature, write_ros2
from support.command import numbers
from trust_observer.formats.bags.shape import read_numbers
from trust_observer.formats.bags.types import known_types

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
        return values.random() < 0.5 if about[0] == "bool" else values.randrange(128)
    inner, count = about[0], about[1] if node == Nodetype.ARRAY else lengths.randrange(3)
    items = [make(inner, lengths, values) for _ in range(count)]
    if inner[0] != Nodetype.BASE or inner[1][0] == "string":
        return items
    return np.array(items, {"byte": "uint8", "char": "uint8"}.get(inner[1][0], inner[1][0]))


def plain_paths(name, prefix=""):
    for member, (node, about) in STORE.fielddefs[name][1]:
        if node == Nodetype.NAME:
            yield from plain_paths(about, f"{prefix}{member}.")
        elif node == Nodetype.BASE and about[0] not in ("string", "byte", "char"):
            yield prefix + member


def test_every_plain_number_of_every_standard_type():
    values, checked = random.Random(0), 0
    for seed, name in enumerate(sorted(STORE.fielddefs)):
        messages = [make((Nodetype.NAME, name), random.Random(seed), values) for _ in range(3)]
        stored = [bytes(STORE.serialize_cdr(message, name)) for message in messages]
        paths = list(plain_paths(name))
        columns = read_numbers(STORE.fielddefs, name, stored, paths)
        for path, found in zip(paths, columns, strict=True):
            assert found.tolist() == list(map(attrgetter(path), messages)), (name, path)
            checked += 1
    assert checked > 500


def test_messages_of_one_length_but_two_shapes_are_left_to_rosbags():
    name, stored = "nav_msgs/msg/Odometry", []
    message = make((Nodetype.NAME, name), random.Random(0), random.Random(0))
    for message.header.frame_id, message.child_frame_id in (("a", "b" * 9), ("a" * 9, "b")):
        stored.append(bytes(STORE.serialize_cdr(message, name)))
    assert len(stored[0]) == len(stored[1])
    assert read_numbers(STORE.fielddefs, name, stored, ["pose.pose.position.x"]) is None
    big_endian = [bytes(STORE.serialize_cdr(message, name, little_endian=False))]
    assert read_numbers(STORE.fielddefs, name, big_endian, ["header.stamp.sec"]) is None


@pytest.mark.parametrize("storage", ["MCAP", "SQLITE3"])
def test_a_bag_gives_the_same_estimates_either_way(cli, storage):
    results = []
    for frames in (["map"], ["map", "base_link"]):
        times = [EPOCH + index * 0.37 for index in range(60)]
        messages = [temperature(time, 19.9 + index / 6) for index, time in enumerate(times)]
        for index, message in enumerate(messages):
            message.header.frame_id = frames[index % len(frames)]
        rows = [
            ("/heat", time + 0.4, message) for time, message in zip(times, messages, strict=True)
        ]
        bag = write_ros2(f"bag{len(frames)}", rows, storage)
        flags = "--status", "/heat:temperature", "--status-range", 20, 30
        results.append(numbers(cli.replay(bag, *flags)))
        assert "dropped 1 of 60" in cli.err
    assert results[0] == results[1]
