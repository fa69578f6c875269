"""The pages, and their plots as files."""

import re
from pathlib import Path
from xml.etree import ElementTree

import pytest

from support.command import table
from trust_observer.core import make_estimator
from trust_observer.core.facts import Handover, fact_of
from trust_observer.core.mission import Mission
from trust_observer.core.signals import Signal
from trust_observer.evaluation.reports.explanation import event_rows, largest_fall
from trust_observer.evaluation.reports.trajectory import drawn_steps, trajectories
from trust_observer.evaluation.runs import run

SVG = "{http://www.w3.org/2000/svg}"
RESCUED = "cancelled, then driven by hand"


def trajectory(model, samples):
    mission, estimator = Mission.of("ann", "1", samples), make_estimator(model)
    replayed = run(mission, estimator, wanted := drawn_steps(mission, 1.0))
    return trajectories(replayed, replayed, wanted, 1.0, 1)[0]


def study(**outcomes):
    """Two people for each named run of outcomes, who report after each task."""
    rows = (
        f"{name}{n},{time},{outcome},{50 + 20 * outcome + n}\n"
        for name, own in outcomes.items()
        for n in range(2)
        for time, outcome in enumerate(own)
    )
    return table("supervisor,time,outcome,trust\n" + "".join(rows))


def test_the_largest_fall_is_put_down_to_its_causes(general):
    samples = [fact_of(0, Signal.REPORT, 90), fact_of(10, Signal.OUTCOME, 1)]
    samples += [fact_of(t, Signal.OUTCOME, -1, "", "/go", RESCUED) for t in (20, 30, 40)]
    samples += [fact_of(50, Signal.REPORT, 20), fact_of(60, Signal.OUTCOME, 1)]
    own = trajectory(general, samples)
    fall = largest_fall(own)
    assert (fall.end, fall.low) == (50, round(own.events[5].trust_after))
    assert [cause.words for cause in fall.causes] == [
        f"3 failures (/go): {RESCUED}",
        "1 report: it was 20",
    ]
    assert sum(cause.points for cause in fall.causes) == fall.low - fall.high
    assert own.steps["trust"][-1] == pytest.approx(own.events[-1].trust_after)
    assert 2 not in [row.number for row in event_rows(own, 5)]


def test_a_low_opening_report_is_no_fall(general):
    samples = [fact_of(0, Signal.REPORT, 10), fact_of(5, Signal.OUTCOME, 1)]
    assert largest_fall(trajectory(general, samples)) is None


def test_the_page_lists_the_events_and_has_modes_only_for_the_paper(cli):
    table("time,outcome,trust\n0,,90\n5,-1,\n9,-1,\n12,,30\n")
    cli.ok("replay", "t.csv", "--html", "r.html")
    page = Path("r.html").read_text()
    assert re.findall(r'<tr class="(\w+)">', page) == ["report", "failure", "failure", "report"]
    assert "Why trust fell" in page
    assert ">Mode<" not in page
    cli.ok("replay", "t.csv", "--html", "r.html", "--estimator", "switched")
    assert ">Mode<" in Path("r.html").read_text()


def test_unlike_missions_are_summed_up_apart_and_each_plot_stands_alone(cli):
    study(up=[-1, -1, 1, 1], **{"../<down>": [1, 1, -1, -1]})
    cli.ok("evaluate", "t.csv", "--html", "r.html", "--figures", "plots")
    files = sorted(Path("plots").iterdir())
    assert {file.stem.lstrip("0123456789-") for file in files} == {
        *("down-0-1", "down-1-1", "up0-1", "up1-1"),
        *("mean-robot-got-better", "mean-robot-got-worse"),
    }
    assert len(files) == Path("r.html").read_text().count("<svg") == 6
    for file in files:
        drawing = ElementTree.parse(file).getroot()
        assert all({"fill", "stroke"} <= path.attrib.keys() for path in drawing.iter(SVG + "path"))
        assert "estimate" in [text.text for text in drawing.iter(SVG + "text")]
    assert "not a folder" in cli.refuses("evaluate", "t.csv", "--figures", "t.csv")


def test_a_fall_quotes_the_plots_values_and_calls_no_partial_result_a_success(general):
    samples = [fact_of(0, Signal.REPORT, 95)]
    for time, rating in enumerate((95, 70, 60, 80), 1):
        samples += fact_of(time, Signal.REPORT, rating), fact_of(time, Signal.OUTCOME, 0.2)
    own = trajectory(general, samples)
    fall, plotted = largest_fall(own), dict(own.steps[["time", "trust"]].tolist())
    assert (fall.high, fall.low) == (round(plotted[fall.start]), round(plotted[fall.end]))
    assert not any("success" in c.words or "between events" in c.words for c in fall.causes)
    assert any("partial" in cause.words and "60 of 100" in cause.words for cause in fall.causes)


def test_a_handover_is_no_fall(general):
    samples = [Handover(0, "a"), fact_of(1, Signal.REPORT, 90), Handover(5, "b")]
    samples += [fact_of(9, Signal.REPORT, 20), fact_of(12, Signal.OUTCOME, 1)]
    assert largest_fall(trajectory(general, samples)) is None


def test_over_trust_goes_by_all_the_reports_and_conditions_are_not_split(cli):
    rows = (
        f"p{n},{name},{time},{1 if n < 2 else -1},{95 if time % 5 == 0 else 30}\n"
        for name in ("smoke", "clear")
        for n in range(4)
        for time in range(10)
    )
    table("supervisor,mission,time,outcome,trust\n" + "".join(rows))
    headlines = []
    for command in ("replay", "evaluate"):
        cli.ok(command, "t.csv", "--html", "r.html")
        headlines.append(re.findall(r"In the mean mission.*", page := Path("r.html").read_text()))
    assert headlines[0] == headlines[1] != []
    assert re.findall(r"<h3>([^<]*): (\d) missions", page) == [
        ("condition clear", "4"),
        ("condition smoke", "4"),
    ]


def test_figures_can_lose_their_titles_and_replace_only_those_of_an_earlier_run(cli):
    cli.ok("replay", study(a=[1, -1], b=[1, 1]), "--figures", "plots")
    edited, *_ = files = sorted(Path("plots").iterdir())
    assert ">Supervisor a0" in edited.read_text()
    edited.write_text(edited.read_text().replace("a0", "Ann"))
    Path("plots/copy.svg").write_bytes(files[1].read_bytes())
    cli.ok("replay", table("time,outcome\n0,1\n"), "--figures", "plots", "--no-titles")
    (new,) = set(Path("plots").iterdir()) - {edited, Path("plots/copy.svg")}
    assert edited.exists()
    assert Path("plots/copy.svg").exists()
    assert new not in files
    assert ">Supervisor" not in new.read_text()
