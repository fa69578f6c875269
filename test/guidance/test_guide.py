import math
from itertools import pairwise

import pytest

from trust_observer.core import InputError
from trust_observer.core.estimate import Calibration, TrustState
from trust_observer.guidance.calibration import chances
from trust_observer.guidance.cue_response import PRIOR_MEAN, PRIOR_VARIANCE
from trust_observer.guidance.guide import FIRST_RETRY, FOLLOW_UP, REST, Guide, GuideRule
from trust_observer.guidance.wording import Wording

STRANGER = PRIOR_MEAN, math.sqrt(PRIOR_VARIANCE)
RESPONSIVE, DEAF, CONTRARY = (0.4, 0.05), (0.0, 0.05), (-0.1, 0.1)


def seen(trust, deserved, response=RESPONSIVE, stddev=4.0, **fields):
    over, under = chances(trust, stddev, deserved, 15)
    known = TrustState.CALIBRATED, trust, stddev, deserved, 0.0, True, over, under, 15.0, *response
    return Calibration(*known)._replace(**fields)


def follow(guide, calibration, times):
    """The cues by their time, and the reference at each time. None is a step with no estimate."""
    cues, references = {}, []
    for time in times:
        if calibration:
            guide.hear(time, calibration)
        if cue := guide.act(time):
            cues[time] = cue
        references.append(guide.reference)
    return cues, references


def cues_for(calibration, seconds=600, **rule):
    return follow(Guide(GuideRule(**rule)), calibration, range(seconds))[0]


def settled(calibration, **rule):
    return follow(Guide(GuideRule(**rule)), calibration, range(20))[1][-1]


@pytest.mark.parametrize(("trust", "direction"), [(90, -1), (10, 1)])
def test_a_cue_states_deserved_trust_and_the_reference_makes_up_for_the_gap(trust, direction):
    cue = cues_for(seen(trust, 50.4))[0]
    assert (cue.direction, cue.value) == (direction, 50)
    assert "about 50% of the time" in cue.text
    assert settled(seen(trust, 50.4)) == direction


@pytest.mark.parametrize(("trust", "deserved"), [(50, 50), (60, 50), (40, 50), (100, 85), (0, 15)])
def test_calibrated_trust_draws_no_cue(trust, deserved):
    assert not cues_for(seen(trust, deserved))


def test_an_uncertain_record_needs_a_wider_gap():
    assert cues_for(seen(68, 50))
    assert not cues_for(seen(68, 50, deserved_stddev=20.0))


@pytest.mark.parametrize(("budget", "window", "gap"), [(3, 100, 5), (1, 600, 5), (25, 600, 45)])
def test_cues_keep_to_the_budget(budget, window, gap):
    times = list(cues_for(seen(90, 50), 2000, budget=budget, window=window, min_gap=gap))
    assert len(times) > budget
    assert all(b - a > window for a, b in zip(times, times[budget:], strict=False))
    assert all(b - a >= gap for a, b in pairwise(times))


@pytest.mark.parametrize("rule", [{"budget": 0}, {"cues": False}])
def test_cues_can_be_forbidden(rule):
    assert not cues_for(seen(90, 50), **rule)


def test_a_cue_is_followed_up_soon_or_after_a_rest():
    guide = Guide(GuideRule())
    follow(guide, seen(90, 50), [0])
    follow(guide, seen(55, 50), range(1, int(FOLLOW_UP)))
    assert min(follow(guide, seen(90, 50), range(int(FOLLOW_UP), 100))[0]) == REST


def test_nobody_is_pressed_until_a_report_shows_that_cues_help():
    assert list(cues_for(seen(90, 50, STRANGER), 130)) == [0, REST, 2 * REST]


@pytest.mark.parametrize("response", [DEAF, CONTRARY])
def test_it_backs_off_from_someone_whom_cues_do_not_help(response):
    guide = Guide(GuideRule())
    follow(guide, seen(90, 50, STRANGER), [0])
    cues, references = follow(guide, seen(90, 50, response), range(1, 5000))
    assert list(cues) == [FIRST_RETRY, 3 * FIRST_RETRY, 7 * FIRST_RETRY]
    assert guide.backing_off
    assert references[-1] == -1


def test_the_reference_is_smooth_and_within_its_authority():
    guide, path = Guide(GuideRule(max_caution=0.6, max_boldness=0.3, rate=0.1)), []
    for start, trust in ((0, 100), (20, 0), (40, 52)):
        path += follow(guide, seen(trust, 50), range(start, start + 20))[1]
    assert (min(path), max(path), path[-1]) == (-0.6, 0.3, 0)
    assert max(abs(b - a) for a, b in pairwise(path)) == pytest.approx(0.1)


def test_doubt_shrinks_the_reference():
    assert settled(seen(65, 50, stddev=20.0)) == pytest.approx(settled(seen(65, 50)) / 2, rel=0.01)


def test_a_stale_estimate_returns_the_reference_to_0():
    guide = Guide(GuideRule(min_gap=20))
    follow(guide, seen(90, 50), range(10))
    cues, references = follow(guide, None, range(10, 100))
    assert references[:10] == pytest.approx([-1] * 5 + [-0.8, -0.6, -0.4, -0.2, 0])
    assert (cues, references[-1], guide.reason) == ({}, 0, Wording().unsure)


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
    assert problem in guide.problem


def test_a_command_cannot_grant_what_the_rule_forbids():
    guide = Guide(GuideRule(adjustments=False))
    guide.allow(cues=False, adjustments=True)
    assert follow(guide, seen(90, 50), range(3)) == ({}, [0, 0, 0])
    assert guide.reason == Wording().switched_off


@pytest.mark.parametrize(
    ("trust", "deserved", "failures", "start"),
    [
        (90, 45, 3, "3 of my last 5 tasks failed."),
        (30, 75, 1, "4 of my last 5 tasks succeeded."),
        (30, 75, 4, "I expect to succeed about 75%"),
        (90, 45, 0, "Keep an eye on me"),
    ],
)
def test_the_record_is_cited_only_if_it_bears_the_figure_out(trust, deserved, failures, start):
    cue = Wording().cue(seen(trust, deserved, recent_tasks=5, recent_failures=failures))
    assert cue.text.startswith(start)
    assert cue.value == deserved


@pytest.mark.parametrize(
    ("name", "template", "complaint"),
    [
        ("warn", "Careful.", "must state a figure"),
        ("warn", "{chanse}%", "chance"),
        ("warn", "{failures} of {tasks}", "no figure {failures}"),
        ("warn_with_record", "{failures} failed", "two of"),
        ("reassure", "{chance:d}0%", "plainly"),
        ("reassure", "{chance", "guide.text.reassure"),
        ("bold", "{chance}", "holds no figures"),
        ("cautious", " ", "empty"),
    ],
)
def test_a_bad_template_is_refused(name, template, complaint):
    with pytest.raises(InputError, match=complaint):
        Wording(**{name: template})
