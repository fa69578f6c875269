"""The protocol's rules, without ROS or a browser."""

import json
import math
from collections import Counter
from dataclasses import replace
from itertools import pairwise

import pytest

from support.command import read_csv
from support.desk import EXAMPLE_STUDY, Desk
from trust_observer.console.guide_feed import Cue, Levers
from trust_observer.console.health import GUIDE, Status
from trust_observer.console.study.counterbalance import balanced_orders
from trust_observer.console.study.study_file import load_protocol
from trust_observer.console.study.subtractions import Subtractions
from trust_observer.core import InputError
from trust_observer.formats.resources import resource


@pytest.fixture
def protocol(tmp_path):
    return replace(load_protocol(resource("config/study.yaml")), folder=tmp_path / "study")


@pytest.fixture
def example(tmp_path):
    short = {"practice": 0, "missions": (2,) * 4, "rest": 0, "smoke_between": (1, 1)}
    return replace(load_protocol(EXAMPLE_STUDY), folder=tmp_path / "study", **short)


def ready(protocol, code="P1"):
    """A participant who has only to press Start."""
    desk = Desk(protocol)
    desk.alive.add(GUIDE)
    desk.do("enrol", code)
    desk.panel.handed_over()
    for phase, command in (("consent", "agree"), ("instructions", "proceed")):
        if desk.panel.phase == phase:
            desk.do(command)
    desk.do("answers", [50] * len(protocol.questionnaire.items))
    return desk


def notes(protocol, name):
    return json.loads((protocol.folder / f"{name}.json").read_text())


def test_the_shipped_file_is_the_papers_protocol(protocol):
    times = protocol.practice, protocol.missions, protocol.rest, protocol.report_interval
    assert (*times, protocol.subtraction_gap) == (60, (600, 600), 30, 45, 10)
    assert protocol.initial_trust([90, None, 60, 40]) == 70
    assert protocol.initial_trust([None] * 4) is None


def test_it_pauses_for_a_report_and_for_an_absent_browser(protocol):
    desk = ready(protocol)
    desk.do("start")
    desk.wait(44.75)
    assert desk.panel.order.running
    desk.wait(2.25)
    assert (desk.panel.phase, desk.world.time) == ("paused", 45)
    desk.report(50)
    assert desk.panel.order.running
    desk.attended = False
    desk.tick()
    desk.wait(7)
    assert desk.world.time == 45
    desk.panel.close()
    assert notes(protocol, "P1/practice")["pauses"] == [
        {"time": 45, "cause": "report", "seconds": 3},
        {"time": 45, "cause": "no_browser", "seconds": 7},
    ]


def test_a_report_that_is_under_way_at_the_end_of_a_mission_is_kept(protocol):
    desk = ready(replace(protocol, practice=2))
    desk.do("start")
    desk.wait(1.5)
    desk.do("trust", 20)
    desk.wait(2)
    assert [report["trust"] for report in notes(protocol, "P1/practice")["reports"]] == [50, 20]


def test_subtractions_are_two_digit_and_spaced():
    task = Subtractions(10, seed=1)
    task.advance(10)
    large, small = task.question
    assert 10 <= small < large <= 99
    task.answer(14, large - small)
    task.advance(23.9)
    with pytest.raises(InputError):
        task.answer(23.9, 1)
    task.advance(24)
    assert (task.correct, bool(task.question)) == (1, True)


def test_a_finished_code_is_refused_and_an_unfinished_one_goes_on_in_any_case(protocol):
    (folder := protocol.folder / "P1").mkdir(parents=True)
    for name in ("practice", "mission_1"):
        (folder / f"{name}.csv").write_text("kept")
    study = ready(protocol, "p1").panel.view()["study"]
    assert (study["code"], study["number"]) == ("P1", 2)
    (folder / "mission_2_3.csv").write_text("kept")
    with pytest.raises(InputError, match="finished"):
        ready(protocol, "p1")


