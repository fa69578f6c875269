"""The fleet's page in a real browser, on the real server, panel and observer."""

import json

import pytest

from support.browser import PHONE, check_screen, expect
from support.desk import Desk
from swarm_sim.week import Week
from trust_observer.console.fleet_panel import IDLE_AFTER, FleetPanel
from trust_observer.console.guide_feed import Adjustment, Cue
from trust_observer.console.health import GUIDE, OBSERVER, Status
from trust_observer.core import InputError, make_estimator
from trust_observer.core.observer import Observer
from trust_observer.formats import load_model

pytest_plugins = ["support.chromium"]

ROBOTS = ["r1", "r2", "r3", "r10", "hall/forklift"]


def order(page):
    return page.locator(".row").evaluate_all("(rows) => rows.map((row) => row.dataset.robot)")


def row(page, robot):
    return page.locator(f".row[data-robot='{robot}']")


def action(received, publishers):
    values = {"received": str(received), "publishers": str(publishers), "topic": "/dock"}
    return Status(0 if publishers else 1, "", values)


def working_fleet(**options):
    """The robot hall/forklift has never been heard, and the others have done three tasks well."""
    desk = Desk(robots=ROBOTS, **options)
    for robot in ROBOTS[:4]:
        desk.finish(1, 1, 1, robot=robot)
    return desk


def test_the_failing_robot_comes_first_and_a_rating_is_about_the_robot_on_the_screen(page):
    desk = working_fleet()
    desk.alive.add(GUIDE)
    with desk.served() as address:
        page.goto(address)
        expect(page.locator("#fleet-summary")).to_contain_text("none to watch · 1 not heard yet")
        assert order(page) == ROBOTS
        desk.finish(-1, -1, -1, -1, robot="r3", task="dock_robot", note="aborted")
        with desk.lock:
            desk.panel.health.on_alive(OBSERVER, {"r10/action dock_robot": action(3, 0)})
            desk.panel.on_adjustment(Adjustment(1, -0.4, "I am being cautious.", True), "r3")
            desk.panel.on_request("r2")
        expect(row(page, "r3").locator(".task.failed")).to_contain_text("dock_robot✗✗✗✗")
        expect(row(page, "r10")).to_contain_text("Silent")
        assert order(page) == ["r10", "r3", "r1", "r2", "hall/forklift"]
        expect(page).to_have_title("● Rate r2 · Supervisor's console")
        assert page.evaluate("[view['row r2'].trust, view['row r1'].trust > 50]") == [None, True]
        check_screen(page, "fleet")

        page.get_by_role("link", name="Rate r2").click()
        expect(page.get_by_role("slider", name="Your trust in r2")).to_be_enabled()
        expect(page.locator("#request")).to_be_hidden()
        page.keyboard.press("j")
        page.go_back()  # The report is still a draft, and must stay with r2.
        expect(row(page, "r2")).to_be_focused()
        desk.wait(1)
        expect(page).to_have_title("Supervisor's console")
        page.keyboard.press("ArrowUp")
        page.keyboard.press("ArrowUp")
        page.keyboard.press("Enter")
        expect(page.locator("#events li").first).to_contain_text("dock_robot failed aborted")
        page.reload()
        page.get_by_role("slider", name="Your trust in r3").fill("95")
        page.wait_for_function("() => view.desk.trust === 95")
        desk.wait(1)
        assert [(report.robot, report.value) for report in desk.sent] == [("r2", 45), ("r3", 95)]
        desk.finish(1, robot="r1")
        with desk.lock:
            desk.panel.on_cue(Cue(desk.panel.time, -1, 40, "r3: Watch my next docking."), "r3")
            desk.panel.on_request("hall/forklift")
        expect(page.locator("#verdict")).to_contain_text("You may trust r3 more than it deserves")
        check_screen(page, "fleet_robot")
        page.get_by_role("button", name="Not now").click()
        expect(page.locator("#request")).to_be_hidden()
        page.keyboard.press("Escape")
        expect(row(page, "r3")).to_contain_text("Watch my next docking.” · Caution 40%")
        assert order(page)[0] == "r3"
        page.goto(f"{address}#/r9")
        expect(page.locator("#error")).to_have_text("There is no robot 'r9' in this fleet.")


def test_rows_stay_put_under_a_finger_and_keep_the_focus_when_they_move(page):
    desk = working_fleet()
    page.set_viewport_size(PHONE)
    page.clock.install()
    with desk.served() as address:
        page.goto(address)
        row(page, "r3").focus()
        row(page, "r1").hover()
        page.mouse.down()
        place = row(page, "r10").bounding_box()
        desk.finish(-1, robot="r3", task="a_task_with_so_long_a_name_that_the_row_would_grow")
        expect(row(page, "r3")).to_contain_text("Task failed")
        assert (order(page), row(page, "r10").bounding_box()) == (ROBOTS, place)
        page.mouse.up()
        expect(page.locator("#context")).to_have_text("r1")
        page.go_back()
        expect(row(page, "r1")).to_be_focused()
        row(page, "r2").focus()
        page.mouse.move(0, 0)
        desk.finish(-1, -1, -1, robot="r2")
        page.clock.fast_forward(5000)
        expect(page.locator(".row").first).to_have_attribute("data-robot", "r2")
        expect(row(page, "r2")).to_be_focused()


