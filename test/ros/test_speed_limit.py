"""The speed-limit node, and the example that runs it where Nav2 is absent."""

import signal
import sys
from importlib.util import find_spec

import pytest
from std_msgs.msg import Float64
from trust_msgs.msg import Sample

from support.data import ROOT
from trust_observer.ros.messages import message_class, qos
from trust_observer.wiring.topics import REFERENCE

HAS_NAV2 = find_spec("nav2_msgs") is not None


def test_the_example_follows_the_reference_until_it_lapses_and_lifts_its_limit(graph):
    limits, output = [], graph.publisher(REFERENCE)
    example = graph.spawn(sys.executable, ROOT / "examples/speed_limit.py")
    graph.node.create_subscription(
        Float64, "speed_limit_percent", limits.append, qos(10, latched=True)
    )
    for reference, limit in ((1.0, 100), (-0.5, 55), (-1.0, 30)):
        output.publish(Sample(value=reference))
        graph.wait(lambda wanted=limit: limits and limits[-1].data == wanted)
    assert graph.wait(lambda: limits[-1].data == 80)
    assert example.stop(signal.SIGINT) == 0
    assert graph.wait(lambda: limits[-1].data == 100)


@pytest.mark.skipif(not HAS_NAV2, reason="nav2_msgs is not installed")
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_the_node_limits_nav2_until_it_exits(graph, stop):
    limits, kind = [], message_class("nav2_msgs/SpeedLimit")
    graph.node.create_subscription(kind, "speed_limit", limits.append, 10)
    node = graph.start("speed_limit_node", {"speed_limit.cautious": 20})
    graph.publisher(REFERENCE).publish(Sample(value=-1.0))
    graph.wait(lambda: limits and (limits[-1].percentage, limits[-1].speed_limit) == (True, 20))
    assert node.stop(stop) == 0
    assert graph.wait(lambda: limits[-1].speed_limit == 0)


@pytest.mark.parametrize(
    ("parameters", "complaint"),
    [
        ({"speed_limit.cautious": 90}, "speed_limit.normal (80) must lie from"),
        pytest.param(
            {}, "needs nav2_msgs", marks=pytest.mark.skipif(HAS_NAV2, reason="it is installed")
        ),
    ],
)
def test_the_node_says_why_it_cannot_start(graph, parameters, complaint):
    node = graph.start("speed_limit_node", parameters)
    assert node.child.wait(40) == 2
    assert complaint in node.log
