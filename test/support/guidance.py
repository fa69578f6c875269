"""Calibrations made to order, and the observer and the guide run together without ROS."""

import math
from typing import NamedTuple

from trust_observer.core import Observer, Signal, make_estimator
from trust_observer.core.estimate import Calibration, TrustState
from trust_observer.core.facts import fact_of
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
    events: list
    reference: float
    adjustment: Adjustment
    cue: Advice | None
    asked: bool


def guided(samples, *, events_late=False):
    """Each step of a mission. With `events_late`, a step's events come after the guide has acted
    on its calibration."""
    guide, requester, events = Guide(GuideRule()), Requester(RequestRule()), []
    observer, steps = Observer(ESTIMATOR, on_event=events.append), []
    waiting = sorted(samples, key=lambda sample: -sample.time)
    for time in range(math.floor(waiting[-1].time), math.ceil(waiting[0].time) + 10):
        while waiting and waiting[-1].time <= time:
            observer.add(sample := waiting.pop())
            if sample.signal is Signal.REPORT:
                requester.on_report(sample.time, sample.value)
        for estimate in observer.advance(time):
            for event in () if events_late else events:
                guide.on_event(event)
            guide.on_calibration(time, estimate.calibration)
            cue, asked = guide.act(time), requester.choose([estimate]) is not None
            for event in events if events_late else ():
                guide.on_event(event)
            if asked:
                guide.on_request(time)
            if cue:
                observer.add(fact_of(time + 0.001, Signal.CUE, cue.value))
                requester.on_cue(time)
            reference = guide.references[""]
            told = reference.adjustment(enabled=True, followed=True)
            steps.append(
                GuidedStep(time, estimate.calibration, events[:], reference.value, told, cue, asked)
            )
            events.clear()
    return steps
