"""A step with a report under the default model, against FilterPy's banks of the same size."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from filterpy.kalman import KalmanFilter, MMAEFilterBank

from benchmarks.measure import best_seconds, verdict
from trust_observer.core import Observer, Sample, Signal, make_estimator
from trust_observer.core.estimate import Step
from trust_observer.estimators.terms.model import TERMS
from trust_observer.formats import load_model

MODEL = load_model("general")
REPORTS = np.random.default_rng(0).normal(70, 3, 2000).tolist()
assert MODEL.general
KINDS, CLUSTERS = (len(MODEL.general.kinds), len(TERMS)), (len(MODEL.clusters), 4)
"""The number of filters, and of states in each."""


def estimator_alone(signal: Signal) -> None:
    estimator = make_estimator(MODEL)
    belief, performances = estimator.start(50), (0.001,) * len(estimator.memories)
    for k, report in enumerate(REPORTS):
        if signal is Signal.OUTCOME:
            step = Step(k, performances, report, None, (1.0,))
        else:
            step = Step(k, performances, report, None, (), 0, k / 25)
        _, belief = estimator.step(belief, step)


def whole_observer(signal: Signal) -> None:
    """With calibration on."""
    observer = Observer(make_estimator(MODEL), late_window=120)
    observer.add(Sample(0, Signal.RELIABILITY, 80))
    for k, report in enumerate(REPORTS):
        observer.add(Sample(k, signal, 1.0 if signal is Signal.OUTCOME else k / 25))
        observer.add(Sample(k, Signal.REPORT, report))
        observer.advance(k)


def filterpy_banks(sizes: Sequence[tuple[int, int]]) -> None:
    banks = []
    for count, states in sizes:
        filters = [KalmanFilter(dim_x=states, dim_z=1) for _ in range(count)]
        for one in filters:
            one.x, one.H = np.full(states, 70.0), np.eye(1, states)
            one.R, one.Q = 9 * np.eye(1), 0.09 * np.eye(states)
        banks.append(MMAEFilterBank(filters, [1 / count] * count, dim_x=states))
    for report in REPORTS:
        for bank in banks:
            bank.predict()
            bank.update(report)


def main() -> None:
    for signal, sizes in ((Signal.OUTCOME, [KINDS]), (Signal.STATUS, [KINDS, CLUSTERS])):
        works = (
            partial(estimator_alone, signal),
            partial(whole_observer, signal),
            partial(filterpy_banks, sizes),
        )
        alone, whole, theirs = (1e6 * best_seconds(work, 5) / len(REPORTS) for work in works)
        times = f"estimator {alone:.1f}, observer {whole:.1f}, FilterPy {theirs:.1f}"
        print(f"With {signal.value}, µs a step: {times}")
        verdict("the estimator against FilterPy", theirs / alone, 15, at_least=True)
        verdict("the whole observer against FilterPy", theirs / whole, 5, at_least=True)


if __name__ == "__main__":
    main()
