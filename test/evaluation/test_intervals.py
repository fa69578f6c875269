import json

import numpy as np
import pytest

from support.command import table
from trust_observer.evaluation.intervals import difference_interval, rmse_interval


def test_the_intervals_hold_the_truth_about_95_times_in_100():
    """Each person has an offset of their own, so their 20 errors are far from independent."""
    draw, people, held = np.random.default_rng(0), np.repeat(list("abcdefghijkl"), 20), []
    for _ in range(400):
        offsets = np.repeat(draw.normal(0, 6, 12), 20)
        errors, baseline = (offsets + draw.normal(0, noise, 240) for noise in (8, 12))
        rmse, gap = rmse_interval(people, errors), difference_interval(people, errors, baseline)
        held.append((rmse.low < 10 < rmse.high, gap.low < 10 - np.hypot(6, 12) < gap.high))
    assert np.mean(held, axis=0) == pytest.approx([0.95, 0.95], abs=0.04)


def test_more_reports_of_the_same_people_do_not_narrow_the_interval():
    people, errors = list("abcdef"), [1, -9, 4, 2, 15, -6]
    assert rmse_interval(people * 50, errors * 50) == pytest.approx(rmse_interval(people, errors))


@pytest.mark.parametrize("people", [4, 5])
def test_evaluate_gives_intervals_or_says_that_there_are_too_few_people(cli, people):
    rows = (f"p{n},0,-1,80\np{n},1,,{10 * n}\n" for n in range(people))
    table("supervisor,time,outcome,trust\n" + "".join(rows))
    result = json.loads(cli.ok("evaluate", "t.csv", "--json"))
    ours, held = (result["estimators"][name] for name in ("adaptive", "hold_last"))
    assert ours["minus_hold_last"] == pytest.approx(ours["rmse"] - held["rmse"])
    assert ("Too few people" in cli.ok("evaluate", "t.csv")) == (result["people"] == 4)
    if people == 4:
        assert ours["rmse_low"] is ours["minus_beta_high"] is None
    else:
        assert ours["rmse_low"] < ours["rmse"] < ours["rmse_high"]
        assert ours["minus_hold_last_low"] < ours["minus_hold_last_high"] < 0
