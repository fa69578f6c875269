"""A fleet's observer is recorded to a new bag at each start, and the folder replays as it ran."""

import random
from itertools import count

import pytest
from rclpy.node import Node
from std_msgs.msg import String
from trust_msgs.msg import TaskResult

from support.command import read_csv
from support.in_process import InProcess
from support.missions import INTERVENTION, REPORT, STATUS
from support.robot import Action
from support.tape import OURS, Tape
from trust_observer.core import Sample, Signal
from trust_observer.ros.messages import set_stamp, stamped
from trust_observer.ros.nodes.observer.node import ObserverNode
from trust_observer.wiring.topics import LOG, RECORDED_ONCE, SAMPLED, SUPERVISOR, TASK_RESULT

ROBOTS, WINDOW, NIGHT = ("r1", "r2"), 4.0, 1000
KEPT = "status/sampled", "trust/report", TASK_RESULT
RECORDED = {f"/{name}": OURS[f"/{name}"] for name in RECORDED_ONCE}
RECORDED |= {f"/{robot}/{name}": OURS[f"/{name}"] for robot in ROBOTS for name in KEPT}


class Recorder(Node):
    inputs = ()


class Site:
    """Each of its episodes takes some seconds, and has no effect on the time before it."""

    def __init__(self, graph, nodes, seed):
        self.graph, self.nodes, self.draw = graph, nodes, random.Random(seed)
        self.dock, self._ids, self._starts = Action(graph, "r1/dock"), count(), count()
        self.log = graph.listen(LOG)
        self.estimates = {robot: graph.estimates(f"/{robot}/") for robot in ROBOTS}
        self.shown = {}
        """By robot and time, the trust after each episode."""
        graph.publisher(SUPERVISOR)
        for robot in ROBOTS:
            for topic in (TASK_RESULT, *SAMPLED.values()):
                graph.publisher(topic, f"/{robot}/")
        (graph.folder / "bags").mkdir()
        graph.set_clock(1000.25)

    def start(self):
        self._recorder = self.nodes.start(Recorder, "recorder")
        self._tape = Tape(self.graph, RECORDED, self._recorder)
        self._observer = self.nodes.start(ObserverNode)
        self.wait(0)

    def stop(self, pause):
        self.nodes.stop(self._observer)
        self.nodes.stop(self._recorder)
        # Their names sort against their order.
        self._tape.save(f"bags/start_{9 - next(self._starts)}", RECORDED)
        self.graph.set_clock(self.graph.time + pause)

    def wait(self, seconds):
        self.nodes.connect()
        self.nodes.set_clock(self.graph.time + seconds)

    def play(self, episode):
        self.wait(WINDOW + 2)
        episode(self, self.draw.choice(ROBOTS))
        self.wait(2)
        now = int(self.graph.time)
        self.nodes.wait(lambda: all(own and own[-1].time == now for own in self.estimates.values()))
        self.shown |= {(robot, now): own[-1].trust for robot, own in self.estimates.items()}

    def send(self, robot, signal, value, age=0):
        self.graph.send(Sample(self.graph.time - age, signal, value), prefix=f"/{robot}/")

    def end_task(self, robot, score, key=None, age=0):
        key = str(next(self._ids)) if key is None else key
        task, end = self.draw.choice(["pick", "drop"]), self.graph.time - age
        message = stamped(TaskResult, end, task=task, id=key, score=float(score))
        set_stamp(message.start, end - 3)
        self.graph.publisher(TASK_RESULT, f"/{robot}/").publish(message)
        return key

    def twins(self, robot):
        for _ in range(2):
            self.end_task(robot, -1, key="")

    def late_task(self, robot):
        self.end_task(robot, self.draw.choice([-1, 1]), age=self.draw.choice([2, 60]))

    def revised_task(self, robot):
        key = self.end_task(robot, 1)
        self.wait(1)
        self.end_task(robot, -1, key)

    def helped_task(self, robot):
        self.send(robot, INTERVENTION, 1)
        self.wait(1)
        self.send(robot, INTERVENTION, 0)
        self.end_task(robot, 1)

    def goal(self, _):
        self.dock.begin()
        self.wait(2)
        self.dock.end(self.draw.choice(["succeed", "abort"]))

    def rescued_goal(self, _):
        self.dock.begin()
        self.wait(2)
        self.dock.end("canceled")
        self.wait(1)
        self.send("r1", INTERVENTION, 1)
        self.wait(1)
        self.send("r1", INTERVENTION, 0)

    def goal_across_a_restart(self, _):
        self.dock.begin()
        self.wait(2)
        self.stop(3)
        self.start()
        self.dock.end("abort")

    def night(self, _):
        self.stop(NIGHT)
        self.start()

    def rating(self, robot):
        self.send(robot, REPORT, self.draw.randrange(100))

    def cue(self, robot):
        self.send(robot, Signal.CUE, self.draw.randrange(100))

    def progress(self, robot):
        self.send(robot, STATUS, self.draw.randrange(100))

    def handover(self, _):
        self.graph.publisher(SUPERVISOR).publish(String(data=self.draw.choice("ABC")))


EPISODES = [
    *(Site.twins, Site.late_task, Site.revised_task, Site.helped_task, Site.goal),
    *(Site.rescued_goal, Site.rating, Site.rating, Site.cue, Site.progress, Site.handover),
]


def test_a_folder_of_bags_replays_as_one_history_that_equals_the_live_one(graph, cli):
    values = {"robots": [*ROBOTS], "outcome.actions": ["dock"], "late_window": WINDOW}
    values["state_file"] = str(graph.folder / "state.json")
    with InProcess(graph, values) as nodes:
        site = Site(graph, nodes, seed=1)
        site.start()
        script = [*EPISODES, *EPISODES, Site.goal_across_a_restart, Site.night, Site.night]
        site.draw.shuffle(script)
        for episode in (Site.handover, *script, Site.rating):
            site.play(episode)
        site.stop(0)

    rows = cli.replay("bags", "--events", "events.csv")
    assert ({row["mission"] for row in rows}, "warning" in cli.err) == ({"bags"}, False), cli.err
    replayed = {(row["robot"], float(row["time"])): float(row["trust"]) for row in rows}
    shown = dict(list(site.shown.items())[: -len(ROBOTS)])  # The last fact ends the replay.
    assert {key: replayed[key] for key in shown} == pytest.approx(shown, abs=1e-9)

    last = {(own.event.robot, own.id or number): own for number, own in enumerate(site.log)}
    live = [
        (own.supervisor, own.event.robot, own.event.event, own.task, own.assisted)
        for own in last.values()
    ]
    events = [
        (row["supervisor"], row["robot"], row["event"], row["task"], row["assisted"] == "1")
        for row in read_csv("events.csv")
    ]
    assert sorted(events) == sorted(live)
    assert {"handover", "takeover", "outcome", "report", "cue"} <= {event[2] for event in events}
    assert any(event[-1] for event in events)
