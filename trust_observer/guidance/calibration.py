"""Compares trust with deserved trust at each step, and lets cues move the estimate."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from trust_observer.core.estimate import Belief, Calibration, Estimate, Estimator, Step, TrustState
from trust_observer.core.samples import Sample
from trust_observer.guidance.cue_response import CueResponse
from trust_observer.guidance.deserved import TaskRecord

ASSUMED_STDDEV = 10.0
"""Of a report, for an estimator that gives no interval."""
CLEAR = 0.5244
"""Standard deviations beyond the band at which over- or under-trust is 70% likely, and begins."""
RELEASE = 2 / 3
"""It ends once trust is within this share of the band."""


class CalibrationState(NamedTuple):
    """All that calibration remembers between steps."""

    tally: TaskRecord = TaskRecord()
    response: CueResponse = CueResponse()
    state: TrustState = TrustState.UNKNOWN
    earned: tuple[float, float, int, int] = (math.nan, math.nan, 0, 0)
    """The tally's deserved trust and its spread, and its recent tasks and failures."""

    def with_tally(self, tally: TaskRecord) -> "CalibrationState":
        failures = sum(outcome < 0 for outcome in tally.recent)
        return self._replace(tally=tally, earned=(*tally.deserved(), len(tally.recent), failures))

    def with_outcomes(self, outcomes: Iterable[float]) -> "CalibrationState":
        tally = self.tally
        for outcome in outcomes:
            tally = tally.after(outcome)
        return self.with_tally(tally)

    def for_next_mission(self) -> "CalibrationState":
        fresh = CalibrationState(response=self.response._replace(leverage=0.0))
        return fresh.with_tally(self.tally.after_break()) if self.tally.tasks else fresh


def spread(stddev: float) -> float:
    """An estimate's standard deviation, or the one assumed where it has none."""
    return ASSUMED_STDDEV if math.isnan(stddev) else max(stddev, 1e-6)


def chances(trust: float, stddev: float, deserved: float, band: float) -> tuple[float, float]:
    """That a report lies more than `band` above and below `deserved`. It cannot leave 0–100."""
    high, low, scale = deserved + band, deserved - band, stddev * math.sqrt(2)
    return (
        0.5 * math.erfc((high - trust) / scale) if high < 100 else 0.0,
        0.5 * math.erfc((trust - low) / scale) if low > 0 else 0.0,
    )


class Calibrator:
    """Runs an estimator's step, and adds calibration to its estimate. It holds no state."""

    def __init__(self, estimator: Estimator, band: float) -> None:
        self._estimator, self._band = estimator, band

    def step(
        self,
        belief: Belief,
        standing: CalibrationState,
        step: Step,
        reliability: Sample | None,
        cues: tuple[Sequence[float], Sequence[float]] = ((), ()),
    ) -> tuple[Estimate, Belief, CalibrationState]:
        """`cues` are the figures stated before the step's report, and after it.

        Outcomes move deserved trust at the step at which they move trust, so the two compare.
        """
        for figure in cues[0]:
            belief, standing = self._cue(belief, standing, figure)
        if step.report is not None:
            standing = self._learn(belief, standing, step, step.report)
        if step.outcomes and (step.outcomes_before_report or not standing.tally.tasks):
            standing = standing.with_outcomes(step.outcomes[: step.outcomes_before_report])
        estimate, belief = self._estimator.step(belief, step)
        estimate.calibration = calibration = self._compare(estimate, standing, reliability)
        if calibration.state is not standing.state:
            standing = standing._replace(state=calibration.state)
        if len(step.outcomes) > step.outcomes_before_report:
            standing = standing.with_outcomes(step.outcomes[step.outcomes_before_report :])
        for figure in cues[1]:
            belief, standing = self._cue(belief, standing, figure)
        return estimate, belief, standing

    def _cue(
        self, belief: Belief, standing: CalibrationState, figure: float
    ) -> tuple[Belief, CalibrationState]:
        response, move, doubt = standing.response.after_cue(figure - self._estimator.trust(belief))
        return self._estimator.shift(belief, move, doubt), standing._replace(response=response)

    def _learn(
        self, belief: Belief, standing: CalibrationState, step: Step, report: float
    ) -> CalibrationState:
        response = standing.response
        if response == CueResponse():
            return standing
        if response.leverage:
            expected, _ = self._estimator.step(belief, step._replace(report=None))
            response = response.after_report(report - expected.trust, spread(expected.stddev))
        return standing._replace(response=response.faded())

    def _compare(
        self, estimate: Estimate, standing: CalibrationState, reliability: Sample | None
    ) -> Calibration:
        _, response, state, (deserved, doubt, tasks, failures) = standing
        trust, band, over, under = estimate.trust, self._band, math.nan, math.nan
        if reliability:
            deserved, doubt = reliability.value, 0.0
        if not math.isnan(deserved):
            stddev, gap = spread(estimate.stddev), trust - deserved
            over, under = chances(trust, stddev, deserved, band)
            side = TrustState.OVER_TRUST if gap > 0 else TrustState.UNDER_TRUST
            limit = RELEASE * band if state is side else band + CLEAR * math.hypot(stddev, doubt)
            state = side if abs(gap) > limit else TrustState.CALIBRATED
        return Calibration(
            state,
            trust,
            estimate.stddev,
            deserved,
            doubt,
            reliability is not None,
            over,
            under,
            band,
            response.mean,
            math.sqrt(response.variance),
            tasks,
            failures,
        )
