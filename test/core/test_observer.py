import math
import pickle
import random
from dataclasses import replace

import pytest

from support.missions import REPORT, STATUS, busy_samples, run, simple_model, with_interventions
from trust_observer.core import Observer, Sample, make_estimator
from trust_observer.core.observer import AddResult


@pytest.fixture
def model(published):
    return with_interventions(published)


def observer(model, name="adaptive", **options):
    return Observer(make_estimator(model, name), **options)


@pytest.mark.parametrize(
    ("period", "stamps", "times"),
    [(1.0, (0.2, 3.1), [1, 2, 3, 4]), (0.1, (0.3, 0.6), [0.3, 0.4, 0.5, 0.6]), (2, (4, 4), [4])],
)
def test_steps_fall_on_multiples_of_the_period(period, stamps, times):
    model = replace(simple_model(), sample_period=period)
    assert [e.time for e in run(model, [Sample(t, STATUS, 5) for t in stamps])] == times


@pytest.mark.parametrize("name", ["switched", "adaptive"])
@pytest.mark.parametrize("seed", range(5))
def test_late_samples_leave_later_estimates_as_if_on_time(model, name, seed):
    samples, draw = busy_samples(seed), random.Random(seed)
    live = observer(model, name, late_window=30)
    for arrival, sample in sorted((s.time + draw.uniform(0, 25), s) for s in samples):
        live.advance(arrival)
        assert live.add(sample) is not AddResult.TOO_LATE
    expected = run(model, [*samples, samples[-1]._replace(time=340, signal=REPORT, value=60)], name)
    assert live.advance(339)[-1][:5] == expected[339][:5]


@pytest.mark.parametrize("name", ["switched", "adaptive"])
def test_an_estimate_uses_nothing_stamped_after_it(model, name):
    samples = busy_samples(1)
    changed = [s if s.time <= 150 else s._replace(value=100 - s.value) for s in samples]
    before, after = run(model, samples, name), run(model, changed, name)
    assert repr(before[:151]) == repr(after[:151])
    assert before[-1].trust != after[-1].trust


def test_what_becomes_of_each_sample(model):
    live = observer(model, late_window=10)
    assert live.add(Sample(0, STATUS, 0)) is AddResult.ON_TIME
    live.advance(100)
    assert live.add(Sample(95, REPORT, 70)) is AddResult.LATE
    assert live.add(Sample(95, REPORT, 70)) is AddResult.REPEATED
    assert live.add(Sample(50, REPORT, 70)) is AddResult.TOO_LATE
    for bad in (math.nan, math.inf, -1, 101):
        assert live.add(Sample(100, REPORT, bad)) is AddResult.INVALID
    assert live.add(Sample(math.nan, REPORT, 1)) is AddResult.INVALID


def test_days_of_steps_stay_finite_in_constant_memory(model):
    live, draw, sizes = observer(model, late_window=20), random.Random(0), []
    for time in range(0, 100_001, 50):
        live.add(Sample(time, STATUS, draw.uniform(0, 100)))
        if time < 100_000:  # Then over a day goes by with no report.
            live.add(Sample(time, REPORT, draw.choice([0, 50, 100])))
        last = live.advance(time)[-1]
        assert math.isfinite(sum((last.trust, last.stddev, *last.profile_probabilities)))
        if time in (20_000, 100_000):
            sizes.append(len(pickle.dumps(live)))
    assert sizes[1] <= sizes[0] * 1.05
