"""One of the paper's clusters as a Kalman filter.

It is written out by element, which is several times faster than numpy on 4×4 matrices.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

STRAY_SHARE, STRAY_FACTOR = 0.1, 16.0
"""How often, and by how much in variance, a person strays beyond what the dynamics allow."""
JUMP_SHARE = 0.15
"""Of the reports that the dynamics cannot explain, the share taken for real jumps, not slips."""
SURPRISE_LIMIT = 3.0
"""An intervention more standard deviations away than this has its pull cut back."""


class Mean(NamedTuple):
    trust: float
    previous: float
    """The previous step's trust."""
    drift: float
    """This person's own change of trust in a step, beyond their cluster's."""
    habit: float
    """This person's own offset of the intervention."""


class Covariance(NamedTuple):
    """The upper triangle, by the initials of `Mean`: `td` is of trust and drift."""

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
    """What a step adds by chance. The personal terms fade by `keep`, and hold their variance."""

    process_var: float
    keep: float
    drift_var: float
    habit_var: float


def start(trust: float, trust_var: float, drift_var: float, habit_var: float) -> State:
    spread = Covariance(*[0.0] * 10)._replace(
        tt=trust_var, tp=trust_var, pp=trust_var, dd=drift_var, hh=habit_var
    )
    return State(Mean(trust, trust, 0.0, 0.0), spread)


def with_person(fresh: State, learned: State) -> State:
    """`fresh`, with the drift and the habit that an earlier mission showed."""
    mean, known = learned
    return State(
        fresh.mean._replace(drift=mean.drift, habit=mean.habit),
        fresh.covariance._replace(dd=known.dd, dh=known.dh, hh=known.hh),
    )


def predict(state: State, a1: float, a2: float, drive: float, process_noise: ProcessNoise) -> State:
    """trust ← a1·trust + a2·previous + drift + drive, within 0–100."""
    (t, p, d, h), (tt, tp, td, th, pp, pd, ph, dd, dh, hh) = state
    process_var, keep, drift_var, habit_var = process_noise
    with_t = a1 * tt + a2 * tp + td
    with_p = a1 * tp + a2 * pp + pd
    with_d = a1 * td + a2 * pd + dd
    with_h = a1 * th + a2 * ph + dh
    keep2, trust = keep * keep, a1 * t + a2 * p + d + drive
    return State(
        Mean(0.0 if trust < 0.0 else 100.0 if trust > 100.0 else trust, t, keep * d, keep * h),
        Covariance(
            a1 * with_t + a2 * with_p + with_d + process_var,
            with_t,
            keep * with_d,
            keep * with_h,
            tt,
            keep * td,
            keep * th,
            drift_var + keep2 * (dd - drift_var),
            keep2 * dh,
            habit_var + keep2 * (hh - habit_var),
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
    spread = state.covariance
    tt = spread.tt
    error, variance = report - state.mean.trust, tt + report_var
    wide = STRAY_FACTOR * tt + report_var
    square, honest = error * error, 1 - slip_probability
    ordinary = (1 - STRAY_SHARE) * honest * _density(square, variance)
    strayed = STRAY_SHARE * honest * _density(square, wide)
    likelihood = ordinary + strayed + slip_probability / 100
    ordinary, strayed = ordinary / likelihood, strayed / likelihood
    near, far = 1 / variance, STRAY_FACTOR / wide
    gain = ordinary * near + strayed * far
    shrink = (
        ordinary * near
        + strayed * (1 - report_var * far) / (tt + 1e-12)
        - square * (ordinary * near * near + strayed * far * far - gain * gain)
    )
    jump = JUMP_SHARE * (1 - ordinary - strayed)
    doubt = jump * (1 - jump) * square
    return _correct(state, spread[:4], gain * error, shrink, jump * error, doubt), likelihood


def shift(state: State, move: float, doubt: float) -> State:
    """Trust jumps by `move`, give or take the variance `doubt`."""
    (t, p, d, h), (tt, tp, td, th, pp, pd, ph, dd, dh, hh) = state
    return State(
        Mean(t + move, p + move, d, h),
        Covariance(tt + doubt, tp + doubt, td, th, pp + doubt, pd, ph, dd, dh, hh),
    )


def update_intervention(
    state: State, value: float, c: float, noise_var: float
) -> tuple[State, float]:
    """Update on `value` = c·trust + habit + noise, with H·w taken off, and give its likelihood."""
    mean, spread = state
    with_t, with_h = c * spread.tt + spread.th, c * spread.th + spread.hh
    error = value - c * mean.trust - mean.habit
    square = error * error
    variance = max(c * with_t + with_h + noise_var, square / SURPRISE_LIMIT**2)
    gains = with_t, c * spread.tp + spread.ph, c * spread.td + spread.dh, with_h
    return _correct(state, gains, error / variance, 1 / variance), _density(square, variance)


def surprise(state: State, value: float, c: float, noise_var: float) -> float:
    """The part of an intervention that trust and habit do not explain."""
    limit: float = SURPRISE_LIMIT * noise_var**0.5
    return min(max(value - c * state.mean.trust - state.mean.habit, -limit), limit)


def limit_spread(state: State, most: float) -> State:
    """Scale the variance of trust down to `most`."""
    mean, (tt, tp, td, th, pp, pd, ph, dd, dh, hh) = state
    ratio = most / tt
    root = math.sqrt(ratio)
    scaled = most, tp * ratio, td * root, th * root, pp * ratio, pd * root, ph * root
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
    doubt: float = 0.0,
) -> State:
    """mean += move·k, and covariance −= shrink·k·kᵀ. Then `shift` by `jump`, in the same pass."""
    kt, kp, kd, kh = k
    (t, p, d, h), (tt, tp, td, th, pp, pd, ph, dd, dh, hh) = state
    st, sp, sd = shrink * kt, shrink * kp, shrink * kd
    return State(
        Mean(t + move * kt + jump, p + move * kp + jump, d + move * kd, h + move * kh),
        Covariance(
            tt - st * kt + doubt,
            tp - st * kp + doubt,
            td - st * kd,
            th - st * kh,
            pp - sp * kp + doubt,
            pd - sp * kd,
            ph - sp * kh,
            dd - sd * kd,
            dh - sd * kh,
            hh - shrink * kh * kh,
        ),
    )
