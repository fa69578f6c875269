"""Which of a mission's reports an estimator is given, and which it is scored on."""

from typing import NamedTuple

from trust_observer.core.mission import Mission, marked_samples
from trust_observer.core.signals import Signal
from trust_observer.core.steps import step_from


class Report(NamedTuple):
    time: float
    step: int
    """The first step at or after the report."""
    value: float
    given: bool


def thinned_reports(mission: Mission, period: float, report_every: int) -> list[Report]:
    """The mission's reports, each marked as `replay` would give or withhold it."""
    return [
        Report(sample.time, step_from(sample.time, period), sample.value, given)
        for sample, given in marked_samples(mission, report_every)
        if sample.signal is Signal.REPORT
    ]
