import math
from itertools import pairwise

import pytest

from support.guidance import seen
from trust_observer.core.estimate import Calibration
from trust_observer.core.events import OUTCOME, REPORT, TAKEOVER, Event
from trust_observer.guidance.cues import Wording
from trust_observer.guidance.guide import Guide
from trust_observer.guidance.limits import GuideRule
from trust_observer.guidance.told import FIRST_RETRY

DEAF, CONTRARY = (0.0, 0.05), (-0.1, 0.1)
WORDS = Wording()


def event(time, kind, value, source="", robot=""):
    return Event(robot, time, kind, source, value, "", 50, 50)


def follow(guide, calibration, times, *, rating=lambda time: None):
    """The cues by their time, and the reference at each time. None is a step with no estimate."""
    cues, references = {}, []
    for time in times:
        if (value := rating(time)) is not None:
            guide.on_event(event(time, REPORT, value))
        if calibration:
            guide.on_calibration(time, calibration)
        if cue := guide.act(time):
            cues[time] = cue
        references.append(guide.references[""].value)
    return cues, references


def ever_new(time):
    """A high rating that differs from those of the last minutes."""
    return 70 + time % 29


def run(calibration, seconds=20, rating=None, **rule):
    """By default the supervisor's ratings are the estimate."""
    rating = rating or (lambda time: calibration.trust)
    return follow(Guide(GuideRule(**rule)), calibration, range(seconds), rating=rating)


def told(guide, followed=True):
    return guide.references[""].adjustment(enabled=guide.adjustments, followed=followed)


@pytest.mark.parametrize(("trust", "direction"), [(90, -1), (10, 1)])
def test_a_cue_states_deserved_trust_and_the_reference_makes_up_for_the_gap(trust, direction):
    cues, references = run(seen(trust, 50.4))
    (cue,) = cues.values()
    assert (cue.direction, cue.value, references[-1]) == (direction, 50, direction)
    assert "about 50% of the time" in cue.text


@pytest.mark.parametrize("trust", [50, 64, 36])
def test_calibrated_trust_draws_no_cue_and_no_adjustment(trust):
    assert run(seen(trust, 50)) == ({}, [0] * 20)


@pytest.mark.parametrize("rating", [None, 36, 90])
def test_a_low_estimate_alone_is_not_under_trust(rating):
    assert run(seen(10, 50), rating=lambda time: rating) == ({}, [0] * 20)


@pytest.mark.parametrize("trouble", [(OUTCOME, -1), (TAKEOVER, 1)])
@pytest.mark.parametrize("release", [(OUTCOME, 1), (REPORT, 50)])
def test_caution_is_held_after_trouble_even_if_its_event_comes_last(trouble, release):
    guide = Guide(GuideRule())
    follow(guide, seen(90, 50), range(10))
    references = follow(guide, seen(50, 50), [10])[1]
    guide.on_event(event(9.5, *trouble))
    guide.on_event(event(9.4, *release))  # It arrives later, but it happened before.
    references += follow(guide, seen(50, 50), range(11, 100))[1]
    assert (set(references), told(guide)) == ({-1}, (-1, WORDS.held, True))
    guide.on_event(event(99.5, *release))
    assert follow(guide, seen(50, 50), range(100, 107))[1][-1] == 0


def test_a_dip_whose_failure_comes_last_draws_no_reassurance():
    guide = Guide(GuideRule())
    follow(guide, seen(60, 70), range(10), rating=lambda time: 50)
    assert follow(guide, seen(40, 70), [10]) == ({}, [0])
    guide.on_event(event(9.5, TAKEOVER, 1))
    assert follow(guide, seen(40, 70), range(11, 14)) == ({}, [0, 0, 0])


@pytest.mark.parametrize(
    ("budget", "window", "gap"), [(3, 100, 5), (1, 600, 5), (22, 600, 5), (5, 600, 60)]
)
def test_cues_use_the_budget_and_keep_to_it(budget, window, gap):
    times = list(run(seen(90, 50), 1300, ever_new, budget=budget, window=window, min_gap=gap)[0])
    assert times[:budget] == [gap * n for n in range(budget)]
    assert len(times) > budget
    assert all(b - a > window for a, b in zip(times, times[budget:], strict=False))
    assert all(b - a >= gap for a, b in pairwise(times))


@pytest.mark.parametrize(
    ("requests", "rule", "cues"), [(3, {}, 5), (6, {}, 2), (6, {"budget": 9}, 9), (30, {}, 5)]
)
def test_requests_count_against_the_cues_unless_the_user_asked_for_more(requests, rule, cues):
    guide = Guide(GuideRule(**rule))
    for _ in range(requests):
        guide.on_request(0)
    assert len(follow(guide, seen(90, 50), range(600), rating=ever_new)[0]) == cues


@pytest.mark.parametrize("rule", [{"budget": 0}, {"cues": False}])
def test_cues_can_be_forbidden(rule):
    assert not run(seen(90, 50), **rule)[0]


def test_a_cue_is_repeated_only_with_a_new_fact():
    guide, given = Guide(GuideRule()), []
    for step, (deserved, rating) in enumerate([(50, 90), (50, 90), (47, 90), (35, 90), (35, 80)]):
        times = range(700 * step, 700 * step + 700)
        given.append(len(follow(guide, seen(90, deserved), times, rating=lambda _, r=rating: r)[0]))
    assert given == [1, 0, 0, 1, 1]


