"""A simulated week in which docking starts to fail, and the supervisors keep rating 90.

swarm_sim/guided_week.py gives the assumptions.
"""

import argparse
import json
import math
import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from statistics import fmean, median
from typing import NamedTuple

from benchmarks.measure import report_target
from swarm_sim.guided_week import SLOWED, Conduct, Minute, blind, guided, minutes, shifts_of
from swarm_sim.week import SUPERVISORS, Change, Week
from trust_observer.cli.common.terminal import print_table, progress_bar
from trust_observer.formats import load_model
from trust_observer.guidance.limits import GuideRule

CHANGE = Change(success=0.49)


class Figures(NamedTuple):
    docks: float
    """From the change to the first warning about docking. It is infinite if none came."""
    docks_slowed: float
    drives_slowed: float
    """Percent of those after the change."""
    warnings: float
    """In a shift after the change."""
    false_alarms: float
    """Percent of shifts with a warning, in the same week with no change."""
    cues: float
    requests: float
    most_requests: float
    """In a shift of that week, after each person's first."""


def conduct(policy: str, script: Sequence[Minute], release: Path | None) -> list[Conduct]:
    if policy == "blind":
        return list(blind(script))
    if policy == "guide":
        return list(guided(script, load_model("general"), GuideRule()))
    ran = subprocess.run(
        [sys.executable, Path(__file__).with_name("released_guide.py").resolve()],
        input=json.dumps(script).encode(),
        env=os.environ | {"PYTHONPATH": str(release), "PYTHONDONTWRITEBYTECODE": "1"},
        stdout=subprocess.PIPE,
        check=True,
    )
    return [Conduct(*own) for own in json.loads(ran.stdout)]


def measure(policy: str, seed: int, release: Path | None) -> Figures:
    script = list(minutes(Week(change=CHANGE, seed=seed)))
    both = zip(script, conduct(policy, script, release), strict=True)
    after = [(minute.task, own) for minute, own in both if minute.time >= CHANGE.time]
    docks, warned_at = 0, math.inf
    for task, own in after:
        docks += task == CHANGE.task
        if any(CHANGE.task in text for text in own.warnings):
            warned_at = min(warned_at, docks)

    def slowed(kind: str) -> float:
        return 100 * fmean(own.reference < SLOWED for task, own in after if task == kind)

    steady = shifts_of(conduct(policy, list(minutes(Week(change=None, seed=seed))), release))
    requests = [sum(own.requests for own in shift) for shift in steady[len(SUPERVISORS) :]]
    return Figures(
        warned_at,
        slowed(CHANGE.task),
        slowed("drive"),
        len(steady[0]) * fmean(len(own.warnings) for _, own in after),
        100 * fmean(any(own.warnings for own in shift) for shift in steady),
        fmean(sum(len(own.warnings) + own.reassurances for own in shift) for shift in steady),
        fmean(requests),
        max(requests),
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--seed", type=int, default=100, metavar="N", help="the first week's; default: 100")
    add("--weeks", type=int, default=12, metavar="N", help="default: 12")
    add("--release", type=Path, metavar="DIR", help="a checkout of 0.2, whose guide runs too")
    args = parser.parse_args()
    policies = ["0.2"] * bool(args.release) + ["blind", "guide"]
    runs: dict[str, list[Figures]] = {policy: [] for policy in policies}
    with progress_bar("simulating", args.weeks, unit=" weeks") as bar:
        for seed in range(args.seed, args.seed + args.weeks):
            for policy, own in runs.items():
                own.append(measure(policy, seed, args.release))
            bar.update()
    totals = {}
    for policy, own in runs.items():
        docks, *means, most = zip(*own, strict=True)
        totals[policy] = Figures._make([median(docks), *map(fmean, means), max(most)])
    labels = (
        *("change: docks until a warning, median", "  docks slowed, %", "  drives slowed, %"),
        *("  warnings a shift", "no change: shifts with a warning, %", "  cues a shift"),
        *("  requests a shift, after a person's first", "  in the worst such shift"),
    )
    rows = zip(labels, *totals.values(), strict=True)
    print(f"Simulated people, over {args.weeks} weeks of ten shifts")
    print_table([["", *totals], *([label, *(f"{v:.1f}" for v in row)] for label, *row in rows)])
    ours = totals["guide"]
    report_target("docks until a warning", ours.docks, 15, unit="")
    report_target("shifts with a warning, with no change", ours.false_alarms, 20, unit="%")
    report_target("requests in such a shift", ours.most_requests, 8, unit="")


if __name__ == "__main__":
    main()
