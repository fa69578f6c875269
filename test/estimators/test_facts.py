"""The default takes each fact once, by its stamp, however the seconds between them are cut up."""

import numpy as np
import pytest

from support.missions import PERFORMANCE, STATUS, run
from support.work import Played
from trust_observer.core import Observer, Sample, make_estimator
from trust_observer.core.facts import Intervention, Report, TaskResult
from trust_observer.core.steps import Step
from trust_observer.estimators.histogram.work import ticks
from trust_observer.formats import load_model

both_models = pytest.mark.parametrize("model", [load_model("general"), load_model("general-0.2")])


def trust(model, facts):
    return Played(model, [Report(0, 50), *facts]).last[""].trust


@both_models
def test_a_report_and_an_outcome_in_one_second_count_in_the_order_of_their_stamps(model):
    rated_first = trust(model, [Report(10.2, 80), TaskResult(10.7, -1)])
    failed_first = trust(model, [TaskResult(10.2, -1), Report(10.7, 80)])
    assert rated_first == pytest.approx(trust(model, [Report(10, 80), TaskResult(12, -1)]))
    assert failed_first == pytest.approx(trust(model, [TaskResult(10, -1), Report(12, 80)]))
    assert rated_first == pytest.approx(trust(model, [TaskResult(10, -1), Report(10, 80)]))
    assert rated_first < failed_first - 10


@both_models
@pytest.mark.parametrize("work", [[], [TaskResult(time, 1) for time in range(5, 200, 30)]])
def test_a_long_takeover_is_one_whether_its_mode_is_sent_once_or_every_second(model, work):
    def taken_over(times):
        return trust(model, [*work, *(Intervention(t, 1) for t in times), Intervention(130, 0)])

    assert taken_over([10]) == pytest.approx(taken_over(range(10, 130)))
    assert taken_over([10]) < taken_over([]) - 0.5


@both_models
def test_a_success_two_hours_after_a_takeover_earns_as_much_as_any_other(model):
    def earned(facts):
        event = Played(model, [Report(0, 50), *facts, TaskResult(7300, 1)]).events[-1]
        return event.trust_after - event.trust_before

    assert earned([Intervention(60, 1), Intervention(90, 0)]) == pytest.approx(earned([]), abs=2)


@both_models
@pytest.mark.parametrize("earlier", [[Report(0, 70)], [Report(0, 70), TaskResult(1, -1)]])
def test_the_interval_and_the_tails_are_those_by_which_the_next_report_is_judged(model, earlier):
    played = Played(model, earlier)
    estimate, belief = played.last[""], played.observer.state.belief("")
    estimator, kinds = make_estimator(model), belief.level.histogram.kinds(belief.traits)
    kept = (1 - model.filter_constants.kind_fade) * belief.traits.evidence
    chances = [
        kinds @ np.exp(estimator.update(belief, Report(2, report)).traits.evidence - kept)
        for report in range(0, 101, 5)
    ]
    published = [estimate.report_cdf(report + 2.5) for report in range(5, 95, 5)]
    assert published == pytest.approx(np.cumsum(chances)[1:-2])
    assert estimate.report_cdf(estimate.lower) == pytest.approx(0.05)
    assert estimate.report_cdf(estimate.upper) == pytest.approx(0.95) or estimate.upper == 100


@both_models
@pytest.mark.parametrize(
    "held", [[], [Sample(0, STATUS, 0), Sample(9, STATUS, 20)], [Sample(0, PERFORMANCE, 1)]]
)
def test_a_long_wait_crossed_at_once_gives_what_each_step_would(model, held):
    facts = [Report(0, 60), *held, Report(1500, 40), TaskResult(1501, 1)]
    at_once, stepped = Played(model, facts).last[""], run(model, facts)[-1]
    assert (at_once.trust, at_once.stddev) == (stepped.trust, stepped.stddev)


def test_a_wait_of_ten_years_costs_little_more_than_one_of_an_hour(general):
    decade = 3650 * 86400
    assert len(list(ticks(0, decade, 5, 0))) < 5 * len(list(ticks(0, 3600, 5, 0)))
    observer = Observer(estimator := make_estimator(general))
    for sample in (Sample(0, STATUS, 0), Sample(9, STATUS, 20)):
        observer.add(sample)
    observer.advance(20)
    stalled = estimator.predict(observer.state.belief(""), Step(21, 21.0, length=decade))
    assert 0 < estimator.trust(stalled) < 45