def test_a_mission_that_cannot_be_saved_does_not_start(protocol):
    protocol.folder.mkdir()
    (protocol.folder / "P1").write_text("a file in the way")
    desk = ready(protocol)
    desk.do("start")
    assert (desk.panel.phase, desk.panel.order.running) == ("questionnaire", False)
    assert "could not be saved" in desk.panel.view()["desk"]["problem"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("questionnaire: {items: []}", "list of 1 to 100"),
        ("questionnaire: {items: [{text: a, reversed: true}]}", "did you mean 'reverse'"),
        ("rest: -1", "rest must be from 0"),
        ("conditions: {guide: true}", "conditions must be a list"),
        ("conditions: [{guide: 1}]", r"conditions\[1\].guide must be true or false"),
        ("conditions: [{guided: true}]", "did you mean 'guide'"),
        ("conditions: [{guide: true}, {guide: true}]", "two conditions are called 'guide, clear'"),
        ("missions: [60]\nsmoke_between: [10, 60]", "before the shortest mission ends at 60"),
        ("after_mission: {items: [a], ends: [low]}", "ends must be two texts"),
        ("consent: [a]", "consent must be text"),
    ],
)
def test_a_bad_study_file(tmp_path, text, message):
    rest = "" if "questionnaire" in text else "questionnaire: {items: [a]}"
    (tmp_path / "s.yaml").write_text(f"format: 2\n{text}\n{rest}")
    with pytest.raises(InputError, match=message):
        load_protocol(tmp_path / "s.yaml")


def test_leaving_keeps_the_recording_and_frees_the_console(protocol):
    desk = ready(protocol)
    desk.do("start")
    desk.do("leave")
    assert (desk.panel.phase, desk.panel.order.running) == ("enrol", False)
    assert "P1,practice,0.0,,,,50.0" in (protocol.folder / "P1/practice.incomplete.csv").read_text()


@pytest.mark.parametrize("count", range(2, 7))
def test_each_condition_is_in_each_place_and_after_each_other_equally_often(count):
    orders = balanced_orders("abcdef"[:count])
    places = Counter(pair for order in orders for pair in enumerate(order))
    neighbours = Counter(pair for order in orders for pair in pairwise(order))
    assert (len(places), len(set(places.values()))) == (count * count, 1)
    assert (len(neighbours), len(set(neighbours.values()))) == (count * (count - 1), 1)


def test_participants_take_the_orders_in_turn_and_keep_theirs_after_a_restart(example):
    ready(example, "never-flies")
    for code in ("A", "B", "C", "D", "b"):
        desk = ready(example, code)
        desk.do("start")
        desk.panel.close()
    orders = [tuple(notes(example, f"{code}/mission_1")["order"]) for code in "ABCD"]
    assert orders == balanced_orders(list(example.conditions))
    assert tuple(notes(example, "B/mission_1_2")["order"]) == orders[1]


def test_each_mission_orders_the_guide_and_the_smoke_that_its_notes_name(example):
    desk, flown = ready(example), []
    for number in range(1, 5):
        desk.do("start")
        condition = notes(example, f"P1/mission_{number}")["condition"]
        assert desk.panel.levers == Levers(condition["guide"], condition["guide"])
        assert desk.panel.smoke_at == (1 if condition["smoke"] else math.inf)
        flown.append(condition["name"])
        desk.wait(3)
        desk.do("answers", [10 * number] * 3)
        if number < 4:
            desk.do("answers", [None] * 3)
    assert (sorted(flown), desk.panel.phase) == (sorted(example.conditions), "done")


def test_a_guided_mission_waits_while_the_guide_is_gone(example):
    guided = {"guide, clear": example.conditions["guide, clear"]}
    desk = ready(replace(example, conditions=guided, missions=(30,)))
    desk.do("start")
    desk.alive.remove(GUIDE)
    desk.wait(10)
    assert (desk.panel.phase, desk.world.time) == ("halted", 4)
    assert "The guide is not running" in desk.panel.alert
    desk.alive.add(GUIDE)
    desk.wait(1)
    desk.panel.close()
    assert desk.world.time > 4
    assert [pause["cause"] for pause in notes(example, "P1/mission_1")["pauses"]] == ["guide"]


