"""The likelihood of the reports under the adaptive filter, and its maximum."""

from collections.abc import Callable

import numpy as np

from trust_observer.fitting.arrays import Array
from trust_observer.fitting.batch_filter import BatchFilter
from trust_observer.fitting.filter_parameters import PER_CLUSTER, Parameters

PRIOR_SPREAD = 3.0
"""Of a weak Gaussian prior on each free number, which holds what the data does not fix."""
HUBER = 3.0
_NUDGE = 1e-5


class Likelihood:
    """Gaussian, with Huber's tails so that a slip of the finger does not steer the fit."""

    def __init__(
        self, batch: BatchFilter, parameters: Parameters, progress: Callable[[], object]
    ) -> None:
        self._batch, self._parameters, self._progress = batch, parameters, progress
        self._count = len(parameters.names)

    def loss(self, free: Array) -> float:
        """The negative log-likelihood."""
        mean, variance = self._predict(free, 0)
        z = abs(self._batch.reports - mean[:, 0]) / np.sqrt(variance[:, 0])
        core = np.minimum(z, HUBER)
        return float(np.sum(core * (z - core / 2) + np.log(variance[:, 0]) / 2))

    def maximise(self, free: Array) -> Array:
        """Fisher scoring, which needs only a handful of passes over the data."""
        best = self._cost(free)
        for _ in range(30):
            gradients, roots = self._derivatives(free)
            gradient = gradients.sum(axis=0) + free / PRIOR_SPREAD**2
            step = -np.linalg.solve(_information(roots, PRIOR_SPREAD**-2), gradient)
            step /= max(abs(step).max() / 2, 1.0)
            for size in (1.0, 0.3, 0.1, 0.03):
                if (cost := self._cost(free + size * step)) < best:
                    break
            else:
                break
            free, gain, best = free + size * step, best - cost, cost
            self._progress()
            if gain < 1e-4 * size * len(self._batch.reports):
                break
        return free

    def held_out_loss(self, free: Array, units: Array) -> float:
        """The loss with each unit, in turn, left out of the fit. `units` has one for each lane.

        Each refit is one Newton step from the maximum `free`, so no further pass is needed.
        """
        gradients, roots = self._derivatives(free)
        whole, loss = _information(roots, PRIOR_SPREAD**-2), self.loss(free)
        for unit in np.unique(units):
            own = units[self._batch.lanes] == unit
            gradient, part = gradients[own].sum(axis=0), _information(roots[own], 0.0)
            step = np.linalg.solve(whole - part, gradient)
            loss += float(gradient @ step + step @ part @ step / 2)
        return loss

    def _cost(self, free: Array) -> float:
        return self.loss(free) + float(free @ free) / (2 * PRIOR_SPREAD**2)

    def _predict(self, free: Array, nudged: int) -> tuple[Array, Array]:
        """Set 0 is `free`. Each further set nudges one number, in all clusters at once."""
        count = self._count
        nudges = _NUDGE * np.eye(count + PER_CLUSTER, nudged + 1, 1)
        own = free[count:].reshape(-1, PER_CLUSTER, 1) + nudges[count:]
        noise = self._parameters.noise(free[:count, None] + nudges[:count])
        dynamics = self._parameters.dynamics(own if len(own) else None, nudged + 1)
        return self._batch.predict(noise, dynamics)

    def _derivatives(self, free: Array) -> tuple[Array, Array]:
        """For each report, the gradient, and two rows whose squares add up to its information."""
        count, batch = self._count, self._batch
        mean, variance = self._predict(free, min(len(free), count + PER_CLUSTER))
        sigma = np.sqrt(variance[:, :1])
        z = (batch.reports[:, None] - mean[:, :1]) / sigma
        pull = np.clip(z, -HUBER, HUBER)
        members = batch.clusters[:, None] == np.arange((len(free) - count) // PER_CLUSTER)

        def slopes(values: Array) -> Array:
            change = (values[:, 1:] - values[:, :1]) / _NUDGE
            own = members[:, :, None] * change[:, None, count:]
            return np.hstack([change[:, :count], own.reshape(len(change), -1)])

        shift, widening = slopes(mean) / sigma, slopes(np.log(variance))
        gradients = widening * (1 - pull * z) / 2 - shift * pull
        return gradients, np.stack([shift, widening / np.sqrt(2)], axis=1)


def _information(roots: Array, prior: float) -> Array:
    rows = roots.reshape(-1, roots.shape[2])
    information: Array = rows.T @ rows + prior * np.eye(rows.shape[1])
    return information
