"""The console in headless Chromium, against the real nodes."""

import json
import re
import time

import pytest
import yaml
from trust_msgs.msg import Sample as SampleMessage

from support.browser import answer, enrol, expect, hand_over
from support.command import column, read_csv
from support.desk import EXAMPLE_STUDY
from support.graph import PATIENCE, executable
from support.missions import REPORT
from support.participant import take_part
from trust_observer.core import Sample, Signal
from trust_observer.wiring.topics import REFERENCE, SAMPLED, SMOKE_AT

pytest_plugins = ["support.chromium"]

STUDY = """format: 1
practice: 3
missions: [24]
rest: 1
report_interval: 10
subtraction_gap: 2
questionnaire:
  items: ["<b>work</b>", {text: fail, reverse: true}, sing]
"""


@pytest.fixture
def visit(page, graph):
    """Opens the page that a process announces."""

    def visit(process):
        page.goto(graph.wait(lambda: re.search(r"console is at (\S+)", process.log))[1])
        return page

    return visit


def demo(graph, *options):
    return graph.spawn(executable("trust-observer"), "demo", "--console", "--port", 0, *options)


def test_a_person_flies_a_mission(graph, visit, cli):
    process = demo(graph, "--speed", 3, "--out", "out")
    page = visit(process)
    expect(page.locator("#start")).to_be_focused()
    expect(page.locator("#fuel-text")).to_have_text("100%")
    assert page.evaluate("view.world.elapsed + view.world.suspected.length") == 0
    page.keyboard.press("Enter")
    expect(page.locator("#prompt")).to_contain_text("Please rate")
    page.locator("#spread").fill("9")
    expect(page.locator("#ring")).to_have_attribute("r", "18")
    page.locator("#level").fill("20")
    expect(page.locator("#prompt")).to_have_text("Rated")
    expect(page.locator("#estimate")).to_have_text(re.compile(r"^2\d$"))
    page.reload()
    expect(page.locator("#trust")).to_have_text("20")
    expect(page.locator("#spread")).to_have_value("9")
    expect(page.locator("#reports circle")).to_have_count(1)
    assert process.stop() == 0
    expect(page.locator("#ending")).to_contain_text("of 30 survivors found")
    expect(page.locator("#report-path")).to_have_text(str(graph.folder / "out/report.html"))
    expect(page.locator("#link")).to_be_empty()
    live = column(read_csv("out/estimates.csv"), "trust")
    assert column(cli.replay("out/bag"), "trust")[: len(live)] == live


def test_the_guide_acts_in_smoke_until_its_adjustments_are_switched_off(graph, visit):
    references = graph.listen(REFERENCE, lambda message: message.value)
    page = visit(demo(graph, "--guide", "--speed", 15, "--duration", 3000, "--out", "out"))
    graph.publisher(SMOKE_AT).publish(SampleMessage(value=5.0))
    page.locator("#start").click()
    expect(page.locator("#air")).to_have_text("Smoke")
    page.locator("#level").fill("100")
    expect(page.locator("#cue")).to_contain_text("50%")
    expect(page.locator("#adjusting")).to_contain_text(re.compile(r"Caution \d+%. I am being more"))
    graph.wait(lambda: references and references[-1] < 0)
    expect(page.locator("#adjusted")).to_contain_text("adjusted to 4.")
    expect(page.locator("#spread")).to_have_value("5.5")
    page.get_by_role("switch", name="Adjustments", checked=True).click()
    expect(page.get_by_role("switch", name="Adjustments", checked=False)).to_be_visible()
    graph.wait(lambda: references[-1] == 0)
    expect(page.locator("#reason")).to_contain_text("switched off")
    page.get_by_role("switch", name="Cues", checked=True).click()
    expect(page.locator("#cue-outdated")).to_be_visible()


def test_a_rating_goes_to_one_robot_of_a_fleet_and_a_handover_keeps_their_records(graph, visit):
    fleet = {"use_sim_time": False, "robots": ["r1", "r2"], "console.estimate": "always"}
    reports = [graph.listen(SAMPLED[REPORT], prefix=prefix) for prefix in ("", "r1/", "r2/")]
    graph.start("observer_node", fleet)
    page = visit(graph.start("console_node", fleet | {"console.port": 0}))
    expect(page.locator("#fleet-summary")).to_have_text("2 robots · 2 not heard yet")
    graph.wait(lambda: graph.publisher("outcome", "r2/").get_subscription_count())
    graph.send(Sample(time.time(), Signal.OUTCOME, -1), prefix="r2/")
    expect(page.locator(".row").first).to_contain_text("r2 Task failed")
    page.locator(".row").first.click()
    page.get_by_role("slider", name="Your trust in r2").fill("15")
    expect(page.locator("#events li")).to_contain_text(["You rated 15", "A task failed"])
    graph.wait(lambda: reports[2])
    assert [[report.trust for report in own] for own in reports] == [[], [], [15]]
    hand_over(page, "ann")
    expect(page.locator("#events p")).to_have_text(["ann came on duty", "A task failed"])
    expect(page.locator("#level")).to_be_enabled()
    graph.drop_publisher("r2/outcome")
    page.go_back()
    expect(page.locator(".row").first).to_contain_text("r2 Silent")


def test_a_study_refuses_a_fleet(graph):
    console = graph.start("console_node", {"robots": ["r1"], "console.study": str(EXAMPLE_STUDY)})
    assert console.child.wait(PATIENCE) == 2
    assert "cannot run with a fleet; unset robots or console.study" in console.log


