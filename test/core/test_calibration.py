import math
import random
from itertools import pairwise
from statistics import NormalDist

import pytest

from support.missions import OUTCOME, REPORT, STATUS, busy_samples, run
from support.work import Played, task, tasks
from trust_observer.core import Observer, Sample, Signal, make_estimator
from trust_observer.core.chance import ChanceFilter
from trust_observer.core.estimate import TrustState, Verdict
from trust_observer.core.facts import Handover, Report
from trust_observer.core.observer import AddResult
from trust_observer.core.tuning import Tuning
from trust_observer.formats import load_model
from trust_observer.formats.state_file import load_state, save_state

RELIABILITY, CUE = Signal.RELIABILITY, Signal.CUE
PRIOR_MEAN = Tuning().cue_share
GENERAL = load_model("general")
every_estimator = pytest.mark.parametrize(
    ("model", "name"),
    [(GENERAL, "adaptive"), (load_model(), "adaptive"), (load_model(), "switched")],
    ids=["general", "published", "switched"],
)


def deserved(outcomes):
    record = ChanceFilter()
    for outcome in outcomes:
        record = record.after((outcome + 1) / 2, Tuning())
    return tuple(100 * figure for figure in record.chance)


def calibrations(samples, model=GENERAL, name="adaptive", **options):
    return [e.calibration for e in run(model, samples, name, **options)]


def guided_samples(seed):
    draw, samples = random.Random(seed), busy_samples(seed)
    for signal, low, high in ((OUTCOME, -1, 1), (CUE, 0, 100)):
        samples += [
            Sample(draw.uniform(0, 300), signal, draw.uniform(low, high)) for _ in range(30)
        ]
    return [*samples, Sample(200.5, RELIABILITY, 80.0), Sample(250.5, RELIABILITY, 30.0)]


def test_a_short_record_gives_nearly_laplaces_rule():
    assert deserved([]) == pytest.approx((50, 100 / math.sqrt(12)), abs=0.1)
    assert deserved([1, -1, 1])[0] == pytest.approx(60, abs=1)


def test_a_steady_robot_earns_its_rate_and_a_broken_one_soon_loses_it():
    record = [1, 1, 1, 1, -1, 1, 1, 1, 1, 1] * 20
    (steady, sure), (slipped, _) = deserved(record), deserved([*record, -1])
    assert (steady, slipped) == pytest.approx((90, 88), abs=3)
    assert deserved([*record, -1, -1, -1])[1] > 2 * sure
    assert deserved([*record, *[-1] * 5])[0] < 30


def test_graded_outcomes_say_more_than_successes_and_failures():
    graded, plain = deserved([0.6] * 10), deserved([1, 1, -1, 1, 1] * 2)
    assert graded[0] == pytest.approx(80, abs=3)
    assert graded[1] < 0.7 * plain[1]


def test_status_alone_says_nothing_of_what_is_deserved():
    for now in calibrations(busy_samples(0, 30)):
        assert now.state is TrustState.UNKNOWN
        assert all(map(math.isnan, (now.deserved, now.over_probability, now.under_probability)))


def test_an_outcome_moves_deserved_trust_at_the_step_at_which_it_moves_trust():
    samples = [Sample(0, OUTCOME, -1), Sample(1.2, OUTCOME, -1), Sample(1.5, REPORT, 40)]
    steps = calibrations(samples)
    assert [now.deserved for now in steps] == [deserved([-1] * n)[0] for n in range(3)]
    assert (steps[-1].recent_tasks, steps[-1].recent_failures) == (2, 2)


def test_the_robots_own_assessment_replaces_its_record():
    samples = [Sample(0, OUTCOME, 1), Sample(2, RELIABILITY, 20), Sample(4, OUTCOME, 1)]
    steps = calibrations(samples)
    assert [now.self_assessed for now in steps] == [False] * 2 + [True] * 4
    assert steps[-1].deserved == 20


@pytest.mark.parametrize("band", [5, 15])
def test_the_chances_are_the_tails_of_a_report(band):
    samples = [Sample(0, RELIABILITY, 50), Sample(0, REPORT, 60)]
    (now,) = calibrations(samples, load_model(), band=band)
    report = NormalDist(now.trust, now.trust_stddev)
    assert now.over_probability == pytest.approx(1 - report.cdf(50 + band))
    assert now.under_probability == pytest.approx(report.cdf(50 - band))


def test_trust_fits_only_where_that_is_the_likeliest():
    seen = set()
    for estimate in (e for seed in range(2) for e in run(GENERAL, guided_samples(seed))):
        over, under = estimate.calibration.over_probability, estimate.calibration.under_probability
        assert estimate.verdict is not Verdict.CALIBRATED or 1 - over - under > max(over, under)
        seen.add(estimate.verdict)
    assert seen >= {Verdict.UNSURE, Verdict.CALIBRATED, Verdict.UNDER_TRUST}


def rounds(docks, robot=""):
    return [
        fact
        for n, score in enumerate(docks)
        for fact in task(60 * n, robot=robot) + task(60 * n + 30, score, "dock", robot)
    ]


def test_trust_is_not_said_to_fit_a_chance_that_is_itself_in_doubt():
    work = rounds([1] * 4 + [-1] * 4)
    dock = Played(GENERAL, work).forecast().of("dock")
    rated = Played(GENERAL, [*work, Report(500, dock.success_chance + 14)])
    assert dock.success_stddev > 20
    assert rated.forecast().of("dock").verdict is Verdict.UNSURE
    assert Played(GENERAL, [*tasks(0, [1] * 30), Report(900, 90)]).last[""].verdict == "calibrated"


