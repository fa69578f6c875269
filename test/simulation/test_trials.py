"""The simulated test of the guide keeps to its stated assumptions."""

import math
from collections import Counter
from statistics import fmean

import pytest

from swarm_sim.errands import Watcher, run_errands
from swarm_sim.guided_week import guided, minutes
from swarm_sim.policies import fly_under
from swarm_sim.supervisor import Habits, Supervisor
from swarm_sim.trial import trials
from swarm_sim.week import HOUR, MONDAY, Change, Week
from swarm_sim.world import Task, World
from trust_observer.core import Signal, make_estimator
from trust_observer.formats import load_model
from trust_observer.guidance.limits import GuideRule


def test_people_and_weather_come_in_their_shares(published):
    drawn = list(trials(published, 300, 5))
    assert set(Counter(trial.kind for trial in drawn).values()) == {100}
    for values, low, high, share in (
        ([t.smoke_at for t in drawn], 120, 360, 2 / 3),
        ([t.person.habits.initial_trust for t in drawn], 20, 95, 1),
        ([t.person.habits.cue_response for t in drawn], 0.1, 0.5, 0.7),
        ([t.person.habits.cue_response for t in drawn], 0, 0, 0.2),
        ([t.person.habits.cue_response for t in drawn], -0.1, -0.1, 0.1),
    ):
        within = [value for value in values if low <= value <= high]
        assert len(within) / 300 == pytest.approx(share, abs=0.03)
        assert fmean(within) == pytest.approx((low + high) / 2, rel=0.03)


def test_the_swarm_notices_smoke_late_and_finds_less_in_it():
    clear, smoky, said = World(Task(), 0), World(Task(), 0), {}
    smoky.smoke_at = 100
    while not clear.over:
        clear.step()
        smoky.step()
        said.setdefault(smoky.reliability, smoky.time)
    assert said == {85: 0.25, 50: 120}
    assert smoky.status < clear.status


@pytest.mark.parametrize(("chosen", "reference", "flown"), [(5, 1, 6.5), (5, -1, 3.5), (2, -1, 1)])
def test_the_reference_adds_to_the_radius(chosen, reference, flown):
    world = World(Task(), 0)
    world.radius, world.reference = chosen, reference
    assert world.radius == flown


def test_a_cue_within_a_minute_of_the_last_does_half_as_much(published):
    habits = Habits(initial_trust=100, process_noise=0, cue_response=0.5)
    person = Supervisor(published, published.profile("ambivalent"), habits, 0)
    person.respond = lambda trust, performance: trust
    person.on_status(0, 0)
    for time in (1, 60, 120):
        person.on_cue(time, 20)
    assert sorted({person.act().truth for _ in range(130)}) == [35, 50, 60, 100]


def test_the_policies_on_one_over_trusting_person(published):
    trial = next(
        t
        for t in trials(published, 60, 0)
        if t.smoke_at < math.inf and t.person.habits.cue_response > 0.35
    )
    policies, general = ("none", "blind", "guide", "oracle"), load_model("general")
    (none, _), (_, blind), (guide, flight), (oracle, _) = (
        fly_under(policy, trial, published, general) for policy in policies
    )
    assert sum(sample.signal is Signal.CUE for sample in blind.samples) == 11
    assert max(guide.miscalibrated, oracle.miscalibrated) < 0.75 * none.miscalibrated
    assert guide.cues <= 5
    deserved = {estimate.time: estimate.calibration.deserved for estimate in flight.estimates}
    cues = [sample for sample in flight.samples if sample.signal is Signal.CUE]
    assert cues
    assert all(cue.value == deserved[math.floor(cue.time)] for cue in cues)


def test_the_guide_helps_politely_when_a_robot_with_outcomes_gets_worse(general):
    estimator, people = make_estimator(general), [Watcher(90, 0.03, 0.4, seed) for seed in range(4)]
    none, guide = ([run_errands(p, own, estimator) for own in people] for p in ("none", "guide"))
    assert sum(s.miscalibrated for s in guide) < sum(s.miscalibrated for s in none)
    assert sum(bool(s.cues) for s in guide) >= 3  # One person notices unaided, and rates 70.
    assert all(s.most_interruptions <= 8 and not s.rises_after_failure for s in guide)


def test_over_two_days_each_supervisor_is_warned_of_a_failing_dock_and_no_drive_is_slowed(general):
    change = Change(success=0.3, time=MONDAY + 5 * HOUR)
    script = list(minutes(Week(days=2, change=change)))
    both = zip(script, guided(script, general, GuideRule()), strict=True)
    after = [(minute, own) for minute, own in both if minute.time > change.time + HOUR]
    warned = {minute.supervisor for minute, own in after if "dock" in "".join(own.warnings)}
    assert len(warned) == 3
    assert sum(len(own.warnings) for _, own in after) < 25
    for task, low, high in (("drive", -0.02, 0), ("dock", -1, -0.8)):
        assert low <= fmean(own.reference for minute, own in after if minute.task == task) <= high
