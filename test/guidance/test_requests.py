import math
import random
from dataclasses import replace
from itertools import pairwise

import pytest

from support.guidance import ESTIMATOR
from trust_observer.core import Estimate, InputError, Observer, Sample, Signal, make_estimator
from trust_observer.core.facts import Handover, Report, TaskResult
from trust_observer.formats.state_file import load_state, save_state
from trust_observer.guidance.requests import Requester, RequestRule
from trust_observer.ros.nodes.observer.mission_run import MissionRun
from trust_observer.wiring import settings

SLOW = make_estimator(replace(ESTIMATOR.model, sample_period=60.0))
"""A step of a minute makes a week quick to run."""


def estimate(time, robot="", news=math.nan, width=30.0):
    return Estimate(
        time, 50, 5, 0, "", width / 3.3, 0, width, stddev_since_report=news, robot=robot
    )


def asked_in_half_an_hour(gap, answers=True):
    """With the default estimator, and a task every `gap` seconds."""
    observer, requester, asked = Observer(ESTIMATOR), Requester(RequestRule()), []
    draw = random.Random(1)
    observer.add(Sample(0, Signal.INTERVENTION, 0))
    for time in range(1800):
        if time and time % gap == 0:
            observer.add(Sample(time, Signal.OUTCOME, draw.choice([1, 1, -1])))
        if requester.choose(observer.advance(time)):
            asked.append(time)
            if answers:
                observer.add(Sample(time + 0.5, Signal.REPORT, value := draw.uniform(30, 90)))
                requester.on_report(time + 0.5, value)
    return asked


def test_it_asks_about_once_in_two_minutes_and_after_news():
    often, rarely = asked_in_half_an_hour(gap=5), asked_in_half_an_hour(gap=400)
    assert 4 <= sum(time < 600 for time in often) <= 5
    assert 2 < len(rarely) <= 5
    assert all(time % 400 <= 5 for time in rarely)


def test_it_backs_off_from_someone_who_never_answers():
    assert len(asked_in_half_an_hour(gap=5, answers=False)) <= 5


def test_cues_and_reports_make_the_automatic_rule_wait():
    requester = Requester(RequestRule())
    requester.on_report(0, 20)
    for time in range(5):
        requester.on_cue(time)
    assert [time for time in range(600) if requester.choose([estimate(time)])] == [61, 76]


@pytest.mark.parametrize(
    ("rule", "width", "times"),
    [
        (RequestRule(20, 5, 0), 30, list(range(5, 51, 5))),
        (RequestRule(20, 15, 0), 10, []),
        (RequestRule(20, 15, 25), 10, [25, 50]),
        (RequestRule(max_gap=25), math.nan, [25, 50]),
    ],
)
def test_a_users_own_rule_keeps_its_meaning(rule, width, times):
    requester = Requester(rule)
    requester.on_report(0, 20)
    assert [t for t in range(51) if requester.choose([estimate(t, width=width)])] == times


def test_a_fleet_has_one_budget_which_goes_to_the_robot_with_the_most_news():
    requester, asked = Requester(RequestRule()), {}
    for time in range(600):
        fleet = [estimate(time, f"r{n}", news=25 if n == 7 else 15) for n in range(10)]
        if chosen := requester.choose(fleet):
            asked[time] = chosen.robot
            requester.on_report(time, 20, chosen.robot)
    assert set(asked.values()) == {"r7"}
    assert all(119 <= b - a <= 121 for a, b in pairwise(asked))


def test_robots_that_are_alike_take_turns():
    requester = Requester(RequestRule(max_gap=20))
    steps = ([estimate(t, robot, width=math.nan) for robot in "abc"] for t in range(0, 80, 20))
    assert [requester.choose(step).robot for step in steps] == list("abca")


def test_gaps_must_be_in_order():
    with pytest.raises(InputError, match="max_gap"):
        RequestRule(min_gap=30, max_gap=10)


class Desk:
    """The observer as the node runs it, with a task a minute and a steady rater who answers."""

    def __init__(self, now=1.0, saved=None, **values):
        defaults = {param.name: param.default for param in settings.OBSERVER}
        self.run, self.now = MissionRun(SLOW, defaults | {"step_delay": 0.0} | values, now), now
        self.draw = random.Random(0)
        if saved:
            self.run.resume(saved)

    def work(self, minutes, success=0.95, rating=85):
        """The minutes, from 0, in which a request came."""
        asked = []
        for minute in range(minutes):
            self.run.add(TaskResult(self.now + 1, 1 if self.draw.random() < success else -1))
            self.now += 60
            if self.run.choose_request(self.run.advance(self.now)[1]):
                asked.append(minute)
                if rating is not None:
                    self.run.add(Report(self.now, rating + self.draw.choice([-5, 0, 5])))
        return asked

    def restarted(self, path):
        save_state(path, SLOW, self.run.observer.checkpoint, self.run.dump())
        return Desk(self.now, load_state(path, SLOW))


def test_a_steady_week_has_few_requests_and_a_breakdown_has_one_at_once():
    desk = Desk()
    first, *later = (len(desk.work(480)) for _ in range(5))
    assert first > 8
    assert 1 <= min(later) <= max(later) <= 8
    assert desk.work(30, success=0.2)[0] < 10


def test_requests_thin_out_for_someone_who_never_answers_and_can_be_told_not_to():
    assert len(Desk().work(480, rating=None)) <= 12
    assert len(Desk(**{"request.thin_out": False}).work(120)) > 40


def test_surprising_reports_bring_the_next_request_sooner():
    agreeing, surprising = Desk(), Desk()
    assert agreeing.work(300) == surprising.work(300)
    assert len(surprising.work(300, rating=30)) > len(agreeing.work(300))


def test_each_person_keeps_their_pace_over_handovers_and_restarts(tmp_path):
    def shift(name):
        desk.run.add(Handover(desk.now + 0.5, name))
        return len(desk.work(120))

    desk = Desk()
    assert shift("ann") > 6
    desk = desk.restarted(tmp_path / "state.json")
    assert len(desk.work(30)) <= 1
    assert shift("bo") > 6
    desk = desk.restarted(tmp_path / "state.json")
    assert 1 <= shift("ann") <= 3
    desk.run.forget("bo")
    assert "bo" not in desk.run.dump()["requests"]["paces"]
