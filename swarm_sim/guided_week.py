"""The guide's third simulated test: the week of `week.py`, watched by people who keep rating 90.

All of it is assumption. It was fixed before the test was first run:

- The tasks, takeovers, shifts and times of unasked ratings are those of `Week`, for one robot.
  In the week with a change, docking falls to 49%.
- Each task begins on the minute and ends 40 s later. A takeover lasts from 20 s to 30 s into it.
- Every rating is 90, with the noise and rounding of `Week`. A request is answered 10 s later.
  Cues move nobody, and the reference changes no task's chance.
- The observer steps every 10 s, to save time. With no status, time itself moves no estimate.
- A warning is a cue that lowers trust. It is about docking if its text says "dock".
  A task is slowed if the reference is under −0.2 at 20 s into it.
- `blind` has the chances by task and no estimate. Every minute it states the lowest of them and
  names its task. Under 75, which is a band below 90, that is a warning, and it slows that task.
"""

import random
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from swarm_sim.week import MINUTE, RATING_NOISE, RATING_STEP, SHIFT, Week
from trust_observer.core.chance import TaskChances
from trust_observer.core.estimator import make_estimator
from trust_observer.core.facts import (
    Cue,
    Fact,
    Handover,
    Intervention,
    Report,
    TaskResult,
    TaskStart,
)
from trust_observer.core.observer import Observer
from trust_observer.core.tuning import Tuning
from trust_observer.estimators.model import Model
from trust_observer.guidance.guide import Guide
from trust_observer.guidance.limits import GuideRule
from trust_observer.guidance.requests import Requester, RequestRule

RATING, STEP, TASK_SECONDS, MIDWAY = 90.0, 10, 40, 20
SLOWED, BLIND_BELOW, BLIND_REFERENCE = -0.2, 75.0, -0.5


class Minute(NamedTuple):
    """What happens in one minute of the week, whatever the policy."""

    time: float
    supervisor: str
    task: str
    score: float
    is_taken_over: bool
    is_rated: bool
    """Whether the supervisor rates the robot unasked, as the minute begins."""
    rating: float
    """What they say in this minute, asked or not."""


class Conduct(NamedTuple):
    """What a policy did in that minute."""

    reference: float = 0.0
    warnings: Sequence[str] = ()
    reassurances: int = 0
    requests: int = 0


def minutes(week: Week) -> Iterator[Minute]:
    draw, supervisor = random.Random(f"ratings {week.seed}"), ""
    facts = list(week._replace(robots=1).facts())
    rated = {fact.time for fact in facts if isinstance(fact, Report)}
    helped = {fact.time for fact in facts if isinstance(fact, Intervention)}
    for fact in facts:
        if isinstance(fact, Handover):
            supervisor = fact.supervisor
        elif isinstance(fact, TaskResult):
            time = fact.time // MINUTE * MINUTE
            rating = min(RATING_STEP * round(draw.gauss(RATING, RATING_NOISE) / RATING_STEP), 100.0)
            yield Minute(
                time, supervisor, fact.task, fact.score, fact.time in helped, time in rated, rating
            )


def guided(script: Sequence[Minute], model: Model, rule: GuideRule) -> Iterator[Conduct]:
    guide, requester = Guide(rule), Requester(RequestRule())
    estimator = make_estimator(replace(model, sample_period=STEP))
    observer, on_duty, is_asked = Observer(estimator, on_event=guide.on_event), "", False
    for minute in script:
        facts = _facts(minute)
        if minute.supervisor != on_duty:
            observer.cross_gap(minute.time)
            observer.add(Handover(minute.time - 1, on_duty := minute.supervisor))
            requester.hand_over(on_duty)
        reference, cues, requests = 0.0, [], 0
        for second in range(0, MINUTE, STEP):
            now, has_news = minute.time + second, second in facts
            if is_asked or (minute.is_rated and not second):
                observer.add(Report(now, minute.rating))
                requester.on_report(now, minute.rating)
                has_news = True
            if second in facts:
                observer.add(facts[second])
            estimates = observer.advance(now)
            if has_news:
                guide.on_forecast(observer.forecast())
            guide.on_calibration(now, estimates[-1].calibration)
            if is_asked := requester.choose(estimates[-1:]) is not None:
                guide.on_request(now)
                requests += 1
            if advice := guide.act(now):
                observer.add(Cue(now + 0.001, advice.value))
                requester.on_cue(now)
                cues.append(advice)
            reference = guide.references[""].value if second == MIDWAY else reference
        warnings = [advice.text for advice in cues if advice.direction < 0]
        yield Conduct(reference, warnings, len(cues) - len(warnings), requests)


def blind(script: Sequence[Minute]) -> Iterator[Conduct]:
    record, tuning = TaskChances(), Tuning()
    for minute in script:
        is_poor = 100 * record.chance(minute.task).mean < BLIND_BELOW
        is_assisted = minute.is_taken_over and minute.score > 0
        record = record.after(minute.task, None if is_assisted else (minute.score + 1) / 2, tuning)
        chance, worst = min((record.chance(task).mean, task) for task in record.by_task)
        warns = 100 * chance < BLIND_BELOW
        yield Conduct(BLIND_REFERENCE * is_poor, [worst] * warns, int(not warns))


def shifts_of(conduct: Sequence[Conduct]) -> list[Sequence[Conduct]]:
    length = SHIFT // MINUTE
    return [conduct[start : start + length] for start in range(0, len(conduct), length)]


def _facts(minute: Minute) -> dict[int, Fact]:
    """By the second of the minute."""
    time, task, name = minute.time, minute.task, f"{minute.time:.0f}"
    facts: dict[int, Fact] = {
        0: TaskStart(time, task=task, id=name),
        TASK_SECONDS: TaskResult(time + TASK_SECONDS, minute.score, task=task, id=name),
    }
    if minute.is_taken_over:
        for second, value in ((MIDWAY, 1.0), (MIDWAY + STEP, 0.0)):
            facts[second] = Intervention(time + second, value, tasks_have_starts=True)
    return facts
