"""A Kalman filter for one of the paper's clusters.

The equations are written out by element, which is several times faster than numpy on 4×4 matrices.
The letters t, p, d and h stand for the four entries of `Mean`.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

STRAY_SHARE, STRAY_FACTOR = 0.1, 16.0
"""How often trust strays further than the dynamics allow, and the factor on its variance then."""
JUMP_SHARE = 0.15
"""Of the reports that the dynamics cannot explain, the share taken for real jumps, not slips."""
SURPRISE_LIMIT = 3.0
"""An intervention that misses its prediction by more standard deviations gets a smaller gain."""


class Mean(NamedTuple):
    trust: float
    previous: float
    """The previous step's trust."""
    drift: float
    """This person's own change of trust in a step, beyond their cluster's."""
    offset: float
    """This person's own offset of the intervention, h."""


class Covariance(NamedTuple):
    """The upper triangle of the covariance matrix. `td` is the covariance of trust and drift."""

    tt: float
    tp: float
    td: float
    th: float
    pp: float
    pd: float
    ph: float
    dd: float
    dh: float
    hh: float


class State(NamedTuple):
    mean: Mean
    covariance: Covariance


class ProcessNoise(NamedTuple):
    """The noise of one step. Drift and offset shrink by `decay`, and keep their variances."""

    process_var: float
    decay: float
    drift_var: float
    offset_var: float


def start(trust: float, trust_var: float, drift_var: float, offset_var: float) -> State:
    covariance = Covariance(*[0.0] * 10)._replace(
        tt=trust_var, tp=trust_var, pp=trust_var, dd=drift_var, hh=offset_var
    )
    return State(Mean(trust, trust, 0.0, 0.0), covariance)


def with_person(fresh: State, learned: State) -> State:
    """The state `fresh`, with the drift and the offset that an earlier mission showed."""
    mean, learned_covariance = learned
    return State(
        fresh.mean._replace(drift=mean.drift, offset=mean.offset),
        fresh.covariance._replace(
            dd=learned_covariance.dd, dh=learned_covariance.dh, hh=learned_covariance.hh
        ),
    )


def predict(state: State, a1: float, a2: float, drive: float, process_noise: ProcessNoise) -> State:
    """trust ← a1·trust + a2·previous + drift + drive, within 0–100."""
    (t, p, d, h), (tt, tp, td, th, pp, pd, ph, dd, dh, hh) = state
    process_var, decay, drift_var, offset_var = process_noise
    with_t = a1 * tt + a2 * tp + td
    with_p = a1 * tp + a2 * pp + pd
    with_d = a1 * td + a2 * pd + dd
    with_h = a1 * th + a2 * ph + dh
    decay_squared, trust = decay * decay, a1 * t + a2 * p + d + drive
    return State(
        Mean(0.0 if trust < 0.0 else 100.0 if trust > 100.0 else trust, t, decay * d, decay * h),
        Covariance(
            a1 * with_t + a2 * with_p + with_d + process_var,
            with_t,
            decay * with_d,
            decay * with_h,
            tt,
            decay * td,
            decay * th,
            drift_var + decay_squared * (dd - drift_var),
            decay_squared * dh,
            offset_var + decay_squared * (hh - offset_var),
        ),
    )


