"""The guide's second simulated test: a robot with outcomes, which gets worse midway.

All of it is assumption. The people do not follow the observer's model.
"""

import math
import random
from collections.abc import Iterator
from statistics import fmean
from typing import NamedTuple

from swarm_sim.supervisor import REPORT_STEP, WEARY
from swarm_sim.trial import INITIAL_TRUST, cue_response
from trust_observer.core.estimate import BAND
from trust_observer.core.estimator import Estimator
from trust_observer.core.observer import Observer
from trust_observer.core.samples import Sample
from trust_observer.core.signals import Signal
from trust_observer.guidance.attention import RecentTimes
from trust_observer.guidance.guide import Guide
from trust_observer.guidance.limits import GuideRule
from trust_observer.guidance.requests import Requester, RequestRule

POLICIES = ("none", "blind", "guide")
DURATION, TASK_SECONDS = 1800, 30
SUCCESS_RATES = (90.0, 50.0)
"""In the mission's first half, and in its second."""
LEARNING_RATES = (0.02, 0.15)
"""The share of the way to 0 or 100 that a task moves trust."""
REPORT_NOISE, ANSWER_SECONDS, BLIND_PERIOD = 5.0, 5, 60


class Watcher(NamedTuple):
    initial_trust: float
    learning_rate: float
    cue_response: float
    seed: int


class Shift(NamedTuple):
    """How one mission went."""

    miscalibrated: float
    """The share of steps with hidden trust outside the band around the robot's true rate."""
    cues: int
    requests: int
    most_interruptions: int
    """Cues and requests together, in the busiest ten minutes."""
    rises_after_failure: int
    """Steps at which the reference rose after a failure, with no success or report since."""


def watchers(count: int, seed: int) -> Iterator[Watcher]:
    draw = random.Random(seed)
    for _ in range(count):
        trust, rate = draw.uniform(*INITIAL_TRUST), draw.uniform(*LEARNING_RATES)
        yield Watcher(trust, rate, cue_response(draw.random()), draw.getrandbits(32))


def run_errands(policy: str, person: Watcher, estimator: Estimator) -> Shift:
    """The person reports at the start and when asked. Each policy meets the same outcomes."""
    tasks, answers = random.Random(person.seed), random.Random(person.seed + 1)
    guide, requester, recent = Guide(GuideRule()), Requester(RequestRule()), RecentTimes()
    observer = Observer(estimator, on_event=guide.on_event)
    trust, answer_at, last_cue, has_failed = person.initial_trust, 0, -math.inf, False
    outside, cues, requests, most, rises = [], 0, 0, 0, 0
    for time in range(DURATION):
        rate = SUCCESS_RATES[time >= DURATION / 2]
        if time == answer_at:
            report = REPORT_STEP * round(answers.gauss(trust, REPORT_NOISE) / REPORT_STEP)
            observer.add(Sample(time, Signal.REPORT, report := min(max(report, 0.0), 100.0)))
            requester.on_report(time, report)
            has_failed = False
        if time and not time % TASK_SECONDS:
            has_failed = 100 * tasks.random() >= rate
            observer.add(Sample(time, Signal.OUTCOME, -1.0 if has_failed else 1.0))
            trust += person.learning_rate * ((0 if has_failed else 100) - trust)
        (estimate,) = observer.advance(time)
        figure, before = math.nan, guide.references[""].value
        if policy == "guide":
            guide.on_calibration(time, estimate.calibration)
            figure = cue.value if (cue := guide.act(time)) else math.nan
            rises += has_failed and guide.references[""].value > before
        elif policy == "blind" and not time % BLIND_PERIOD:
            figure = estimate.calibration.deserved
        if not math.isnan(figure):
            trust += person.cue_response / (2 if time - last_cue < WEARY else 1) * (figure - trust)
            trust, last_cue, cues = min(max(trust, 0.0), 100.0), time, cues + 1
            observer.add(Sample(time + 0.5, Signal.CUE, figure))
            requester.on_cue(time)
            recent.add(time)
        if requester.choose([estimate]):
            answer_at, requests = time + ANSWER_SECONDS, requests + 1
            guide.on_request(time)
            recent.add(time)
        outside.append(abs(trust - rate) > BAND)
        most = max(most, recent.count(time))
    return Shift(fmean(outside), cues, requests, most, rises)
