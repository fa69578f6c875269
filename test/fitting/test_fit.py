import json
from pathlib import Path

import numpy as np
import pytest

from support.data import chess
from support.missions import (
    INTERVENTION,
    PERFORMANCE,
    REPORT,
    noiseless,
    simple_model,
    write_table,
)
from trust_observer.core import Sample
from trust_observer.core.mission import Mission
from trust_observer.estimators.paper.model import Dynamics
from trust_observer.formats import load_model


@pytest.fixture
def fit(cli):
    def fit(missions, *options):
        cli.ok("fit", write_table("t.csv", missions), "--out", "m.yaml", *options)
        return load_model("m.yaml")

    return fit


def coefficients(profile):
    return [value for s in (profile.below, profile.above) for value in (*s.a, s.b, s.g)]


def jolts(seed, size):
    values = np.random.default_rng(seed).normal(0, size, 200)
    return [Sample(float(k), PERFORMANCE, value) for k, value in enumerate(values.tolist())]


@pytest.mark.parametrize("method", ["pooled", "mean"])
def test_recovers_the_published_clusters_from_noiseless_missions(fit, published, method):
    sizes = {"ambivalent": 4, "pessimistic": 3, "optimistic": 2}
    missions = [
        noiseless(published, name, f"{name}{n}", seed, initial)
        for name, size in sizes.items()
        for n in range(size)
        for seed, initial in ((n, 20), (n + 11, 70))
    ]
    model = fit(missions, "--cluster-parameters", method, "--individuals", "--paper-only")
    assert {p.name: p.share for p in model.clusters} == {k: n / 9 for k, n in sizes.items()}
    for name in sizes:
        for found in (model.profile(name), model.profile(f"{name}1")):
            assert found.memory == published.profile(name).memory
            assert coefficients(found) == pytest.approx(
                coefficients(published.profile(name)), abs=1e-6
            )


@pytest.mark.parametrize("a", [(0.9,), (1.2, -0.3)])
def test_steps_cut_short_by_a_bound_do_not_bias_the_fit(fit, a):
    truth = simple_model(a, 30.0, 5.0, above=Dynamics(a, 35.0, 4.0))
    missions = [noiseless(truth, "population", "1", n, 50, jolts(n, 1)) for n in range(3)]
    reports = [s.value for m in missions for s in m.samples if s.signal is REPORT]
    assert min(reports.count(100), reports.count(0.1)) > 20
    found = fit(missions, "--order", len(a), "--paper-only").profile()
    assert coefficients(found) == pytest.approx(coefficients(truth.profile()), abs=1e-6)


def test_finds_c_and_h_for_each_mode(fit):
    mission = noiseless(simple_model(b=3.0), "population", "1", 0, 20, jolts(0, 1))
    good = {s.time: s.value >= 0 for s in mission.samples if s.signal is PERFORMANCE}
    acts = [
        Sample(time, INTERVENTION, 0.08 * trust + 1 if good[time] else 0.05 * trust + 2)
        for time, signal, trust in ((s.time, s.signal, s.value) for s in mission.samples)
        if signal is REPORT
    ]
    output = fit([Mission.of("1", "1", [*mission.samples, *acts])]).profile().intervention
    assert (output.c[1], output.h[1], output.c[4], output.h[4]) == pytest.approx((0.05, 2, 0.08, 1))


def test_thin_data_falls_back_and_says_for_whom(cli, fit):
    truth = simple_model(b=3.0)
    cheered = [s._replace(value=abs(s.value)) for s in jolts(1, 1)]
    still = [*jolts(2, 1), *(Sample(t, REPORT, 40) for t in (0, 199))]
    missions = [
        noiseless(truth, "population", "usual", 0, 20, jolts(0, 1)),
        noiseless(truth, "population", "lucky", 1, 20, cheered),
        Mission.of("stoic", "1", still),
        Mission.of("silent", "1", jolts(3, 1)),
    ]
    model = fit(missions, "--individuals")
    assert "for lucky: the mode below P* was visited for under five steps" in cli.err
    assert "for stoic: the mode above P* shows no change" in cli.err
    assert "left out 1 mission with fewer than two reports, and with them silent" in cli.err
    assert model.profile("lucky").below == model.profile().below
    assert model.profile("stoic").above == Dynamics((1.0,), 0.0, 0.0)


def test_too_little_says_what_is_needed(cli):
    Path("t.csv").write_text("time,status,trust\n0,0,50\n3,5,55\n")
    assert "at least 10 steps" in cli.refuses("fit", "t.csv", "--out", "m.yaml")
    Path("t.csv").write_text("time,status,trust\n0,0,50\n30,5,55\n")
    assert "3 clusters need" in cli.refuses("fit", "t.csv", "--out", "m.yaml", "--clusters", 3)
    assert not Path("m.yaml").exists()


def test_fits_real_people(cli):
    table, _ = chess()
    cli.ok("fit", table, "--out", "m.yaml", "--compare")
    assert "Cross-validated over people" in cli.out
    assert "b = 0 and g absorbs it" in cli.err
    result = json.loads(cli.ok("evaluate", table, "--model", "m.yaml", "--json"))
    assert result["estimators"]["switched"]["rmse"] <= 21.2


def test_a_simulated_cohort_gives_the_comparison_and_the_figures(cli):
    cli.ok("simulate", "--supervisors", 12, "--out", "cohort")
    cli.ok("fit", "cohort", "--out", "m.yaml", "--clusters", 2, "--html", "f.html")
    model = load_model("m.yaml")
    assert "first mission, and tested on their second: 12 people, 2 clusters" in cli.out
    assert model.fitted_on["simulated"]
    assert model.profile().intervention.c[4] == pytest.approx(0.06, rel=0.25)
    assert Path("f.html").read_text().count("data:image/png") >= 4


def test_the_order_of_rows_does_not_change_the_comparison(cli):
    cli.ok("simulate", "--supervisors", 4, "--duration", 300, "--out", ".")
    header, *rows = Path("missions.csv").read_text().splitlines(keepends=True)
    Path("reversed.csv").write_text("".join([header, *reversed(rows)]))
    assert cli.ok("fit", "reversed.csv", "--compare") == cli.ok("fit", "missions.csv", "--compare")
