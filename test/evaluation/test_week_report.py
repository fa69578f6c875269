"""The report on a record of work: tasks and robots, then people, and scores last."""

import json
import re
from pathlib import Path

import pytest

import trust_observer
from support.command import table
from support.data import public
from swarm_sim.week import DAY, HOUR, MONDAY, Change, Week
from trust_observer.cli.simulate import write_week
from trust_observer.core.observer import Observer


def words(page):
    text = re.sub(r"(?s)<style>.*</style>", "", Path(page).read_text())
    return " ".join(re.sub(r"<[^>]*>", " ", text).replace("&#39;", "'").split())


def docks(*results):
    """A dock with each of these results, and five good drives before each."""
    tasks = [task for result in results for task in ["drive,1"] * 5 + [f"dock,{result}"]]
    return "time,task,outcome\n" + "".join(f"{30 * n},{task}\n" for n, task in enumerate(tasks))


@pytest.fixture
def samples(monkeypatch):
    """Counts the steps at which an estimate is worked out."""
    taken, sample = [], Observer.sample
    monkeypatch.setattr(Observer, "sample", lambda *args: taken.append(1) or sample(*args))
    return taken


def test_the_week_names_the_task_the_day_and_who_noticed(cli):
    week = Week(robots=2, days=3, change=Change(success=0.3, time=MONDAY + DAY + 2 * HOUR))
    write_week(Path("week.csv"), week.facts())
    out = cli.ok("replay", "week.csv", "--shifts", "--html", "r.html", "--figures", "plots")
    page, terminal = words("r.html"), " ".join(out.split())
    for text in (page, terminal):
        assert re.search(
            r"dock fell from 9\d% to [23]\d% on Tuesday 2 March, at about (09|10)", text
        )
        assert re.search(r"fell for simulated-B \(", text)
        assert re.search(r"not clearly fall for simulated-A \(", text)
        assert "far above what dock deserved" in text
    order = [page.index(part) for part in ("dock fell", " Tasks ", " Robots ", " People ", "RMSE")]
    assert order == sorted(order)
    assert "task Mon 1 Mar Tue 2 Mar Wed 3 Mar all dock" in page
    assert "Simulated data" in page
    assert "mostly succeeded" not in page
    assert ">12:00<" in Path("plots/tasks.svg").read_text()


def test_times_are_shown_in_the_tables_own_zone(cli):
    rows = (f"2027-03-01T23:{m:02}:00+09:00,{1 if m < 40 else -1}\n" for m in range(60))
    assert "23:40" in cli.ok("replay", table("time,outcome\n" + "".join(rows)), "--events", "e.csv")


def test_a_few_failed_docks_are_named_and_a_steady_robot_gets_no_finding(cli):
    assert re.search(
        "weakest task is dock",
        cli.ok("replay", table(docks(1, 1, -1, -1, -1)), "--events", "e.csv"),
    )
    assert "dock" not in cli.ok("replay", table(docks(1, 1, 1, 1, 1)), "--events", "e.csv")


def test_with_no_ratings_the_forecasts_are_scored(cli):
    table("time,outcome,intervention\n0,1,0\n1,1,1\n2,-1,0\n")
    result = json.loads(cli.ok("evaluate", "t.csv", "--json"))
    success, takeover = (result["forecasts"][name] for name in ("success", "takeover"))
    # The assisted success shows nothing of the robot, so it is not scored.
    assert (success["count"], takeover["count"]) == (2, 3)
    assert success["running_rate"] == pytest.approx((1 / 4 + 4 / 9) / 2)
    assert takeover["running_rate"] == pytest.approx((1 / 4 + 4 / 9 + 1 / 4) / 3)
    assert result["estimators"]["adaptive"]["rmse"] is None
    assert "Brier" in cli.ok("evaluate", "t.csv", "--html", "r.html")
    assert "over-trust" not in words("r.html").lower()
    assert trust_observer.evaluate("t.csv")["brier"] == [success["brier"], takeover["brier"]]


def test_going_by_task_predicts_real_people(cli):
    lines = public("data/captcha.csv").read_text().splitlines()[: 1 + 20 * 60]
    out = cli.ok("evaluate", table("\n".join(lines)), "--json", "--intervention-means", "nothing")
    for score in json.loads(out)["forecasts"].values():
        assert score["brier"] < 0.19
        assert score["minus_running_rate_high"] < -0.04


def test_the_notebook_gives_the_chances_by_task(cli):
    result = trust_observer.replay(table(docks(1, 1, -1, -1, -1)), estimates=False)
    assert result["trust"] == []
    assert result.tasks["task"] == ["dock", "drive"]
    assert result.tasks["success_chance"][0] < 50 < 80 < result.tasks["success_chance"][1]
    chances = dict(zip(result.events["task"], result.events["success_chance"], strict=True))
    assert result.tasks["success_chance"][0] < chances["dock"] < chances["drive"]
    assert any("dock" in sentence for sentence in result.findings)


@pytest.mark.parametrize("command", ["evaluate", "replay --html r.html", "replay --events e.csv"])
def test_forty_rows_over_a_month_cost_no_more_than_over_a_day(cli, samples, command):
    counts = []
    for gap in (2000, 60_000):
        rows = (
            f"{n * gap},{-1 if n % 7 else 1},{40 + n if n % 4 == 0 else ''}\n" for n in range(40)
        )
        cli.ok(*command.split(), table("time,outcome,trust\n" + "".join(rows)))
        counts.append(len(samples) - sum(counts))
    assert counts[1] <= 1.01 * counts[0] < 3000


def test_nothing_to_score_is_said_before_any_estimate(cli, samples):
    assert "to score" in cli.refuses("evaluate", table("time,status,trust\n0,0,50\n90000,5,\n"))
    assert not samples


def test_each_supervisor_is_scored_against_their_own_last_report(cli):
    rows = (f"{who},{60 * n},1,{20 if who == 'a' else 90}\n" for n, who in enumerate("aabbaabb"))
    out = cli.ok(
        "evaluate", table("supervisor,time,outcome,trust\n" + "".join(rows)), "--shifts", "--json"
    )
    result = json.loads(out)
    held = result["estimators"]["hold_last"]
    assert (result["people"], held["count"], held["rmse"]) == (2, 6, 0)