def test_reassurance_leaves_two_cues_for_warnings_and_delays_none():
    guide = Guide(GuideRule())
    low = follow(guide, seen(10, 50), range(400), rating=lambda time: time / 20)[0]
    assert [cue.direction for cue in low.values()] == [1, 1, 1]
    assert list(follow(guide, seen(90, 50), range(400, 600), rating=ever_new)[0]) == [400, 460]
    guide = Guide(GuideRule())
    assert follow(guide, seen(10, 50), range(3), rating=lambda time: 10)[0]
    assert follow(guide, seen(90, 50), [3])[0]


def test_a_guide_that_restarted_with_its_observer_waits_for_news():
    guide, over = Guide(GuideRule()), seen(90, 30, self_assessed=False, recent_tasks=5)
    guide.awaits_news = True
    assert follow(guide, over, range(10)) == (
        {},
        pytest.approx([0, -0.2, -0.4, -0.6, -0.8, *[-1] * 5]),
    )
    guide.on_event(event(9.5, OUTCOME, -1))
    assert follow(guide, over, [10])[0]


def test_a_warning_that_has_long_ceased_to_hold_may_come_again():
    guide, given = Guide(GuideRule()), []
    for start, deserved in enumerate([50, 90, 50, 50, 50, 50, 90, 50]):
        given.append(len(follow(guide, seen(90, deserved), range(900 * start, 900 * start + 3))[0]))
    assert given == [1, 0, 0, 0, 0, 0, 0, 1]


@pytest.mark.parametrize("response", [DEAF, CONTRARY])
def test_it_backs_off_from_someone_whom_cues_do_not_help(response):
    guide = Guide(GuideRule())
    follow(guide, seen(90, 50), [0])
    cues, references = follow(guide, seen(90, 50, response), range(1, 5000), rating=ever_new)
    assert list(cues) == [60 + n * FIRST_RETRY for n in (0, 1, 3, 7)]
    assert guide.backing_off
    assert references[-1] == -1


def test_a_fleet_shares_its_cues_and_each_robot_has_its_own_reference():
    fleet = {"fine": seen(50, 50), "shy": seen(5, 90), "poor": seen(80, 50), "worst": seen(95, 20)}
    guide, cues = Guide(GuideRule(), robots=list(fleet)), {}
    guide.on_event(event(0, REPORT, 5, robot="shy"))
    guide.on_event(event(0, OUTCOME, -1, robot="worst"))
    for time in range(300):
        for robot, calibration in fleet.items():
            guide.on_calibration(time, calibration, robot)
        if cue := guide.act(time):
            cues[time] = cue.text.partition(":")[0]
    assert cues == {0: "worst", 60: "poor", 120: "shy"}
    assert [reference.value for reference in guide.references.values()] == [0, 1, -1, -1]


def test_the_reference_is_smooth_and_within_its_authority():
    guide, path = Guide(GuideRule(max_caution=0.6, max_boldness=0.3, rate=0.1)), []
    for start, trust in ((0, 100), (20, 0), (40, 52)):
        times = range(start, start + 20)
        path += follow(guide, seen(trust, 50), times, rating=lambda _, r=trust: r)[1]
    assert (min(path), max(path), path[-1]) == (-0.6, 0.3, 0)
    assert max(abs(b - a) for a, b in pairwise(path)) == pytest.approx(0.1)


def test_doubt_halves_boldness_and_leaves_caution_whole():
    sure, unsure = (run(seen(33, 50, stddev=stddev))[1][-1] for stddev in (4.0, 20.0))
    assert unsure == pytest.approx(sure / 2, rel=0.01)
    assert run(seen(77, 35, stddev=24.0, deserved_stddev=21.0))[1][-1] == -1


@pytest.mark.parametrize(
    ("most", "followed", "expected"),
    [(0.5, True, (-0.5, WORDS.cautious)), (0.5, False, None), (0.05, True, None)],
)
def test_it_tells_only_of_an_adjustment_that_could_be_noticed(most, followed, expected):
    guide = Guide(GuideRule(max_caution=most))
    assert follow(guide, seen(90, 50), range(10))[1][-1] == -most
    assert told(guide, followed)[:2] == (expected or (0, WORDS.steady))


def test_a_stale_estimate_returns_the_reference_to_0():
    guide = Guide(GuideRule())
    follow(guide, seen(90, 50), range(10))
    cues, references = follow(guide, None, range(10, 100), rating=ever_new)
    assert references[:10] == pytest.approx([-1] * 5 + [-0.8, -0.6, -0.4, -0.2, 0])
    assert (cues, references[-1], told(guide).reason) == ({}, 0, WORDS.unsure)


def test_a_model_with_a_long_step_is_not_stale_between_estimates():
    guide = Guide(GuideRule())
    follow(guide, seen(90, 50), [0, 60])
    assert follow(guide, None, range(61, 120))[1][-1] == -1


@pytest.mark.parametrize(
    ("calibration", "problem"),
    [
        (Calibration(trust=90), "neither outcomes nor reliability"),
        (seen(math.nan, 50), "unknown"),
        (seen(90, 30, self_assessed=False, recent_tasks=2), "first 3 outcomes"),
    ],
)
def test_it_does_nothing_without_grounds(calibration, problem):
    guide = Guide(GuideRule())
    assert follow(guide, calibration, range(3)) == ({}, [0, 0, 0])
    assert problem in guide.inputs[""].problem


def test_a_command_cannot_grant_what_the_rule_forbids():
    guide = Guide(GuideRule(adjustments=False))
    guide.allow(cues=False, adjustments=True)
    assert follow(guide, seen(90, 50), range(3)) == ({}, [0, 0, 0])
    assert told(guide) == (0, WORDS.switched_off, False)
