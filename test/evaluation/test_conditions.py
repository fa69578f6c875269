"""`evaluate` on a study with conditions. The folders are written here, with invented values."""

import json

import pytest
from scipy import stats

SCORES = {"A": (100, 130), "B": (200, 210), "C": (50, 100), "D": (120, 110)}
"""Without the guide, and with it."""


def fly(folder, person, number, *, guide, score, corrected=99):
    """Deserved trust is 50 for 100 steps. The reports say 90 until `corrected`, and then 55."""
    (folder := folder / "study" / person).mkdir(parents=True, exist_ok=True)
    rows = ["time,status,trust,reliability,cue", "0,0,90,50,", *["1,,,,50", "2,,,,50"] * guide]
    rows += [f"{corrected},,55,,", "99,10,,,"]
    stem = f"mission_{number}"
    name = f"{stem}.incomplete.csv" if score is None else f"{stem}.csv"
    lines = [f"supervisor,mission,{rows[0]}", *(f"{person},{number},{row}" for row in rows[1:])]
    (folder / name).write_text("\n".join(lines))
    condition = {"name": "on" if guide else "off", "guide": guide, "smoke": True}
    notes = {"format": 1, "condition": condition} | ({} if score is None else {"score": score})
    (folder / f"{stem}.json").write_text(json.dumps(notes))


def evaluate(cli):
    return json.loads(cli.ok("evaluate", "study", "--json"))


def ends(figure):
    return pytest.approx((figure["low"], figure["high"]))


def test_the_guides_effect_is_taken_within_people(cli, tmp_path):
    for person, (off, on) in SCORES.items():
        fly(tmp_path, person, 1, guide=False, score=off, corrected=60)
        fly(tmp_path, person, 2, guide=True, score=on, corrected=20)
    fly(tmp_path, "E", 1, guide=True, score=None)
    result = evaluate(cli)
    figures = [(c["miscalibrated"]["mean"], c["cues"]["mean"]) for c in result["conditions"]]
    assert (figures, result["unfinished_missions"]) == ([(0.6, 0), (0.2, 2)], 1)
    (effect,) = result["guide_effects"]
    gains = [on - off for off, on in SCORES.values()]
    assert stats.t.interval(0.95, 3, 20, stats.sem(gains)) == ends(effect["score"])
    assert "(on) - (off) 4 -40% [-40%, -40%] +2.0 [+2.0, +2.0] +20 [-21, +61]" in " ".join(
        cli.ok("evaluate", "study").split()
    )


def test_a_person_counts_once_however_many_missions_they_fly(cli, tmp_path):
    for number, (person, score) in enumerate([("A", 10), ("A", 20), ("A", 30), ("B", 100)], 1):
        fly(tmp_path, person, number, guide=False, score=score)
    (condition,) = evaluate(cli)["conditions"]
    assert (condition["people"], condition["missions"], condition["score"]["mean"]) == (2, 4, 60)


def test_separate_groups_get_welchs_interval(cli, tmp_path):
    for person, (off, on) in SCORES.items():
        fly(tmp_path, f"{person}0", 1, guide=False, score=off)
        fly(tmp_path, f"{person}1", 1, guide=True, score=on)
    (effect,) = evaluate(cli)["guide_effects"]
    off, on = zip(*SCORES.values(), strict=True)
    # At an end of the interval, the test is just significant.
    shifted = [score - effect["score"]["high"] for score in on]
    assert stats.ttest_ind(shifted, off, equal_var=False).pvalue == pytest.approx(0.05)
    assert (effect["paired"], effect["people"]) == (False, 8)


def test_one_person_has_no_interval_and_damaged_notes_are_named(cli, tmp_path):
    for person in "AB":
        fly(tmp_path, person, 1, guide=True, score=70)
    (tmp_path / "study/B/mission_1.json").write_text("{")
    assert evaluate(cli)["conditions"][0]["score"] == {"mean": 70, "low": None, "high": None}
    assert "B/mission_1.json: not valid JSON" in cli.err
