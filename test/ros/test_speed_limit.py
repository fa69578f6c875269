"""The speed-limit node, and the example that runs it where Nav2 is absent."""

import signal
import sys
import time
from functools import partial
from importlib.util import find_spec

import pytest
from std_msgs.msg import Float64
from trust_msgs.msg import Sample

from support.data import ROOT
from trust_observer.ros.messages import message_class, qos
from trust_observer.ros.nodes.speed_limit_relay import DISCOVERY
from trust_observer.ros.speed_limits import NO_LIMIT, Limit
from trust_observer.wiring.topics import REFERENCE

HAS_NAV2 = find_spec("nav2_msgs") is not None
needs_nav2 = pytest.mark.skipif(not HAS_NAV2, reason="nav2_msgs is not installed")


def heard_limits(graph):
    """A list that grows with what Nav2's controller would hear."""
    limits, kind = [], message_class("nav2_msgs/SpeedLimit")
    graph.node.create_subscription(
        kind, "speed_limit", lambda m: limits.append(Limit(m.speed_limit, m.percentage)), 100
    )
    return limits


def source(graph, topic, latched=False):
    kind = message_class("nav2_msgs/SpeedLimit")
    return graph.node.create_publisher(kind, topic, qos(10, latched=latched))


def ask(publisher, limit):
    publisher.publish(publisher.msg_type(**limit._asdict()))


def advise(graph, reference, until):
    """Repeat the reference, as the guide does, until a condition holds."""
    repeat = partial(graph.publisher(REFERENCE).publish, Sample(value=reference))
    timer = graph.node.create_timer(0.5, repeat)
    graph.wait(until)
    graph.node.destroy_timer(timer)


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


@needs_nav2
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_the_node_limits_nav2_until_it_exits(graph, stop):
    limits = heard_limits(graph)
    node = graph.start("speed_limit_node", {"speed_limit.cautious": 20})
    advise(graph, -1.0, lambda: limits[-1:] == [Limit(20)])
    assert node.stop(stop) == 0
    assert graph.wait(lambda: limits[-1] == NO_LIMIT)


@needs_nav2
def test_a_lower_limit_holds_while_ours_changes_and_through_a_crash_and_an_exit(graph):
    limits, zone = heard_limits(graph), source(graph, "zone")
    parameters = {"speed_limit.sources": ["zone", "route"], "speed_limit.top_speed": 0.5}
    node = graph.start("speed_limit_node", parameters)
    graph.wait(lambda: limits and zone.get_subscription_count())
    assert "/route" in graph.await_message("/speed_limit: limit", "nothing publishes")["message"]
    ask(zone, Limit(40.0))  # Once, as Nav2's speed filter does.
    graph.wait(lambda: limits[-1] == Limit(40))
    first = len(limits)
    ask(zone, Limit(float("nan")))
    advise(graph, -1.0, lambda: limits[-1] == Limit(30))
    advise(graph, 1.0, lambda: limits[-1] == Limit(40))
    graph.drop_publisher(REFERENCE)

    node.kill()
    node = graph.start("speed_limit_node", parameters)
    graph.wait(lambda: "nothing publishes" in node.log and limits[-1] == Limit(40))
    count = len(limits)
    graph.wait(lambda: len(limits) > count + 1)
    assert set(limits[first:]) == {Limit(30), Limit(40)}

    ask(zone, NO_LIMIT)
    graph.wait(lambda: limits[-1] == Limit(80))
    ask(source(graph, "route", latched=True), Limit(0.25, percentage=False))
    graph.wait(lambda: limits[-1] == Limit(0.25, percentage=False))
    assert node.stop() == 0
    assert graph.wait(lambda: limits[-1] == Limit(0.2, percentage=False))  # The zone's 40%.


@needs_nav2
def test_it_is_silent_beside_another_publisher_whose_limit_outlasts_it(graph):
    limits, rival = heard_limits(graph), source(graph, "speed_limit")
    node = graph.start("speed_limit_node")
    assert "/probe" in graph.await_message("/speed_limit: limit", "another publisher")["message"]
    graph.wait(lambda: rival.get_subscription_count() == 2 and "/probe" in node.log)
    ask(rival, Limit(20.0))
    until = time.monotonic() + DISCOVERY + 1
    advise(graph, 1.0, lambda: time.monotonic() > until)
    assert limits == [Limit(20)]
    graph.node.destroy_publisher(rival)
    graph.wait(lambda: len(limits) > 1)
    assert node.stop() == 0
    count = len(limits)
    graph.wait(lambda: len(limits) > count)
    assert set(limits) == {Limit(20)}


@pytest.mark.parametrize(
    ("parameters", "complaint"),
    [
        ({"speed_limit.cautious": 90}, "speed_limit.normal (80)"),
        pytest.param({"speed_limit.sources": ["/speed_limit"]}, "output", marks=needs_nav2),
        pytest.param({"speed_limit.sources": ["a-b"]}, "'a-b'", marks=needs_nav2),
        pytest.param(
            {}, "needs nav2_msgs", marks=pytest.mark.skipif(HAS_NAV2, reason="it is installed")
        ),
    ],
)
def test_the_node_says_why_it_cannot_start(graph, parameters, complaint):
    node = graph.start("speed_limit_node", parameters)
    assert node.child.wait(40) == 2
    assert complaint in node.log
