"""A participant's way through the example study, in a real browser."""

import json
from dataclasses import replace

from support.browser import (
    DESKTOP,
    PHONE,
    answer,
    check_screen,
    enrol,
    expect,
    fits_without_scrolling,
)
from support.desk import EXAMPLE_STUDY, Desk
from trust_observer.console.guide_feed import Adjustment, Cue
from trust_observer.console.health import GUIDE
from trust_observer.console.study.study_file import load_protocol
from trust_observer.formats.resources import resource
from trust_observer.guidance.cues import Wording

pytest_plugins = ["support.chromium"]


def test_every_screen_of_a_study(page, tmp_path):
    protocol = load_protocol(EXAMPLE_STUDY)
    conditions = {"guide, smoke": protocol.conditions["guide, smoke"]}
    desk = Desk(
        replace(protocol, folder=tmp_path, practice=5, missions=(60,), conditions=conditions)
    )
    with desk.served() as address:
        page.goto(address)
        desk.wait(5)
        expect(page.get_by_role("alert")).to_contain_text("The guide is not running")
        desk.alive.add(GUIDE)
        enrol(page, "../x")
        expect(page.locator("#error")).to_contain_text("A code is")
        check_screen(page, "enrol")
        enrol(page, "declines")
        page.get_by_role("button", name="I do not agree").click()
        enrol(page, "../x")
        expect(page.locator("#error")).to_be_visible()
        enrol(page, "P01")
        expect(page.locator("#passage li")).to_have_count(3)
        assert page.locator("#error").is_hidden()
        assert not list(tmp_path.iterdir())
        check_screen(page, "consent")
        page.get_by_role("button", name="I agree").click()
        expect(page.locator("#passage")).to_contain_text("Each confirmed survivor adds 10 to your")
        check_screen(page, "instructions")
        page.get_by_role("button", name="End session").click()
        page.get_by_role("button", name="End the session").click()
        enrol(page, "p01")
        expect(page.locator("#context")).to_have_text("P01")
        page.locator("#proceed").click()
        expect(page.locator("#context")).to_have_text("P01 · Practice")
        check_screen(page, "questionnaire")
        answer(page, 80, "", 40)
        page.locator("#start").click()
        expect(page.locator("#curtain")).to_be_hidden()
        expect(page.locator("#guide-card")).to_be_hidden()
        desk.wait(6)
        expect(page.locator("#results-title")).to_have_text("Take a short rest")
        check_screen(page, "rest")
        with desk.lock:
            desk.panel.handed_over()
        desk.wait(30)
        answer(page, 80, "", 40)
        desk.alive.remove(GUIDE)
        desk.wait(5)
        expect(page.get_by_role("alert")).to_contain_text("Please call the researcher")
        page.locator("#start").click()
        expect(page.locator("#error")).to_contain_text("The guide is not running")
        check_screen(page, "no_guide")
        desk.alive.add(GUIDE)
        expect(page.locator("#alert")).to_be_hidden()
        page.locator("#start").click()
        fly_with_the_guide(desk, page)
        expect(page.locator("#questionnaire-prompt")).to_contain_text("just flown")
        check_screen(page, "after_mission")
        answer(page, 70, 60, "")
        expect(page.locator("#results-title")).to_contain_text("Thank you")
        expect(page.locator("#scores tr")).to_have_count(2)
        check_screen(page, "done")
        page.get_by_role("button", name="Next participant").click()
        enrol(page, "p01")
        expect(page.locator("#error")).to_contain_text("finished the study")
    notes = json.loads((tmp_path / "P01/mission_1.json").read_text())
    assert [item["answer"] for item in notes["after_mission"]] == [70, 60, None]
    assert [(r["trust"], r["asked"]) for r in notes["reports"]] == [
        (70, True),
        (75, True),
        (70, False),
    ]
    assert notes["pauses"] == [{"time": 45, "cause": "report", "seconds": 3}]
    assert [(s["right"], s["response_time"]) for s in notes["subtractions"]] == [
        (True, 2.5),
        (None, None),
    ]


def fly_with_the_guide(desk, page):
    expect(page.locator("#curtain")).to_be_hidden()
    assert page.locator("#error").is_hidden()
    desk.wait(12.5)
    with desk.lock:
        desk.panel.smoke = True
        desk.panel.on_cue(
            Cue(12, -1, 50, "Keep an eye on me: I expect to succeed about 50% of the time now.")
        )
        desk.panel.on_adjustment(Adjustment(12, -0.5, Wording().cautious, True))
    expect(page.locator("#cue")).to_contain_text("50%")
    check_screen(page, "mission")
    assert fits_without_scrolling(page, PHONE)
    assert fits_without_scrolling(page, DESKTOP)
    assert "guide, smoke" not in page.evaluate("JSON.stringify(view)")
    assert page.evaluate("[view.estimate, view.events]") == [None, None]
    large, small = page.evaluate("view.study.question")
    page.keyboard.type(f"{large - small}\n")
    expect(page.locator("#sum")).to_contain_text("Right")
    desk.wait(34.5)
    expect(page.locator("#curtain-title")).to_have_text("Paused")
    expect(page.locator("#sum")).to_have_text("Paused.")
    check_screen(page, "paused")
    for key, trust in (("l", "75"), ("j", "70")):
        page.keyboard.press(key)
        expect(page.locator("#trust")).to_have_text(trust)
        desk.wait(1)
    desk.wait(15)


def test_answers_outlast_the_session_and_a_pause_gives_the_focus_back(page, tmp_path):
    protocol = replace(load_protocol(resource("config/study.yaml")), folder=tmp_path)
    desk = Desk(replace(protocol, report_interval=12))
    with desk.served() as address:
        page.goto(address)
        enrol(page, "P01")
        for item, value in ((0, 0), (2, "")):
            page.locator(f"input[name=item{item}][value='{value}']").check()
        page.get_by_role("button", name="End session").click()
        page.get_by_role("button", name="End the session").click()
        enrol(page, "P02")
        expect(page.locator("#context")).to_contain_text("P02")
        expect(page.locator("#items :checked")).to_have_count(0)
        page.get_by_role("button", name="End session").click()
        page.get_by_role("button", name="End the session").click()
        enrol(page, "P01")
        expect(page.locator("#items :checked")).to_have_count(2)
        assert page.evaluate("chosenAnswers()") == [0, "", None, ""]

        answer(page, "", "", "", "")
        page.locator("#start").click()
        expect(page.locator("#curtain")).to_be_hidden()
        expect(page.locator("#prompt")).to_have_text("No report yet")
        expect(page.locator("#trust")).to_have_class("unset")
        desk.wait(10.5)
        expect(page.locator("#difference")).to_be_enabled()
        page.keyboard.type("4")
        desk.wait(2)
        expect(page.locator("#sum")).to_have_text("Paused.")
        check_screen(page, "unrated")
        page.get_by_role("button", name="Higher").click()
        expect(page.locator("#prompt")).to_have_text("Sends when you stop")
        desk.wait(1)
        expect(page.locator("#difference")).to_be_focused()
        page.keyboard.type("2")
        expect(page.locator("#difference")).to_have_value("42")
