"""`trust-observer replay`"""

import argparse
import logging
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from trust_observer.cli.common import arguments, pages
from trust_observer.cli.common.counts import print_counts
from trust_observer.cli.common.terminal import progress_bar
from trust_observer.core.errors import InputError
from trust_observer.core.estimate import Estimate
from trust_observer.core.estimator import Estimator
from trust_observer.core.events import Event
from trust_observer.core.mission import Mission, replay
from trust_observer.core.signals import Signal
from trust_observer.estimators.model import Model
from trust_observer.estimators.registry import ignores_interventions
from trust_observer.evaluation.wording import counted
from trust_observer.formats.estimates import write_estimates
from trust_observer.formats.events import write_events
from trust_observer.formats.output import is_stdout

log = logging.getLogger(__name__)

MAX_ROWS = 50_000_000


class Replayed(NamedTuple):
    """What was replayed, and how many estimates and events were written."""

    missions: list[Mission]
    model: Model
    estimates: int
    events: int


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--out", type=Path, metavar="FILE", help="the estimates, as CSV")
    add("--events", type=Path, metavar="FILE", help="what was counted or ignored, and why, as CSV")
    arguments.add_replay(parser, report_every=1)
    arguments.add_inputs(parser)


def run(args: argparse.Namespace) -> None:
    outputs = [path for path in (args.out, args.events, args.html, args.figures) if path]
    if not outputs:
        raise InputError(
            "nothing to write; pass --out FILE, --events FILE, --html FILE or --figures DIR"
        )
    for path in filter(None, (args.out, args.events)):
        if path.suffix.lower() in (".xlsx", ".xls", ".ods", ".json"):
            log.warning("%s is written as CSV, whatever its name", path)
    result = execute(args)
    stdout_is_data = any(map(is_stdout, outputs))
    if not stdout_is_data:
        of_missions = f"of {counted(len(result.missions), 'mission')}"
        for path, what in (
            (args.out, f"{counted(result.estimates, 'estimate')} {of_missions}"),
            (args.events, f"{counted(result.events, 'event')} {of_missions}"),
            (args.html, "the report"),
            (args.figures, "the report's plots"),
        ):
            if path:
                print(f"Wrote {what} to {path}")
    print_counts(result.missions, result.model, stdout_is_data=stdout_is_data)


def execute(
    args: argparse.Namespace, on_estimate: Callable[[Mission, Estimate], object] | None = None
) -> Replayed:
    """Replay the inputs, and write the files that were asked for."""
    missions, estimator = arguments.load_work(args, [args.out, args.events, args.html])
    rows = sum(len(m.steps(estimator.period)) * max(len(m.robots), 1) for m in missions)
    if rows > MAX_ROWS:
        raise InputError(
            f"the missions have {rows:,} steps, past the limit of {MAX_ROWS:,} rows in one file "
            "of estimates; replay fewer at a time"
        )
    _mention_unused_interventions(missions, estimator)
    events: list[tuple[str, str, list[Event]]] = []
    written = 0

    def estimates(mission: Mission) -> Iterator[Estimate]:
        nonlocal written
        own: list[Event] = []
        events.append((mission.supervisor, mission.name, own))
        for estimate in replay(
            mission,
            estimator,
            report_every=args.report_every,
            initial_trust=args.initial_trust,
            band=args.band,
            on_event=own.append if args.events else None,
        ):
            written += 1
            bar.update()
            if on_estimate:
                on_estimate(mission, estimate)
            yield estimate

    with progress_bar("estimating", rows, unit=" steps") as bar:
        if args.out:
            write_estimates(args.out, ((m.supervisor, m.name, estimates(m)) for m in missions))
        elif args.events or on_estimate:
            for mission in missions:
                deque(estimates(mission), maxlen=0)
    if args.events:
        write_events(args.events, events)
    pages.write_replay_page(args, missions, estimator)
    return Replayed(missions, estimator.model, written, sum(len(own) for _, _, own in events))


def _mention_unused_interventions(missions: Sequence[Mission], estimator: Estimator) -> None:
    signals = (sample.signal for mission in missions for sample in mission.samples)
    if ignores_interventions(estimator) and Signal.INTERVENTION in signals:
        log.info("the model has no C and H, so interventions are not used")
