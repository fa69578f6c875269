"""Paths of fields, and what a wire reads from a message."""

import math
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from support.missions import INTERVENTION, OUTCOME, STATUS
from support.robot_messages import diagnostics, joints, plain, twist
from trust_observer.core import InputError
from trust_observer.wiring.decoder import Decoder
from trust_observer.wiring.field_path import Part, parse_path
from trust_observer.wiring.wire import Wire

SEEDED = settings(derandomize=True, deadline=None, database=None, max_examples=200)
HEALTH = diagnostics(1, {"cpu": {"percent": "9"}, "base: Battery [1]": {"Charge (%)": "87 %"}})
ARM = joints(1, lift=0.25, **{"7": 0.5})


def read(message, signal=STATUS, **wire):
    decoder = Decoder(signal, Wire("topic", **wire), "name", lambda warning: None)
    decoder.fit(message)
    return list(decoder.read(message, 0.0))


@pytest.mark.parametrize(
    ("message", "wire", "expected"),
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
def test_fields_as_robots_publish_them(message, wire, expected):
    assert read(message, **wire) == expected


@pytest.mark.parametrize("text", ["", "high", "12,5", "1 2", "nan", "0x10", "3 of 4"])
def test_text_that_is_no_number_is_dropped(text):
    assert math.isnan(*read(plain("String", text)))


@pytest.mark.parametrize(
    ("message", "wire", "cause"),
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
def test_a_wire_that_cannot_work_is_refused(message, wire, cause):
    with pytest.raises(InputError, match=cause):
        read(message, **wire)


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
