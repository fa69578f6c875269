"""What a program that was written against 0.2 may do with the public Python names."""

import pickle

import pytest

from trust_observer.core import Estimate, Observer, Sample, Signal, make_estimator
from trust_observer.formats import load_model


@pytest.fixture(scope="module")
def estimator():
    return make_estimator(load_model("general"))


def run(estimator, *samples, **options):
    events = []
    observer = Observer(estimator, on_event=events.append, **options)
    for sample in samples:
        observer.add(sample)
    return events, observer.advance(10)


def test_an_event_unpacks_as_eight_fields_and_has_the_others_by_name(estimator):
    (event,), _ = run(estimator, Sample(2.5, Signal.OUTCOME, -1.0))
    robot, time, kind, source, value, note, before, after = event
    assert (robot, time, kind, source, value, note) == ("", 2.5, "outcome", "", -1, "")
    assert before > after
    for copy in (pickle.loads(pickle.dumps(event)), event._replace(time=3)):
        assert 0 < copy.success_chance == event.success_chance


def test_an_estimate_has_news(estimator):
    _, (*_, last) = run(estimator, Sample(0, Signal.REPORT, 70), Sample(2, Signal.OUTCOME, -1))
    assert pickle.loads(pickle.dumps(last)).news == last.stddev_since_report > 0
    assert Estimate(*last, news=3.0).news == last._replace(news=3.0).news == 3


def test_a_plain_tuple_is_a_sample_and_may_name_its_robot(estimator):
    samples = (0, Signal.REPORT, 70), [2, Signal.OUTCOME, -1, "r2"]
    events, _ = run(estimator, *samples, robots=["r1", "r2"])
    heard = [(event.robot, event.event) for event in events]
    assert heard == [("r1", "report"), ("r2", "report"), ("r2", "outcome")]
