"""The laws of the default estimator hold after any history, for any model that `fit` can write."""

import random
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.linalg import expm

from support.seeded import SEEDED
from trust_observer.core import Observer, Signal, make_estimator
from trust_observer.core.facts import Report, TaskResult, fact_of
from trust_observer.core.steps import Step
from trust_observer.estimators.histogram.levels import LEVELS, diffused
from trust_observer.fitting.kinds import candidates
from trust_observer.fitting.learning import NEW_CANDIDATES
from trust_observer.formats import load_model

GENERAL = load_model("general")
POOL = (*GENERAL.general, *candidates(NEW_CANDIDATES, wide=True))
ROUNDING = 1e-9
LAWS = settings(SEEDED, max_examples=30)

kinds = st.builds(
    lambda n, share: POOL[n]._replace(share=share),
    st.integers(0, len(POOL) - 1),
    st.floats(1e-9, 1),
)
fitted = st.lists(kinds, min_size=1, max_size=6).map(lambda k: replace(GENERAL, general=tuple(k)))
any_model = pytest.mark.parametrize("models", [st.just(GENERAL), fitted], ids=["shipped", "fitted"])
outcomes = st.sampled_from([-1.0, 1.0]) | st.floats(-1, 1)
VALUES = {
    Signal.OUTCOME: outcomes,
    Signal.REPORT: st.floats(0, 100),
    Signal.CUE: st.floats(0, 100),
    Signal.INTERVENTION: st.sampled_from([0.0, 1.0]),
    Signal.STATUS: st.floats(0, 100),
    Signal.PERFORMANCE: st.floats(-2, 2),
}
gaps = st.sampled_from([1, 2, 15, 40])


def histories(signals=tuple(VALUES), robots=("",)):
    """Each entry is the gap before a sample, and its signal, value and robot."""
    entries = (st.tuples(gaps, st.just(s), VALUES[s], st.sampled_from(robots)) for s in signals)
    return st.lists(st.one_of(*entries), min_size=1, max_size=16)


def watch(model, history, robots=()):
    """The estimates and the events that a user sees."""
    events, time = [], 0
    observer = Observer(make_estimator(model), robots=robots, on_event=events.append)
    observer.start_at(0)
    for gap, *rest in history:
        observer.add(fact_of(time := time + gap, *rest))
    return observer.advance(time + 1), events


def check_directions(events):
    for event in events:
        change = event.trust_after - event.trust_before
        if event.event == "takeover" or (event.event, event.value) == ("outcome", -1):
            assert change <= ROUNDING
        if (event.event, event.value) == ("outcome", 1) and not event.assisted:
            assert change >= -ROUNDING


@any_model
@LAWS
@given(data=st.data(), history=histories())
def test_trouble_never_raises_it_and_a_success_never_lowers_it(models, data, history):
    ending = [(20, Signal.INTERVENTION, 1.0), (1, Signal.OUTCOME, 1.0), (1, Signal.OUTCOME, -1.0)]
    estimates, events = watch(data.draw(models), [*history, *data.draw(st.permutations(ending))])
    assert len(events) >= 2
    check_directions(events)
    for estimate in estimates:
        assert -ROUNDING <= estimate.trust <= 100 + ROUNDING
        assert 0 <= estimate.lower <= estimate.upper <= 100
        assert sum(estimate.profile_probabilities) == pytest.approx(1)


@any_model
@LAWS
@given(data=st.data(), history=histories(), one=outcomes, other=outcomes)
def test_a_better_outcome_never_gives_less_and_a_near_one_gives_nearly_the_same(
    models, data, history, one, other
):
    model, (worse, better) = data.draw(models), sorted((one, other))
    low, near, high = (
        watch(model, [*history, (1, Signal.OUTCOME, outcome)])[0][-1].trust
        for outcome in (worse, min(worse + 0.001, 1), better)
    )
    assert low <= high + ROUNDING
    # The steepest kind gives w = x^0.55, which rises by 0.015 in the first thousandth.
    assert -ROUNDING <= near - low <= 1.6


@any_model
@LAWS
@given(data=st.data(), history=histories([Signal.OUTCOME, Signal.REPORT, Signal.CUE]))
def test_time_alone_does_not_move_it(models, data, history):
    estimates, events = watch(data.draw(models), [*history, (130, Signal.RELIABILITY, 50.0)])
    assert estimates[-1].trust == pytest.approx(events[-1].trust_after, abs=1e-6)


@any_model
@LAWS
@given(data=st.data(), history=histories(robots=("a", "b", "")), outcome=outcomes)
def test_they_hold_for_each_robot_and_an_outcome_moves_no_other(models, data, history, outcome):
    model, robots = data.draw(models), ("a", "b")
    with_it, events = watch(model, [*history, (1, Signal.OUTCOME, outcome, "a")], robots)
    without, _ = watch(model, [*history, (1, Signal.RELIABILITY, 50.0, "a")], robots)
    check_directions(events)
    assert (with_it[-1].robot, with_it[-1].trust) == ("b", without[-1].trust)


@any_model
@settings(SEEDED, max_examples=3)
@given(
    data=st.data(),
    spells=st.lists(
        st.tuples(st.sampled_from([1, 0.95, 0.5, 0]), st.integers(1, 1000)), max_size=3
    ),
    seed=st.integers(0, 99),
)
def test_they_hold_at_every_task_of_a_long_history(models, data, spells, seed):
    """Each spell is a rate of success and a number of tasks. The history has 2,000 in all."""
    estimator, draw = make_estimator(data.draw(models)), random.Random(seed)
    rates = [rate for rate, count in [*spells, (0.98, 2000)] for _ in range(count)][:2000]
    belief = estimator.start(50)

    def after(score, assisted=False):
        return estimator.trust(estimator.update(belief, TaskResult(0, score, assisted=assisted)))

    for number, rate in enumerate(rates):
        before, score = estimator.trust(belief), 1 if draw.random() < rate else -1
        if number % 50 == 0:
            belief = estimator.predict(belief, Step(number, 0, length=draw.choice([60, 10**6])))
            assert estimator.trust(belief) == before
            grade = draw.uniform(-1, 0.999)
            ordered = [after(-1), after(grade), after(grade + 0.001), after(1)]
            assert ordered == pytest.approx(sorted(ordered), abs=ROUNDING)
            assert ordered[2] - ordered[1] <= 1.6
            assert after(1, assisted=True) <= after(1) + ROUNDING
            assert after(grade, assisted=True) <= after(grade) + ROUNDING
        belief = estimator.update(belief, TaskResult(0, score))
        assert score * (estimator.trust(belief) - before) >= -ROUNDING
        if draw.random() < 0.02:
            belief = estimator.update(belief, Report(0, draw.uniform(0, 100)))
    estimate = estimator.estimate(belief, Step(2000, 0))
    assert 0 <= estimate.lower <= estimate.upper <= 100
    assert estimate.report_cdf(99.999) <= 1 + ROUNDING


@pytest.mark.parametrize("variance", [0.01, 30, 5000])
def test_the_noise_is_the_walk_that_the_model_page_gives(variance):
    rates = LEVELS * (100 - LEVELS) / 50**2 / (2 * 5**2)
    walk = np.diag(rates[:-1], 1) + np.diag(rates[1:], -1) - np.diag(2 * rates)
    assert diffused(np.eye(21), variance) == pytest.approx(expm(variance * walk), abs=1e-12)
