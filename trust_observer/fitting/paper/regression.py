"""Least squares with stable poles and one-sided rows: the paper's J1 and J2."""

from itertools import pairwise

import numpy as np

from trust_observer.fitting.arrays import Array

_BLOCK = 2048
"""Rows that fit in the processor's cache."""
_TRIANGLE = np.array([[2.0, -1.0], [0.0, 1.0], [-2.0, -1.0], [2.0, -1.0]])
"""Both roots of z² − a₁z − a₂ have magnitude at most 1 exactly when (a₁, a₂) lies in here."""


def residuals(x: Array, y: Array, bound: Array, theta: Array) -> Array:
    """Prediction less target. Where `bound` is ±1, a prediction beyond the target has no error."""
    errors = x @ theta - y
    return np.where(errors * bound > 0, 0.0, errors)


def solve(x: Array, y: Array, bound: Array, lags: int) -> Array:
    """The θ that minimises the squared `residuals`, with its last `lags` entries stable.

    `x` needs independent columns, and more rows than columns. The problem is convex and piecewise
    quadratic, so Newton's method over the rows that count ends at its exact minimum.
    """
    theta = _solve_quadratic(x, y, lags)
    if not bound.any():
        return theta
    # A faint pull toward the last iterate keeps a step defined when few rows count.
    anchor = np.diag(1e-9 * np.linalg.norm(x, axis=0))
    errors = residuals(x, y, bound, theta)
    for _ in range(100):
        counts = (bound == 0) | (errors != 0)
        rows, targets = np.vstack([x[counts], anchor]), np.append(y[counts], anchor @ theta)
        step = _solve_quadratic(rows, targets, lags) - theta
        for size in 0.5 ** np.arange(30):
            trial = residuals(x, y, bound, theta + size * step)
            if trial @ trial < errors @ errors:
                break
        else:
            break
        theta, errors = theta + size * step, trial
        if size == 1 and np.array_equal(counts, (bound == 0) | (errors != 0)):
            break
    return theta


def _solve_quadratic(x: Array, y: Array, lags: int) -> Array:
    """Least squares with stable poles.

    The lags are the last columns, so QR leaves a problem in them alone. If its solution is
    unstable, the best stable one lies on the boundary of the stable set.
    """
    size = x.shape[1]
    factor = np.asarray(np.linalg.qr(np.column_stack([x, y]), mode="r"))
    r, z, free = factor[:size, :size], factor[:size, size], size - lags
    theta: Array = np.linalg.solve(r, z)
    a = theta[free:]
    if lags == 1 and abs(a[0]) > 1:
        a = np.sign(a)
    elif lags == 2 and (a[1] < -1 or abs(a[0]) + a[1] > 1):
        a = _best_on_edges(r[free:, free:], z[free:])
    else:
        return theta
    return np.append(np.linalg.solve(r[:free, :free], z[:free] - r[:free, free:] @ a), a)


def _best_on_edges(r: Array, z: Array) -> Array:
    points: list[Array] = []
    for start, end in pairwise(_TRIANGLE):
        along = r @ (end - start)
        points.append(
            start + np.clip(along @ (z - r @ start) / (along @ along), 0, 1) * (end - start)
        )
    return min(points, key=lambda a: float(np.linalg.norm(r @ a - z)))


def compress(x: Array, y: Array, bound: Array) -> tuple[Array, Array, Array]:
    """The same problem in fewer rows: each block of ordinary rows becomes its QR factor."""
    if len(y) <= _BLOCK:
        return x, y, bound
    table, factors = np.column_stack([x, y]), []
    for start in range(0, len(y), _BLOCK):
        block = table[start : start + _BLOCK]
        ordinary = bound[start : start + _BLOCK, None] == 0
        factors.append(np.linalg.qr(block * ordinary, mode="r"))
    rows, ends = np.vstack([*factors, table[bound != 0]]), bound[bound != 0]
    return rows[:, :-1], rows[:, -1], np.pad(ends, (len(rows) - len(ends), 0))


def first_dependent(x: Array) -> int | None:
    """The first column that the ones before it explain, up to rounding."""
    r = np.linalg.qr(x, mode="r")
    weak = abs(np.diag(r)) <= 1e-9 * np.linalg.norm(r, axis=0)
    return int(weak.argmax()) if weak.any() else None
