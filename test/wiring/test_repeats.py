"""Which equal outcomes on a topic are one task."""

import numpy as np
import pytest

from support.bags import EPOCH, sample, write_ros2
from trust_observer.core import Signal
from trust_observer.recordings.bags.types import known_types
from trust_observer.wiring.decoder import Decoder
from trust_observer.wiring.input_settings import InputSettings
from trust_observer.wiring.repeats import SCORE_GAP


def message(kind, value, time):
    return sample(time, value) if kind == "Sample" else known_types().types[kind](value)


def scores(*values):
    layout = known_types().types["std_msgs/msg/MultiArrayLayout"]([], 0)
    return known_types().types["std_msgs/msg/Float32MultiArray"](layout, np.float32(values))


@pytest.mark.parametrize(
    ("kind", "value", "period", "flags", "tasks"),
    [
        ("std_msgs/msg/Bool", True, 1.0, "", 1),
        ("std_msgs/msg/Bool", True, 2.0, "", 30),
        ("std_msgs/msg/Bool", True, 1.0, "--outcome-repeat-gap 0", 30),
        ("std_msgs/msg/Bool", True, 2.0, "--outcome-repeat-gap 3", 1),
        ("std_msgs/msg/Int8", 1, 1.0, "", 1),
        ("std_msgs/msg/Float64", 1.0, 1.0, "", 30),
        ("std_msgs/msg/Float32", 1.0, 1.0, "", 30),
        ("std_msgs/msg/Float64", 1.0, 0.5, "", 1),
        ("std_msgs/msg/Float64", 4.0, 1.0, "--outcome-states 4=1", 1),
        ("Sample", 1.0, 0.1, "", 30),
    ],
)
def test_a_repeated_state_is_one_task_and_scores_are_several(
    cli, kind, value, period, flags, tasks
):
    times = [EPOCH + period * count for count in range(30)]
    write_ros2("bag", [("/done", time, message(kind, value, time)) for time in times])
    cli.replay("bag", "--outcome", "/done", *flags.split())
    assert f"done: {tasks} succeeded, 0 failed" in cli.out


def test_a_score_in_an_array_is_known_although_a_node_fits_an_empty_message():
    decoder = Decoder(
        Signal.OUTCOME, InputSettings("done", field="data[0]"), "outcome", pytest.fail
    )
    decoder.fit(scores())
    assert (decoder.read(scores(1.0)), decoder.repeat_gap) == ((1.0,), SCORE_GAP)
