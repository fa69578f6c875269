"""How well the chances of over- and under-trust, and deserved trust, hold on real people.

The observer has its default model, and gets one report in five.
"""

import argparse
from itertools import pairwise

import numpy as np

from benchmarks.measure import report_target
from benchmarks.studies import read
from trust_observer.cli.common.terminal import print_table
from trust_observer.core import Estimate, Signal, make_estimator
from trust_observer.core.estimate import BAND
from trust_observer.core.mission import Mission, is_given, replay
from trust_observer.formats import load_model

STUDIES = ("chess", "drones", "trainee")
REPORT_EVERY = 5
Run = tuple[Mission, dict[float, Estimate]]


def sides(trust: float, deserved: float) -> tuple[bool, bool]:
    return trust > deserved + BAND, trust < deserved - BAND


def brier(runs: list[Run]) -> tuple[float, float]:
    """Of our chances and of going by the last report, as the mean over both events."""
    rows = []
    for mission, estimates in runs:
        reports = (sample for sample in mission.samples if sample.signal is Signal.REPORT)
        for index, (time, report) in enumerate((own.time, own.value) for own in reports):
            now = estimates[time].calibration
            if is_given(index, REPORT_EVERY):
                last = report
            else:
                ours = now.over_probability, now.under_probability
                rows.append([sides(report, now.deserved), ours, sides(last, now.deserved)])
    table = np.array(rows, float)
    ours_error, last_error = ((table[:, 1:] - table[:, :1]) ** 2).mean(axis=(0, 2))
    return ours_error, last_error


def next_outcome(runs: list[Run]) -> tuple[float, float, float]:
    """Mean squared errors on each success (0–1) but a mission's first: of deserved trust, of the
    running mean, and of the running mean with one success and one failure added."""
    errors = []
    for mission, estimates in runs:
        total = 0.0
        outcomes = (sample for sample in mission.samples if sample.signal is Signal.OUTCOME)
        for count, (time, outcome) in enumerate((own.time, own.value) for own in outcomes):
            success = (outcome + 1) / 2
            if count:
                deserved = estimates[time].calibration.deserved / 100
                guesses = deserved, total / count, (total + 1) / (count + 2)
                errors.append([(guess - success) ** 2 for guess in guesses])
            total += success
    ours, mean, smoothed = np.mean(errors, axis=0)
    return ours, mean, smoothed


def changes(runs: list[Run]) -> tuple[float, float]:
    """Changes a mission of the state, and of a plain comparison of trust with the band."""
    counts = []
    for _, estimates in runs:
        steps = (estimate.calibration for estimate in estimates.values())
        both = [(now.state, sides(now.trust, now.deserved)) for now in steps]
        counts.append([sum(a[i] != b[i] for a, b in pairwise(both)) for i in (0, 1)])
    state, plain = np.mean(counts, axis=0)
    return state, plain


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--model", default="general", help="as for replay")
    args = parser.parse_args()
    estimator, figures = make_estimator(load_model(args.model)), {}
    for study in STUDIES:
        runs = [
            (mission, {e.time: e for e in replay(mission, estimator, report_every=REPORT_EVERY)})
            for mission in read(f"studies/{study}.csv")
        ]
        figures[study] = (*brier(runs), *next_outcome(runs), *changes(runs))
    labels = (
        *("Brier score: our chances", "  going by the last report"),
        *("next outcome, MSE: deserved trust", "  running mean", "  smoothed running mean"),
        *("changes a mission: state", "  plain comparison"),
    )
    rows = zip(labels, *figures.values(), strict=True)
    print_table([["", *figures], *([label, *(f"{v:.3f}" for v in row)] for label, *row in rows)])
    for study, (ours, last, *_) in figures.items():
        report_target(f"{study}: Brier score against the last report's", ours / last, 0.8)
    ours, mean = figures["chess"][2:4]
    report_target("chess: error on the next outcome against the running mean's", ours / mean, 1)


if __name__ == "__main__":
    main()
