"""One profile's Kalman filter, as plain arithmetic.

The state is trust `t`, the previous step's trust `p`, a personal drift `d` and a personal
intervention offset `h`. A `State` holds those four means, then the upper triangle of their
covariance, where `td` is the covariance of t and d.

Written out by element, the same code runs on floats in the observer, where it is several times
faster than numpy on 4×4 matrices, and on arrays of missions in `fit`. The `ops` argument is
`FLOATS` or the numpy module.
"""

import math
from types import SimpleNamespace
from typing import Any

Number = Any
State = tuple[Number, ...]

FLOATS = SimpleNamespace(exp=math.exp, minimum=min, maximum=max)

STRAY_SHARE, STRAY_FACTOR = 0.1, 16.0
"""How often, and by how much in variance, a person strays beyond what the dynamics allow."""
JUMP_SHARE = 0.15
"""Of the reports that the dynamics cannot explain, the share taken for real jumps, not slips."""
SURPRISE_LIMIT = 3.0
"""An intervention more standard deviations away than this has its pull cut back."""


def start(trust: Number, trust_var: Number, drift_var: Number, offset_var: Number) -> State:
    zero = 0.0 * trust_var
    return (
        *(trust + zero, trust + zero, zero, zero),
        *(trust_var, trust_var, zero, zero),
        *(trust_var, zero, zero),
        *(drift_var, zero),
        offset_var,
    )


def predict(
    state: State,
    a1: Number,
    a2: Number,
    drive: Number,
    process_var: Number,
    keep: Number,
    drift_var: Number,
    offset_var: Number,
    ops: Any,
) -> State:
    """t ← a1·t + a2·p + d + drive, within 0–100. The personal terms fade by `keep` a step."""
    t, p, d, h, tt, tp, td, th, pp, pd, ph, dd, dh, hh = state
    with_t = a1 * tt + a2 * tp + td
    with_p = a1 * tp + a2 * pp + pd
    with_d = a1 * td + a2 * pd + dd
    with_h = a1 * th + a2 * ph + dh
    keep2 = keep * keep
    return (
        ops.minimum(ops.maximum(a1 * t + a2 * p + d + drive, 0.0), 100.0),
        t,
        keep * d,
        keep * h,
        a1 * with_t + a2 * with_p + with_d + process_var,
        with_t,
        keep * with_d,
        keep * with_h,
        tt,
        keep * td,
        keep * th,
        drift_var + keep2 * (dd - drift_var),
        keep2 * dh,
        offset_var + keep2 * (hh - offset_var),
    )


def hear_report(
    state: State, report: Number, report_var: Number, slip_probability: float, ops: Any
) -> tuple[State, Number]:
    """Update on a report, and give its likelihood.

    A report has three explanations. It is ordinary; or trust has strayed `STRAY_FACTOR` times
    as far, in variance, as the dynamics allow; or it is uniform on 0–100, a slip or now and then
    a real jump. The result has the mean and variance of that mixture, so a wild report mostly
    widens the interval, and a second one that agrees with it is believed.
    """
    t, _, _, _, tt, tp, td, th = state[:8]
    error, variance, wide = report - t, tt + report_var, STRAY_FACTOR * tt + report_var
    square, honest = error * error, 1 - slip_probability
    ordinary = (1 - STRAY_SHARE) * honest * _density(square, variance, ops)
    strayed = STRAY_SHARE * honest * _density(square, wide, ops)
    likelihood = ordinary + strayed + slip_probability / 100
    ordinary, strayed = ordinary / likelihood, strayed / likelihood
    near, far = 1 / variance, STRAY_FACTOR / wide
    gain = ordinary * near + strayed * far
    shrink = (
        ordinary * near
        + strayed * (1 - report_var * far) / (tt + 1e-12)
        - square * (ordinary * near * near + strayed * far * far - gain * gain)
    )
    t, p, d, h, tt, tp, td, th, pp, *rest = _correct(state, tt, tp, td, th, gain * error, shrink)
    jump = JUMP_SHARE * (1 - ordinary - strayed)
    move, doubt = jump * error, jump * (1 - jump) * square
    moved = (t + move, p + move, d, h, tt + doubt, tp + doubt, td, th, pp + doubt, *rest)
    return moved, likelihood


def hear_intervention(
    state: State, value: Number, c: Number, noise_var: Number, ops: Any
) -> tuple[State, Number]:
    """Update on `value` = c·t + h + noise, with H·w already taken off, and give its likelihood."""
    t, _, _, h, tt, tp, td, th, _, _, ph, _, dh, hh = state
    with_t, with_h = c * tt + th, c * th + hh
    error = value - c * t - h
    square = error * error
    variance = ops.maximum(c * with_t + with_h + noise_var, square / SURPRISE_LIMIT**2)
    likelihood = _density(square, variance, ops)
    gains = with_t, c * tp + ph, c * td + dh, with_h
    return _correct(state, *gains, error / variance, 1 / variance), likelihood


def surprise(state: State, value: Number, c: Number, noise_var: Number, ops: Any) -> Number:
    """The part of an intervention that trust and habit do not explain."""
    limit = SURPRISE_LIMIT * noise_var**0.5
    return ops.minimum(ops.maximum(value - c * state[0] - state[3], -limit), limit)


def limit_spread(state: State, most: float) -> State:
    """Scale the variance of trust down to `most`. For floats only."""
    t, p, d, h, tt, tp, td, th, pp, pd, ph, *rest = state
    ratio = most / tt
    root = math.sqrt(ratio)
    scaled = most, tp * ratio, td * root, th * root, pp * ratio, pd * root, ph * root
    return (t, p, d, h, *scaled, *rest)


def _density(square: Number, variance: Number, ops: Any) -> Number:
    return ops.exp(-0.5 * square / variance) / (math.tau * variance) ** 0.5


def _correct(
    state: State, kt: Number, kp: Number, kd: Number, kh: Number, move: Number, shrink: Number
) -> State:
    """mean += move·k, and covariance −= shrink·k·kᵀ."""
    t, p, d, h, tt, tp, td, th, pp, pd, ph, dd, dh, hh = state
    st, sp, sd = shrink * kt, shrink * kp, shrink * kd
    return (
        t + move * kt,
        p + move * kp,
        d + move * kd,
        h + move * kh,
        tt - st * kt,
        tp - st * kp,
        td - st * kd,
        th - st * kh,
        pp - sp * kp,
        pd - sp * kd,
        ph - sp * kh,
        dd - sd * kd,
        dh - sd * kh,
        hh - shrink * kh * kh,
    )
