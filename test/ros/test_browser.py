"""The console in headless Chromium, against the real nodes."""

import json
import os
import re
import shutil

import pytest

from support.command import column, read_csv
from support.graph import executable
from support.missions import REPORT, STATUS
from trust_observer.core import Sample

api = pytest.importorskip("playwright.sync_api", reason="playwright is not installed")
expect = api.expect
expect.set_options(timeout=30_000)

STUDY = """format: 1
practice: 3
missions: [24, 24]
rest: 1
report_interval: 10
subtraction_gap: 2
questionnaire:
  items: ["<b>work</b>", {text: fail, reverse: true}, sing]
"""


@pytest.fixture(scope="module")
def browser():
    with api.sync_playwright() as driver:
        paths = map(shutil.which, ("chromium", "chromium-browser", driver.chromium.executable_path))
        path = next(filter(None, paths), None)
        if not path and not os.environ.get("TRUST_OBSERVER_NEEDS_BROWSER"):
            pytest.skip("there is no Chromium; install it, or run 'playwright install chromium'")
        yield driver.chromium.launch(executable_path=path)


@pytest.fixture
def visit(browser, graph):
    """Opens the page that a process announces. Any script error or foreign request fails."""
    page, faults = browser.new_page(viewport={"width": 1366, "height": 768}), []
    page.on("pageerror", faults.append)
    page.on("console", lambda line: "Security Policy" in line.text and faults.append(line.text))
    page.on("request", lambda request: "//127.0.0.1:" in request.url or faults.append(request.url))

    def visit(process):
        page.goto(graph.wait(lambda: re.search(r"console is at (\S+)", process.log))[1])
        return page

    yield visit
    page.close()
    assert not faults


def demo(graph, *options):
    return graph.spawn(executable("trust-observer"), "demo", "--console", "--port", 0, *options)


def test_a_person_flies_a_mission(graph, visit, cli):
    process = demo(graph, "--speed", 3, "--out", "out")
    page = visit(process)
    expect(page.locator("#start")).to_be_focused()
    expect(page.locator("#fuel-text")).to_have_text("100%")
    assert page.evaluate("view.world.elapsed + view.world.suspected.length") == 0
    page.keyboard.press("Enter")
    expect(page.locator("#prompt")).to_contain_text("Please report")
    page.locator("#spread").fill("9")
    expect(page.locator("#ring")).to_have_attribute("r", "18")
    for trust in range(45, 15, -5):
        page.keyboard.press("j")
        expect(page.locator("#trust")).to_have_text(str(trust))
    expect(page.locator("#estimate")).to_have_text(re.compile(r"^2\d$"))
    page.reload()
    expect(page.locator("#trust")).to_have_text("20")
    expect(page.locator("#spread")).to_have_value("9")
    expect(page.locator("#reports circle")).to_have_count(6)
    expect(page.locator("#clusters progress")).to_have_count(3)
    assert process.stop() == 0
    expect(page.locator("#link")).to_contain_text("Not connected")
    live = column(read_csv("out/estimates.csv"), "trust")
    assert column(cli.replay("out/bag"), "trust")[: len(live)] == live


def test_on_a_robot_it_is_the_buttons_and_the_estimate(graph, visit):
    reports = graph.samples(REPORT)
    graph.start("observer_node", {"use_sim_time": False})
    page = visit(graph.start("console_node", {"use_sim_time": False, "console.port": 0}))
    page.set_viewport_size({"width": 768, "height": 1024})
    graph.send(Sample(0, STATUS, 0))
    expect(page.locator("#estimate")).to_have_text(re.compile(r"^5\d$"))
    page.locator("#lower").click()
    reported = graph.wait(lambda: reports)[0].value
    expect(page.locator("#trust")).to_have_text(f"{reported:.0f}")
    expect(page.locator("#reports circle")).to_have_count(1)
    expect(page.locator("#map")).to_be_hidden()
    expect(page.locator("#spread")).to_be_hidden()
    assert page.evaluate("document.documentElement.scrollHeight <= innerHeight")
    assert reported <= 50


def begin_session(page, name):
    expect(page.locator("#context")).to_contain_text(name)
    expect(page.locator("#items legend").first).to_have_text("<b>work</b>")
    for item, answer in enumerate(("80", "40", "")):
        page.locator(f"input[name=item{item}][value='{answer}']").check()
    page.get_by_role("button", name="Continue").click()
    page.locator("#start").click()


def enrol(page, code):
    page.locator("#code").fill(code)
    page.keyboard.press("Enter")


def test_a_shortened_study_gives_a_folder_that_fit_reads(graph, visit, cli):
    (graph.folder / "study.yaml").write_text(STUDY)
    page = visit(demo(graph, "--study", "study.yaml", "--speed", 6))
    enrol(page, "../x")
    expect(page.locator("#error")).to_contain_text("A code is")
    enrol(page, "mistyped")
    page.once("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="End session").click()
    enrol(page, "P01")
    begin_session(page, "Practice")
    for number in (1, 2):
        begin_session(page, f"Mission {number} of 2")
        for key, trust in (("l", 75), ("l", 80)):
            expect(page.locator("#curtain-title")).to_have_text("Paused")
            page.reload()
            expect(page.locator("#curtain-title")).to_have_text("Paused")
            assert page.evaluate("view.estimate") is None
            large, small = page.evaluate("view.study.question")
            page.keyboard.press(key)
            expect(page.locator("#trust")).to_have_text(str(trust))
            if trust == 75:
                page.locator("#difference").fill(str(large - small))
                page.keyboard.press("Enter")
    expect(page.locator("#results-title")).to_contain_text("Thank you")
    expect(page.locator("#scores tr")).to_have_count(3)
    notes = json.loads((graph.folder / "study/P01/mission_2.json").read_text())
    assert (notes["initial_trust"], notes["correct"]) == (70, 1)
    assert notes["score"] == 10 * notes["found"] + 1
    rows = read_csv("study/P01/mission_2.csv")
    assert [row["trust"] for row in rows if row["trust"]] == ["70.0", "75.0", "80.0"]
    assert max(column(rows, "time")) == 24
    assert [(r["time"], r["intervention"]) for r in rows if r["intervention"]] == [("0.0", "5.5")]
    assert "Fitted 2 missions of 1 supervisor" in cli.ok("fit", "study", "--out", "m.yaml")
    assert json.loads(cli.ok("evaluate", "study", "--json"))["missions"] == 2


def test_a_crash_keeps_the_mission_so_far_and_the_repeat_keeps_that(graph, visit, cli):
    (graph.folder / "study.yaml").write_text(STUDY.replace("practice: 3", "practice: 0"))
    for _ in range(2):
        page = visit(process := demo(graph, "--study", "study.yaml", "--speed", 6))
        enrol(page, "P02")
        begin_session(page, "Mission 1 of 2")
        expect(page.locator("#curtain-title")).to_have_text("Paused")
        page.keyboard.press("j")
        expect(page.locator("#trust")).to_have_text("65")
        process.kill()
    for name in ("mission_1", "mission_1_2"):
        rows = read_csv(f"study/P02/{name}.incomplete.csv")
        assert [row["trust"] for row in rows if row["trust"]] == ["70.0", "65.0"]
    assert json.loads(cli.ok("evaluate", "study", "--json"))["missions"] == 2
