"""The observer is killed in the middle of a goal, and goes on from its state file."""

import pytest
from std_msgs.msg import String

from support.site import site
from trust_observer.ros.messages import publisher
from trust_observer.wiring.topics import SUPERVISOR

NAV = "navigate_to_pose"
BEGIN, SPIN = f"{NAV}:begin 3", "spin:run 2"
OUTCOME, TAKEOVER = ("outcome", NAV), ("takeover", NAV, 1)
ROWS = {
    "after three recoveries": (
        f"{BEGIN} {SPIN} {SPIN} {SPIN} kill 20 start 5 {NAV}:abort",
        [(*OUTCOME, -1)],
    ),
    "with a recovery that was not saved, and one that was not heard": (
        f"{BEGIN} {SPIN} kill 2 {SPIN} start 5 {NAV}:succeed",
        [(*OUTCOME, 0)],
    ),
    "during a takeover": (
        f"{BEGIN} grab 3 kill 20 start 3 {NAV}:canceled 1 release 12",
        [TAKEOVER, (*OUTCOME, -1)],
    ),
    "between a cancel and its rescue": (
        f"{BEGIN} {NAV}:canceled 2 kill 1 start 3 grab 2 release 12",
        [TAKEOVER, (*OUTCOME, -1)],
    ),
    "a goal aborts meanwhile": (f"{BEGIN} kill 5 {NAV}:abort 20 start", [(*OUTCOME, -1)]),
    "a whole goal passes meanwhile": (
        f"{BEGIN} {NAV}:abort 2 kill 1 {BEGIN} {NAV}:succeed 2 start",
        [(*OUTCOME, -1), (*OUTCOME, 1)],
    ),
}


@pytest.fixture
def robot(graph):
    values = {"outcome.actions": [NAV], "state_file": str(graph.folder / "state.json")}
    with site(graph, [NAV, "spin"], values) as made:
        yield made


def test_each_restart_gives_the_events_of_a_run_without_one(robot):
    heard = {name: robot.events(script) for name, (script, _) in ROWS.items()}
    assert heard == {name: events for name, (_, events) in ROWS.items()}


def test_an_older_name_that_is_still_latched_is_no_handover_after_a_restart(graph, robot):
    roster, console = (publisher(graph.node, SUPERVISOR) for _ in range(2))
    for output, name in (roster, "S1"), (console, "S2"), (roster, "S3"):
        output.publish(String(data=name))
        robot.nodes.connect()
        assert robot.events() == [("handover", "", None)]
    assert robot.events("kill 5 start") == []
    robot.do("kill 5")
    console.publish(String(data="S1"))
    robot.events("start")
    assert robot.notes == ["S1"]


def test_a_goal_is_still_under_way_after_a_reset(robot):
    robot.do(f"{BEGIN} {NAV}:succeed {BEGIN}")
    robot.events()
    robot.observer._session.reset()
    assert robot.events(f"2 grab 2 {NAV}:succeed") == [TAKEOVER, (*OUTCOME, 1)]


@pytest.mark.parametrize("pause", [20, 50_000])
def test_a_takeover_outlasts_a_restart_only_if_it_is_heard_of_again(robot, pause):
    robot.events(f"{BEGIN} grab 3 {NAV}:succeed 2 kill {pause} start")
    robot.nodes.wait(lambda: robot.observer.inputs[0]._by_robot[""]["intervention"].received)
    robot.events(f"40 {BEGIN} {NAV}:succeed")
    assert robot.assisted == [True]
    robot.do("kill")
    robot.nodes.stop(robot._sampler)
    robot.events(f"{pause} start 40 {BEGIN} {NAV}:succeed")
    assert robot.assisted == [False]
