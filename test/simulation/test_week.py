"""`simulate --week`."""

from pathlib import Path
from statistics import fmean

import pytest

from support.command import read_csv


def docked_alone(rows, day):
    own = [row for row in rows if row["task"] == "dock" and row["time"].startswith(day)]
    return fmean((row["outcome"], row["intervention"]) == ("1", "0") for row in own)


@pytest.mark.parametrize(("flags", "late"), [((), 0.5), (("--no-change",), 0.95)])
def test_docking_falls_on_the_third_day_unless_told_not_to(cli, flags, late):
    cli.ok("simulate", "--week", "--robots", 4, "--out", ".", *flags)
    rows = read_csv("week.csv")
    assert sum(bool(row["task"]) for row in rows) == 4 * 5 * 8 * 60
    assert docked_alone(rows, "2027-03-02") == pytest.approx(0.95, abs=0.04)
    assert docked_alone(rows, "2027-03-04") == pytest.approx(late, abs=0.07)
    assert len({row["supervisor"] for row in rows}) == 3


def test_a_week_replaces_only_a_simulated_week_and_takes_only_its_own_flags(cli):
    for _ in range(2):
        cli.ok("simulate", "--week", "--robots", 1, "--days", 1, "--out", ".")
    Path("week.csv").write_text(real := Path("week.csv").read_text().replace("simulated-", ""))
    assert "week.csv" in cli.refuses("simulate", "--week", "--out", ".")
    assert Path("week.csv").read_text() == real
    assert "--missions" in cli.refuses("simulate", "--week", "--missions", 2, "--out", "a")
    assert "--week" in cli.refuses("simulate", "--days", 2, "--out", "a")
