"""`trust-observer simulate`"""

import argparse
import csv
import shlex
from collections.abc import Iterable
from datetime import datetime, timezone
from pathlib import Path

from swarm_sim.cohort import cohort
from swarm_sim.flight import fly
from swarm_sim.week import MONDAY, Change, Week
from swarm_sim.world import Task
from trust_observer.cli.common import arguments
from trust_observer.cli.common.arguments import number
from trust_observer.cli.common.terminal import progress_bar
from trust_observer.core.errors import InputError
from trust_observer.core.facts import Fact, Handover, Intervention, TaskResult
from trust_observer.core.mission import SIMULATED
from trust_observer.core.signals import Signal
from trust_observer.evaluation.wording import counted
from trust_observer.formats.model_file import load_model, model_path
from trust_observer.formats.output import as_text, check_outputs, whole_file
from trust_observer.recordings.tables.header import COLUMNS
from trust_observer.recordings.tables.reader import table_row

_USED = COLUMNS.index("trust") + 1
"""The search has no use for the later columns."""
HEADER = (*COLUMNS[:_USED], "true_trust", "true_cluster")
WEEK_HEADER = ("time", "supervisor", "robot", "task", "outcome", "intervention", "trust")
_COHORT_DEFAULTS: dict[str, object] = {
    "supervisors": 51,
    "missions": 2,
    "duration": 600.0,
    "model": None,
}
_WEEK_DEFAULTS: dict[str, object] = {
    "robots": Week().robots,
    "days": Week().days,
    "no_change": False,
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--out", type=Path, required=True, metavar="DIR", help="gets missions.csv, or week.csv")
    add("--supervisors", type=number(1, 10**5, int), metavar="N", help="default: 51")
    add("--missions", type=number(1, 1000, int), metavar="N", help="each; default: 2")
    add("--duration", type=number(1, 86400), metavar="S", help="default: 600")
    arguments.add_seed(parser)
    add("--model", metavar="FILE", help="whose clusters the people follow; default: published")
    add("--week", action="store_true", help="a fleet's working week, in place of a cohort")
    add("--robots", type=number(1, 100, int), metavar="N", help="of the week; default: 10")
    add("--days", type=number(1, 366, int), metavar="N", help="of the week; default: 5")
    add(
        "--no-change",
        action="store_true",
        default=None,
        help="a week in which docking does not fall on day 3",
    )


def run(args: argparse.Namespace) -> None:
    own, other = _WEEK_DEFAULTS, _COHORT_DEFAULTS
    own, other = (own, other) if args.week else (other, own)
    if given := next((name for name in other if getattr(args, name) is not None), None):
        flag = "--" + given.replace("_", "-")
        raise InputError(f"{flag} {'is not for' if args.week else 'needs'} --week")
    vars(args).update({name: value for name, value in own.items() if getattr(args, name) is None})
    (_write_week if args.week else _write_cohort)(args)


def _write_week(args: argparse.Namespace) -> None:
    week = Week(args.robots, args.days, None if args.no_change else Change(), args.seed)
    path = args.out / "week.csv"
    check_outputs([path], [])
    _keep_real_data(path, f"{','.join(WEEK_HEADER)}\n{_date(MONDAY)},{SIMULATED}", "week")
    write_week(path, week.facts())
    size = f"{counted(week.days, 'simulated day')} of {counted(week.robots, 'robot')}"
    print(f"Wrote {size} to {path}. For its report:")
    print(f"  trust-observer replay {shlex.quote(str(path))} --shifts --html week.html")


def write_week(path: Path, facts: Iterable[Fact]) -> None:
    """A row for each task and each rating. A takeover goes on its task's row."""
    with whole_file(path) as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(WEEK_HEADER)
        supervisor, takeover = "", 0
        for fact in facts:
            if isinstance(fact, Handover):
                supervisor = fact.supervisor
            elif isinstance(fact, Intervention):
                takeover = 1
            elif isinstance(fact, TaskResult):
                cells: tuple[object, ...] = fact.task, f"{fact.score:g}", takeover, ""
                writer.writerow([_date(fact.time), supervisor, fact.robot, *cells])
                takeover = 0
            else:
                cells = "", "", "", f"{fact.value:g}"
                writer.writerow([_date(fact.time), supervisor, fact.robot, *cells])


def _date(time: float) -> str:
    return datetime.fromtimestamp(time, timezone.utc).strftime("%Y-%m-%d %H:%M:%S")


def _keep_real_data(path: Path, opening: str, what: str) -> None:
    if path.exists() and not path.read_bytes().startswith(opening.encode()):
        raise InputError(f"{path} is not a simulated {what}, so it stays; choose another --out")


def _write_cohort(args: argparse.Namespace) -> None:
    model, task, path = load_model(args.model), Task(args.duration), args.out / "missions.csv"
    check_outputs([path], [model_path(args.model)])
    _keep_real_data(path, ",".join(HEADER), "cohort")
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
