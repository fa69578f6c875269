"""The operator's page in a real browser, on the real server and panel."""

import math
import re
from contextlib import ExitStack
from pathlib import Path

import pytest

from support.browser import (
    DESKTOP,
    PHONE,
    check_screen,
    expect,
    fits_without_scrolling,
)
from support.desk import Desk
from trust_observer.console.guide_feed import Adjustment, Cue, Levers
from trust_observer.console.health import GUIDE, OBSERVER, Status
from trust_observer.guidance.attention import CUE_LAPSES, REQUEST_LAPSES

pytest_plugins = ["support.chromium"]


@pytest.fixture
def visit(page):
    with ExitStack() as stack:

        def visit(**options):
            desk = Desk(**options)
            page.goto(stack.enter_context(desk.served()))
            expect(page.locator("#trust")).to_have_text("50")
            return desk

        visit.stop = stack.close
        yield visit


def work(desk, outcomes=(1, 1, 1, -1, 1, -1, -1)):
    """The robot does a task every 20 s, with the real observer at work."""
    for number, outcome in enumerate(outcomes):
        if number in (1, 3):
            desk.report(90 - 5 * number)
        desk.finish(outcome, seconds=20)


def settle(desk, page, trust):
    """Stop pressing, once the console has heard of `trust`."""
    page.wait_for_function("(trust) => view.desk.drafting && view.desk.trust === trust", arg=trust)
    desk.wait(1)
    page.wait_for_function("() => !view.desk.drafting")


def test_presses_make_one_report_and_so_does_one_move_of_the_slider(visit, page):
    desk = visit()
    for trust in range(45, 15, -5):
        page.keyboard.press("j")
        expect(page.locator("#trust")).to_have_text(str(trust))
        desk.wait(0.75)
    settle(desk, page, 20)
    for key in ("End", "PageDown", "ArrowLeft"):
        page.locator("#level").press(key)
    settle(desk, page, 89)
    box = page.locator("#level").bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    page.mouse.down()
    expect(page.locator("#prompt")).to_have_text("Sends when you stop")
    desk.wait(5)
    page.mouse.move(0, box["y"], steps=4)
    page.mouse.up()
    settle(desk, page, 0)
    assert desk.reports == [20, 89, 0]
    expect(page.locator("#prompt")).to_have_text("Sent")
    desk.wait(6)
    expect(page.locator("#prompt")).to_have_text("Sent, but not counted yet")


def test_one_touch_sets_trust(browser):
    page, desk = browser.new_page(viewport=PHONE, has_touch=True, is_mobile=True), Desk()
    with desk.served() as address:
        page.goto(address)
        expect(page.locator("#level")).to_be_enabled()
        width = page.locator("#level").bounding_box()["width"]
        page.locator("#level").tap(position={"x": width - 2, "y": 18})
        settle(desk, page, 100)
    page.close()
    assert desk.reports == [100]


def test_the_estimate_is_out_of_sight_while_a_report_is_asked_for_or_given(visit, page):
    desk, estimate = visit(), page.locator("#estimate")
    work(desk, (1,))
    expect(estimate).not_to_have_text("–")
    expect(page.locator("#level")).to_have_value("50")
    desk.panel.on_request()
    expect(page.locator("#prompt")).to_have_text("Please rate now")
    expect(page.locator("#line")).to_have_attribute("d", "")
    hidden = page.evaluate("[view.estimate, view.events[0].after, view.chances[0].success]")
    assert hidden == [None] * 3
    expect(page).to_have_title("● Rate your trust · Supervisor's console")
    expect(page.get_by_role("slider", name="Your trust in the robot")).to_be_visible()
    check_screen(page, "asked")
    page.get_by_role("button", name="Not now").click()
    expect(page).to_have_title("Supervisor's console")
    expect(estimate).not_to_have_text("–")
    page.keyboard.press("l")
    expect(page.locator("#interval")).to_have_text("hidden while you rate")
    settle(desk, page, 55)
    expect(estimate).not_to_have_text("–")
    desk.panel.on_request()
    desk.wait(REQUEST_LAPSES - 1)
    expect(estimate).to_have_text("–")
    desk.wait(2)
    expect(estimate).not_to_have_text("–")
    expect(page).to_have_title("Supervisor's console")


