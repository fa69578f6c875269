"""A step with a report, against FilterPy's MMAEFilterBank: three filters of four states each."""

import numpy as np
from filterpy.kalman import KalmanFilter, MMAEFilterBank

from benchmarks.measure import best_seconds, verdict
from trust_observer.core import Observer, Sample, Signal, make_estimator
from trust_observer.core.estimate import Step
from trust_observer.formats import load_model

MODEL = load_model()
REPORTS = np.random.default_rng(0).normal(70, 3, 5000).tolist()


def estimator_alone() -> None:
    estimator = make_estimator(MODEL)
    belief = estimator.start(50)
    for step, report in enumerate(REPORTS):
        _, belief = estimator.step(belief, Step(step, (0.001,) * 3, report))


def whole_observer() -> None:
    observer = Observer(make_estimator(MODEL), late_window=120)
    observer.add(Sample(0, Signal.STATUS, 0))
    for step, report in enumerate(REPORTS):
        observer.add(Sample(step, Signal.REPORT, report))
        observer.advance(step)


def filterpy_bank() -> None:
    filters = []
    for cluster in MODEL.clusters:
        one = KalmanFilter(dim_x=4, dim_z=1, dim_u=1)
        one.x, one.H = np.array([70.0, 70, 0, 0]), np.eye(1, 4)
        one.F = np.array([[cluster.above.a[0], 0, 1, 0], [1, 0, 0, 0], *np.eye(4)[2:]])
        one.B, one.R, one.Q = cluster.above.g * np.eye(4, 1), 9 * np.eye(1), 0.09 * np.eye(4)
        filters.append(one)
    bank = MMAEFilterBank(filters, [cluster.share for cluster in MODEL.clusters], dim_x=4)
    control = np.ones(1)
    for report in REPORTS:
        bank.predict(control)
        bank.update(report)


def main() -> None:
    alone, whole, theirs = (
        1e6 * best_seconds(work, 5) / len(REPORTS)
        for work in (estimator_alone, whole_observer, filterpy_bank)
    )
    print(f"µs a step: estimator {alone:.1f}, with the observer {whole:.1f}, FilterPy {theirs:.1f}")
    verdict("the estimator against FilterPy", theirs / alone, 5, at_least=True)
    verdict("the whole observer against FilterPy", theirs / whole, 5, at_least=True)


if __name__ == "__main__":
    main()
