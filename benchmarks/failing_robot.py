"""Simulated people watch a robot whose success rate drops from 90% to 50% midway."""

import argparse
from concurrent.futures import ProcessPoolExecutor

import numpy as np

from benchmarks.closed_loop import GENERAL, with_interval
from benchmarks.measure import report_target
from swarm_sim.errands import POLICIES, Shift, Watcher, run_errands, watchers
from trust_observer.cli.common.terminal import print_table
from trust_observer.core import make_estimator

ESTIMATOR = make_estimator(GENERAL)


def _run_all(person: Watcher) -> list[Shift]:
    return [run_errands(policy, person, ESTIMATOR) for policy in POLICIES]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=4, metavar="N", help="default: 4")
    parser.add_argument("--people", type=int, default=200, metavar="N", help="default: 200")
    args = parser.parse_args()
    with ProcessPoolExecutor() as pool:
        results = np.array(list(pool.map(_run_all, watchers(args.people, args.seed), chunksize=5)))
    rows = [["", "miscalibrated, % of time", "cues", "requests", "most in ten minutes"]]
    for policy, own in zip(POLICIES, results.transpose(1, 2, 0), strict=True):
        outside, cues, requests, most, _ = own
        means = map(with_interval, (100 * outside, cues, requests))
        rows.append([policy, *means, f"{most.max():.0f}"])
    print("Simulated people: means for a mission of 30 minutes, with 95% intervals")
    print_table(rows)
    report_target("rises of the reference after a failure", results[..., -1].sum(), 0, unit="")


if __name__ == "__main__":
    main()