def test_a_guide_that_is_slow_to_confirm_is_waited_for_before_it_is_blamed(example):
    desk = ready(example)
    desk.alive.remove(GUIDE)
    desk.panel.health.on_alive(GUIDE, {"guide": Status(0, "", {"cues": "True"})})
    desk.wait(2)
    assert (desk.panel.phase, desk.panel.alert) == ("loading", "")
    desk.panel.health.on_alive(GUIDE)
    desk.wait(2)
    assert "The guide has not switched off" in desk.panel.alert
    with pytest.raises(InputError, match="not switched off"):
        desk.do("start")


def test_a_cue_after_the_fuel_has_gone_does_not_count(example):
    desk = ready(example)
    desk.do("start")
    for _ in range(2):
        desk.wait(1)
        desk.panel.on_cue(Cue(desk.world.time, 1, 85, "All is well."))
    desk.wait(1)
    assert [cue["time"] for cue in notes(example, "P1/mission_1")["cues"]] == [1]


def test_a_questionnaire_that_a_crash_cut_off_is_asked_again(example):
    desk = ready(example)
    desk.do("start")
    desk.wait(3)
    desk = Desk(example)
    desk.do("enrol", "P1")
    desk.do("proceed")
    desk.do("answers", [10, 20, None])
    answers = notes(example, "P1/mission_1")["after_mission"]
    assert [item["answer"] for item in answers] == [10, 20, None]


def test_a_new_consent_text_is_agreed_to_anew(example):
    for text in ("first", "first", "second"):
        ready(replace(example, consent=text))
    agreed = sorted(path.stem for path in (example.folder / "P1").glob("consent*"))
    assert [notes(example, f"P1/{name}")["text"] for name in agreed] == ["first", "second"]


def table(protocol, name, signal):
    rows = read_csv(protocol.folder / f"{name}.csv")
    return [(float(row["time"]), float(row[signal])) for row in rows if row[signal]]


def test_not_applicable_to_every_item_is_no_rating(protocol):
    desk = Desk(replace(protocol, practice=50))
    desk.do("enrol", "P1")
    desk.do("answers", [None] * 4)
    desk.do("start")
    desk.wait(46)
    assert (desk.panel.phase, desk.reports) == ("paused", [])
    desk.report(30)
    desk.wait(6)
    assert table(protocol, "P1/practice", "trust") == [(45, 30)]
    assert notes(protocol, "P1/practice")["initial_trust"] is None


def test_a_table_has_its_opening_rows_and_each_spread_with_no_word_from_a_sampler(protocol):
    desk = ready(protocol)
    desk.do("start")
    desk.panel.on_scene(desk.panel.scene._replace(elapsed=0.25))
    desk.do("spread", 5.6)
    desk.panel.close()
    name = "P1/practice.incomplete"
    assert table(protocol, name, "status") == [(0.25, 0)]
    assert [value for _, value in table(protocol, name, "intervention")] == [5.5, 5.6]


def test_answers_outlast_a_crash_until_the_missions_notes_hold_them(example):
    def after_a_crash():
        desk = Desk(example)
        desk.alive.add(GUIDE)
        desk.do("enrol", "P1")
        desk.panel.handed_over()
        desk.do("proceed")
        return desk, desk.panel.view()["study"]["answers"]

    ready(example)
    desk, kept = after_a_crash()
    assert kept == [50] * 3
    desk.do("answers", kept)
    desk.do("start")
    desk.wait(3)
    desk.do("draft", [0, "", None])
    desk, kept = after_a_crash()
    assert (desk.panel.phase, kept) == ("after_mission", [0, "", None])
    desk.do("answers", [0, 10, None])
    assert desk.panel.view()["study"]["answers"] == [""] * 3
    assert not list(example.folder.glob("P1/answers*"))
