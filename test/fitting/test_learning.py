"""`fit` starts from the general model, and says whether it has beaten it."""

import json
import random
import re
from pathlib import Path

import numpy as np
import pytest

from benchmarks.learn_general import learn, log_likelihoods
from benchmarks.real_people import at_a_robots_pace, cross_validation, score
from support.data import public
from support.missions import OUTCOME, REPORT, busy_samples, run, write_table
from trust_observer.core import Sample, Signal
from trust_observer.core.facts import Handover
from trust_observer.core.mission import Mission
from trust_observer.fitting.kinds import Likelihoods, count_people
from trust_observer.fitting.paper.series import Data
from trust_observer.formats import load_model
from trust_observer.recordings.options import ReadOptions
from trust_observer.recordings.tables.reader import read_table

GENERAL = load_model("general")


def stoic(name, seed, mission="1"):
    """Someone whom outcomes hardly move, unlike most people in the studies."""
    draw = random.Random(seed)
    level, samples = draw.uniform(20, 80), []
    for k in range(12):
        samples += [
            Sample(k, REPORT, level + draw.gauss(0, 2)),
            Sample(k, OUTCOME, draw.choice([1, -1])),
        ]
    return Mission.of(name, mission, samples)


def study(name):
    return read_table(public(f"data/studies/{name}.csv"), ReadOptions())


def test_it_ends_by_saying_that_it_beats_the_default(cli):
    table = write_table("t.csv", [stoic(str(n), n) for n in range(12)])
    out = cli.ok("fit", table, "--out", "m.yaml")
    assert "Cross-validated over 12 people in 5 folds" in out
    assert "The new model beats the default by" in out
    assert not cli.err
    others = [stoic(str(n), n) for n in range(20, 40)]
    fitted, default = (score([(m, others)]) for m in (load_model("m.yaml"), GENERAL))
    assert fitted.rmse < 0.7 * default.rmse


@pytest.mark.parametrize(
    ("missions", "finding"), [(1, "One mission cannot be cross-validated"), (2, "over 2 missions")]
)
def test_one_person_moves_it_little(cli, missions, finding):
    table = write_table("t.csv", [stoic("ann", n, str(n)) for n in range(missions)])
    assert finding in cli.ok("fit", table, "--out", "m.yaml")
    story = [Sample(0, REPORT, 80), Sample(30, OUTCOME, -1)]
    fitted, default = (80 - run(m, story)[-1].trust for m in (load_model("m.yaml"), GENERAL))
    assert 0.8 * default < fitted < default


def test_someone_always_at_a_bound_can_be_fitted_but_not_by_the_papers_method(cli):
    Path("t.csv").write_text("time,outcome,trust\n" + "".join(f"{k},1,100\n" for k in range(9)))
    assert "too little" in cli.refuses("fit", "t.csv", "--out", "m.yaml", "--paper-only")
    cli.ok("fit", "t.csv", "--out", "m.yaml")
    assert load_model("m.yaml").general


def test_paper_only_writes_format_1(cli):
    cli.ok("fit", write_table("t.csv", [stoic("ann", 0)]), "--out", "m.yaml", "--paper-only")
    assert Path("m.yaml").read_text().startswith("format: 1")
    assert "default" not in cli.out


@pytest.mark.parametrize("extra", [[], [Sample(99.5, Signal.CUE, 20)], [Sample(150, OUTCOME, -1)]])
def test_its_figure_for_the_default_is_evaluates(cli, extra):
    def distinct(samples):
        return {(int(s.time + 0.999), s.signal): s for s in samples}.values()

    missions = [Mission.of(str(n), "1", [*distinct(busy_samples(n)), *extra]) for n in range(3)]
    table, meaning = write_table("t.csv", missions), ("--intervention-means", "more_trust")
    cli.ok("fit", table, "--out", "m.yaml", *meaning)
    model, scores = load_model("m.yaml"), json.loads(cli.ok("evaluate", table, "--json", *meaning))
    assert model.intervention_means == "more_trust"
    assert model.fitted_on["cross_validated"]["default_rmse"] == pytest.approx(
        scores["estimators"]["adaptive"]["rmse"], abs=1e-3
    )


def test_the_defaults_way_of_learning_holds_for_people_it_did_not_learn_from():
    """Each person is scored by a model that was learned from the other studies alone."""
    studies = {name: study(name) for name in ("drones", "tiago", "car", "xray")}
    studies["chess"] = study("chess")[::3]
    rows = {name: log_likelihoods(missions) for name, missions in studies.items()}
    # Each bound is nine tenths of the error of holding the last report.
    for name, most in {"drones": 18.0, "tiago": 21.1, "car": 25.6, "xray": 16.5}.items():
        model = learn({other: own for other, own in rows.items() if other != name})
        figures = score([(model, studies[name])])
        assert figures.rmse <= most
        assert 0.85 <= figures.coverage <= 0.99


def test_the_default_on_real_people_at_a_robots_pace():
    missions = study("drones")
    fast, slow = (score([(GENERAL, m)]) for m in (missions, at_a_robots_pace(missions)))
    assert slow.rmse == pytest.approx(fast.rmse, rel=0.03)


def test_a_fit_beats_the_default_on_real_people_it_has_not_seen():
    figures = score(cross_validation(study("trainee")[:80]))
    assert figures.rmse < score([(GENERAL, study("trainee")[:80])]).rmse
    assert 0.84 < figures.coverage < 0.98


def test_em_finds_the_shares_of_kinds_that_explain_different_people():
    likelihoods = np.log([[0.999, 0.001]] * 30 + [[0.001, 0.999]] * 10)
    assert count_people(likelihoods, np.ones(40), np.full(2, 0.1)) == pytest.approx(
        [30, 10], abs=0.1
    )


def test_a_fit_on_people_who_watch_a_status_beats_the_default(cli):
    cli.ok("simulate", "--out", "cohort", "--supervisors", 20, "--missions", 1)
    cli.ok("fit", "cohort", "--out", "m.yaml")
    fitted, default = re.search(r"RMSE (\S+) against the default's (\S+),", cli.out).groups()
    assert float(fitted) < float(default)
    assert "--held" not in cli.err


def test_it_learns_from_each_supervisor_of_a_history_and_from_every_robot():
    def shift(name, start, robot):
        facts = stoic(name, start).samples
        return [
            Handover(start, name),
            *(f._replace(time=start + f.time, robot=robot) for f in facts),
        ]

    likelihoods = Likelihoods(GENERAL.general, GENERAL)
    both = likelihoods.of(Mission.of("", "1", [*shift("ann", 0, "a"), *shift("bo", 20, "b")]))
    alone = likelihoods.of(Mission.of("", "1", shift("bo", 20, "")))
    assert (set(both), both["bo"]) == ({"ann", "bo"}, pytest.approx(alone["bo"]))


def test_the_months_between_rows_add_no_rows_to_a_fit(cli):
    def months(seconds):
        return [
            Mission.of("ann", str(n), [s._replace(time=s.time * seconds) for s in own.samples[:4]])
            for n, own in enumerate(stoic("ann", seed) for seed in range(10))
        ]

    minute, month = (Data.of(months(seconds), 1.0).missions() for seconds in (60, 30 * 86400))
    assert sum(map(len, month)) == sum(map(len, minute)) < 100
    cli.ok("fit", write_table("t.csv", months(30 * 86400)), "--out", "m.yaml")
    assert load_model("m.yaml").fitted_on["steps"] == 10 * (30 * 86400 + 1)
