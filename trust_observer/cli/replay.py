"""`trust-observer replay`"""

import argparse
import logging
import textwrap
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from trust_observer.cli.common import arguments
from trust_observer.cli.common.counts import print_counts
from trust_observer.cli.common.replays import Replays
from trust_observer.cli.common.terminal import progress_bar
from trust_observer.core.errors import InputError, printable
from trust_observer.core.estimate import Estimate
from trust_observer.core.estimator import Estimator
from trust_observer.core.events import Event
from trust_observer.core.mission import Mission, Playback
from trust_observer.core.signals import Signal
from trust_observer.estimators.registry import ignores_interventions
from trust_observer.evaluation.runs import Run, last_forecasts
from trust_observer.evaluation.wording import counted
from trust_observer.evaluation.work.findings import Findings
from trust_observer.formats.estimates import write_estimates
from trust_observer.formats.events import write_events
from trust_observer.formats.output import is_stdout

log = logging.getLogger(__name__)

MAX_ROWS = 50_000_000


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
    result, estimates = execute(args)
    stdout_is_data = any(map(is_stdout, outputs))
    if not stdout_is_data:
        of_missions = f"of {counted(len(result.missions), 'mission')}"
        events = sum(len(own.events) for own in result.runs)
        for path, what in (
            (args.out, f"{counted(estimates, 'estimate')} {of_missions}"),
            (args.events, f"{counted(events, 'event')} {of_missions}"),
            (args.html, "the report"),
            (args.figures, "the report's plots"),
        ):
            if path:
                print(f"Wrote {what} to {path}")
        _print_findings(result.findings)
    model = result.estimator.model
    print_counts(result.missions, model, result.runs, stdout_is_data=stdout_is_data)


def execute(
    args: argparse.Namespace, on_estimate: Callable[[Mission, Estimate], object] | None = None
) -> tuple[Replays, int]:
    """Replay the inputs, and write the files that were asked for. It also counts the estimates."""
    missions, estimator = arguments.load_work(args, [args.out, args.events, args.html])
    _mention_unused_interventions(missions, estimator)
    replays = Replays(args, missions, estimator)
    written = _take_every_step(replays, args.out, on_estimate) if args.out or on_estimate else 0
    if args.events:
        write_events(
            args.events, [(r.mission.supervisor, r.mission.name, r.events) for r in replays.runs]
        )
    replays.write_report()
    return replays, written


def _take_every_step(
    replays: Replays, out: Path | None, on_estimate: Callable[[Mission, Estimate], object] | None
) -> int:
    missions, estimator, written = replays.missions, replays.estimator, 0
    runs: list[Run] = []
    rows = sum(len(m.steps(estimator.period)) * max(len(m.robots), 1) for m in missions)
    if rows > MAX_ROWS:
        raise InputError(
            f"the missions have {rows:,} steps, past the limit of {MAX_ROWS:,} rows in one file "
            "of estimates; replay fewer at a time, or ask only for --events or --html"
        )

    def estimates(mission: Mission) -> Iterator[Estimate]:
        nonlocal written
        events: list[Event] = []
        playback = Playback(mission, estimator, on_event=events.append, **replays.options)
        for estimate in playback.every_step():
            written += 1
            bar.update()
            if on_estimate:
                on_estimate(mission, estimate)
            yield estimate
        runs.append(Run(mission, events, last_forecasts(playback)))

    with progress_bar("estimating", rows, unit=" steps") as bar:
        if out:
            write_estimates(out, ((m.supervisor, m.name, estimates(m)) for m in missions))
        else:
            for mission in missions:
                deque(estimates(mission), maxlen=0)
    if not replays.is_drawn:
        replays.runs = runs
    return written


def _print_findings(findings: Findings) -> None:
    if sentences := [" ".join(finding) for finding in findings.sentences()]:
        print(f"\n{textwrap.fill(findings.overview(), 100)}")
        for text in sentences:
            print(textwrap.fill(printable(text), 100, initial_indent="- ", subsequent_indent="  "))
        print()


def _mention_unused_interventions(missions: Sequence[Mission], estimator: Estimator) -> None:
    signals = (sample.signal for mission in missions for sample in mission.samples)
    if ignores_interventions(estimator) and Signal.INTERVENTION in signals:
        log.info("the model has no C and H, so interventions are not used")
