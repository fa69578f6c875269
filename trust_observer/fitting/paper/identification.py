"""One group's parameters: the paper's Algorithm 1, and what to do where Assumption 1 fails."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from trust_observer.estimators.paper.model import Constants, Dynamics, Output
from trust_observer.fitting.arrays import Array
from trust_observer.fitting.paper.regression import compress, first_dependent, residuals, solve
from trust_observer.fitting.paper.series import Series

PAPER = Constants()
SIDES = ("below", "above")
MIN_ROWS = 5
"""Steps in a mode below which it counts as not visited."""

UNVISITED = "was visited for under five steps, so its parameters are borrowed"
STILL = "shows no change of trust, so trust is held there (a = 1, b = g = 0)"
ONE_LEVEL = "starts from only one level of trust, so its pole is borrowed"
ONE_PERFORMANCE = "has a performance that never varies apart from trust, so b = 0 and g absorbs it"
ONE_LAG = "cannot tell T[k−1] from T[k], so it is of order 1"


class Rows(NamedTuple):
    """The regression rows of modes 2 and 5. No row spans two missions."""

    lags: Array
    """T[k], and T[k−1] at order 2."""
    performance: Array
    """P[k], with a row for each candidate memory."""
    target: Array
    bound: Array
    """+1 or −1 where the step ended on the top or bottom bound."""
    scale: Array
    """The square root of the number of steps that the row stands for."""

    @classmethod
    def of(cls, missions: Sequence[Series], order: int) -> "Rows":
        parts = []
        for series in missions:
            trust = series.trust
            k = np.flatnonzero((trust[:-1] >= PAPER.tau1) & (trust[:-1] <= PAPER.tau2))
            k = k[k >= order - 1]
            lags = trust[k - np.arange(order)[:, None]]
            parts.append((lags, series.performance[:, k], trust[k + 1], series.weights[k]))
        lags, performance, target, weights = (
            np.concatenate(part, axis=-1) for part in zip(*parts, strict=True)
        )
        # The model turns a step to 0 or below into τ1; people report 0 itself.
        bottom = (target <= 0) | (target == PAPER.tau1)
        return cls(lags.T, performance, target, (target >= 100).astype(int) - bottom, weights**0.5)

    def side(self, memory: int, above: bool) -> tuple[Array, Array, Array]:
        """The columns w, P, T[k] and T[k−1] of one mode, with its targets and bounds."""
        performance = self.performance[memory]
        chosen = (performance >= PAPER.p_star) == above
        x = np.empty((int(chosen.sum()), 2 + self.lags.shape[1]))
        x[:, 0], x[:, 1], x[:, 2:] = PAPER.w, performance[chosen], self.lags[chosen]
        scale = self.scale[chosen]
        return x * scale[:, None], self.target[chosen] * scale, self.bound[chosen]

    def error(self, memory: int, sides: Sequence[Dynamics]) -> float:
        """The paper's J1 + J2: the squared one-step error of these dynamics."""
        return sum(_error(*self.side(memory, bool(i)), side) for i, side in enumerate(sides))


class SideFit(NamedTuple):
    """The dynamics on one side of P*, with their squared error and any fallbacks that they took."""

    dynamics: Dynamics
    rows: int
    """How many steps it was fitted on."""
    error: float
    fallbacks: tuple[str, ...] = ()

    @property
    def has_own_pole(self) -> bool:
        return not {UNVISITED, STILL, ONE_LEVEL} & set(self.fallbacks)


@dataclass(frozen=True)
class Fit:
    """A group's best parameters at each candidate memory."""

    by_memory: list[tuple[SideFit, SideFit]]
    best: int
    output: Output | None

    @property
    def sides(self) -> tuple[SideFit, SideFit]:
        return self.by_memory[self.best]

    @property
    def dynamics(self) -> tuple[Dynamics, Dynamics]:
        return self.sides[0].dynamics, self.sides[1].dynamics

    @property
    def errors(self) -> Array:
        """J1 + J2 at each memory."""
        return np.array([below.error + above.error for below, above in self.by_memory])

    @property
    def poles(self) -> tuple[float, float]:
        """The dominant poles of modes 2 and 5: a point of the pole plane."""
        below, above = self.dynamics
        return below.poles[0].real, above.poles[0].real