@pytest.mark.parametrize("setting", ["always", "never"])
def test_a_setting_shows_or_hides_the_estimate_throughout(visit, page, setting):
    desk = visit(show_estimate=setting)
    work(desk, (1, -1))
    if setting == "always":
        desk.panel.on_request()
    page.reload()
    expect(page.locator("#outcomes g")).to_have_count(2)
    assert page.locator("#estimate").is_visible() == (setting == "always")
    assert bool(page.evaluate("view.estimate")) == (setting == "always")
    expect(page.locator("#events li")).to_have_count(3)
    sent = page.evaluate("view.events.flatMap((event) => [event.before, event.after])")
    assert {value is not None for value in sent} == {setting == "always"}


def test_the_chart_the_inputs_the_details_and_a_dead_observer(visit, page):
    desk = visit()
    work(desk)
    counts = {"received": "7", "publishers": "1"}
    statuses = {
        "status": Status(1, "", counts | {"publishers": "0", "topic": "/progress"}),
        "outcome": Status(0, "", counts),
        "performance": Status(0, "", {"received": "0", "publishers": "0"}),
        "reports": Status(0, "", counts),
    }
    with desk.lock:
        desk.panel.health.on_alive(OBSERVER, statuses)
    expect(page.locator("#health")).to_contain_text("Progress: Lost (what published /progress")
    expect(page.locator("#health")).to_contain_text("Task results: Arriving")
    expect(page.locator("#outcomes .succeeded")).to_have_count(4)
    expect(page.get_by_role("img", name="3 of the robot's last 7 tasks failed")).to_be_visible()
    assert "quick" not in page.locator("body").inner_text()
    check_screen(page, "robot")
    assert fits_without_scrolling(page, DESKTOP)
    page.get_by_role("button", name="Details").click()
    expect(page.get_by_role("dialog")).to_contain_text("Quick to lose trust")
    check_screen(page, "details")
    page.keyboard.press("Escape")
    desk.panel.on_request()
    desk.alive.clear()
    desk.wait(4.25)
    expect(page.get_by_role("alert")).to_contain_text("The observer has stopped")
    expect(page.locator("#link")).to_contain_text("No observer")
    desk.wait(30)
    expect(page.locator("#interval")).to_have_text("stale: from 30 s ago")
    line_end, now = page.evaluate(
        "[$('line').getPointAtLength(1e6).x, $('axes').firstChild.x2.baseVal.value]"
    )
    assert line_end < now - 100
    check_screen(page, "stale")
    desk.do("skip")
    desk.alive.add(OBSERVER)
    expect(page.get_by_role("alert")).to_have_count(0)
    desk.observe(after_a_gap=True)
    expect(page.locator("#line")).to_have_attribute("d", re.compile(r"^M[^M]+M[^M]+$"))
    visit.stop()
    expect(page.get_by_role("alert")).to_contain_text("The console cannot be reached")
    expect(page.locator("#interval")).to_contain_text("stale")


