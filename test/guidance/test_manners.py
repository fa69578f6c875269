"""The guide's manners hold over random histories, run through the real observer."""

import random
import re
from functools import cache
from itertools import pairwise

import pytest

from support.guidance import guided
from support.work import takeover, task
from trust_observer.core import Sample, Signal
from trust_observer.core.estimate import BAND, TrustState
from trust_observer.guidance.cues import Wording

WORDS = Wording()
SWINGS = (
    *(Sample(12 + 15 * n, Signal.OUTCOME, int(f"{o}1")) for n, o in enumerate("++++-+--+--+-++-")),
    *(Sample(time, Signal.REPORT, trust) for time, trust in ((18, 85), (139, 80), (215, 80))),
)


def history(seed):
    """Tasks, takeovers and reports, often within one step, as the robot and the person change."""
    draw, time, samples = random.Random(seed), 1.0, [Sample(0.5, Signal.INTERVENTION, 0)]
    chance, opinion = 0.9, draw.choice([20, 95])
    while time < 700:
        time += draw.choice([draw.uniform(0.01, 1), draw.uniform(1, 15)])
        if draw.random() < 0.04:
            chance, opinion = draw.choice([0.2, 0.6, 0.95]), draw.choice([20, 60, 95])
        kind = draw.random()
        if kind < 0.8:
            size = 1 if draw.random() < 0.8 else draw.random()
            samples.append(Sample(time, Signal.OUTCOME, size if draw.random() < chance else -size))
        elif kind < 0.88:
            samples += [Sample(time + n / 200, Signal.INTERVENTION, 1 - n) for n in (0, 1)]
        elif kind < 0.98 or seed % 3:
            samples.append(Sample(time, Signal.REPORT, opinion + draw.uniform(-5, 5)))
        else:
            samples.append(Sample(time, Signal.RELIABILITY, 100 * chance))
    return samples


def named_history(seed):
    """Two kinds of task with starts, either of which may break down or come to need help."""
    draw, facts, opinion = random.Random(seed), [], 20
    chances, help_rate = {"dock": 0.95, "drive": 0.95}, 0.0
    for start in range(0, 900, 12):
        if draw.random() < 0.08:
            chances[draw.choice(["dock", "drive"])] = draw.choice([0.1, 0.95, 0.95])
            opinion, help_rate = draw.choice([20, 95]), draw.choice([0, 0, 0.5])
        kind = draw.choice(["dock", "drive"])
        facts += task(start, 1 if draw.random() < chances[kind] else -1, kind, seconds=10)
        facts += takeover(start + 3, start + 5) if draw.random() < help_rate else []
        if draw.random() < 0.15:
            facts.append(Sample(start + 10.5, Signal.REPORT, opinion + draw.uniform(-5, 5)))
    return facts


@cache
def missions():
    """In the odd ones, events come late. The first eight have no names for their tasks."""
    histories = [*map(history, range(8)), *map(named_history, range(6))]
    return [guided(facts, events_late=n % 2) for n, facts in enumerate(histories)]


def is_trouble(event):
    return event.is_trouble or event.assisted


def with_last(steps, matters):
    """Each step, with the last event up to it that `matters`, or None."""
    last = None
    for step in steps:
        own = [event for event in step.events if matters(event)]
        last = max(own, key=lambda event: event.time, default=last)
        yield step, last


def test_trouble_never_makes_the_robot_bolder():
    held = rises = 0
    for steps in missions()[:8]:
        marked = with_last(steps, lambda e: is_trouble(e) or e.is_success or e.event == "report")
        for (before, _), (step, last) in pairwise(marked):
            rises += step.reference > before.reference
            if last and is_trouble(last):
                # A step's events can come after the guide has gone on with an earlier rise.
                is_unheard = last in step.events and missions().index(steps) % 2
                assert step.reference <= before.reference or is_unheard
                held += step.adjustment.reason == WORDS.held
    assert min(held, rises) > 20


