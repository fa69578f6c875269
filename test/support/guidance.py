"""Calibrations made to order, and the observer and the guide run together without ROS."""

import math
from typing import NamedTuple

from trust_observer.core import Observer, make_estimator
from trust_observer.core.estimate import Calibration, TrustState
from trust_observer.core.facts import Cue, Report, as_fact
from trust_observer.core.forecast import Forecast
from trust_observer.formats import load_model
from trust_observer.guidance.cues import Advice
from trust_observer.guidance.guide import Guide
from trust_observer.guidance.limits import GuideRule
from trust_observer.guidance.reference import Adjustment
from trust_observer.guidance.requests import Requester, RequestRule

RESPONSIVE = 0.4, 0.05
ESTIMATOR = make_estimator(load_model("general"))


def seen(trust, deserved, response=RESPONSIVE, stddev=4.0, **fields):
    """The calibration of a robot that assesses itself."""
    side = TrustState.OVER_TRUST if trust > deserved else TrustState.UNDER_TRUST
    state = side if abs(trust - deserved) > 15 else TrustState.CALIBRATED
    known = state, trust, stddev, deserved, 0.0, True, math.nan, math.nan, 15.0, *response
    return Calibration(*known)._replace(**fields)


class GuidedStep(NamedTuple):
    time: float
    calibration: Calibration
    forecast: Forecast
    events: list
    reference: float
    adjustment: Adjustment
    cue: Advice | None
    standing: Advice | None
    asked: bool


def guided(facts, *, events_late=False, rule=None, restart_at=None, until=0):
    """Each step of a mission. With `events_late`, a step's events come after the guide has acted
    on its calibration. At `restart_at`, a new guide is given what the latched topics would hold."""
    guide, requester, events = Guide(rule or GuideRule()), Requester(RequestRule()), []
    observer, steps = Observer(ESTIMATOR, on_event=events.append), []
    waiting = sorted(map(as_fact, facts), key=lambda fact: fact.time)[::-1]
    forecast = observer.forecast()
    for time in range(math.floor(waiting[-1].time), math.ceil(max(waiting[0].time + 10, until))):
        has_news = False
        while waiting and waiting[-1].time <= time:
            observer.add(fact := waiting.pop())
            has_news = True
            if isinstance(fact, Report):
                requester.on_report(fact.time, fact.value)
        for estimate in observer.advance(time):
            forecast = observer.forecast() if has_news or events else forecast
            if time == restart_at:
                guide = Guide(guide.rule)
                guide.awaits_news = True
            if forecast is not guide.inputs[""].forecast:
                guide.on_forecast(forecast)
            guide.on_calibration(time, estimate.calibration)
            backlog = [e for step in steps for e in step.events] if time == restart_at else []
            for event in () if events_late else (*backlog, *events):
                guide.on_event(event)
            cue, asked = guide.act(time), requester.choose([estimate]) is not None
            for event in events if events_late else ():
                guide.on_event(event)
            if asked:
                guide.on_request(time)
            if cue:
                observer.add(Cue(time + 0.001, cue.value))
                requester.on_cue(time)
            reference = guide.references[""]
            acts = reference.value, reference.adjustment(enabled=True, followed=True), cue
            known = time, estimate.calibration, forecast, events[:]
            steps.append(GuidedStep(*known, *acts, guide.standing(), asked))
            events.clear()
    return steps
