"""Open-RMF's and VDA 5050's JSON on real topics, each of which feeds a whole fleet."""

import json

from std_msgs.msg import String

from support.fleet_managers import rmf, vda
from support.in_process import InProcess
from support.site import Recorder
from support.tape import OURS, Tape
from trust_observer.ros.messages import qos
from trust_observer.ros.nodes.observer.node import ObserverNode
from trust_observer.wiring.topics import LOG, RECORDED_ONCE

ROBOTS = ["cart_1", "cart_2", "agv7"]
VALUES = {
    "robots": ROBOTS,
    "outcome.lists.open_rmf.topic": "task_state_update",
    "outcome.lists.vda5050.topic": "/vda/state",
}
RMF, VDA = "/task_state_update", "/vda/state"
INPUT = "/observer: tasks task_state_update"
THEIRS = {RMF: ("std_msgs/msg/String", True), VDA: ("std_msgs/msg/String", False)}
RECORDED = {f"/{name}": OURS[f"/{name}"] for name in RECORDED_ONCE}
MESSAGES = [
    (RMF, rmf("d1", "cart-1", "underway")),
    (RMF, rmf("p1", "cart-2", "underway", "patrol")),
    (VDA, vda(a1="RUNNING", a2="WAITING")),
    (RMF, rmf("d9", "agv7", "underway")),
    (RMF, rmf("d9", "agv7", "canceled")),
    (RMF, "not JSON"),
    (RMF, "[" * 100_000),
    (RMF, json.dumps({"data": "x" * 1_000_000})),
    (RMF, rmf("d2", "visitor", "completed")),
    *[(RMF, rmf("d1", "cart-1", "completed"))] * 3,
    (RMF, rmf("p1", "cart-2", "failed", "patrol")),
    (VDA, vda(a1="FAILED", a2="RUNNING")),
    *[(VDA, vda(a1="FAILED", a2="FINISHED"))] * 2,
]


def test_each_task_counts_once_for_its_robot_live_and_in_replay(graph, cli):
    topics = {
        name: graph.node.create_publisher(String, name, qos(10, latched=latched))
        for name, (_, latched) in THEIRS.items()
    }
    topics[RMF].publish(String(data=rmf("old", "cart-1", "failed")))
    log, estimates = graph.listen(LOG), {r: graph.estimates(f"/{r}/") for r in ROBOTS}
    graph.set_clock(100.25)
    with InProcess(graph, VALUES) as nodes:
        tape = Tape(graph, RECORDED, nodes.start(Recorder, "recorder"))
        nodes.start(ObserverNode)
        nodes.set_clock(graph.time)
        nodes.wait(lambda: int(graph.finding(INPUT).get("received", 0)))
        for topic, text in MESSAGES:
            topics[topic].publish(String(data=text))
            nodes.connect()
            nodes.set_clock(graph.time + 1)
        nodes.wait(lambda: graph.finding(INPUT).get("dropped as invalid") == "3")
        nodes.wait(lambda: all(own and own[-1].time == 116 for own in estimates.values()))
    assert [(e.event.robot, e.task, e.event.value) for e in log if e.event.event == "outcome"] == [
        ("cart_1", "delivery", 1),
        ("cart_2", "patrol", -1),
        ("agv7", "pick", -1),
        ("agv7", "pick", 1),
    ]
    assert [own.event.note for own in log if own.id == "d9"] == ["cancelled"]

    live = {(robot, e.time): e.trust for robot, own in estimates.items() for e in own}
    rows = cli.replay(tape.save("ours", RECORDED))
    replayed = {(row["robot"], float(row["time"])): float(row["trust"]) for row in rows}
    assert len(replayed) > 3 * 5
    assert replayed.items() <= live.items()
