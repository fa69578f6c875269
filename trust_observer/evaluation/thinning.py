"""Which of a mission's reports an estimator is given, and which it is scored on."""

from collections import Counter
from typing import NamedTuple

from trust_observer.core.mission import Mission, is_given
from trust_observer.core.samples import Signal, step_from


class Report(NamedTuple):
    time: float
    step: int
    """The first step at or after the report."""
    value: float
    given: bool


def thinned_reports(mission: Mission, period: float, report_every: int) -> list[Report]:
    """The mission's reports. As in `replay`, each robot's are counted apart."""
    counts: Counter[str] = Counter()
    reports = []
    for time, signal, value, robot, *_ in mission.samples:
        if signal is Signal.REPORT:
            given = is_given(counts[robot], report_every)
            reports.append(Report(time, step_from(time, period), value, given))
            counts[robot] += 1
    return reports
