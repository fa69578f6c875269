"""The page in a real browser, while the real nodes are reset, killed and started again."""

import re
import time
import uuid

import pytest
from std_msgs.msg import String
from std_srvs.srv import Trigger
from trust_msgs.msg import TaskResult
from trust_msgs.srv import Forget

from support.browser import check_screen, expect, hand_over
from trust_observer.core import Sample, Signal
from trust_observer.ros.messages import stamped
from trust_observer.wiring.topics import GUIDE_SWITCHES, SUPERVISOR, TASK_RESULT

pytest_plugins = ["support.chromium"]

REAL_TIME = {"use_sim_time": False, "console.estimate": "always"}


@pytest.fixture
def start_console(graph, page):
    def start():
        console = graph.start("console_node", REAL_TIME | {"console.port": 0})
        page.goto(graph.wait(lambda: re.search(r"console is at (\S+)", console.log))[1])
        return console

    return start


def finish_a_task(graph, page, score):
    """A killed observer stays matched for a while, so the result is repeated. It counts once."""
    result = stamped(TaskResult, time.time(), id=uuid.uuid4().hex, task="dock", score=float(score))

    def is_shown():
        graph.publisher(TASK_RESULT).publish(result)
        page.wait_for_timeout(200)
        return page.evaluate("view.events?.[0]?.task === 'dock'")

    graph.wait(is_shown)


def rate(page, value):
    page.locator("#level").fill(str(value))
    expect(page.locator("#events li").first).to_contain_text(f"You rated {value}")


def test_the_page_drops_what_the_observer_has_lost_and_says_so(graph, page, start_console):
    observer = graph.start("observer_node", REAL_TIME)
    start_console()
    expect(page.locator("#health")).to_contain_text("not kept over a restart")
    finish_a_task(graph, page, -1)
    rate(page, 90)
    graph.send(Sample(time.time(), Signal.REPORT, 8))  # From another device.
    expect(page.locator("#level")).to_have_value("8")
    expect(page.locator("#reports circle")).to_have_count(2)

    assert graph.call(Trigger, "/observer/reset").success
    expect(page.locator("#events")).to_contain_text("Nothing yet")
    expect(page.locator("#reports circle, #task-rows tr")).to_have_count(0)
    expect(page.locator("#level")).to_have_value("50")
    expect(page.locator("#loss")).to_be_hidden()

    finish_a_task(graph, page, 1)
    rate(page, 70)
    rate(page, 30)
    observer.kill()
    expect(page.locator("#alert")).to_contain_text("The observer has stopped")
    expect(page.locator("#interval")).to_contain_text("stale")
    killed = time.time()
    graph.start("observer_node", REAL_TIME)
    expect(page.locator("#loss")).to_contain_text(re.compile("record.* was lost.*state_file"))
    finish_a_task(graph, page, -1)
    expect(page.locator("#task-rows .badge")).to_have_text(["✗"])
    # The latched ratings since the reset may count again, and the page then shows each once.
    shown = page.locator("#events p").all_inner_texts()
    assert len(set(shown)) == len(shown)
    assert set(map(str.strip, shown)) <= {"dock failed", "You rated 30", "You rated 70"}
    assert page.evaluate("view.estimate.rows[0][0]") > killed
    check_screen(page, "record_lost")
    page.get_by_role("button", name="OK").click()
    expect(page.locator("#loss")).to_be_hidden()


def test_no_restart_undoes_a_handover_or_a_rating(graph, page, start_console):
    saving = REAL_TIME | {"state_file": "state.json"}
    observer, console = graph.start("observer_node", saving), start_console()
    finish_a_task(graph, page, -1)
    hand_over(page, "ann")
    rate(page, 20)
    hand_over(page, "bo")
    expect(page.locator("#level")).to_have_value("50")
    rate(page, 90)

    console.kill()
    start_console()
    expect(page.locator("#duty-name")).to_have_text("bo")
    expect(page.locator("#events p")).to_have_text(
        ["You rated 90", "bo came on duty", "dock failed"]
    )
    expect(page.locator("#level")).to_have_value("90")
    page.get_by_role("button", name="Hand over").click()
    page.get_by_role("button", name="ann").click()
    expect(page.locator("#level")).to_have_value("20")

    assert graph.call(Forget, "/observer/forget", supervisor="bo").success
    page.wait_for_function("() => view.duty.known.join() === 'ann'")

    # A badge reader names the next person, and the console withdraws the name that it had latched.
    assert observer.stop() == 0
    graph.publisher(SUPERVISOR).publish(String(data="cy"))
    graph.wait(lambda: graph.node.count_publishers(SUPERVISOR) == 1)
    graph.start("observer_node", saving)
    expect(page.locator("#duty-name")).to_have_text("cy")
    expect(page.locator("#task-rows .badge")).to_have_text(["✗"])
    expect(page.locator("#level")).to_have_value("50")
    expect(page.locator("#loss")).to_be_hidden()


def test_switches_stay_off_when_the_console_restarts_and_then_the_guide(graph, page, start_console):
    switches = graph.listen(GUIDE_SWITCHES, lambda own: (own.cues, own.adjustments))
    guide, console = graph.start("guide_node", REAL_TIME), start_console()
    for name in ("Adjustments", "Cues"):
        page.get_by_role("switch", name=name, checked=True).click()
        expect(page.get_by_role("switch", name=name, checked=False)).to_be_visible()
    console.kill()
    start_console()
    expect(page.get_by_role("switch", checked=False)).to_have_count(2)
    guide.kill()
    graph.wait(lambda: switches and switches[-1] == (False, False))
    switches.clear()
    graph.start("guide_node", REAL_TIME)
    assert graph.wait(lambda: switches) == [(False, False)]
    page.get_by_role("switch", name="Cues").click()
    graph.wait(lambda: switches[-1] == (True, False))