def test_the_page_tells_why_trust_fell_and_names_the_failing_task(visit, page):
    desk = visit()
    desk.alive.add(GUIDE)
    desk.finish(1, 1, 1)
    desk.finish(math.nan, math.nan, note="refused at once")
    desk.finish(-1, -1, -1, task="dock_robot", note="cancelled, then driven by hand")
    entries = page.locator("#events li")
    expect(entries).to_have_count(7)
    expect(entries.first).to_contain_text("dock_robot failed cancelled, then driven by hand")
    before, after = map(int, re.findall(r"\d+", entries.first.locator(".fell").inner_text()))
    assert before > after == int(page.locator("#estimate").inner_text())
    expect(page.locator("#events .why").nth(3)).to_have_text("refused at once")
    expect(page.locator("#events li.ignored")).to_contain_text("not counted (2 times)")
    desk.finish(*[1] * 12)
    desk.finish(1, assisted=True)
    expect(entries.first).to_contain_text("navigate_to_pose succeeded with help")
    desk.report(90)
    desk.finish(1)
    with desk.lock:
        desk.panel.on_cue(Cue(desk.panel.time, -1, 30, "Watch my next docking."))
    expect(page.locator("#verdict")).to_contain_text("more than it deserves at dock_robot")
    dock, drive = desk.panel.robot.forecast.tasks
    assert dock.success_chance < 40 < 80 < drive.success_chance
    expect(page.locator("#task-rows tr")).to_have_text(
        [
            f"dock_robotFailing✗✗✗{dock.success_chance:.0f}%{dock.takeover_chance:.0f}%",
            f"navigate_to_pose✓✓✓!✓{drive.success_chance:.0f}%{drive.takeover_chance:.0f}%",
        ]
    )
    expect(page.locator("#cue-box")).to_have_class("fresh")
    check_screen(page, "events")
    assert fits_without_scrolling(page, DESKTOP)
    desk.report(5)
    desk.observe()
    expect(page.locator("#verdict")).to_contain_text("The robot is failing at dock_robot.")
    expect(page.locator("#cue-outdated")).to_be_hidden()
    desk.wait(CUE_LAPSES)
    expect(page.locator("#cue-outdated")).to_be_visible()


def test_a_later_end_of_a_task_replaces_the_first():
    desk = Desk()
    desk.finish(1, id="a")
    desk.finish(-1, id="a")
    assert [event["value"] for event in desk.panel.view()["events"]] == [-1]
    desk.finish(1, id="b")
    assert [event["value"] for event in desk.panel.view()["events"]] == [1, -1]
    assert desk.panel.view()["chances"][0]["recent"] == 2


def test_a_handover_keeps_the_robots_record_and_shows_nobody_anothers_ratings(visit, page):
    desk = visit()
    desk.finish(1, -1)
    expect(page.locator("#duty")).to_have_text("On duty: nobody in particular")

    def hand_over(name, *, is_new):
        page.get_by_role("button", name="Hand over").click()
        if is_new:
            page.locator("#newcomer").fill(f" {name} ")
        page.get_by_role("button", name="Hand over now" if is_new else name).click()
        expect(page.locator("#lower")).to_be_disabled()
        desk.observe()
        expect(page.locator("#duty-name")).to_have_text(name, ignore_case=True)

    hand_over("ann", is_new=True)
    page.locator("#level").fill("20")
    page.wait_for_function("() => view.desk.drafting")
    hand_over("<b>bo</b>", is_new=True)  # The rating that was being given is ann's.
    expect(page.locator("#prompt")).to_have_text("Not rated yet")
    expect(page.locator("#level")).to_have_value("50")
    expect(page.locator("#events p")).to_contain_text(["<b>bo</b> came on", "failed", "succeeded"])
    expect(page.locator("#events li")).to_have_count(3)
    expect(page.locator("#events .change, #reports circle")).to_have_count(0)
    expect(page.locator("#task-rows .badge")).to_have_count(2)
    page.get_by_role("button", name="Hand over").click()
    expect(page.locator("#people button:disabled")).to_have_text("<b>bo</b> (on duty)")
    check_screen(page, "handover")
    page.get_by_role("button", name="Cancel").click()
    hand_over("ann", is_new=False)
    expect(page.locator("#level")).to_have_value("20")
    hand_over("Nobody in particular", is_new=False)


def test_a_handover_waits_for_a_stopped_observer_but_not_for_ever_for_a_deaf_one():
    desk = Desk()
    desk.alive.clear()
    desk.do("handover", "ann")
    desk.wait(60)
    assert "handover will finish" in desk.panel.alert
    desk.alive.add(OBSERVER)
    desk.wait(20)
    assert "did not take the handover" in desk.panel.problem
    assert (desk.panel.duty.named, desk.panel.view()["desk"]["can_report"]) == (None, True)


