"""Outcomes and calibration, live."""

from support.missions import STATUS
from trust_observer.core import Sample, Signal
from trust_observer.core.estimate import TrustState
from trust_observer.ros.messages import to_calibration
from trust_observer.wiring.topics import CALIBRATION, SAMPLED, USED


def test_unknown_calibration_is_published_seldom(graph, observed):
    heard = graph.listen(CALIBRATION, to_calibration)
    _, estimates = observed()
    graph.send(Sample(100, STATUS, 0))
    graph.step_to(101, estimates)
    graph.wait(lambda: heard)
    graph.step_to(140, estimates)
    graph.wait(lambda: len(heard) >= 2)
    assert [calibration.state for calibration in heard] == [TrustState.UNKNOWN] * 2


def test_a_recorder_that_joins_late_still_gets_the_cues_that_were_used(graph, observed):
    cues = graph.publisher(SAMPLED[Signal.CUE])
    observed()
    graph.wait(cues.get_subscription_count)
    graph.send(Sample(100, Signal.CUE, 30))
    graph.await_count("/observer: cue", 1)
    heard = graph.samples(Signal.CUE, USED[Signal.CUE])
    assert graph.wait(lambda: heard) == [Sample(100, Signal.CUE, 30)]
