"""Whatever the guide and the other sources ask for, the lowest speed limit holds."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from trust_observer.ros.speed_limits import NO_LIMIT, Limit, SourceLimits, lowest

TOP_SPEED = 2.0
LIMITS = st.one_of(
    st.builds(Limit, st.just(0.0), st.booleans()),
    st.builds(Limit, st.floats(1, 100), st.just(True)),
    st.builds(Limit, st.floats(0.01, TOP_SPEED), st.just(False)),
)


def speed(limit):
    """The speed that Nav2's controllers allow under a limit."""
    scale = TOP_SPEED / 100 if limit.percentage else 1
    return limit.speed_limit * scale or TOP_SPEED


@pytest.fixture(scope="module")
def absent(tmp_path_factory):
    return tmp_path_factory.mktemp("limits") / "absent.json"


@given(
    st.lists(st.tuples(st.sampled_from("abc"), LIMITS, st.floats(1, 100)), min_size=1, max_size=8),
    st.sampled_from([0.0, TOP_SPEED]),
)
def test_the_robot_never_goes_faster_than_a_source_allows(absent, story, top_speed):
    limits, asked = SourceLimits(absent), {}
    for topic, limit, own in story:
        limits.hear(topic, limit)
        asked[topic] = speed(limit)
        result = speed(limits.while_running(own, top_speed))
        assert result <= min(asked.values()) + 1e-12
        if top_speed:
            assert result == pytest.approx(min(*asked.values(), speed(Limit(own))))
    assert speed(limits.at_exit("abc", top_speed)) <= min(speed(step[1]) for step in story) + 1e-12


def test_a_limit_in_metres_a_second_is_passed_on_whole_and_survives_a_wrong_top_speed(absent):
    limits, zone = SourceLimits(absent), Limit(0.3, percentage=False)
    limits.hear("zone", zone)
    assert limits.while_running(80, top_speed=0) == zone
    assert not limits.can_compare(0)
    assert lowest([zone, Limit(50)], top_speed=0.5) == Limit(0.25, percentage=False)


def test_an_exit_lifts_our_limit_and_keeps_the_lowest_of_a_source_that_is_cut_off(absent):
    limits = SourceLimits(absent)
    assert limits.at_exit([], 0) == NO_LIMIT
    for topic, percent in (("zone", 40), ("zone", 60), ("zone", 0), ("direct", 10), ("direct", 0)):
        limits.hear(topic, Limit(percent))
    assert limits.at_exit(["zone"], 0) == Limit(40)


def test_a_restart_keeps_a_limit_while_the_process_that_asked_for_it_runs(tmp_path):
    path = tmp_path / "limits.json"
    path.write_text('{"zone": 7}')
    before = SourceLimits(path)
    for topic in ("zone", "route", "door"):
        before.hear(topic, Limit(40))
        before.see(topic, {"nav2"})
    after = SourceLimits(path)
    after.see("zone", set())  # Discovery takes a moment.
    after.see("zone", {"nav2"})
    after.see("route", {"a new nav2"})
    after.hear("door", NO_LIMIT)
    after.see("door", {"nav2"})
    assert after.present == {"zone": Limit(40), "door": NO_LIMIT}
