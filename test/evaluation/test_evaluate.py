import json
import math
from pathlib import Path

import numpy as np
import pytest

from support.data import chess
from support.missions import PERFORMANCE, REPORT
from trust_observer.core import Sample
from trust_observer.core.mission import Mission
from trust_observer.evaluation.baselines import beta
from trust_observer.evaluation.thinning import targets_of


def test_scores_by_hand(cli):
    Path("t.csv").write_text("time,status,trust\n0,0,50\n1,,60\n2,,30\n3,,40\n4,,45\n")
    result = json.loads(cli.ok("evaluate", "t.csv", "--json", "--report-every", 3))
    held = result["estimators"]["hold_last"]
    assert (result["missions"], held["count"], held["coverage90"]) == (1, 3, None)
    assert (held["rmse"], held["mae"]) == pytest.approx((math.sqrt(525 / 3), 35 / 3))
    assert held["mission_mse"] == [held["max_mse"]] == [525 / 5]
    assert set(result["estimators"]) == {"adaptive", "switched", "hold_last", "beta"}


def test_nothing_left_to_score(cli):
    Path("t.csv").write_text("time,status,trust\n0,0,50\n9,5,\n")
    assert "nothing left to score" in cli.refuses("evaluate", "t.csv")
    assert "nothing to score" in cli.refuses("evaluate", "t.csv", "--report-every", 1)


@pytest.mark.parametrize(
    ("every", "count", "held", "switched"),
    [(5, 1890, 23.486, 21.095), (10, 2100, 26.203, 22.468), (0, 2310, 33.221, 23.787)],
)
def test_the_known_figures_on_real_people(cli, every, count, held, switched):
    table, model = chess()
    out = cli.ok("evaluate", table, "--model", model, "--report-every", every)
    assert f"the other {count:,}" in out
    figures = {line.split()[0]: line.split()[1] for line in out.splitlines()[3:7]}
    assert (figures["hold_last"], figures["switched"]) == (str(held), str(switched))


def beta_person(name, seed, spoil=0.0):
    good = np.random.default_rng(seed).random(40) < 0.6
    alpha, other = 3 + 1.0 * (np.cumsum(good) - good), 2 + 2.0 * (np.cumsum(~good) - ~good)
    trust = 100 * alpha / (alpha + other)
    samples = [Sample(k, PERFORMANCE, 1 if g else -1) for k, g in enumerate(good)]
    samples += [Sample(k, REPORT, t + spoil * (k % 5 > 0)) for k, t in enumerate(trust)]
    return Mission.of(name, "1", samples), trust


def betas(missions, model):
    """Each mission's trust at every step."""
    targets = [targets_of(mission, 1.0, 5) for mission in missions]
    return [path[-40:] for path in beta(missions, targets, model)]


def test_beta_recovers_people_who_follow_it(published):
    missions, truths = zip(*(beta_person(str(n), n) for n in range(10)), strict=True)
    for path, truth in zip(betas(missions, published), truths, strict=True):
        assert path == pytest.approx(truth, abs=4)


@pytest.mark.parametrize("others", [0, 6])
def test_beta_never_sees_the_reports_it_is_scored_on(published, others):
    rest = [beta_person(str(n), n)[0] for n in range(others)]
    paths = [betas([beta_person("x", 9, by)[0], *rest], published)[0] for by in (0, 15)]
    assert np.array_equal(*paths)


def test_many_missions_get_a_summary_first(cli):
    cli.ok("simulate", "--supervisors", 2, "--duration", 100, "--out", "cohort")
    cli.ok("evaluate", "cohort", "--html", "r.html")
    page = Path("r.html").read_text()
    assert page.index("How good is the estimate?") < page.index("mission-1")
    assert page.count('role="img"') == 1 + 4
    assert "Simulated data" in page
    assert "http" not in page.replace("http-equiv", "")
