"""Compares trust with a chance of success, which is the trust that the robot deserves."""

import math
from collections.abc import Callable
from typing import NamedTuple

from trust_observer.core.chance import Chance
from trust_observer.core.estimate import INITIAL_TRUST, Calibration, Estimate, TrustState, Verdict
from trust_observer.core.estimator import Belief, Estimator
from trust_observer.core.signals import Signal
from trust_observer.core.state import Robot, State

ASSUMED_STDDEV = 10.0
"""The standard deviation of a report, for an estimator that gives no interval."""
CLEAR = 0.5244
"""Standard deviations beyond the band at which over- or under-trust is 70% likely, and begins."""
RELEASE = 2 / 3
"""Over- or under-trust ends once trust is within this share of the band."""


class Comparison(NamedTuple):
    state: TrustState = TrustState.UNKNOWN
    verdict: Verdict = Verdict.UNKNOWN
    over_probability: float = math.nan
    under_probability: float = math.nan


def compare(
    estimate: Estimate, chance: Chance, band: float, state: State, robot: str, estimator: Estimator
) -> Comparison:
    """How this estimate for one of the state's robots stands against a chance of success."""
    deserved, pair, moved = 100 * chance.mean, state.pairs[robot], estimate.stddev_since_report
    stddev = spread(estimate.stddev)
    over, under = _tails(estimate.report_cdf or _normal(estimate.trust, stddev), deserved, band)
    sign = 1 if estimate.trust > deserved else -1
    side = TrustState.OVER_TRUST if sign > 0 else TrustState.UNDER_TRUST
    # A verdict on all the tasks holds until its gap has nearly closed. It holds so for one task
    # only if that task's gap is no smaller, or a bad dock would count against a good drive.
    pooled = deserved_chance(state.robots[robot])
    if pair.trust_state is side and sign * (pooled.mean - chance.mean) > -1e-9:
        least_gap = RELEASE * band
    else:
        # The last report is taken at its word, so only trust's move since then is in doubt.
        unseen = stddev if math.isnan(moved) else moved
        least_gap = band + CLEAR * math.hypot(unseen, 100 * chance.stddev)
    is_clear = sign * (estimate.trust - deserved) > least_gap
    # Reports on other robots move this estimate, but they are no ground for a verdict on this one.
    is_borrowed = state.person.has_reported and pair.last_report is None
    # Someone who has missed some of its tasks starts from a default, which is no sign of distrust.
    is_newcomer = pair.habit.pooled.tasks < state.robots[robot].record.pooled.tasks
    if sign < 0 and pair.last_report is None and (is_borrowed or is_newcomer):
        is_clear = False
    elif is_clear and is_borrowed:
        unrated = Belief(estimator.start(INITIAL_TRUST).traits, pair.level)
        is_clear = sign * (estimator.trust(unrated) - deserved) > least_gap
    if is_clear:
        return Comparison(side, Verdict[side.name], over, under)
    # Trust fits only where that is likeliest, even with the doubt in the chance counted in.
    wider = _normal(estimate.trust, math.hypot(stddev, 100 * chance.stddev))
    fits = not is_borrowed and _fits(over, under) and _fits(*_tails(wider, deserved, band))
    verdict = Verdict.CALIBRATED if fits else Verdict.UNSURE
    return Comparison(TrustState.CALIBRATED, verdict, over, under)


def deserved_chance(robot: Robot) -> Chance:
    """The chance of success at the next task, whichever it is. The robot's own word wins."""
    reliability = robot.held.get(Signal.RELIABILITY)
    return Chance(reliability.value / 100, 0.0) if reliability else robot.record.pooled.chance


def calibrate(
    estimate: Estimate,
    band: float,
    state: State,
    name: str,
    estimator: Estimator,
    *,
    has_tasks: bool = False,
) -> tuple[Calibration, Verdict]:
    """Deserved trust is known from the step in which the first task ends: see `has_tasks`."""
    robot, response = state.robots[name], state.person.cue_response
    record, reliability = robot.record.pooled, robot.held.get(Signal.RELIABILITY)
    comparison, deserved, deserved_stddev = Comparison(), math.nan, math.nan
    if has_tasks or record.tasks or reliability:
        chance = deserved_chance(robot)
        comparison = compare(estimate, chance, band, state, name, estimator)
        deserved = reliability.value if reliability else 100 * chance.mean
        deserved_stddev = 100 * chance.stddev
    calibration = Calibration(
        state=comparison.state,
        trust=estimate.trust,
        trust_stddev=estimate.stddev,
        deserved=deserved,
        deserved_stddev=deserved_stddev,
        self_assessed=reliability is not None,
        over_probability=comparison.over_probability,
        under_probability=comparison.under_probability,
        band=band,
        cue_response=response.mean,
        cue_response_stddev=math.sqrt(response.variance),
        recent_tasks=len(record.recent) - record.recent.count(None),
        recent_failures=record.recent_failures,
    )
    return calibration, comparison.verdict


def spread(stddev: float) -> float:
    """An estimate's standard deviation, or the one assumed where it has none."""
    return ASSUMED_STDDEV if math.isnan(stddev) else max(stddev, 1e-6)


def _normal(mean: float, stddev: float) -> Callable[[float], float]:
    return lambda report: 0.5 * math.erfc((mean - report) / (stddev * math.sqrt(2)))


def _tails(at_most: Callable[[float], float], deserved: float, band: float) -> tuple[float, float]:
    """The chances that a report, which is within 0–100, lies above the band and below it."""
    high, low = deserved + band, deserved - band
    return 1 - at_most(high) if high < 100 else 0.0, at_most(low) if low > 0 else 0.0


def _fits(over: float, under: float) -> bool:
    return 1 - over - under > max(over, under)