def test_a_rare_task_that_always_fails_is_not_lost_among_successes():
    desk = working_fleet()
    for _ in range(2):
        desk.finish(-1, robot="r2", task="dock_robot")
        desk.finish(*[1] * 6, robot="r2")
    view = desk.panel.view()
    assert (view["order"][0], view["row r2"]["state"]) == ("r2", "failing")
    assert view["row r2"]["tasks"] == [("dock_robot", [-1, -1]), ("navigate_to_pose", [1] * 5)]
    desk.finish(*[1] * 4, robot="r2", task="dock_robot")
    assert desk.panel.view()["order"] == ROBOTS


def test_a_hidden_estimate_shows_in_neither_the_rows_nor_their_order():
    views = []
    for trust in (0, 100):
        desk = working_fleet(show_estimate="never")
        desk.report(trust, "r3")
        desk.finish(-1, 1, robot="r3")
        desk.finish(-1, robot="r2")
        views.append(json.dumps(desk.panel.view()))
    assert views[0] == views[1]


def test_a_rating_must_name_a_robot_and_gives_no_verdict_on_another(page):
    desk = working_fleet()
    with pytest.raises(InputError, match="Choose a robot first"):
        desk.do("trust", 50)
    desk.finish(*[1] * 10, robot="r1")
    desk.report(5, "r2")
    desk.finish(1, robot="r3")
    with desk.served() as address:
        page.goto(address)
        expect(row(page, "r2")).to_contain_text("Under-trusted")
        expect(row(page, "r1")).to_contain_text("Not sure")
        row(page, "r1").click()
        expect(page.locator("#verdict")).to_contain_text("you have not rated r1 yet")
    desk.finish(*[1] * 20, robot="r1")
    desk.do("handover", "ann")
    desk.observe()
    desk.finish(1, robot="r3")
    newcomers = desk.panel.view()["row r1"]
    assert newcomers["deserved"] - newcomers["trust"] > 40
    assert (newcomers["verdict"], newcomers["chances"][0]["takeover"]) == ("unsure", None)


def test_a_robot_is_said_to_work_only_while_there_is_news_of_it():
    desk = working_fleet()
    desk.wait(IDLE_AFTER)
    desk.finish(1, robot="r2")
    desk.panel.health.on_alive(OBSERVER, {"r3/action dock": action(0, 0)})  # As after a restart.
    states = [desk.panel.view()[f"row {robot}"]["state"] for robot in ROBOTS]
    assert states == ["idle", "working", "silent", "idle", "unheard"]
    desk.panel.record = desk.panel.record._replace(heard_since=desk.panel.time)
    assert desk.panel.view()["row r2"]["state"] == "unheard"
    desk.alive.clear()
    desk.wait(5)
    assert desk.panel.view()["row r2"]["state"] == "unknown"


def test_trust_is_not_said_to_fit_while_it_may_be_too_high_for_one_kind_of_task():
    desk = working_fleet()
    for score in [1] * 10 + [-1, -1]:
        desk.finish(score, robot="r2", task="dock_robot")
        desk.finish(1, robot="r2")
    desk.report(85, "r2")
    desk.observe()
    assert desk.panel.robots["r2"].forecast.pooled.verdict == "calibrated"
    shown = desk.panel.view()["row r2"]
    assert (shown["verdict"], shown["verdict_tasks"]) == ("unsure", ["dock_robot"])
    assert (shown["state"], shown["watch"]) == ("failing", True)


def test_after_days_of_shifts_the_page_is_no_larger_and_names_the_task_that_broke():
    week = Week(robots=1, days=4)
    (robot,), sizes = week.names, []
    panel = FleetPanel(None, 50.0, [robot])
    observer = Observer(
        make_estimator(load_model("general")),
        robots=[robot],
        on_event=lambda event: panel.on_event(event, robot),
    )
    for number, fact in enumerate(week.facts()):
        observer.add(fact)
        observer.cross_gap(fact.time)
        for estimate in observer.advance(fact.time + 1):
            panel.on_estimate(estimate, robot)
        if number % 20 == 0:
            panel.on_forecast(observer.forecast(robot), robot)
            sizes.append(len(json.dumps(panel.view(robot), allow_nan=False)))
    assert max(sizes) < 1.1 * max(sizes[: len(sizes) // 2])
    assert panel.view()[f"row {robot}"]["chances"][0]["task"] == "dock"
    assert panel.duty.supervisor == list(week.shifts())[-1][1].name
