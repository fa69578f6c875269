"""Histories whose right estimate anyone who watches the robot could name."""

import random

import pytest

from support.missions import OUTCOME, REPORT, STATUS, run
from support.work import Played, takeover, tasks
from trust_observer.core import Sample, Signal, make_estimator
from trust_observer.core.estimate import TrustState
from trust_observer.core.facts import Report, TaskResult
from trust_observer.core.mission import Mission, replay
from trust_observer.formats import load_model

GENERAL = load_model("general")
SUCCESS, FAILURE = (OUTCOME, 1), (OUTCOME, -1)


def story(*events):
    """The estimate a second after each of these events, which are 30 s apart."""
    samples = [Sample(30 * n, *event) for n, event in enumerate(events)]
    estimates = run(GENERAL, [*samples, Sample(30 * len(events), Signal.RELIABILITY, 50)])
    return [estimate.trust for estimate in estimates[1::30]]


def test_one_success_does_not_win_over_someone_with_no_trust():
    reported, after = story((REPORT, 10), SUCCESS)
    assert reported <= 22
    assert reported < after <= 50


def test_successes_keep_high_trust_high():
    assert story((REPORT, 95), *[SUCCESS] * 5)[-1] >= 88


def test_twenty_failures_leave_little_trust():
    assert story(*[FAILURE] * 20)[-1] <= 25


def test_a_failure_is_not_forgotten_at_the_next_success():
    *_, before, _, after = story((REPORT, 80), *[SUCCESS] * 10, FAILURE, SUCCESS)
    assert after <= before - 8


def test_a_middling_outcome_does_not_undo_six_failures():
    assert story((REPORT, 15), *[FAILURE] * 6, (OUTCOME, 0.01))[-1] < 25


def test_a_cue_does_not_compound_with_the_next_success():
    start = (REPORT, 80), SUCCESS, SUCCESS, FAILURE
    *_, cued, cued_end = story(*start, (Signal.CUE, 90), SUCCESS)
    *_, plain, plain_end = story(*start, SUCCESS)
    assert 0 < cued_end - plain_end < cued - plain


def test_someone_who_rates_steadily_does_not_swing_with_the_outcomes():
    results = [1, 1, 1, 1, -1, 1, -1, -1, 1, -1, -1, 1, -1, 1, 1, -1]
    samples = [
        *(Sample(12 + 15 * n, OUTCOME, result) for n, result in enumerate(results)),
        *(Sample(time, REPORT, rating) for time, rating in ((18, 85), (139, 80), (215, 80))),
        *(Sample(time, Signal.CUE, figure) for time, figure in ((133, 59), (208, 53))),
    ]
    events = []
    mission = Mission.of("ann", "1", samples)
    estimates = list(replay(mission, make_estimator(GENERAL), on_event=events.append))
    moves = {e.time: abs(e.trust_after - e.trust_before) for e in events if e.event == "outcome"}
    assert max(moves.values()) <= 30
    assert max(move for time, move in moves.items() if time > 139) <= 20
    assert TrustState.UNDER_TRUST not in {estimate.calibration.state for estimate in estimates}


@pytest.mark.parametrize("seconds", [600, 7200])
def test_progress_gains_trust_and_a_stall_or_a_retreat_loses_it(seconds):
    def after(status):
        samples = [Sample(seconds * n / 30, STATUS, status(n / 30)) for n in range(31)]
        return run(GENERAL, [Sample(0, REPORT, 50), *samples])[-1].trust

    steady = after(lambda share: 100 * share)
    stalled = after(lambda share: min(100 * share, 25))
    gone_back = after(lambda share: 50 - abs(100 * share - 50))
    assert steady > 58
    assert max(stalled, gone_back) < min(50, steady - 15)


def results(scores, start=0):
    """A task a minute."""
    return [TaskResult(start + 60 * n, score) for n, score in enumerate(scores, 1)]


@pytest.mark.parametrize(("rating", "within"), [(40, 8), (85, 6)])
def test_it_still_knows_the_person_after_six_hundred_tasks(rating, within):
    work = results(random.Random(rating).choices([1, -1], [95, 5], k=600))
    ratings = [Report(6000 * n + 30, rating) for n in range(1, 6)]
    estimate = Played(GENERAL, [*work, *ratings]).last[""]
    assert estimate.trust == pytest.approx(rating, abs=within)
    assert estimate.lower < rating < estimate.upper <= estimate.lower + 45


@pytest.mark.parametrize("rating", [30, 70, 85])
def test_a_rating_after_a_hundred_successes_is_taken_at_its_word(rating):
    played = Played(GENERAL, [*results([1] * 100), Report(6030, rating)])
    assert played.last[""].trust == pytest.approx(rating, abs=7)


def test_settled_trust_falls_when_the_robot_breaks_and_comes_back_in_part():
    events = Played(GENERAL, results([1] * 500 + [-1] * 5 + [1] * 10)).events
    settled, broken, mended = (events[n].trust_after for n in (499, 504, 514))
    assert broken <= settled - 25
    assert broken + 10 < mended < settled


def test_successes_that_all_needed_help_wear_high_trust_down():
    played = Played(GENERAL, [Report(0, 90), *tasks(10, [1] * 10), *takeover(15, 400)])
    assert played.last[""].trust <= 72


def test_a_weekend_leaves_settled_trust_where_it_was_and_still_known():
    week = [*results([1] * 200), *(Report(3000 * n + 30, 60) for n in range(1, 5))]
    friday = Played(GENERAL, week).last[""]
    monday = Played(GENERAL, [*week, Sample(3 * 86400, Signal.RELIABILITY, 90)]).last[""]
    assert monday.trust == friday.trust
    assert friday.stddev < monday.stddev < friday.stddev + 3
