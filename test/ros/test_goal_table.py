"""Each way that a goal can end, on real action servers, live and from the bag of that run."""

import math

import pytest
from geometry_msgs.msg import Twist

from support.command import read_csv
from support.in_process import InProcess
from support.missions import INTERVENTION
from support.robot import Action
from support.site import Recorder
from support.tape import OURS, Tape
from trust_observer.ros.messages import to_event
from trust_observer.ros.nodes.observer.node import ObserverNode
from trust_observer.ros.nodes.sampler import SamplerNode
from trust_observer.wiring.tasks.action_status import STATUS_TOPIC, STATUS_TYPE
from trust_observer.wiring.topics import EVENT

NAVIGATE, DOCK, MOVE = TASKS = "navigate_to_pose", "dock_robot", "move_action"
ARM = "arm_controller/follow_joint_trajectory"
ACTIONS = (*TASKS, "spin", "backup", "wait", ARM)
THEIRS = {f"/{name}{STATUS_TOPIC}": (STATUS_TYPE, True) for name in ACTIONS}
THEIRS["/cmd_vel_teleop"] = "geometry_msgs/msg/Twist", False
VALUES = {
    "outcome.actions": list(TASKS),
    "intervention.topic": "cmd_vel_teleop",
}
ROWS = [
    ("begin 10 succeed", 1, "succeeded"),
    ("begin 5 spin 5 succeed", 0.5, "succeeded after a recovery (spin)"),
    ("begin 5 spin 2 wait 5 succeed", 0, "succeeded after 2 recoveries (spin, wait)"),
    ("begin 10 abort", -1, "aborted"),
    ("begin 2 spin 2 wait 2 backup 9 succeed", -1, "needed a third recovery (spin, wait, backup)"),
    ("begin 5 spin 5 canceled", -1, "cancelled after a recovery (spin)"),
    ("begin 5 drive 5 canceled", -1, "driven by hand, then cancelled"),
    ("begin 5 canceled 8 drive", -1, "cancelled, then driven by hand"),
    ("begin 5 canceled 12 drive", None, "cancelled"),
    ("begin 5 cancel 1 abort 12", None, "cancelled"),
    ("begin 5 spin 5 begin", -1, "replaced by a newer goal after a recovery (spin)"),
    ("10 begin", None, "replaced by a newer goal"),
    ("10 die begin", -1, "vanished with its server"),
    ("10 succeed", 1, "succeeded"),
    ("begin abort", None, "refused: aborted within 0.5 s"),
    ("begin succeed", None, "succeeded within 0.5 s, so there was nothing to do"),
    ("dock:begin 2 begin 10 succeed", None, "succeeded, as a part of dock_robot"),
    ("5 dock:abort", -1, "aborted"),
    ("move:begin 2 move:succeed", None, "only planned, and moved nothing"),
    ("move:begin 2 arm:begin 5 arm:succeed move:succeed", 1, "succeeded"),
]
"""What happens, with seconds between, and the outcome and the note that it should give."""


class Robot:
    def __init__(self, graph, nodes):
        self._graph, self.actions = graph, {name: Action(graph, name) for name in ACTIONS}
        self._joystick = graph.node.create_publisher(Twist, "cmd_vel_teleop", 10)
        self.nodes = nodes

    def do(self, word):
        short, _, verb = word.rpartition(":")
        action = self.actions[{"": NAVIGATE, "dock": DOCK, "move": MOVE, "arm": ARM}[short]]
        if verb.isdigit():
            for _ in range(2 * int(verb)):
                self.nodes.set_clock(self._graph.time + 0.5)
        elif verb in self.actions:
            self.actions[verb].begin()
            self.actions[verb].end("succeed")
        elif verb == "drive":
            push = Twist()
            push.linear.x = 0.3
            self._joystick.publish(push)
        elif verb == "die":
            action.die()
            self.nodes.connect()
            self.actions[NAVIGATE] = Action(self._graph, NAVIGATE)
        elif verb == "cancel":
            action.begin_to_cancel()
        elif verb == "begin":
            action.begin()
        else:
            action.end(verb)
        self.nodes.connect()


@pytest.fixture
def robot(graph):
    graph.set_clock(100.25)
    with InProcess(graph, VALUES) as nodes:
        yield Robot(graph, nodes)


def test_each_row_gives_its_event_live_and_from_the_bag(graph, robot, cli):
    robot.do("begin")
    robot.do("abort")
    events = graph.listen(EVENT, to_event)
    tape = Tape(graph, THEIRS | OURS, robot.nodes.start(Recorder, "recorder"))
    robot.nodes.start(SamplerNode, INTERVENTION)
    robot.nodes.start(ObserverNode)
    robot.nodes.set_clock(graph.time)
    robot.nodes.wait(lambda: events and tape.count(f"/{NAVIGATE}{STATUS_TOPIC}"))
    for script, *_ in ROWS:
        for word in ("2", *script.split()):
            robot.do(word)
    robot.do("3")
    robot.nodes.wait(lambda: len(events) == tape.count(f"/{EVENT}"))
    of_goals = [event for event in events if event.source in TASKS]
    assert [(None if math.isnan(e.value) else e.value, e.note) for e in of_goals] == [
        (None, "had ended before it was first heard of"),
        *((value, note) for _, value, note in ROWS),
    ]

    live = [(e.time, e.event, e.source, e.note, round(e.trust_after, 6)) for e in events]
    flags = "--actions", ",".join(TASKS), "--intervention", "/cmd_vel_teleop"
    for name, topics, more in (("theirs", THEIRS, flags), ("ours", OURS, ())):
        cli.ok("replay", tape.save(name, topics), *more, "--events", "events.csv")
        assert live == [
            (
                float(r["time"]),
                r["event"],
                r["source"],
                r["note"],
                round(float(r["trust_after"]), 6),
            )
            for r in read_csv("events.csv")
        ]
