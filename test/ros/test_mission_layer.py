"""A mission layer above its actions, on real action servers: `deliver` calls a drive and a pick."""

from trust_msgs.msg import TaskResult

from support.site import Recorder, site
from support.tape import OURS, Tape
from trust_observer.core import Sample, Signal
from trust_observer.ros.messages import to_calibration, to_forecast
from trust_observer.ros.nodes.guide import GuideNode
from trust_observer.wiring.topics import CALIBRATION, FORECAST, SAMPLED, TASK_RESULT

NAV = "navigate_to_pose"
ACTIONS = ("deliver", NAV, "pick", "spin", "regrasp")
VALUES = {
    "outcome.actions": ["deliver", NAV, "pick"],
    "outcome.recoveries": ["regrasp"],
    f"outcome.per_action.{NAV}.callers": ["deliver"],
    f"outcome.per_action.{NAV}.timeout": 60.0,
    "outcome.per_action.pick.callers": ["deliver"],
    "outcome.per_action.pick.retry_window": 3.0,
    "outcome.per_action.deliver.result.field": "yes",
}
ROWS = [
    ("deliver:begin 5 deliver:fib", [("deliver", -1)]),
    ("deliver:begin 5 deliver:succeed", [("deliver", 1)]),
    (
        f"deliver:begin {NAV}:begin 5 {NAV}:succeed pick:begin 2 pick:abort deliver:abort 5",
        [("deliver", -1)],
    ),
    (f"{NAV}:begin 2 pick:begin 2 pick:abort 5 {NAV}:succeed", [("pick", -1), (NAV, 1)]),
    ("pick:begin pick:abort " * 5 + "5", [("pick", -1)]),
    ("pick:begin pick:abort pick:begin 1 pick:succeed", [("pick", 0.5)]),
    (f"{NAV}:begin 70 {NAV}:canceled 12", [(NAV, -1)]),
    (f"{NAV}:begin 1 spin:run 1 {NAV}:succeed", [(NAV, 0.5)]),
    ("pick:begin 1 regrasp:run 1 pick:succeed", [("pick", 0.5)]),
]
"""What happens, with seconds between, and the outcomes. A `fib` succeeds, with a bad result."""


def test_tasks_count_as_their_supervisor_would_live_and_in_replay(graph, cli):
    with site(graph, ACTIONS, VALUES) as robot:
        tape = Tape(graph, OURS, robot.nodes.start(Recorder, "recorder"))
        estimates, forecasts = graph.estimates(), graph.listen(FORECAST, to_forecast)
        assert [robot.outcomes(script) for script, _ in ROWS] == [right for _, right in ROWS]

        # The delivery's two parts moved no trust, and each has added to its own record.
        counts = {own.task: own.tasks for own in forecasts[-1].tasks}
        assert counts == {"deliver": 3, NAV: 4, "pick": 5}

        assert robot.events("grab 3 release") == [("ignored", "", None)]
        assert "no task under way" in robot.notes[0]

        assert not robot.outcomes(f"{NAV}:begin {NAV}:abort " * 6)
        finding = f"/observer: action {NAV}"
        robot.nodes.wait(lambda: "6 goals in a row" in graph.finding(finding).get("message", ""))
        assert graph.finding(finding)["level"] == 1

        results = graph.publisher(TASK_RESULT)
        robot.nodes.wait(results.get_subscription_count)
        for task in ("pick", "dock", "dock"):
            results.publish(TaskResult(id=f"{task}-1", task=task, score=-1.0))
            robot.do("0 1")
        assert robot.outcomes() == [("pick", -1), ("dock", -1)]
    live = {own.time: own.trust for own in estimates}
    replayed = {float(r["time"]): float(r["trust"]) for r in cli.replay(tape.save("ours", OURS))}
    assert len(replayed) > 100
    assert replayed.items() <= live.items()


def test_a_robot_that_is_driven_through_its_goals_earns_nothing(graph):
    with site(graph, ["deliver"], {"outcome.actions": ["deliver"]}) as robot:
        robot.nodes.start(GuideNode)
        calibrations = graph.listen(CALIBRATION, to_calibration)
        cues = graph.listen(SAMPLED[Signal.CUE])
        graph.send(Sample(graph.time, Signal.REPORT, 30))
        assert robot.events("0") == [("report", "", 30)]
        goal = "deliver:begin 2 grab 10 release 2 deliver:succeed 11 "
        events = robot.events(goal * 12)
    assert [kind for kind, _, _ in events] == ["takeover", "outcome"] * 12
    assert robot.assisted == [True] * 12
    assert calibrations[-1].deserved <= 60
    assert not cues
