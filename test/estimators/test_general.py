"""What a user gets with no fit."""

import math
import random
from itertools import pairwise

import pytest

from support.missions import INTERVENTION, OUTCOME, PERFORMANCE, REPORT, STATUS, run, search
from trust_observer.core import Observer, Sample, Signal, make_estimator
from trust_observer.formats import load_model
from trust_observer.guidance.requests import Requester, RequestRule

GENERAL = load_model("general")
FIRST = Sample(0, REPORT, 50)


def tasks(outcomes, gap=30):
    times = [gap * (n + 1) for n in range(len(outcomes))]
    ended = [Sample(time, OUTCOME, value) for time, value in zip(times, outcomes, strict=True)]
    return [*ended, Sample(times[-1] + 1, INTERVENTION, 0)]


def job(seconds, status):
    """`status` maps the share of the time gone to percent. It is sampled 30 times."""
    return [FIRST, *(Sample(seconds * n / 30, STATUS, status(n / 30)) for n in range(31))]


def last(samples, model=GENERAL):
    return run(model, samples)[-1]


def test_it_holds_the_published_model_unchanged(published):
    assert (GENERAL.profiles, GENERAL.noise) == (published.profiles, published.noise)
    names = make_estimator(GENERAL).profile_names
    assert names[:3] == ("ambivalent", "pessimistic", "optimistic")


@pytest.mark.parametrize("first", [20, 50, 90])
def test_failures_lower_trust_and_successes_restore_it(first):
    samples = [Sample(0, REPORT, first), *tasks([1] * 3 + [-1] * 3 + [1] * 5, gap=1)]
    trust = [estimate.trust for estimate in run(GENERAL, samples)]
    good, bad, restored = trust[4], trust[7], trust[12]
    assert trust[4:8] == sorted(trust[4:8], reverse=True)
    assert bad < good - 20
    assert restored == pytest.approx(good, abs=8)


@pytest.mark.parametrize("low", [0, 15, 30])
@pytest.mark.parametrize("earlier", [[], [Sample(0, OUTCOME, 1)], [FIRST, Sample(1, OUTCOME, -1)]])
def test_failures_never_lift_the_estimate_above_a_low_report(low, earlier):
    estimates = run(GENERAL, [*earlier, Sample(5, REPORT, low), *tasks([-1] * 6)])
    reported, *later = (estimate for estimate in estimates if estimate.time >= 5)
    assert max(estimate.trust for estimate in later) <= reported.trust + 0.5
    assert later[-1].upper > reported.upper


def test_a_success_lets_the_estimate_leave_a_low_report_for_good():
    assert last([Sample(0, REPORT, 10), *tasks([-1, 1, 1, 1, -1])]).trust > 25


def test_a_cue_can_lift_the_estimate_above_a_low_report_despite_failures():
    samples = [Sample(0, REPORT, 10), *tasks([-1] * 3)]
    assert last([*samples, Sample(70, Signal.CUE, 50)]).trust > last(samples).trust + 5


def test_every_outcome_in_a_step_counts():
    one, three = (
        [FIRST, *[Sample(1, OUTCOME, -1)] * n, Sample(2, INTERVENTION, 0)] for n in (1, 3)
    )
    assert last(three).trust < last(one).trust - 2


def test_the_pace_of_tasks_hardly_matters():
    outcomes = [1, 1, -1, 1, -1, -1, 1]
    fast, slow = (last([FIRST, *tasks(outcomes, gap)]) for gap in (1, 90))
    assert (slow.trust, slow.stddev) == pytest.approx((fast.trust, fast.stddev), abs=0.5)


@pytest.mark.parametrize("seconds", [600, 7200])
def test_progress_gains_trust_and_a_stall_or_a_retreat_loses_it(seconds):
    assert last(job(seconds, lambda share: 100 * share)).trust > 58
    assert last(job(seconds, lambda share: min(100 * share, 25))).trust < 47
    assert last(job(seconds, lambda share: 50 - abs(100 * share - 50))).trust < 45


def test_a_finished_robot_has_not_stalled():
    done = job(1800, lambda share: 100 * share)
    assert last([*done, Sample(9000, STATUS, 100)]).trust == pytest.approx(last(done).trust, abs=1)


def test_a_cancelled_goal_costs_less_than_a_failed_one():
    goal = [FIRST, Sample(1, OUTCOME, 1), *(Sample(2 + n, STATUS, 4 * n) for n in range(10))]
    parked = last([*goal, Sample(3600, STATUS, 36)])
    failed = last([*goal, Sample(12, OUTCOME, -1), Sample(3600, STATUS, 36)])
    assert failed.trust + 10 < parked.trust < last(goal).trust