def test_a_rating_that_is_given_as_the_link_drops_can_be_sent_again(visit, page):
    desk = visit()
    page.keyboard.press("l")
    settle(desk, page, 55)
    page.evaluate("socket.close()")
    page.wait_for_function("() => !isOnline()")
    expect(page.locator("#unsent")).to_be_hidden()
    expect(page.locator("#level")).to_be_enabled()
    page.evaluate("() => { socket.send = () => {}; }")  # A dead link still looks open for a while.
    page.keyboard.press("j")
    page.keyboard.press("j")
    page.evaluate("socket.close()")
    expect(page.locator("#unsent")).to_contain_text("rating of 45 may not have arrived")
    check_screen(page, "unsent")
    page.get_by_role("button", name="Send again").click()
    settle(desk, page, 45)
    expect(page.locator("#unsent")).to_be_hidden()
    assert desk.reports == [55, 45]


def test_a_lever_that_the_guides_parameters_forbid_says_so(visit, page):
    desk = visit()
    with desk.lock:
        desk.panel.health.on_alive(GUIDE)
        desk.panel.on_adjustment(Adjustment(0, 0, "", True))
        desk.panel.on_switches(Levers(cues=False, adjustments=True))
        desk.do("cues", True)
        desk.panel.on_switches(Levers(cues=False, adjustments=True))
    cues = page.get_by_role("switch", name="Cues")
    expect(cues).to_be_disabled()
    expect(cues).to_have_accessible_description(re.compile("parameters forbid"))
    expect(page.get_by_role("switch", name="Adjustments")).to_be_enabled()


def test_smoke_cues_adjustments_and_the_demos_end(visit, page):
    desk = visit(swarm=True, once=True)
    desk.alive.add(GUIDE)
    expect(page.locator("#start")).to_be_focused()
    expect(page.locator("#guide-card")).to_be_hidden()
    check_screen(page, "ready")
    page.keyboard.press("Enter")
    expect(page.locator("#curtain")).to_be_hidden()
    work(desk)
    with desk.lock:
        desk.panel.smoke = True
        desk.panel.on_cue(Cue(90, -1, 75, "<b>1</b> of my last 4 tasks failed."))
        desk.panel.on_cue(Cue(135, -1, 40, "3 of my last 5 tasks failed."))
        for reference in (-0.2, -0.4):
            reason = "You may trust me more than I deserve just now."
            desk.panel.on_adjustment(Adjustment(136, reference, reason, True))
    expect(page.locator("#air")).to_have_text("Smoke")
    expect(page.locator("#smoke")).to_be_visible()
    expect(page.locator("#cue")).to_have_text("3 of my last 5 tasks failed.")
    expect(page.locator("#adjusting")).to_contain_text(f"Caution 40%. {reason}")
    check_screen(page, "guided")
    assert fits_without_scrolling(page, DESKTOP)
    page.get_by_role("button", name="History").click()
    expect(page.locator("#entries p")).to_contain_text([reason, "3 of my", "<b>1</b> of my"])
    expect(page.locator("#entries p")).to_have_count(3)
    check_screen(page, "history")
    page.keyboard.press("Escape")
    page.get_by_role("switch", name="Adjustments", checked=True).click()
    expect(page.get_by_role("switch", name="Adjustments", checked=False)).to_be_visible()
    desk.alive.remove(GUIDE)
    desk.wait(5)
    expect(page.get_by_role("alert")).to_contain_text("The guide has stopped")
    assert desk.panel.levers == Levers(cues=True, adjustments=False)
    with desk.lock:
        lines = [
            "Simulated mission: 9 of 30 survivors found in 600 s.",
            "Final trust estimate: 61.",
        ]
        desk.panel.conclude(lines, Path("/home/ann/robots/runs/demo-20260101-120000/report.html"))
    visit.stop()
    page.wait_for_function("() => !isOnline()")
    expect(page.locator("#ending")).to_contain_text("9 of 30")
    expect(page.locator("#report-path")).to_contain_text("120000/report.html")
    assert "connected" not in page.locator("body").inner_text().lower()
    check_screen(page, "ending")
