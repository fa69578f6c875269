"""The loop on real topics: outcomes and reports in, and cues and the reference out."""

import signal
from itertools import pairwise
from types import SimpleNamespace

import pytest
import rclpy
from std_msgs.msg import String
from std_srvs.srv import Trigger
from trust_msgs.msg import GuideCommand, TrustCalibration, TrustCue

from support.guidance import seen
from support.in_process import InProcess
from support.missions import OUTCOME, REPORT
from trust_observer.core import Sample, Signal
from trust_observer.core.events import Event
from trust_observer.guidance.cues import Wording
from trust_observer.guidance.limits import GuideRule
from trust_observer.ros.messages import fill_calibration, from_event, subscription, to_seconds
from trust_observer.ros.nodes.guide import GuideNode
from trust_observer.wiring.topics import (
    ADJUSTMENT,
    CALIBRATION,
    CURRENT_CUE,
    EVENT,
    GUIDE_COMMAND,
    GUIDE_SWITCHES,
    REFERENCE,
    REQUEST,
    SAMPLED,
    SUPERVISOR,
)

NODES = "/observer", "/guide"
WORDS = Wording()


def step(graph, loop):
    """Move the clock past the guide's heartbeat, and wait until it has acted."""
    graph.set_clock(graph.time + 2)
    graph.wait(lambda: to_seconds(loop.references[-1].header.stamp) == graph.time)
    return loop.references[-1].value


@pytest.fixture
def over_trusted(graph):
    """Starts the loop for a robot that has failed five times and is still fully trusted."""

    def start(**parameters):
        loop = SimpleNamespace(
            estimates=graph.estimates(),
            cues=graph.listen(SAMPLED[Signal.CUE]),
            requests=graph.listen(REQUEST),
            references=graph.listen(REFERENCE),
            adjustments=graph.listen(ADJUSTMENT),
            observer=graph.start("observer_node", {"estimator": "switched"}),
            guide=graph.start("guide_node", parameters),
        )
        outcomes = graph.publisher(SAMPLED[OUTCOME])
        graph.sync(100.0, *NODES)
        graph.await_message("/guide: guide", "no estimate")
        graph.wait(outcomes.get_subscription_count)
        graph.send(*(Sample(100 + n / 10, OUTCOME, -1) for n in range(1, 6)))
        graph.send(Sample(101, REPORT, 95))
        graph.await_count("/observer: outcome", 5)
        graph.await_count("/observer: reports", 1)
        graph.step_to(101, loop.estimates)
        graph.wait(lambda: loop.cues)
        while step(graph, loop) > -0.5:
            assert graph.time < 110
        return loop

    return start


def test_the_loop_closes_and_opens_again_when_the_observer_is_killed(graph, over_trusted):
    loop = over_trusted(**{"guide.ask": True})
    (cue,) = loop.cues
    assert cue.direction == TrustCue.DIRECTION_LOWER
    assert cue.text.startswith("5 of my last 5 tasks failed.")
    assert f"{cue.value:.0f}%" in cue.text
    graph.wait(lambda: [r for r in loop.requests if r.header.stamp == cue.header.stamp])
    graph.wait(lambda: loop.adjustments[-1].reason.startswith("I am being more cautious"))
    graph.await_count("/observer: cue", 1)
    assert cue.value < graph.step_to(graph.time + 1, loop.estimates).trust < 85

    loop.observer.kill()
    rule, killed = GuideRule(), graph.time
    while graph.time < killed + rule.timeout + 1 / rule.rate + 2:
        step(graph, loop)
    assert loop.references[-1].value == 0
    graph.wait(lambda: "cannot tell" in loop.adjustments[-1].reason)
    path = [(to_seconds(reference.header.stamp), reference.value) for reference in loop.references]
    for (then, old), (now, new) in pairwise(path):
        assert -1 <= new <= 0
        assert abs(new - old) <= rule.rate * (now - then) + 1e-9 or now == then > killed
    assert len(loop.cues) == 1


def test_the_supervisor_switches_adjustments_off_and_the_last_reference_is_0(graph, over_trusted):
    words = "{failures} échecs sur {tasks}."
    loop = over_trusted(**{"guide.text.warn_with_record": words, "guide.rate": 1.0})
    assert (loop.cues[0].text, loop.cues[0].value) == ("5 échecs sur 5.", 0)
    for allowed in (False, True):
        graph.publisher(GUIDE_COMMAND).publish(GuideCommand(cues=True, adjustments=allowed))
        graph.wait(lambda wanted=allowed: loop.adjustments[-1].enabled == wanted)
        step(graph, loop)
        assert (step(graph, loop) < 0) == allowed
    assert loop.guide.stop(signal.SIGTERM) == 0
    graph.wait(lambda: loop.references[-1].value == 0)


def test_a_restarted_guide_keeps_its_switches_and_does_not_repeat_itself(graph, over_trusted):
    current, switches = graph.listen(CURRENT_CUE), graph.listen(GUIDE_SWITCHES)
    loop = over_trusted(**{"guide.min_gap": 1.0})
    graph.wait(lambda: current and current[-1] == loop.cues[0])
    graph.await_count("/observer: cue", 1)
    graph.step_to(graph.time + 1, loop.estimates)
    graph.publisher(GUIDE_COMMAND).publish(GuideCommand(cues=True, adjustments=False))
    graph.wait(lambda: switches and not switches[-1].adjustments)
    loop.guide.kill()
    graph.findings.clear()
    graph.start("guide_node", {"guide.min_gap": 1.0})
    graph.wait(lambda: not current[-1].text)
    heard, announced = len(loop.references), len(switches)
    graph.await_message("/guide: guide", "guiding")
    assert [step(graph, loop), step(graph, loop)] == [0, 0]
    assert {reference.value for reference in loop.references[heard:]} == {0}
    assert not any(switch.adjustments for switch in switches[announced - 1 :])
    assert len(loop.cues) == 1
    graph.send(Sample(graph.time + 0.5, REPORT, 100))
    graph.await_count("/observer: reports", 2)
    graph.step_to(graph.time + 1, loop.estimates)
    graph.wait(lambda: len(loop.cues) == 2 and "rated me 100" in current[-1].text)
    graph.publisher(SUPERVISOR).publish(String(data="bo"))
    graph.wait(lambda: graph.step_to(graph.time + 1, loop.estimates) and len(loop.cues) > 2)
    assert "rated" not in loop.cues[2].text  # The newcomer gets a warning of their own.


