"""The observer's step under the default model, against FilterPy's banks of Kalman filters."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from filterpy.kalman import KalmanFilter, MMAEFilterBank

from benchmarks.measure import best_seconds, report_target
from trust_observer.core import Observer, Sample, Signal, make_estimator
from trust_observer.formats import load_model

MODEL = load_model("general")
REPORTS = np.random.default_rng(0).normal(70, 3, 2000).tolist()
KINDS, CLUSTERS = (7, 9), (3, 4)
"""The number of filters and of states in each, as a model of format 2 has them."""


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


def idle_observer() -> None:
    observer = Observer(make_estimator(MODEL), late_window=120)
    observer.add(Sample(0, Signal.OUTCOME, 1))
    observer.advance(len(REPORTS))


def microseconds(*works: Callable[[], object]) -> list[float]:
    """A step's least time for each. They take turns, so a busy machine slows them alike."""
    rounds = [[best_seconds(work, 1) for work in works] for _ in range(5)]
    return [1e6 * min(times) / len(REPORTS) for times in zip(*rounds, strict=True)]


def main() -> None:
    for signal, sizes in ((Signal.OUTCOME, [KINDS]), (Signal.STATUS, [KINDS, CLUSTERS])):
        ours, theirs = microseconds(partial(whole_observer, signal), partial(filterpy_banks, sizes))
        print(
            f"With {signal.value} and a report, µs a step: ours {ours:.1f}, FilterPy {theirs:.1f}"
        )
        report_target("the whole observer against FilterPy", theirs / ours, 5, at_least=True)
    print(f"With nothing happening, µs a step: {microseconds(idle_observer)[0]:.1f}")


if __name__ == "__main__":
    main()
