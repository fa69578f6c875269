"""The offline commands on one supervisor's several robots."""

import json
from pathlib import Path

import pytest

from support.command import column, read_csv, table
from trust_observer.formats import load_model


def trials(robot):
    """Trust in `good` climbs as it succeeds, and trust in `bad` sinks as it fails."""
    sign = 1 if robot == "good" else -1
    return [f"{time},{sign},{50 + sign * (40 - 40 * 0.8**time):.3f}" for time in range(12)]


@pytest.fixture
def tables(cli):
    """The same trials as a fleet's one mission, and as a mission for each robot."""
    rows = [f"{robot},{trial}" for robot in ("bad", "good") for trial in trials(robot)]
    for name, key in (("fleet.csv", "robot"), ("apart.csv", "mission")):
        table("\n".join([f"{key},time,outcome,trust", *rows]), name)


def test_each_robot_has_its_own_estimates_events_and_plot(cli, tables):
    rows = cli.replay("fleet.csv", "--events", "e.csv", "--figures", "plots", "--html", "r.html")
    assert list(rows[0])[-2:] == ["robot", "verdict"]
    assert f"Wrote {len(rows)} estimates" in cli.out
    assert "outcome (bad): 0 succeeded, 12 failed, 0 ignored" in cli.out
    bad, good = (column([r for r in rows if r["robot"] == n], "trust") for n in ("bad", "good"))
    assert bad[-1] < 25 < 75 < good[-1]
    outcomes = {(e["robot"], e["value"]) for e in read_csv("e.csv") if e["event"] == "outcome"}
    assert outcomes == {("bad", "-1.0"), ("good", "1.0")}
    names = sorted(file.stem.rpartition("-")[2] for file in Path("plots").iterdir())
    assert names == ["bad", "fleet", "good"]
    assert Path("r.html").read_text().count("Why trust fell") == 1


def test_the_baselines_and_the_paper_take_each_robot_apart(cli, tables):
    fleet, apart = (
        json.loads(cli.ok("evaluate", name, "--json"))["estimators"]
        for name in ("fleet.csv", "apart.csv")
    )
    for name in ("hold_last", "beta", "switched"):
        assert fleet[name]["rmse"] == pytest.approx(apart[name]["rmse"])
        assert fleet[name]["mission_mse"] == [pytest.approx(apart[name]["mean_mse"])]
    assert fleet["adaptive"]["count"] == 18
    for name in ("fleet", "apart"):
        cli.ok("fit", f"{name}.csv", "--paper-only", "--out", f"{name}.yaml")
    assert load_model("fleet.yaml").profiles == load_model("apart.yaml").profiles
    assert load_model("fleet.yaml").profile().below.a == pytest.approx((0.8,), abs=1e-3)
