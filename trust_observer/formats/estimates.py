"""The estimates file: CSV, one row a step, at full precision."""

import csv
from collections.abc import Iterable
from pathlib import Path

from trust_observer.core.estimate import Estimate
from trust_observer.formats.output import as_text, whole_file

COLUMNS = (
    *("supervisor", "mission", "time", "trust", "stddev", "lower", "upper"),
    *("mode", "performance", "profile"),
    *("deserved", "over_probability", "under_probability"),
)


def write_estimates(path: Path, missions: Iterable[tuple[str, str, Iterable[Estimate]]]) -> None:
    """Write each (supervisor, mission, estimates). What an estimator does not know is `nan`."""
    with whole_file(path) as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(COLUMNS)
        for supervisor, mission, estimates in missions:
            who = as_text(supervisor), as_text(mission)
            writer.writerows(
                (
                    *who,
                    *(e.time, e.trust, e.stddev, e.lower, e.upper, e.mode, e.performance),
                    as_text(e.profile),
                    e.calibration.deserved,
                    e.calibration.over_probability,
                    e.calibration.under_probability,
                )
                for e in estimates
            )
