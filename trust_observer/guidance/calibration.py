"""Compares trust with deserved trust at each step."""

import math
from collections.abc import Callable
from typing import NamedTuple

from trust_observer.core.estimate import Calibration, Estimate, TrustState
from trust_observer.guidance.cue_response import CueResponse
from trust_observer.guidance.deserved import TaskRecord

ASSUMED_STDDEV = 10.0
"""The standard deviation of a report, for an estimator that gives no interval."""
CLEAR = 0.5244
"""Standard deviations beyond the band at which over- or under-trust is 70% likely, and begins."""
RELEASE = 2 / 3
"""Over- or under-trust ends once trust is within this share of the band."""
_NO_RECORD = (math.nan, math.nan, 0, 0)


class CalibrationState(NamedTuple):
    """All that calibration remembers about one robot between steps."""

    record: TaskRecord = TaskRecord()
    response: CueResponse = CueResponse()
    state: TrustState = TrustState.UNKNOWN
    summary: tuple[float, float, int, int] = _NO_RECORD
    """The record's deserved trust, its standard deviation, and its recent tasks and failures."""

    def with_record(self, record: TaskRecord) -> "CalibrationState":
        failures = sum(outcome < 0 for outcome in record.recent)
        summary = *record.deserved(), len(record.recent), failures
        return CalibrationState(record, self.response, self.state, summary)

    def with_person_of(self, other: "CalibrationState") -> "CalibrationState":
        """With the response to cues that the same person has shown about another robot."""
        return self._replace(response=other.response._replace(leverage=self.response.leverage))

    def after_outcome(self, outcome: float) -> "CalibrationState":
        return self.with_record(self.record.after(outcome))

    def after_cue(self, gap: float) -> tuple["CalibrationState", float]:
        """For a figure `gap` points above trust. It also gives the variance of trust's move."""
        response, variance = self.response.after_cue(gap)
        return self._replace(response=response), variance

    def after_report(self, report: float, expected: Callable[[], Estimate]) -> "CalibrationState":
        """`expected` gives the estimate just before the report."""
        response = self.response
        if response == CueResponse():
            return self
        if response.leverage:
            estimate = expected()
            response = response.after_report(report - estimate.trust, spread(estimate.stddev))
        return self._replace(response=response.faded())

    def for_next_mission(self) -> "CalibrationState":
        fresh = CalibrationState(response=self.response._replace(leverage=0.0))
        return fresh.with_record(self.record.after_break()) if self.record.tasks else fresh

    def compare(
        self, estimate: Estimate, band: float, *, reliability: float | None, has_tasks: bool
    ) -> tuple[Calibration, "CalibrationState"]:
        """This step's calibration, and what to remember of it.

        Deserved trust is known from the step in which the first task ends, which `has_tasks` says.
        """
        is_first = has_tasks and not self.record.tasks
        record, response, state, summary = self.with_record(self.record) if is_first else self
        deserved, deserved_stddev, tasks, failures = summary
        trust, over, under = estimate.trust, math.nan, math.nan
        if reliability is not None:
            deserved, deserved_stddev = reliability, 0.0
        if not math.isnan(deserved):
            stddev, gap = spread(estimate.stddev), trust - deserved
            over, under = chances(trust, stddev, deserved, band)
            side = TrustState.OVER_TRUST if gap > 0 else TrustState.UNDER_TRUST
            # The last report is taken at its word, so only trust's move since then is in doubt.
            moved = stddev if math.isnan(estimate.news) else estimate.news
            clear = band + CLEAR * math.hypot(moved, deserved_stddev)
            limit = RELEASE * band if state is side else clear
            state = side if abs(gap) > limit else TrustState.CALIBRATED
        calibration = Calibration(
            state=state,
            trust=trust,
            trust_stddev=estimate.stddev,
            deserved=deserved,
            deserved_stddev=deserved_stddev,
            self_assessed=reliability is not None,
            over_probability=over,
            under_probability=under,
            band=band,
            cue_response=response.mean,
            cue_response_stddev=math.sqrt(response.variance),
            recent_tasks=tasks,
            recent_failures=failures,
        )
        return calibration, CalibrationState(record, response, state, summary)


def spread(stddev: float) -> float:
    """An estimate's standard deviation, or the one assumed where it has none."""
    return ASSUMED_STDDEV if math.isnan(stddev) else max(stddev, 1e-6)


def chances(trust: float, stddev: float, deserved: float, band: float) -> tuple[float, float]:
    """The chances that a report, which is within 0–100, lies above the band and below it."""
    high, low, scale = deserved + band, deserved - band, stddev * math.sqrt(2)
    return (
        0.5 * math.erfc((high - trust) / scale) if high < 100 else 0.0,
        0.5 * math.erfc((trust - low) / scale) if low > 0 else 0.0,
    )
