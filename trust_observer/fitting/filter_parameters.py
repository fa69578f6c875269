"""The adaptive filter's parameters as free numbers of about unit size, for an optimiser."""

from collections.abc import Sequence
from dataclasses import asdict

import numpy as np

from trust_observer.core.adaptive import assumed_noise
from trust_observer.core.model import INITIAL_TRUST, Dynamics, Profile
from trust_observer.fitting.arrays import Array
from trust_observer.fitting.identification import PAPER
from trust_observer.fitting.series import Data

_SPREADS = ("process_noise", "report_noise", "drift_spread", "personal_memory")
_INTERVENTION_SPREADS = ("intervention_noise", "intervention_spread")
_REACTIONS = ("reaction_below", "reaction_above")
_MIN_REPORT_NOISE = 0.5
PER_CLUSTER = 8
"""Two poles, a gain and a drift, on each side of P*."""


class Parameters:
    """All zeros stands for the paper's fit with the assumed noise.

    The noise comes first, then `PER_CLUSTER` numbers for each cluster. Whatever they are, spreads
    stay positive and poles stay real and inside the unit circle.
    """

    def __init__(self, profiles: Sequence[Profile], data: Data) -> None:
        missions, heard = data.missions(), all(profile.intervention for profile in profiles)
        self._start = asdict(assumed_noise(profiles, data.period))
        misses = [series.trust[0] - INITIAL_TRUST for series in missions]
        # People whose first reports happen to agree do not show that the next person's will.
        self._start["initial_spread"] = max(float(np.sqrt(np.mean(np.square(misses)))), 15.0)
        self._step = self._start["drift_spread"]
        values = np.concatenate([series.intervention[series.intervened] for series in missions])
        self._reaction = self._start["process_noise"] / 2
        if heard and len(values) and (spread := float(values.std())):
            self._start |= {"intervention_noise": spread, "intervention_spread": spread / 2}
            self._reaction /= spread
        self.names = (*_SPREADS, *(_INTERVENTION_SPREADS + _REACTIONS) * heard)
        self._paper = np.array(
            [[(s.a[0], s.a2, s.b, s.g * PAPER.w) for s in (p.below, p.above)] for p in profiles]
        ).transpose(1, 2, 0)[..., None]
        self._poles = np.array(
            [[[pole.real for pole in s.poles] for s in (p.below, p.above)] for p in profiles]
        ).transpose(2, 1, 0)[..., None]
        performance = np.concatenate([series.performance[-1] for series in missions])
        sides = performance[performance < PAPER.p_star], performance[performance >= PAPER.p_star]
        # Where performance never varies within a side, b stays as it is.
        gains = [self._step / s.std() if len(s) and np.ptp(s) > 1e-12 else 0.0 for s in sides]
        self._gains = np.array(gains)[:, None, None]

    def noise(self, free: Array) -> dict[str, Array]:
        """`free` has a row for each of `names`, and a column for each parameter set."""
        noise = {name: np.full(free.shape[1], value) for name, value in self._start.items()}
        for name, row in zip(self.names, free, strict=True):
            noise[name] = self._reaction * row if name in _REACTIONS else noise[name] * np.exp(row)
        noise["report_noise"] = np.hypot(noise["report_noise"], _MIN_REPORT_NOISE)
        return noise

    def dynamics(self, free: Array | None, sets: int) -> Array:
        """As `BatchFilter.predict` takes them. `free` is indexed by cluster, number and set."""
        if free is None:
            return np.repeat(self._paper, sets, axis=-1)
        slow, fast, gain, drift = free.reshape(-1, 2, 4, sets).transpose(2, 1, 0, 3)
        poles = [
            np.tanh(np.arctanh(np.clip(start, -0.999, 0.999)) + shift / 2)
            for start, shift in zip(self._poles, (slow, fast), strict=True)
        ]
        a1, a2 = poles[0] + poles[1], -poles[0] * poles[1]
        old_a1, old_a2, b, g = self._paper.transpose(1, 0, 2, 3)
        # Moving a pole leaves the step from a trust of 50 as it was.
        g = g + 50 * (old_a1 + old_a2 - a1 - a2) + self._step * drift
        return np.stack([a1, a2, b + self._gains * gain, g], axis=1)

    def as_profiles(self, free: Array) -> list[tuple[Dynamics, Dynamics]]:
        table = self.dynamics(free[..., None], 1)[..., 0].transpose(2, 0, 1).tolist()
        sides = [[Dynamics((a1, a2), b, g / PAPER.w) for a1, a2, b, g in pair] for pair in table]
        return [(below, above) for below, above in sides]
