"""A robot with real action servers and its observer, which act out a script of words."""

import math
from contextlib import contextmanager

from geometry_msgs.msg import Twist
from rclpy.duration import Duration
from rclpy.node import Node
from rclpy.parameter import Parameter
from trust_msgs.action import Ask

from support.in_process import InProcess
from support.missions import INTERVENTION
from support.robot import Action
from trust_observer.ros.batching import drain
from trust_observer.ros.nodes.observer.node import ObserverNode
from trust_observer.ros.nodes.sampler import SamplerNode
from trust_observer.wiring.topics import LOG

_AT_ONCE = Duration()


class Recorder(Node):
    inputs = ()


class Site:
    """Its actions' results have the field `yes`. The servers stamp goals by the test's clock."""

    def __init__(self, graph, nodes, actions):
        self._graph, self.nodes = graph, nodes
        graph.node.set_parameters([Parameter("use_sim_time", value=True)])
        self.actions = {name: Action(graph, name, Ask) for name in actions}
        self._joystick = graph.node.create_publisher(Twist, "joystick", 10)
        self._log, self._seen = graph.listen(LOG), 0
        self._sampler = nodes.start(SamplerNode, INTERVENTION)
        self.observer = nodes.start(ObserverNode)
        self._move_clock(100.25)

    def do(self, script):
        """A word is seconds to wait, `ACTION:VERB`, or one of grab, release, kill and start."""
        for word in script.split():
            name, _, verb = word.rpartition(":")
            if not name and verb[0].isdigit():
                self._move_clock(self._graph.time + float(verb))
            elif not name:
                getattr(self, f"_{verb}")()
            elif verb in ("begin", "run"):
                self.actions[name].begin()
            if name and verb != "begin":
                how = "succeed" if verb in ("run", "fib") else verb
                self.actions[name].end(how, yes=verb != "fib")
                self.nodes.wait(self.actions[name].result.done)
            self.nodes.connect()
            self._catch_up()

    def events(self, script=""):
        """Each new event's kind, task and value, after the script and its last step."""
        self.do(f"{script} 2")
        self._await_log()
        new, self._seen = self._log[self._seen :], len(self._log)
        self.notes = [own.event.note for own in new]
        self.assisted = [own.assisted for own in new if own.event.event == "outcome"]
        values = (None if math.isnan(own.event.value) else own.event.value for own in new)
        return [(own.event.event, own.task, value) for own, value in zip(new, values, strict=True)]

    def outcomes(self, script=""):
        return [(task, value) for kind, task, value in self.events(script) if kind == "outcome"]

    def _grab(self):
        push = Twist()
        push.linear.x = 0.3
        self._joystick.publish(push)

    def _release(self):
        self._joystick.publish(Twist())

    def _kill(self):
        """As after `kill -9`, the state file has only what was saved before."""
        file = self._graph.folder / "state.json"
        saved = file.read_bytes()
        self.nodes.stop(self.observer)
        file.write_bytes(saved)

    def _start(self):
        """What is latched arrives a moment later, and the clock must not move before it has."""
        self.observer = self.nodes.start(ObserverNode)
        self.nodes.set_clock(self._graph.time)
        (inputs,) = self.observer.inputs
        used = {f"/{name}" for name, action in self.actions.items() if action.result}
        statuses = [own for own in inputs._all() if own.source.action in used]
        names = inputs._supervisor
        self.nodes.wait(
            lambda: all(own.received for own in statuses) and names.received >= names.publishers
        )

    def _move_clock(self, time):
        self.nodes.set_clock(time)
        clock = self._graph.node.get_clock()
        self._graph.wait(lambda: clock.now().nanoseconds == round(time * 1e9))

    def _await_log(self):
        """Hear all that the observer has logged."""
        log = self.observer._session._echo._shared[LOG]
        self._graph.wait(lambda: log.get_subscription_count() and log.wait_for_all_acked(_AT_ONCE))
        drain(own for own in self._graph.node.subscriptions if own.topic_name == f"/{LOG}")

    def _catch_up(self):
        """The servers answer what they were asked, and the test hears what was published."""
        for _ in range(2):
            for _ in range(12):
                self._graph.executor.spin_once(0)
            self.nodes.settle()


@contextmanager
def site(graph, actions, values):
    wiring = {"intervention.topic": "joystick", "intervention.silence": 0.0}
    with InProcess(graph, wiring | values) as nodes:
        yield Site(graph, nodes, actions)