def update_report(
    state: State, report: float, report_var: float, slip_probability: float
) -> tuple[State, float]:
    """Update on a report, and give its likelihood.

    A report has three explanations. It is ordinary; or trust has strayed `STRAY_FACTOR` times
    as far, in variance, as the dynamics allow; or it is uniform on 0–100, a slip or now and then
    a real jump. The result has the mean and variance of that mixture, so a wild report mostly
    widens the interval, and a second one that agrees with it is believed.
    """
    covariance = state.covariance
    tt = covariance.tt
    error, variance = report - state.mean.trust, tt + report_var
    wide = STRAY_FACTOR * tt + report_var
    square, no_slip = error * error, 1 - slip_probability
    ordinary = (1 - STRAY_SHARE) * no_slip * _density(square, variance)
    strayed = STRAY_SHARE * no_slip * _density(square, wide)
    likelihood = ordinary + strayed + slip_probability / 100
    ordinary, strayed = ordinary / likelihood, strayed / likelihood
    # Each explanation's Kalman gain is its factor here, times the first row of the covariance.
    narrow_gain, wide_gain = 1 / variance, STRAY_FACTOR / wide
    gain = ordinary * narrow_gain + strayed * wide_gain
    shrink = (
        ordinary * narrow_gain
        + strayed * (1 - report_var * wide_gain) / (tt + 1e-12)
        - square
        * (ordinary * narrow_gain * narrow_gain + strayed * wide_gain * wide_gain - gain * gain)
    )
    jump = JUMP_SHARE * (1 - ordinary - strayed)
    jump_var = jump * (1 - jump) * square
    return _correct(state, covariance[:4], gain * error, shrink, jump * error, jump_var), likelihood


def shift(state: State, move: float, move_var: float) -> State:
    """The state once trust has jumped by `move`, which has the variance `move_var`."""
    (t, p, d, h), (tt, tp, td, th, pp, pd, ph, dd, dh, hh) = state
    return State(
        Mean(t + move, p + move, d, h),
        Covariance(tt + move_var, tp + move_var, td, th, pp + move_var, pd, ph, dd, dh, hh),
    )


def update_intervention(
    state: State, value: float, c: float, noise_var: float
) -> tuple[State, float]:
    """Update on `value` = c·trust + offset + noise, with H·w taken off, and give its likelihood."""
    mean, covariance = state
    with_t, with_h = c * covariance.tt + covariance.th, c * covariance.th + covariance.hh
    error = value - c * mean.trust - mean.offset
    square = error * error
    variance = max(c * with_t + with_h + noise_var, square / SURPRISE_LIMIT**2)
    gains = with_t, c * covariance.tp + covariance.ph, c * covariance.td + covariance.dh, with_h
    return _correct(state, gains, error / variance, 1 / variance), _density(square, variance)


def surprise(state: State, value: float, c: float, noise_var: float) -> float:
    """The part of an intervention that trust and the offset do not explain."""
    limit: float = SURPRISE_LIMIT * noise_var**0.5
    return min(max(value - c * state.mean.trust - state.mean.offset, -limit), limit)


def limit_variance(state: State, largest: float) -> State:
    """Scale the variance of trust down to `largest`."""
    mean, (tt, tp, td, th, pp, pd, ph, dd, dh, hh) = state
    ratio = largest / tt
    root = math.sqrt(ratio)
    scaled = largest, tp * ratio, td * root, th * root, pp * ratio, pd * root, ph * root
    return State(mean, Covariance(*scaled, dd, dh, hh))


def _density(square: float, variance: float) -> float:
    density: float = math.exp(-0.5 * square / variance) / (math.tau * variance) ** 0.5
    return density


def _correct(
    state: State,
    k: Sequence[float],
    move: float,
    shrink: float,
    jump: float = 0.0,
    jump_var: float = 0.0,
) -> State:
    """mean += move·k, and covariance −= shrink·k·kᵀ. Then trust shifts by `jump`."""
    kt, kp, kd, kh = k
    (t, p, d, h), (tt, tp, td, th, pp, pd, ph, dd, dh, hh) = state
    st, sp, sd = shrink * kt, shrink * kp, shrink * kd
    return State(
        Mean(t + move * kt + jump, p + move * kp + jump, d + move * kd, h + move * kh),
        Covariance(
            tt - st * kt + jump_var,
            tp - st * kp + jump_var,
            td - st * kd,
            th - st * kh,
            pp - sp * kp + jump_var,
            pd - sp * kd,
            ph - sp * kh,
            dd - sd * kd,
            dh - sd * kh,
            hh - shrink * kh * kh,
        ),
    )
