"""A robot's questions: a real action client, the console's node, and a browser."""

import math
import re

import pytest
from action_msgs.msg import GoalStatus
from rclpy.action import ActionClient
from trust_msgs.action import Ask

from support.browser import check_screen, expect
from support.graph import PATIENCE

pytest_plugins = ["support.chromium"]


@pytest.mark.parametrize("robot", ["", "r2"])
def test_a_question_is_answered_lapses_is_cancelled_or_outlasts_the_console(graph, page, robot):
    fleet = {"robots": ["r1", "r2"]} if robot else {}
    console = graph.start("console_node", {"use_sim_time": False, "console.port": 0} | fleet)
    client, feedback = ActionClient(graph.node, Ask, f"{robot}/trust/ask".lstrip("/")), []
    page.goto(graph.wait(lambda: re.search(r"console is at (\S+)", console.log))[1])
    graph.wait(client.server_is_ready)
    # A server drops its reply to a client that it has not discovered yet, so try until one comes.
    tries = []
    while not any(sent.done() for sent in tries):
        tries.append(client.send_goal_async(Ask.Goal()))
        graph.executor.spin_until_future_complete(tries[-1], timeout_sec=1.0)
        assert len(tries) < PATIENCE

    def ask(question, timeout=0.0):
        sent = client.send_goal_async(Ask.Goal(question=question, timeout=timeout), feedback.append)
        graph.wait(sent.done)
        return sent.result()

    def result(future):
        graph.wait(future.done)
        return future.result().status, future.result().result.answered, future.result().result.yes

    first, second = ask("Will you watch me <b>dock</b>?"), ask("May I go on?", 600.0)
    results = first.get_result_async(), second.get_result_async()
    expect(page.locator("#ask")).to_contain_text("asks: Will you watch me <b>dock</b>?")
    expect(page.locator("#ask-left")).to_contain_text("1 more waiting")
    expect(page).to_have_title(f"● {robot or 'The robot'} has a question · Supervisor's console")
    if robot:
        check_screen(page, "question")
    page.get_by_role("button", name="Yes").click()
    assert result(results[0]) == (GoalStatus.STATUS_SUCCEEDED, True, True)
    assert 0 < feedback[0].feedback.remaining <= 60
    expect(page.locator("#ask-text")).to_have_text("May I go on?")
    page.get_by_role("button", name="No", exact=True).click()
    assert result(results[1]) == (GoalStatus.STATUS_SUCCEEDED, True, False)

    unanswered = ask("Is anyone there?", 0.2).get_result_async()
    assert result(unanswered) == (GoalStatus.STATUS_SUCCEEDED, False, False)
    withdrawn = ask("Shall I wait?")
    expect(page.locator("#ask-text")).to_have_text("Shall I wait?")
    withdrawn.cancel_goal_async()
    assert result(withdrawn.get_result_async()) == (GoalStatus.STATUS_CANCELED, False, False)
    expect(page.locator("#ask")).to_be_hidden()
    assert not any(ask(*bad).accepted for bad in [(" ",), ("Now?", -1.0), ("Now?", math.nan)])

    last = ask("Still there?").get_result_async()
    expect(page.locator("#ask-text")).to_have_text("Still there?")
    assert console.stop() == 0
    assert result(last) == (GoalStatus.STATUS_SUCCEEDED, False, False)
    client.destroy()
