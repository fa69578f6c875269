"""How the default estimator takes each signal."""

import math

import pytest

from support.missions import INTERVENTION, OUTCOME, PERFORMANCE, REPORT, STATUS, run
from trust_observer.core import Sample, Signal, make_estimator
from trust_observer.formats import load_model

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
    assert make_estimator(GENERAL).profile_names == ("quick_to_lose", "even", "quick_to_gain")


@pytest.mark.parametrize("first", [20, 50, 90])
def test_failures_lower_trust_and_successes_restore_it(first):
    samples = [Sample(0, REPORT, first), *tasks([1] * 3 + [-1] * 3 + [1] * 5, gap=1)]
    trust = [estimate.trust for estimate in run(GENERAL, samples)]
    good, bad, restored = trust[4], trust[7], trust[12]
    assert trust[4:8] == sorted(trust[4:8], reverse=True)
    assert bad < good - 20
    assert restored > bad + 15


@pytest.mark.parametrize("low", [0, 15, 30])
@pytest.mark.parametrize("earlier", [[], [Sample(0, OUTCOME, 1)], [FIRST, Sample(1, OUTCOME, -1)]])
def test_failures_never_lift_the_estimate_above_a_low_report(low, earlier):
    estimates = run(GENERAL, [*earlier, Sample(5, REPORT, low), *tasks([-1] * 6)])
    reported, *later = (estimate for estimate in estimates if estimate.time >= 5)
    assert max(estimate.trust for estimate in later) <= reported.trust + 1e-9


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


def test_a_finished_robot_has_not_stalled():
    done = job(1800, lambda share: 100 * share)
    assert last([*done, Sample(9000, STATUS, 100)]).trust == pytest.approx(last(done).trust, abs=1)


def test_a_cancelled_goal_costs_less_than_a_failed_one():
    goal = [FIRST, Sample(1, OUTCOME, 1), *(Sample(2 + n, STATUS, 4 * n) for n in range(10))]
    parked = last([*goal, Sample(3600, STATUS, 36)])
    failed = last([*goal, Sample(12, OUTCOME, -1), Sample(3600, STATUS, 36)])
    assert failed.trust + 10 < parked.trust < last(goal).trust < parked.trust + 10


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
    assert less < min(same, more) - 0.5
    assert last(samples).trust == less
    assert same == pytest.approx(last([FIRST, *work, Sample(92, INTERVENTION, 0)]).trust)


def test_it_learns_how_far_outcomes_move_this_person():
    outcomes = [1, -1, -1, 1, -1, 1]

    def drop(gain):
        reports = [Sample(30 * n + 40, REPORT, 60 + gain * o) for n, o in enumerate(outcomes)]
        trust = run(GENERAL, [FIRST, *reports, *tasks([*outcomes, 1, -1])])
        return trust[-2].trust - trust[-1].trust

    assert drop(0) < 3 < 20 < drop(25)


@pytest.mark.parametrize("work", [[], tasks([1] * 25, gap=10)])
def test_reports_are_followed_after_a_jump(work):
    values = [50] * 5 + [90] * 10 + [10] * 10
    trust = run(GENERAL, [*work, *(Sample(10 * n + 5, REPORT, v) for n, v in enumerate(values))])
    at = {estimate.time: estimate.trust for estimate in trust}
    assert (at[145], at[245]) == pytest.approx((90, 10), abs=8)


def test_a_goal_that_replaces_another_is_no_retreat():
    goals = [Sample(2 + n, STATUS, 2 * (n % 30)) for n in range(150)]
    start = [FIRST, Sample(1, OUTCOME, 1)]
    assert last([*start, *goals]).trust == pytest.approx(last(start).trust)


def test_a_dial_moves_it_as_far_as_the_reports_bear_out():
    def move(follows):
        settings = [4 + n % 2 * 2 for n in range(13)]
        turns = [Sample(30 * n + 1, INTERVENTION, value) for n, value in enumerate(settings)]
        reports = [
            Sample(30 * n + 5, REPORT, 50 + follows * (value - 5))
            for n, value in enumerate(settings[:-1])
        ]
        trust = run(GENERAL.where_intervention_means("more_trust"), [*turns, *reports])
        return trust[-1].trust - trust[-2].trust

    assert move(15) < -15 < -5 < move(0) < 5


def test_a_group_of_kinds_can_be_pinned():
    start = [FIRST, *tasks([1, -1])]
    losing, gaining = (run(GENERAL, start, profile=f"quick_to_{x}")[-1] for x in ("lose", "gain"))
    assert (losing.profile, losing.profile_probabilities) == ("quick_to_lose", pytest.approx([1]))
    assert losing.trust < gaining.trust - 10


def test_a_kind_of_the_earlier_default_still_runs_with_a_warning(caplog):
    start = [FIRST, *tasks([1, 1])]
    assert run(GENERAL, start, profile="steady") == run(GENERAL, start)
    assert "no kind 'steady'" in caplog.text


def test_the_last_outcome_is_in_an_estimate_and_no_other_mission_gains_a_step():
    ended = run(GENERAL, [FIRST, Sample(44.5, OUTCOME, -1)])
    assert (ended[-1].time, ended[-1].trust < ended[-2].trust - 5) == (46, True)
    rated = [FIRST, Sample(44.5, OUTCOME, -1), Sample(44.7, REPORT, 30)]
    assert (last(rated).time, last([FIRST, Sample(45, STATUS, 0)]).time) == (45, 45)


def test_an_estimate_keeps_its_calibration_and_news_when_it_is_changed():
    estimate = last([FIRST, *tasks([1, -1])])
    moved = estimate._replace(time=1e9)
    assert (moved.calibration, moved.stddev_since_report) == (
        estimate.calibration,
        estimate.stddev_since_report,
    )
    assert moved.calibration.recent_tasks == 2
    with pytest.raises(AttributeError):
        moved.stddev_since_report = 0