def identify(missions: Sequence[Series], order: int, fallback: Fit | None = None) -> Fit:
    """The paper's Algorithm 1.

    A mode with too little data takes its dynamics from `fallback`, or else from the other mode.
    """
    rows, by_memory = Rows.of(missions, order), []
    for memory in range(len(rows.performance)):
        problems = rows.side(memory, False), rows.side(memory, True)
        fits: dict[int, SideFit] = {}
        other_mode = _constant_trust(order)
        for side in sorted((0, 1), key=lambda side: -len(problems[side][1])):
            borrowed = fallback.by_memory[memory][side].dynamics if fallback else other_mode
            fits[side] = _fit_side(*problems[side], borrowed)
            other_mode = fits[side].dynamics
        by_memory.append((fits[0], fits[1]))
    best = best_memory(np.array([below.error + above.error for below, above in by_memory]))
    return Fit(by_memory, best, fit_output(missions, best))


def best_memory(errors: Array) -> int:
    """The shortest memory whose error is the lowest, up to rounding."""
    return int(np.argmax(errors <= errors.min() * (1 + 1e-12) + 1e-20))


def _fit_side(x: Array, y: Array, bound: Array, borrowed: Dynamics) -> SideFit:
    order, count = x.shape[1] - 2, round(x[:, 0] @ x[:, 0] / PAPER.w**2)
    if len(y) < MIN_ROWS:
        return SideFit(borrowed, count, _error(x, y, bound, borrowed), (UNVISITED,))
    if np.array_equal(y, x[:, 2]):
        return SideFit(_constant_trust(order), count, 0.0, (STILL,))
    x, y, bound = compress(x, y, bound)
    # Assumption 1 needs independent columns. Of two dependent ones, the later here is dropped.
    columns, theta, fallbacks = [0, 2, 1, 3][: 2 + order], np.zeros(2 + order), []
    while (at := first_dependent(x[:, columns])) is not None:
        dropped = columns.pop(at)
        fallbacks.append({1: ONE_PERFORMANCE, 2: ONE_LEVEL, 3: ONE_LAG}[dropped])
        if dropped == 2:
            theta[2:], columns = borrowed.a, [column for column in columns if column < 2]
    columns.sort()
    lags = sum(column >= 2 for column in columns)
    theta[columns] = solve(x[:, columns], y - x @ theta, bound, lags)
    g, b, *a = theta.tolist()
    dynamics = Dynamics(tuple(a), b, g)
    return SideFit(dynamics, count, _error(x, y, bound, dynamics), tuple(fallbacks))


def _constant_trust(order: int) -> Dynamics:
    """Dynamics that leave trust where it is."""
    return Dynamics((1.0, 0.0)[:order], 0.0, 0.0)


def _error(x: Array, y: Array, bound: Array, side: Dynamics) -> float:
    errors = residuals(x, y, bound, np.array([side.g, side.b, *side.a]))
    return float(errors @ errors)


def fit_output(missions: Sequence[Series], memory: int) -> Output | None:
    """Minimises the paper's J3, the squared error of the intervention C·T + H·w in each mode.

    A mode with one level of trust takes the C of all modes together. An unvisited one takes H too.
    """
    parts = [(s.trust, s.performance[memory], s.intervention, s.weights) for s in missions]
    table = np.concatenate(parts, axis=1)
    trust, performance, value, weights = table[:, ~np.isnan(table[2])]
    if len(value) < MIN_ROWS:
        return None
    mode = 1 + (trust < PAPER.tau1) - (trust > PAPER.tau2) + 3 * (performance >= PAPER.p_star)
    overall = _line(trust, value, weights, 0.0)
    lines = [
        _line(trust[mode == m], value[mode == m], weights[mode == m], overall[0])
        if (mode == m).sum() >= MIN_ROWS
        else overall
        for m in range(6)
    ]
    return Output(*zip(*lines, strict=True))


def _line(x: Array, y: Array, weights: Array, usual_slope: float) -> tuple[float, float]:
    x_mean, y_mean = (np.average(values, weights=weights) for values in (x, y))
    spread = weights * (x - x_mean)
    slope = spread @ (y - y_mean) / (spread @ (x - x_mean)) if np.ptp(x) > 1e-6 else usual_slope
    return float(slope), float(y_mean - slope * x_mean) / PAPER.w
