"""The estimates file: CSV, with a row for each step and robot, at full precision."""

import csv
from collections.abc import Iterable
from pathlib import Path

from trust_observer.core.estimate import Estimate
from trust_observer.formats.output import as_text, whole_file

COLUMNS = (
    *("supervisor", "mission", "time", "trust", "stddev", "lower", "upper"),
    *("mode", "performance", "profile"),
    *("deserved", "over_probability", "under_probability"),
    *("robot", "verdict"),
)


def estimate_row(supervisor: str, mission: str, estimate: Estimate) -> tuple[str | float, ...]:
    """The values under `COLUMNS`. What an estimator does not know is NaN."""
    calibration = estimate.calibration
    return (
        *(estimate.supervisor or supervisor, mission),
        *(estimate.time, estimate.trust, estimate.stddev, estimate.lower, estimate.upper),
        *(estimate.mode, estimate.performance, estimate.profile),
        *(calibration.deserved, calibration.over_probability, calibration.under_probability),
        *(estimate.robot, estimate.verdict.value),
    )


def write_estimates(path: Path, missions: Iterable[tuple[str, str, Iterable[Estimate]]]) -> None:
    """Write each (supervisor, mission, estimates)."""
    with whole_file(path) as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(COLUMNS)
        for supervisor, mission, estimates in missions:
            for estimate in estimates:
                row = estimate_row(supervisor, mission, estimate)
                writer.writerow([as_text(cell) if isinstance(cell, str) else cell for cell in row])
