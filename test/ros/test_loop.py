"""The loop on real topics: outcomes and reports in, and cues and the reference out."""

import signal
import sys
from itertools import pairwise
from types import SimpleNamespace

import pytest
from std_msgs.msg import Float64
from std_srvs.srv import Trigger
from trust_msgs.msg import GuideCommand, TrustCue
from trust_msgs.msg import Sample as SampleMessage

from support.data import ROOT
from support.missions import OUTCOME, REPORT
from trust_observer.core import Sample, Signal
from trust_observer.guidance.guide import GuideRule
from trust_observer.ros.messages import qos, to_seconds
from trust_observer.wiring.topics import ADJUSTMENT, GUIDE_COMMAND, REFERENCE, REQUEST, SAMPLED

NODES = "/observer", "/guide"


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
            guide=graph.start("guide_node", {"guide.min_gap": 60.0, **parameters}),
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
    loop = over_trusted()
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


def test_a_reset_gives_the_next_supervisor_a_new_budget(graph, over_trusted):
    loop = over_trusted(**{"guide.budget": 1})
    assert graph.call(Trigger, "guide/reset").success
    graph.step_to(graph.time + 1, loop.estimates)
    assert graph.wait(lambda: len(loop.cues) == 2)


def test_a_cue_with_no_figure_is_refused(graph):
    guide = graph.start("guide_node", {"guide.text.warn": "Trust me less."})
    assert guide.child.wait(40) == 2
    assert "guide.text.warn: a cue must state a figure" in guide.log


def test_the_speed_limit_example_follows_the_reference_until_it_lapses(graph):
    limits, output = [], graph.publisher(REFERENCE)
    graph.spawn(sys.executable, ROOT / "examples/speed_limit.py")
    graph.node.create_subscription(
        Float64, "speed_limit_percent", limits.append, qos(10, latched=True)
    )
    for reference, limit in ((1.0, 100), (-0.5, 55), (-1.0, 30)):
        output.publish(SampleMessage(value=reference))
        graph.wait(lambda wanted=limit: limits and limits[-1].data == wanted)
    assert graph.wait(lambda: limits[-1].data == 80)
