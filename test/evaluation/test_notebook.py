"""`trust_observer.replay`, `evaluate` and `fit`."""

import json
import math
import runpy
import subprocess
import sys
from pathlib import Path

import pytest

import trust_observer
from support.command import column, table
from trust_observer.core import InputError

ROOT = Path(__file__).parents[2]
TRIALS = {
    "time": [0, 1, 2, 3, 4, 5],
    "outcome": [1, 1, -1, -1, 1, 1],
    "Rating": [4, None, 6, math.nan, 2, 3],
}
TEXT = "time,outcome,Rating\n0,1,4\n1,1,\n2,-1,6\n3,-1,\n4,1,2\n5,1,3\n"
KEYWORDS = {"column": {"trust": "Rating"}, "reports_range": (1, 7), "report_every": 2}
FLAGS = "--column", "trust=Rating", "--reports-range", 1, 7, "--report-every", 2


def test_replay_gives_the_commands_estimates_from_a_path_or_from_columns(cli):
    rows = cli.replay(table(TEXT), *FLAGS)
    for source in ("t.csv", [Path("t.csv")], TRIALS):
        result = trust_observer.replay(source, **KEYWORDS, clamp=False, html=None)
        assert [name for name in result if name != "calibration"] == list(rows[0])
        assert list(result).index("calibration") == 14  # That is its place in 0.2.
        assert {len(values) for values in result.values()} == {len(rows)}
        for name in ("time", "trust", "lower", "deserved", "over_probability"):
            assert result[name] == column(rows, name)
    assert result["calibration"][0] == "calibrated"


def test_evaluate_gives_the_commands_figures(cli):
    figures = json.loads(cli.ok("evaluate", table(TEXT), *FLAGS, "--json"))["estimators"]
    result = trust_observer.evaluate(TRIALS, **KEYWORDS)
    assert result["estimator"] == list(figures)
    assert result["minus_beta"] == [own["minus_beta"] for own in figures.values()]
    assert all(map(math.isnan, result["rmse_low"]))


def test_fit_describes_people_who_swing_and_its_result_is_a_model(cli):
    outcomes = [1, -1, 1, 1, -1, -1, 1, -1]
    rows = [
        {"supervisor": f"p{n}", "time": time, "outcome": outcome, "trust": 50 + 40 * last + n}
        for n in range(6)
        for time, (last, outcome) in enumerate(zip([1, *outcomes], outcomes, strict=False))
    ]
    result = trust_observer.fit(rows, out="m.yaml", html="fit.html", figures="plots")
    assert result["model"] == ["fitted", "default"]
    assert result["rmse"][0] < result["rmse"][1]
    assert result["one_failure"][0] < result["one_failure"][1] - 5
    assert result["first_report"] == [92.5, 92.5]
    assert "beats the default" in result.finding
    cost = f"one failure costs {-result['one_failure'][0]:.0f} points, more than"
    assert cost in Path("fit.html").read_text()
    assert Path("plots/learned.svg").read_text().startswith("<?xml")
    by_result, by_file, by_default = (
        trust_observer.replay(rows[:8], model=model)["trust"] for model in (result, "m.yaml", None)
    )
    assert by_result == by_file != by_default


@pytest.mark.parametrize(
    ("options", "error", "words"),
    [
        ({"report_evry": 2}, TypeError, "no option 'report_evry'; did you mean 'report_every'"),
        ({"band": 0}, InputError, "'0' is not a number from 1 to 100"),
        ({"band": [5, 9]}, InputError, "takes one value"),
        ({"reports_range": 7}, InputError, "takes 2 values"),
        ({"clamp": "no"}, InputError, "True or False"),
    ],
)
def test_a_bad_option_is_named(options, error, words):
    with pytest.raises(error, match=words):
        trust_observer.replay(TRIALS, **options)


def test_the_import_loads_nothing_else():
    code = "import sys; a = {*sys.modules}; import trust_observer; print(*{*sys.modules} - a)"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT) == b"trust_observer\n"


def test_the_example_draws_a_figure(cli, monkeypatch):
    monkeypatch.setattr(sys, "argv", ["table_to_figure.py"])
    runpy.run_path(str(ROOT / "examples" / "table_to_figure.py"))
    assert Path("trust.pdf").read_bytes().startswith(b"%PDF")
