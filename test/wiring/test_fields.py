"""Paths of fields, and what an input reads from a message."""

import math
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from support.custom_messages import custom
from support.missions import INTERVENTION, OUTCOME, STATUS
from support.robot_messages import diagnostics, joints, plain, twist
from trust_observer.core import InputError
from trust_observer.wiring.decoder import Decoder
from trust_observer.wiring.field_path import Part, parse_path
from trust_observer.wiring.fields import Field
from trust_observer.wiring.input_settings import InputSettings, parse_states, state_key

SEEDED = settings(derandomize=True, deadline=None, database=None, max_examples=200)
HEALTH = diagnostics(1, {"cpu": {"percent": "9"}, "base: Battery [1]": {"Charge (%)": "87 %"}})
ARM = joints(1, lift=0.25, **{"7": 0.5})


def read(message, signal=STATUS, **settings):
    decoder = Decoder(signal, InputSettings("topic", **settings), "name", lambda warning: None)
    decoder.fit(message)
    return list(decoder.read(message))


@pytest.mark.parametrize(
    ("message", "settings", "expected"),
    [
        (ARM, {"field": "position[lift]"}, [0.25]),
        (ARM, {"field": "position['7']"}, [0.5]),
        (ARM, {"field": "position[-1]"}, [0.5]),
        (ARM, {"field": "position[elbow]"}, []),
        (ARM, {"field": "effort[lift]"}, []),
        (HEALTH, {"field": "status[cpu].values[percent].value"}, [9]),
        (HEALTH, {"field": 'status["base: Battery [1]"].values[Charge (%)]'}, [87]),
        (HEALTH, {"field": "status[cpu].level", "states": "0=100,*=0"}, [100]),
        (plain("String", " 1.5e1 "), {}, [15]),
        (plain("String", "True"), {"signal": INTERVENTION}, [1]),
        (plain("String", "Manual"), {"states": "MANUAL=1, AUTO=0"}, [1]),
        (plain("Bool", False), {"signal": INTERVENTION}, [0]),
        (plain("Bool", False), {"signal": OUTCOME}, [-1]),
        (plain("Bool", False), {"signal": OUTCOME, "high": 1}, [-1]),
        (plain("Bool", True), {"signal": OUTCOME}, [1]),
        (twist(-0.3), {"signal": INTERVENTION}, [1]),
        (twist(0.0, stamp=1), {"signal": INTERVENTION}, [0]),
        (twist(0.3, stamp=1), {"field": "twist.angular.z"}, [0.3]),
    ],
)
def test_fields_as_robots_publish_them(message, settings, expected):
    assert read(message, **settings) == expected


@pytest.mark.parametrize("text", ["", "high", "12,5", "1 2", "nan", "0x10", "3 of 4"])
def test_text_that_is_no_number_is_dropped(text):
    assert math.isnan(*read(plain("String", text)))


@pytest.mark.parametrize(
    ("message", "settings", "cause"),
    [
        (ARM, {"field": "name[0]"}, r"fields are: position\[0\], velocity"),
        (ARM, {"field": "position"}, "no numeric field 'position'"),
        (ARM, {"field": "position[lift"}, "name.field: .* is not a field's path"),
        (HEALTH, {"field": "status[0].levle"}, r"status\[0\].level"),
        (HEALTH, {"field": "status[0].values"}, "no numeric field"),
        (HEALTH, {"field": "status[0].name"}, "no numeric field"),
        (plain("String", ""), {"states": "MANUAL"}, "name.states needs pairs"),
        (plain("Int32", 0), {"silence": 1.0, "silence_value": 200.0}, "200 is outside 0 to 100"),
    ],
)
def test_a_wire_that_cannot_work_is_refused(message, settings, cause):
    with pytest.raises(InputError, match=cause):
        read(message, **settings)


MODE = custom("a/msg/Mode", "uint8 mode\nuint8 MODE_AUTO=1\nuint8 MANUAL=4", 4)
FLIGHT = custom("a/msg/Flight", "string mode\nstring POSITION=POSCTL", "POSCTL")


def state_of(message, path, states):
    field = Field(path, states=parse_states(states, "states"))
    found = state_key(field.read(message))
    return field.states.get(found)


@pytest.mark.parametrize(
    ("message", "path", "states"),
    [
        (MODE, "mode", "manual=1,MODE_AUTO=0"),
        (MODE, "mode", "MANUAL=0,4=1"),
        (FLIGHT, "mode", "POSITION=1,OTHER=0"),
        (FLIGHT, "mode", "POSCTL=1"),
        (HEALTH, "status[cpu].level", "OK=1,ERROR=0"),
    ],
)
def test_a_state_may_name_a_constant(message, path, states):
    assert state_of(message, path, states) == 1


@pytest.mark.parametrize(
    ("message", "path", "cure"),
    [(MODE, "mode", "did you mean MODE_AUTO"), (plain("Int32", 1), "", "give the code")],
)
def test_a_name_that_no_number_can_match_is_refused(message, path, cure):
    with pytest.raises(InputError, match=f"never be in the state 'AUTO'.*{cure}"):
        state_of(message, path, "AUTO=0,*=1")


def test_a_drifting_stick_is_at_rest_unless_the_dead_zone_is_narrower():
    assert [Field("").read(twist(turn)) for turn in (0.002, -0.01, -0.02)] == [0, 0, 1]
    assert Field("", dead_zone=0.0).read(twist(0.002)) == 1


def write(part):
    if isinstance(part.entry, str):
        quote = "'" if '"' in part.entry else '"'
        return f"{part.member}[{quote}{part.entry}{quote}]"
    return part.member if part.entry is None else f"{part.member}[{part.entry}]"


NAMES = st.text("a1-. []'\"\né٣").filter(lambda name: not ("'" in name and '"' in name))
MEMBERS = st.sampled_from(["x", "pose", "joint_2", "Level"])
PARTS = st.builds(Part, MEMBERS, st.none() | st.integers(-(10**17), 10**17) | NAMES)
PIECES = "status values position name value header stamp level cpu lift 0 -1 99 . . [ ] ' \" ٣ é"


@SEEDED
@given(st.lists(PARTS, max_size=4))
def test_a_path_reads_back_as_it_was_written(parts):
    assert parse_path(".".join(map(write, parts))) == parts


@SEEDED
@given(st.lists(st.sampled_from([*PIECES.split(), " ", "\n"]), max_size=9).map("".join))
def test_any_path_gives_numbers_or_a_refusal(path):
    for message in (ARM, HEALTH, joints(1), diagnostics(1, {})):
        with suppress(InputError):
            assert all(type(value) is float for value in read(message, field=path))
