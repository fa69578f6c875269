"""Offline work thins long idle stretches, and gives nearly what every step would."""

import json
from pathlib import Path

import pytest

from support.missions import REPORT, STATUS, search, write_table
from trust_observer.core import Sample, stepper
from trust_observer.core.mission import Mission
from trust_observer.fitting.paper import series
from trust_observer.formats import load_model

MONTH = 30 * 86400


def paused(seconds):
    first = [Sample(0, REPORT, 40), *search(0, 200), Sample(150, REPORT, 60)]
    later = [
        Sample(seconds, REPORT, 30),
        Sample(seconds + 9, STATUS, 70),
        Sample(seconds + 20, REPORT, 45),
    ]
    return Mission.of("ann", "1", [*first, *later])


@pytest.mark.parametrize("model", ["general", "published"])
def test_thinning_hardly_changes_scores_or_fits(cli, monkeypatch, model):
    def figures():
        scores = json.loads(cli.ok("evaluate", table, "--json", "--model", model))["estimators"]
        cli.ok("fit", table, "--out", "m.yaml", "--paper-only")
        side = load_model("m.yaml").profile().below
        return [s[key] for s in scores.values() for key in ("rmse", "mean_mse")], side.g

    table = write_table("t.csv", [paused(12_000)])
    thinned = figures()
    for module in (series, stepper):
        monkeypatch.setattr(module, "EXACT_STEPS", 10**6)
    scores, drift = figures()
    assert thinned == (pytest.approx(scores, rel=0.03), pytest.approx(drift, rel=0.05))


@pytest.mark.parametrize(
    ("command", "limit"),
    [
        ("evaluate", "10,000,000"),
        ("replay --out e.csv", "50,000,000"),
    ],
)
def test_too_many_steps_are_refused_before_the_work(cli, command, limit):
    rows = (f"{n},{time},5,50\n" for n in range(100) for time in range(0, MONTH, MONTH // 30))
    Path("t.csv").write_text("mission,time,status,trust\n" + "".join(rows))
    assert f"past the limit of {limit}" in cli.refuses(*command.split(), "t.csv")
