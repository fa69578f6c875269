"""Outcomes and calibration, live."""

from support.missions import STATUS
from trust_observer.core import Sample
from trust_observer.core.estimate import Balance
from trust_observer.formats.topics import CALIBRATION
from trust_observer.nodes.messages import to_calibration


def test_unknown_calibration_is_published_seldom(graph, observed):
    heard = graph.listen(CALIBRATION, to_calibration)
    _, estimates = observed()
    graph.send(Sample(100, STATUS, 0))
    graph.step_to(101, estimates)
    graph.wait(lambda: heard)
    graph.step_to(140, estimates)
    graph.wait(lambda: len(heard) >= 2)
    assert [calibration.state for calibration in heard] == [Balance.UNKNOWN] * 2