def begin_session(page, name):
    expect(page.locator("#context")).to_contain_text(name)
    expect(page.locator("#items legend").first).to_have_text("<b>work</b>")
    answer(page, 80, 40, "")
    page.locator("#start").click()


def test_a_shortened_study_gives_a_folder_that_fit_reads(graph, visit, cli):
    (graph.folder / "study.yaml").write_text(STUDY)
    page = visit(demo(graph, "--study", "study.yaml", "--speed", 6))
    enrol(page, "../x")
    expect(page.locator("#error")).to_contain_text("A code is")
    enrol(page, "mistyped")
    page.get_by_role("button", name="End session").click()
    page.get_by_role("button", name="End the session").click()
    enrol(page, "P01")
    begin_session(page, "Practice")
    begin_session(page, "Mission 1 of 1")
    for key, trust in (("l", 75), ("l", 80)):
        expect(page.locator("#curtain-title")).to_have_text("Paused")
        page.reload()
        expect(page.locator("#curtain-title")).to_have_text("Paused")
        assert page.evaluate("view.estimate") is None
        page.keyboard.press(key)
        expect(page.locator("#curtain-title")).not_to_have_text("Paused")
        if trust == 75:
            large, small = page.wait_for_function("() => view.study.question").json_value()
            page.locator("#difference").fill(str(large - small))
            page.keyboard.press("Enter")
    expect(page.locator("#results-title")).to_contain_text("Thank you")
    expect(page.locator("#scores tr")).to_have_count(2)
    notes = json.loads((graph.folder / "study/P01/mission_1.json").read_text())
    assert (notes["initial_trust"], notes["correct"]) == (70, 1)
    assert notes["score"] == 10 * notes["found"] + 1
    rows = read_csv("study/P01/mission_1.csv")
    assert [row["trust"] for row in rows if row["trust"]] == ["70.0", "75.0", "80.0"]
    assert max(column(rows, "time")) == 24
    assert [(r["time"], r["intervention"]) for r in rows if r["intervention"]] == [("0.0", "5.5")]
    assert "Fitted 1 mission of 1 supervisor" in cli.ok("fit", "study", "--out", "m.yaml")
    assert json.loads(cli.ok("evaluate", "study", "--json"))["missions"] == 1


def test_after_a_killed_console_the_repeat_is_whole_and_counts_alone(graph, visit, cli):
    study = STUDY.replace("practice: 3", "practice: 0").replace("[24]", "[12]")
    (graph.folder / "study.yaml").write_text(study)
    own = {"sim.publish_clock": True, "sim.autostart": False, "sim.speed": 6.0}
    graph.start("swarm_sim_node", own)
    for node in ("status_sampler_node", "intervention_sampler_node"):
        graph.start(node)
    for is_repeat in (False, True):
        console = graph.start("console_node", {"console.study": "study.yaml", "console.port": 0})
        enrol(page := visit(console), "P02")
        expect(page.locator("#context")).to_contain_text("Mission 1 of 1")
        answer(page, 80, 40, "")
        page.locator("#start").click()
        page.wait_for_function("() => view.world.elapsed")
        if is_repeat:  # The sampler would drop so small a step.
            page.locator("#spread").fill("5.6")
            page.wait_for_function("() => view.world.radius === 5.6")
        expect(page.locator("#curtain-title")).to_have_text("Paused")
        page.keyboard.press("j")
        expect(page.locator("#prompt")).to_have_text("2 reports sent")
        if not is_repeat:
            console.kill()
    expect(page.locator("#results-title")).to_contain_text("Thank you")
    for name, spreads in (("1.incomplete", ["5.5"]), ("1_2", ["5.5", "5.6"])):
        rows = read_csv(f"study/P02/mission_{name}.csv")
        assert [row["trust"] for row in rows if row["trust"]] == ["70.0", "65.0"]
        assert [row["intervention"] for row in rows if row["intervention"]] == spreads
        assert next(float(row["time"]) for row in rows if row["status"]) <= 1
    assert json.loads(cli.ok("evaluate", "study", "--json"))["missions"] == 1


def test_a_scripted_participant_flies_each_condition_of_the_example_study(graph, visit, cli):
    short = {"practice": 0, "missions": [40] * 4, "rest": 0, "smoke_between": [2, 4]}
    study = yaml.safe_load(EXAMPLE_STUDY.read_text()) | short | {"report_interval": 30}
    (graph.folder / "study.yaml").write_text(yaml.safe_dump(study))
    page = visit(demo(graph, "--study", "study.yaml", "--speed", 100))
    take_part(page, "simulated-1", trust=10)
    for number in range(1, 5):
        stem = graph.folder / f"guide_study/simulated-1/mission_{number}"
        notes, rows = json.loads(stem.with_suffix(".json").read_text()), read_csv(f"{stem}.csv")
        _, guide, smoke = notes["condition"].values()
        reliability = [float(row["reliability"]) for row in rows if row["reliability"]]
        assert reliability == ([85, 50] if smoke else [85])
        assert any(row["cue"] for row in rows) == bool(notes["cues"]) == guide
        assert any(change["reference"] for change in notes["adjustments"]) == guide
    result = json.loads(cli.ok("evaluate", "guide_study", "--json"))
    assert result["simulated"]
    assert [effect["cues"]["mean"] > 0 for effect in result["guide_effects"]] == [True, True]
    assert "4 missions of 1 simulated" in cli.ok("fit", "guide_study", "--out", "model.yaml")