def test_over_trust_in_all_the_tasks_is_not_held_against_a_good_one():
    observer = Observer(make_estimator(GENERAL))
    for fact in [*rounds([1] * 5 + [-1] * 8), Report(790, 100), Report(795, 100)]:
        observer.add(fact)
    assert observer.advance(800)[-1].verdict is Verdict.OVER_TRUST
    dock, drive = observer.forecast().tasks
    assert dock.verdict is Verdict.OVER_TRUST
    assert drive.verdict is not Verdict.OVER_TRUST


def test_a_rating_of_one_robot_does_not_silence_the_verdict_on_anothers_failing_task():
    work = rounds([1] * 40, "a") + rounds([1] * 34 + [-1] * 6, "b")
    for reports in ([], [Report(100, 80, "a")]):
        assert Played(GENERAL, work + reports).forecast("b").of("dock").verdict == "over_trust"


def test_a_newcomer_is_not_said_to_under_trust_until_they_rate():
    work = [*tasks(0, [1] * 40), Handover(1300, "bo")]
    assert Played(GENERAL, work).last[""].verdict == "unsure"
    assert Played(GENERAL, [*work, Report(1310, 50)]).last[""].verdict == "under_trust"


def test_no_report_can_lie_above_100():
    (now,) = calibrations([Sample(0, RELIABILITY, 85), Sample(0, REPORT, 100)])
    assert now.over_probability == 0


@every_estimator
def test_the_state_holds_while_trust_hovers_at_the_bands_edge(model, name):
    reports = [50] * 5 + [90] * 15 + [62, 68] * 20 + [50] * 25 + [10] * 25
    samples = [Sample(10 * n, REPORT, value) for n, value in enumerate(reports)]
    states = [c.state for c in calibrations([Sample(0, RELIABILITY, 50), *samples], model, name)]
    changes = [new for old, new in pairwise(states) if new is not old]
    assert changes == [TrustState.OVER_TRUST, TrustState.CALIBRATED, TrustState.UNDER_TRUST]


@every_estimator
def test_a_cue_moves_the_estimate_toward_its_figure(model, name):
    samples = [Sample(0, REPORT, 80), Sample(1, STATUS, 0)]
    plain, cued = (run(model, samples + cue, name)[1] for cue in ([], [Sample(0.5, CUE, 40)]))
    assert cued.trust == pytest.approx(plain.trust + PRIOR_MEAN * (40 - plain.trust), abs=0.1)
    assert name == "switched" or cued.stddev > plain.stddev


def test_a_cue_just_after_a_report_is_not_judged_by_it():
    samples = [Sample(0.2, REPORT, 80), Sample(0.6, CUE, 40), Sample(2, STATUS, 0)]
    first, second = run(GENERAL, samples)
    assert first.trust - second.trust == pytest.approx(PRIOR_MEAN * (first.trust - 40), abs=0.5)
    assert second.calibration.cue_response == PRIOR_MEAN


@every_estimator
@pytest.mark.parametrize("share", [-0.2, 0.0, 0.5])
def test_reports_teach_how_a_person_responds_to_cues(model, name, share):
    trust, samples = 50.0, [Sample(0, REPORT, 50)]
    for n in range(1, 31):
        figure = (20, 80)[n % 2]
        trust += share * (figure - trust)
        samples += [Sample(20 * n, CUE, figure), Sample(20 * n + 5, REPORT, trust)]
    last = calibrations(samples, model, name)[-1]
    assert last.cue_response == pytest.approx(share, abs=0.12)
    assert last.cue_response_stddev < 0.13


def test_a_cue_heard_twice_counts_once():
    observer, cue = Observer(make_estimator(GENERAL)), Sample(1, CUE, 20)
    assert [observer.add(cue), observer.add(cue)] == [AddResult.ON_TIME, AddResult.REPEATED]


@every_estimator
def test_late_samples_leave_calibration_as_if_on_time(model, name):
    samples, draw = guided_samples(1), random.Random(1)
    live = Observer(make_estimator(model, name), late_window=30)
    for arrival, sample in sorted((s.time + draw.uniform(0, 25), s) for s in samples):
        live.advance(arrival)
        live.add(sample)
    expected = calibrations([*samples, Sample(340, REPORT, 60)], model, name)[339]
    assert repr(live.advance(339)[-1].calibration) == repr(expected)


def test_a_reliability_from_before_the_window_still_holds():
    live = Observer(make_estimator(GENERAL), late_window=5)
    live.add(Sample(0, REPORT, 50))
    live.advance(100)
    assert live.add(Sample(10, RELIABILITY, 70)) is AddResult.TOO_LATE
    assert live.advance(101)[-1].calibration.deserved == 70


@every_estimator
@pytest.mark.parametrize("stop", [150, 260])
def test_calibration_survives_a_restart(model, name, stop, tmp_path):
    estimator = make_estimator(model, name)
    first, second = Observer(estimator), Observer(estimator)
    for sample in guided_samples(2):
        first.add(sample)
    first.advance(stop)
    save_state(tmp_path / "state.json", estimator, first.checkpoint)
    second.resume(load_state(tmp_path / "state.json", estimator).checkpoint)
    went_on, resumed = ([e.calibration for e in o.advance(300)] for o in (first, second))
    assert repr(resumed) == repr(went_on)


def test_the_next_mission_keeps_the_record_and_the_response_to_cues():
    estimator = make_estimator(GENERAL)
    first, second = Observer(estimator), Observer(estimator)
    for time in range(20):
        first.add(Sample(time, OUTCOME, 1))
        first.add(Sample(time, REPORT, 40))
        first.add(Sample(time + 0.5, CUE, 90))
    before = first.advance(21)[-1].calibration
    second.begin_after(first.checkpoint)
    second.add(Sample(0, STATUS, 0))
    after = second.advance(0)[0].calibration
    assert after.cue_response == before.cue_response < 0.1
    assert after.deserved == before.deserved