def test_a_reset_gives_the_next_supervisor_a_new_budget(graph, over_trusted):
    loop = over_trusted(**{"guide.budget": 1})
    assert graph.call(Trigger, "guide/reset").success
    graph.step_to(graph.time + 1, loop.estimates)
    assert graph.wait(lambda: len(loop.cues) == 2)


def test_a_cue_with_no_figure_is_refused(graph):
    guide = graph.start("guide_node", {"guide.text.warn": "Trust me less."})
    assert guide.child.wait(40) == 2
    assert "guide.text.warn: a cue must state a figure" in guide.log


def tell(graph, robot, calibration=None, event=None):
    """Publish what the observer would, at the present time."""
    prefix = robot and f"{robot}/"
    if event:
        kind, value = event
        message = from_event(Event(robot, graph.time, kind, "/dock_robot", value, "", 50.0, 50.0))
        graph.publisher(EVENT, prefix).publish(message)
    if calibration:
        fill_calibration(message := TrustCalibration(), graph.time, calibration, None)
        graph.publisher(CALIBRATION, prefix).publish(message)


@pytest.fixture
def nodes(graph):
    with InProcess(graph, {"guide.rate": 10.0, "guide.min_gap": 1.0}) as made:
        yield made


def test_trouble_holds_the_reference_whether_its_event_comes_first_or_last(graph, nodes):
    references, cues = graph.listen(REFERENCE), graph.listen(SAMPLED[Signal.CUE])
    outputs = graph.publisher(EVENT), graph.publisher(CALIBRATION)
    nodes.start(GuideNode)
    nodes.set_clock(100.0)
    nodes.wait(lambda: all(output.get_subscription_count() for output in outputs))

    def after(calibration, event=None):
        nodes.set_clock(graph.time + 0.5)
        tell(graph, "", calibration, event)
        nodes.wait(lambda: references and to_seconds(references[-1].header.stamp) == graph.time)
        return references[-1].value

    over, dip = seen(95.0, 50.0), seen(20.0, 50.0)
    for event_is_first in (True, False):
        after(over, ("report", 20.0))
        assert after(over) == -1
        start, takeover = len(references), ("takeover", 1.0)
        after(dip, takeover if event_is_first else None)
        if not event_is_first:
            tell(graph, "", event=takeover)
        after(dip), after(dip), after(dip)
        assert {reference.value for reference in references[start:]} == {-1}
        after(dip, ("outcome", 1.0))
        assert after(dip) == 0  # The low report was before the takeover.
    assert {cue.direction for cue in cues} == {TrustCue.DIRECTION_LOWER}
    after(dip, ("report", 20.0))
    assert after(dip) == 1
    assert graph.wait(lambda: cues[-1].direction == TrustCue.DIRECTION_RAISE)


def test_a_fleets_guide_tells_only_of_adjustments_that_a_robot_takes(graph):
    fleet = {"r1": seen(50.0, 50.0), "r2": seen(95.0, 20.0), "r3": seen(85.0, 50.0)}
    cues = {robot: graph.listen(SAMPLED[Signal.CUE], prefix=f"{robot}/") for robot in fleet}
    told = {robot: graph.listen(ADJUSTMENT, prefix=f"{robot}/") for robot in fleet}
    graph.listen(REFERENCE, prefix="r2/")
    names = "rosbag2_recorder", "_ros2cli_1", "console"
    onlookers = [rclpy.create_node(name, context=graph.node.context) for name in names]
    for node in onlookers:
        subscription(node, REFERENCE, print, robot="r3")
    graph.start("guide_node", {"robots": list(fleet), "guide.rate": 10.0})
    graph.sync(100.0, "/guide")
    graph.wait(lambda: all(graph.node.count_publishers(f"{r}/trust/cue") for r in fleet))

    def run_until(condition):
        def step():
            graph.set_clock(graph.time + 1)
            for robot, calibration in fleet.items():
                tell(graph, robot, calibration)
            graph.sync(graph.time, "/guide")
            return condition()

        graph.wait(step)

    tell(graph, "r2", event=("outcome", -1.0))
    run_until(lambda: graph.finding("/guide: guide").get("r3 reference") == "-1.0")
    graph.await_message("/guide: guide", "nothing on the robot subscribes to /r3/trust/reference")
    graph.wait(lambda: told["r2"][-1].reference == -1)
    assert [own[-1].reason for own in told.values()] == [WORDS.steady, WORDS.cautious, WORDS.steady]
    assert {adjustment.reference for adjustment in told["r3"]} == {0}
    ((robot, cue),) = [(robot, cue) for robot, own in cues.items() for cue in own]
    assert cue.text.startswith(f"{robot}: ")
    graph.listen(REFERENCE, prefix="r3/")
    run_until(lambda: told["r3"][-1].reason == WORDS.cautious)
    for node in onlookers:
        node.destroy_node()
