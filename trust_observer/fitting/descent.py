"""Finds the kinds' constants that best forecast withheld reports, by Gauss-Newton steps.

The loss of one target is its Gaussian log-loss under the kinds' mixture, plus its squared error
over its study's mean squared error. The first keeps the interval honest. The second keeps the
estimate close for the erratic people that the first would all but ignore.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from trust_observer.estimators.terms.model import Kind, Term
from trust_observer.fitting.arrays import Array
from trust_observer.fitting.bank import Bank, probabilities
from trust_observer.fitting.lanes import Forecasts, Lanes

_NUDGE = 1e-5


class Family(NamedTuple):
    """The models to choose among. A member is a table θ with a row for each kind."""

    bank: Callable[[Array], Bank]
    """From all but θ's last column, with any axes in front."""
    shares: Array
    """A row of `share` and one of `progress_share`. θ's last column adds to their logarithms."""
    centre: Array
    precision: Array
    """With `centre`, a Gaussian prior over θ, flattened."""

    def weights(self, theta: Array) -> Array:
        return probabilities(self.shares, theta[:, -1]) * (self.shares > 0)

    def kinds(self, theta: Array, names: Sequence[str]) -> tuple[Kind, ...]:
        """To four digits, which is more than any data fixes."""
        bank = self.bank(theta[:, :-1])
        rounded = np.vectorize(lambda value: float(f"{value:.4g}"))
        shares = self.weights(theta).T
        terms = np.stack([bank.terms, np.sqrt(bank.spreads)], axis=-1)
        noises = np.sqrt([bank.wander, bank.report_noise, bank.stretch]).T.clip(0.01, 100)
        rows = (rounded(part).tolist() for part in (shares, terms.clip(-1000, 1000), noises))
        return tuple(
            Kind(name, share, progress_share, tuple(map(Term._make, own)), *noise)
            for name, (share, progress_share), own, noise in zip(names, *rows, strict=True)
        )

    def penalty(self, theta: Array) -> float:
        offset = (theta - self.centre).ravel()
        return float(offset @ self.precision @ offset / 2)


class Mixture(NamedTuple):
    chances: Array
    mean: Array
    variance: Array

    @classmethod
    def of(cls, shares: Array, mean: Array, variance: Array, evidence: Array) -> "Mixture":
        chances = probabilities(shares, evidence)
        overall = (chances * mean).sum(axis=1)
        spread = (chances * (variance + (mean - overall[:, None]) ** 2)).sum(axis=1)
        return cls(chances, overall, spread)


class Problem:
    """`weights` and `studies` have an entry for each report of the lanes' traces."""

    def __init__(
        self, family: Family, lanes: Sequence[Lanes], weights: Array, studies: Array
    ) -> None:
        self.family, self._lanes = family, lanes
        at, reports = np.concatenate([lane.targets for lane in lanes]), lanes[0].all
        self._reports, self._share_rows = reports.reports[at], 1 - reports.judged[at].astype(int)
        self._weights, self._studies = weights[at] / len(lanes), studies[at]
        self._totals = np.bincount(self._studies, self._weights)

    def solve(self, theta: Array, steps: int) -> Array:
        """Levenberg and Marquardt's method, from `theta`."""
        family, damping, gains = self.family, 0.1, []
        for _ in range(steps):
            loss, gradient, curvature = self._slopes(theta)
            gradient += family.precision @ (theta - family.centre).ravel()
            for _ in range(8):
                stiffness = curvature + family.precision
                stiffness += damping * np.diag(np.diag(stiffness))
                trial = theta - np.linalg.solve(stiffness, gradient).reshape(theta.shape)
                if (gain := loss - self._loss(trial, self._forecast(trial[None]))) > 0:
                    theta, damping = trial, damping / 3
                    break
                damping = 4 * damping + 0.01
            gains.append(gain)
            if gain <= 0 or sum(gains[-3:]) < 1e-4 * self._totals.sum():
                break
        return theta

    def _forecast(self, thetas: Array) -> Forecasts:
        bank = self.family.bank(thetas[..., :-1])
        parts = zip(*(lanes.forecast(bank) for lanes in self._lanes), strict=True)
        return Forecasts(*(np.concatenate(part, axis=1) for part in parts))

    def _mix(self, theta: Array, forecasts: Forecasts) -> tuple[Mixture, Array, Array]:
        """The mixture, its errors, and each study's mean squared error."""
        shares = self.family.weights(theta)[self._share_rows]
        mixture = Mixture.of(shares, *(array[0] for array in forecasts))
        errors = mixture.mean.clip(0, 100) - self._reports
        return (
            mixture,
            errors,
            np.bincount(self._studies, self._weights * errors**2) / self._totals + 1,
        )

    def _loss(self, theta: Array, forecasts: Forecasts) -> float:
        (_, _, variance), errors, mse = self._mix(theta, forecasts)
        log_loss = self._weights @ (errors**2 / variance + np.log(variance)) / 2
        return float(log_loss + self._totals @ np.log(mse) + self.family.penalty(theta))

    def _slopes(self, theta: Array) -> tuple[float, Array, Array]:
        """The loss, with its gradient and Fisher information apart from the prior.

        No kind's filter depends on another's, so one pass nudges a column in all kinds at once.
        """
        columns = theta.shape[1]
        forecasts = self._forecast(theta + _NUDGE * np.eye(columns, k=-1)[:, None, :])
        (chances, mean, variance), errors, mse = self._mix(theta, forecasts)
        d_mean, d_variance, d_evidence = (
            np.concatenate([(array[1:] - array[0]) / _NUDGE, np.full_like(array[:1], of_share)])
            for array, of_share in zip(forecasts, (0, 0, 1), strict=True)
        )
        gap = forecasts.mean[0] - mean[:, None]
        excess = forecasts.variance[0] + gap**2 - variance[:, None]
        inside = (mean > 0) & (mean < 100)
        of_mean = (chances * inside[:, None]) * (d_mean + gap * d_evidence)
        of_spread = (chances / variance[:, None]) * (
            d_variance + 2 * gap * d_mean + excess * d_evidence
        )
        of_mean, of_spread = (
            array.transpose(2, 0, 1).reshape(theta.size, -1) for array in (of_mean, of_spread)
        )
        on_mean, on_spread = (
            self._weights * (1 / variance + 2 / mse[self._studies]),
            self._weights / 2,
        )
        gradient = of_mean @ (on_mean * errors) + of_spread @ (
            on_spread * (1 - errors**2 / variance)
        )
        curvature = (of_mean * on_mean) @ of_mean.T + (of_spread * on_spread) @ of_spread.T
        return self._loss(theta, forecasts), gradient, curvature