def test_progress_does_not_excuse_a_failure():
    driven = [Sample(30 * n + t, STATUS, 3 * t) for n in range(3) for t in range(1, 29)]
    failed = [FIRST, *tasks([-1] * 3)]
    assert last([*failed, *driven]).trust == pytest.approx(last(failed).trust, abs=3)


@pytest.mark.parametrize("signs", [[1], [-1], [1, -1, 1, 1], [-1, -1, 1, -1]])
def test_performance_works_at_any_scale(signs):
    def estimate(scale):
        held = [Sample(20 * n, PERFORMANCE, scale * sign) for n, sign in enumerate(signs * 4)]
        return last([FIRST, *held, held[-1]._replace(time=20 * len(held))])

    whole, tiny = estimate(1), estimate(0.001)
    assert (tiny.trust, tiny.stddev) == pytest.approx((whole.trust, whole.stddev))
    assert math.copysign(1, whole.trust - 50) == signs[-1]
    assert whole.upper - whole.lower < 90


@pytest.mark.parametrize("work", [[], tasks([1, -1, 1]), job(90, lambda share: 20 * share)[1:]])
def test_one_setting_says_what_takeovers_mean(work):
    takeovers = [Sample(time, INTERVENTION, value) for time, value in ((0, 0), (70, 1), (80, 0))]
    samples = [FIRST, *work, *takeovers, Sample(92, INTERVENTION, 0)]
    less, same, more = (
        last(samples, GENERAL.where_intervention_means(meaning)).trust
        for meaning in ("less_trust", "nothing", "more_trust")
    )
    assert less < min(same, more) - 1
    assert last(samples).trust == less
    assert same == pytest.approx(last([FIRST, *work, Sample(92, INTERVENTION, 0)]).trust)


def test_it_learns_how_far_outcomes_move_this_person():
    outcomes = random.Random(0).choices([1, -1], k=30)

    def drop(gain):
        reports = [Sample(30 * n + 40, REPORT, 60 + gain * o) for n, o in enumerate(outcomes)]
        trust = run(GENERAL, [FIRST, *reports, *tasks([*outcomes, 1, -1])])
        return trust[-2].trust - trust[-1].trust

    assert (drop(0), drop(25)) == pytest.approx((0, 50), abs=5)


@pytest.mark.parametrize("work", [[], tasks([1] * 25, gap=10)])
def test_reports_are_followed_after_a_jump(work):
    values = [50] * 5 + [90] * 10 + [10] * 10
    trust = run(GENERAL, [*work, *(Sample(10 * n + 5, REPORT, v) for n, v in enumerate(values))])
    at = {estimate.time: estimate.trust for estimate in trust}
    assert (at[145], at[245]) == pytest.approx((90, 10), abs=8)


def test_the_papers_clusters_win_on_its_task_and_fade_elsewhere(published):
    status = search(1, 600)
    truth = run(published, [FIRST, *status], "switched", "pessimistic")
    reports = [Sample(e.time, REPORT, e.trust) for e in truth[::45]]
    assert sum(last([*status, *reports]).profile_probabilities[:3]) > 0.8
    assert sum(last([*status, *reports, Sample(9, OUTCOME, 1)]).profile_probabilities[:3]) == 0


def test_a_kind_can_be_pinned():
    estimate = run(GENERAL, [FIRST, *tasks([1, 1])], profile="steady")[-1]
    assert (estimate.profile, estimate.profile_probabilities) == ("steady", (1.0,))
    assert 50 < estimate.trust < 65


def requests(rule, gap, answers=True):
    """When it asks, in an hour of tasks."""
    observer, requester, asked = Observer(make_estimator(GENERAL)), Requester(rule), []
    draw = random.Random(1)
    observer.add(Sample(0, INTERVENTION, 0))
    for time in range(3600):
        if time and time % gap == 0:
            observer.add(Sample(time, OUTCOME, draw.choice([1, 1, -1])))
        if any(requester.should_ask(estimate) for estimate in observer.advance(time)):
            asked.append(time)
            if answers:
                observer.add(Sample(time + 0.5, REPORT, draw.uniform(30, 90)))
                requester.heard_report(time + 0.5)
    return asked


def test_it_asks_at_most_once_in_two_minutes_and_after_news():
    assert 10 < len(requests(RequestRule(), gap=5)) <= 31
    rarely = requests(RequestRule(), gap=600)
    assert 2 < len(rarely) <= 7
    assert all(time % 600 <= 5 for time in rarely)


def test_it_backs_off_from_someone_who_never_answers():
    assert len(requests(RequestRule(), gap=5, answers=False)) <= 8


def test_a_users_own_width_keeps_its_meaning():
    assert {b - a for a, b in pairwise(requests(RequestRule(width=5), 5, answers=False))} == {15}
    assert requests(RequestRule(width=100), gap=5) == []