def test_trouble_with_a_kind_of_task_never_makes_that_kind_bolder():
    """Each task is judged just before its end, when the reference has had time to reach it."""
    cautious = 0
    for steps in missions()[8::2]:
        held = {}
        for before, step in pairwise(steps):
            for event in step.events:
                if event.event == "outcome":
                    assert before.reference <= held.get(event.task, 1) + 1e-9
                    cautious += held.get(event.task, 0) < 0
                    held[event.task] = min(before.reference, 0) if is_trouble(event) else 1
                elif event.event == "report":
                    held = {}
    assert cautious > 3


def test_under_trust_needs_the_supervisors_word():
    reassured = bolder = dips = 0
    for steps in missions()[::2]:
        marked = with_last(steps, lambda event: is_trouble(event) or event.event == "report")
        for (before, _), (step, last) in pairwise(marked):
            best = max(own.success_chance for own in (step.forecast.pooled, *step.forecast.tasks))
            best = max(best, step.calibration.deserved)
            is_said = last and not is_trouble(last) and last.value < best - BAND
            reassures = bool(step.cue and step.cue.direction > 0)
            grows_bolder = step.reference > 0 and step.reference >= before.reference
            assert is_said or not (reassures or grows_bolder or step.adjustment.reference > 0)
            assert not (reassures and step.forecast.pooled.recent_assists)
            reassured, bolder = reassured + reassures, bolder + grows_bolder
            dips += not is_said and step.calibration.state is TrustState.UNDER_TRUST
    assert min(reassured, bolder, dips) > 2


def test_it_speaks_in_line_with_the_calibrations_state():
    for step in (step for steps in missions()[:8] for step in steps):
        sign = {TrustState.OVER_TRUST: -1, TrustState.UNDER_TRUST: 1}.get(step.calibration.state)
        assert step.cue is None or step.cue.direction == sign
        assert {WORDS.cautious: -1, WORDS.bold: 1}.get(step.adjustment.reason, sign) == sign


def test_each_figure_is_the_robots_own():
    records = 0
    for steps in missions()[8:]:
        ended = []
        for step in steps:
            ended += [event for event in step.events if event.event == "outcome"]
            if (cue := step.cue) and cue.task:
                assert cue.value == round(step.forecast.of(cue.task).success_chance)
                if found := re.match(rf"(\d) of my last (\d) {cue.task} tasks failed", cue.text):
                    last = [event for event in ended if event.task == cue.task][-int(found[2]) :]
                    assert sum(event.value < 0 for event in last) == int(found[1])
                    records += 1
    assert records > 2


def most_in_ten_minutes(times):
    return max((sum(0 <= t - first <= 600 for t in times) for first in times), default=0)


def test_it_does_not_nag():
    busiest = 0
    for steps in missions():
        cues = [(step.time, step.cue) for step in steps if step.cue]
        for (t0, old), (t1, new) in pairwise(cues):
            assert new.text != old.text
            assert t1 - t0 >= 60 or new.direction < 0 < old.direction
        times, asked = [time for time, _ in cues], [step.time for step in steps if step.asked]
        assert most_in_ten_minutes(times + asked) <= 8
        busiest = max(busiest, most_in_ten_minutes(times))
        reports = [e.time for step in steps for e in step.events if e.event == "report"]
        assert not [time for time in asked if any(0 <= time - r <= 60 for r in reports)]
    assert 4 <= busiest <= 5


@pytest.mark.parametrize(
    "samples",
    [
        SWINGS,
        [
            *(Sample(10 * n, Signal.OUTCOME, 1) for n in range(1, 22)),
            Sample(215, Signal.REPORT, 90),
            *(Sample(time, Signal.OUTCOME, -1) for time in (230, 290)),
        ],
    ],
    ids=["high ratings of a robot that often fails", "a good robot's first failures"],
)
def test_a_dip_after_a_failure_is_not_taken_for_under_trust(samples):
    steps = guided(samples)
    assert max(step.reference for step in steps) == 0
    assert all(step.cue.direction < 0 for step in steps if step.cue)
