"""A fleet from end to end: `init` on live robots, the nodes, the console and the run's bag."""

import re

from geometry_msgs.msg import Twist

from support.browser import expect
from support.graph import executable
from support.robot import Action
from support.tape import OURS, Tape
from trust_observer.ros.messages import to_event
from trust_observer.wiring.tasks.action_status import STATUS_TYPE
from trust_observer.wiring.topics import EVENT, RECORDED_ONCE, SETTINGS

pytest_plugins = ["support.chromium"]

ROBOTS, TASKS = ("r1", "r2", "r3"), ("deliver", "dock")
THEIRS = {
    **{f"/{r}/{task}/_action/status": (STATUS_TYPE, True) for r in ROBOTS for task in TASKS},
    **{f"/{r}/cmd_vel_teleop": ("geometry_msgs/msg/Twist", False) for r in ROBOTS},
}
RECORDED = {
    f"/{r}{name}": kind for r in ROBOTS for name, kind in OURS.items() if SETTINGS not in name
}
RECORDED |= {f"/{name}": OURS[f"/{name}"] for name in RECORDED_ONCE}


def test_init_then_only_the_failing_robot_loses_trust_and_tops_the_console(graph, page, cli):
    actions = {(r, task): Action(graph, f"{r}/{task}") for r in ROBOTS for task in TASKS}
    for robot in ROBOTS:
        graph.node.create_publisher(Twist, f"{robot}/cmd_vel_teleop", 10)
    graph.set_clock(100.0)
    init = graph.spawn(executable("trust-observer"), "init")
    graph.wait(lambda: init.child.poll() is not None)
    assert "found 3 robots: r1, r2, r3" in init.log

    tape, from_file = Tape(graph, THEIRS | RECORDED), ("--ros-args", "--params-file", "robot.yaml")
    for name in ("observer_node", "intervention_sampler_node"):
        graph.spawn(executable(name), *from_file)
    console = graph.spawn(executable("console_node"), *from_file, "-p", "console.port:=0")
    estimates = {robot: graph.estimates(f"/{robot}/") for robot in ROBOTS}
    events = {robot: graph.listen(EVENT, to_event, f"/{robot}/") for robot in ROBOTS}
    graph.sync(100.5)

    def await_goals(task, count):
        for robot in ROBOTS:
            graph.await_count(f"/observer: {robot}/action {task}", count)
            graph.wait(lambda r=robot: tape.count(f"/{r}/{task}/_action/status") >= count)

    def trust_after(task, failing=""):
        """Each robot does one task of 10 s, which ends between two steps."""
        seen = tape.count(f"/r1/{task}/_action/status")
        for robot in ROBOTS:
            actions[robot, task].begin()
        await_goals(task, seen + 2)
        graph.sync(graph.time + 10)
        for robot in ROBOTS:
            actions[robot, task].end("abort" if robot == failing else "succeed")
        await_goals(task, seen + 3)
        step = graph.time + 1.5
        return {r: graph.step_to(step, estimates[r], delay=0.5).trust for r in ROBOTS}

    before = trust_after("deliver")
    trust_after("dock", failing="r2")
    after = trust_after("dock", failing="r2")
    assert after["r2"] < before["r2"] - 15
    assert after["r1"] == after["r3"] > before["r1"]
    graph.wait(lambda: all(len(own) == 3 for own in events.values()))
    assert [event.value for event in events["r2"]] == [1, -1, -1]

    page.goto(graph.wait(lambda: re.search(r"console is at (\S+)", console.log))[1])
    top = page.locator("#robots .row").first
    expect(top).to_have_attribute("data-robot", "r2")
    expect(top.locator(".task.failed")).to_contain_text("dock")
    expect(page.locator(".task.failed")).to_have_count(1)

    live = {(r, e.time): e.trust for r, own in estimates.items() for e in own}
    for name, topics, flags in (
        ("theirs", THEIRS, ["--params", "robot.yaml"]),
        ("ours", RECORDED, []),
    ):
        rows = cli.replay(tape.save(name, topics), *flags)
        replayed = {(row["robot"], float(row["time"])): float(row["trust"]) for row in rows}
        assert len(replayed) > 3 * 20
        assert replayed.items() <= live.items()
