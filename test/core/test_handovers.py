"""Supervisors take turns with the same robots."""

import pickle
import random

import pytest

from support.work import Played, task, tasks
from trust_observer.core import Observer, make_estimator
from trust_observer.core.facts import Handover, Report

SHIFTS = [
    *(Handover(0, "ann"), *tasks(10, [1] * 10), Report(400, 20)),
    *(Handover(500, "bo"), *tasks(510, [1] * 10), Report(900, 90)),
]


def test_a_newcomer_starts_from_the_default_with_the_robots_record(general):
    before, after = Played(general, SHIFTS), Played(general, [*SHIFTS, Handover(950, "cy")])
    assert after.last[""].trust == pytest.approx(50, abs=0.5)
    assert after.last[""].calibration.deserved == before.last[""].calibration.deserved > 85
    assert after.forecast().known_supervisors == ("ann", "bo", "cy")


def test_a_person_who_returns_finds_their_own_trust_a_little_less_certain(general):
    left = Played(general, [fact for fact in SHIFTS if fact.time <= 400]).last[""]
    back = Played(general, [*SHIFTS, Handover(950, "ann")]).last[""]
    assert (back.supervisor, back.trust) == ("ann", pytest.approx(left.trust, abs=4))
    assert left.stddev < back.stddev < Played(general, [Handover(0, "cy")]).last[""].stddev


def test_a_robot_that_was_never_rated_gets_no_verdict_from_reports_on_another(general):
    work = [fact for robot in "ab" for fact in tasks(0, [1] * 20, robot=robot)]
    played = Played(general, [*work, *(Report(time, 10, "a") for time in (200, 400, 600))])
    assert [played.last[robot].verdict.value for robot in "ab"] == ["under_trust", "unsure"]
    assert {event.robot for event in played.of_kind("inferred")} == {"b"}


def test_a_week_of_shifts_stays_in_constant_memory(general):
    observer, draw, sizes = Observer(make_estimator(general), late_window=60), random.Random(0), []
    for shift in range(21):
        start = shift * 8 * 3600
        observer.add(Handover(start, "abc"[shift % 3]))
        for time in range(start, start + 8 * 3600, 1200):
            for fact in task(time + 1, draw.choice([1, 1, 1, -1]), draw.choice(["dock", "drive"])):
                observer.add(fact)
            observer.add(Report(time + 30, draw.uniform(60, 80)))
            observer.skip_to(time + 30)
            assert 0 < observer.advance(time + 31)[-1].trust < 100
        sizes.append(len(pickle.dumps(observer.checkpoint)))
    assert sizes[-1] <= 1.1 * sizes[5]
