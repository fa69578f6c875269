"""Runs the adaptive estimator's Kalman filter on many missions and parameter sets at once."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from trust_observer.core import kalman
from trust_observer.core.mission import is_given
from trust_observer.core.model import INITIAL_TRUST, Noise, Output
from trust_observer.fitting.arrays import Array
from trust_observer.fitting.identification import PAPER
from trust_observer.fitting.series import Series


class Lane(NamedTuple):
    """One stretch of a mission, run with one cluster's filter on a share of its reports."""

    series: Series
    cluster: int
    memory: int
    output: Output | None
    report_every: int


class BatchFilter:
    def __init__(self, lanes: Sequence[Lane], period: float) -> None:
        shape = max(len(lane.series) for lane in lanes), len(lanes)
        self._period = period
        self._performance, self._report, self._value, self._slope = np.zeros((4, *shape, 1))
        scored, given, intervened = np.zeros((3, *shape), bool)
        for i, (series, _, memory, output, report_every) in enumerate(lanes):
            size, at = len(series), np.flatnonzero(series.reported)
            self._performance[:size, i, 0] = series.performance[memory]
            self._report[:size, i, 0] = series.trust
            scored[at[1:], i] = True
            given[at, i] = [is_given(number, report_every) for number in range(len(at))]
            if output:
                mode = np.where(series.performance[memory] >= PAPER.p_star, 4, 1)
                self._value[:size, i, 0] = series.intervention - PAPER.w * np.array(output.h)[mode]
                self._slope[:size, i, 0] = np.array(output.c)[mode]
                intervened[:size, i] = series.intervened
        self._events = [
            [np.flatnonzero(row) for row in rows]
            for rows in zip(intervened, scored, given, strict=True)
        ]
        self._lane_clusters = np.array([lane.cluster for lane in lanes])
        self.reports: Array = self._report[scored][:, 0]
        """Every report but a lane's first, in the order that `predict` gives them."""
        self.lanes: Array = np.nonzero(scored)[1]
        self.clusters: Array = self._lane_clusters[self.lanes]

    def predict(self, noise: Mapping[str, Array], dynamics: Array) -> tuple[Array, Array]:
        """The mean and variance that the filter gives each report just before it comes.

        Each value of `noise` has an entry for each parameter set, and so has each row of the
        result. `dynamics` is indexed by side, then a₁, a₂, b or g, then cluster, then set.
        """
        below, above = dynamics[:, :, self._lane_clusters]
        report_var, value_var = noise["report_noise"] ** 2, noise["intervention_noise"] ** 2
        personal = noise["drift_spread"] ** 2, noise["intervention_spread"] ** 2
        keep = np.exp(-self._period / noise["personal_memory"])
        wander = noise["process_noise"] ** 2, keep, *personal
        spread = noise["initial_spread"] ** 2 + 0 * below[0]
        state = np.array(np.broadcast_arrays(*kalman.start(INITIAL_TRUST, spread, *personal)))
        means, variances = [], []
        for step, (acted, scored, given) in enumerate(self._events):
            performance = self._performance[step]
            good = performance >= PAPER.p_star
            a1, a2, b, g = np.where(good, above, below)
            drive = b * performance + g
            evidence = self._value[step, acted], self._slope[step, acted], value_var, np
            if len(acted):
                state[:, acted] = kalman.hear_intervention(tuple(state[:, acted]), *evidence)[0]
            means.append(state[0, scored])
            variances.append(state[4, scored])
            if len(given):
                report = self._report[step, given], report_var, Noise.slip_probability, np
                state[:, given] = kalman.hear_report(tuple(state[:, given]), *report)[0]
            if len(acted):
                gain = np.where(good[acted], noise["reaction_above"], noise["reaction_below"])
                drive[acted] += gain * kalman.surprise(tuple(state[:4, acted]), *evidence)
            state = np.array(kalman.predict(tuple(state), a1, a2, drive, *wander, np))
        return np.concatenate(means), np.concatenate(variances) + report_var
