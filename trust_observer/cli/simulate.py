"""`trust-observer simulate`"""

import argparse
import csv
from pathlib import Path

from swarm_sim.cohort import cohort
from swarm_sim.flight import fly
from swarm_sim.world import Task
from trust_observer.cli.common import arguments
from trust_observer.cli.common.arguments import number
from trust_observer.cli.common.terminal import progress_bar
from trust_observer.core.errors import InputError
from trust_observer.core.signals import Signal
from trust_observer.evaluation.wording import counted
from trust_observer.formats.model_file import load_model, model_path
from trust_observer.formats.output import as_text, check_outputs, whole_file
from trust_observer.recordings.tables.header import COLUMNS
from trust_observer.recordings.tables.reader import table_row

_USED = COLUMNS.index("trust") + 1
"""The search has no use for the later columns."""
HEADER = (*COLUMNS[:_USED], "true_trust", "true_cluster")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--out", type=Path, required=True, metavar="DIR", help="gets missions.csv")
    add("--supervisors", type=number(1, 10**5, int), default=51, metavar="N", help="default: 51")
    add("--missions", type=number(1, 1000, int), default=2, metavar="N", help="each; default: 2")
    add("--duration", type=number(1, 86400), default=600.0, metavar="S", help="default: 600")
    arguments.add_seed(parser)
    add("--model", metavar="FILE", help="whose clusters the people follow; default: published")


def run(args: argparse.Namespace) -> None:
    model, task, path = load_model(args.model), Task(args.duration), args.out / "missions.csv"
    check_outputs([path], [model_path(args.model)])
    if path.exists() and not path.read_bytes().startswith(",".join(HEADER).encode()):
        raise InputError(f"{path} is not a simulated cohort, so it stays; choose another --out")
    total = args.supervisors * args.missions
    with whole_file(path) as file, progress_bar("flying", total, unit=" missions") as bar:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(HEADER)
        for person in cohort(model, args.supervisors, args.seed):
            for mission in range(1, args.missions + 1):
                flight = fly(*person.mission(mission, model, task))
                for sample in sorted(flight.samples):
                    truth = flight.truth[sample.time] if sample.signal is Signal.REPORT else ""
                    row = table_row(person.name, str(mission), sample)
                    writer.writerow([*row[:_USED], truth, as_text(person.profile.name)])
                bar.update()
    people = counted(args.supervisors, "simulated supervisor")
    print(f"Wrote {counted(total, 'mission')} of {people} to {path}")
