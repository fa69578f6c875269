"""`trust-observer replay`"""

import argparse
import logging
from collections.abc import Iterator
from pathlib import Path

from trust_observer.cli.common import arguments, pages
from trust_observer.cli.common.terminal import counted, progress_bar
from trust_observer.core.errors import InputError
from trust_observer.core.estimate import Estimate
from trust_observer.core.mission import Mission, replay
from trust_observer.core.samples import Signal
from trust_observer.estimators.registry import ignores_interventions
from trust_observer.formats.estimates import write_estimates
from trust_observer.formats.output import is_stdout

log = logging.getLogger(__name__)

MAX_ROWS = 50_000_000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--out", type=Path, required=True, metavar="FILE", help="estimates, as CSV")
    arguments.add_replay(parser, report_every=1)
    arguments.add_inputs(parser)


def run(args: argparse.Namespace) -> None:
    missions, estimator = arguments.load_work(args, [args.out, args.html])
    model = estimator.model
    steps = sum(len(mission.steps(model.sample_period)) for mission in missions)
    if steps > MAX_ROWS:
        raise InputError(
            f"the missions have {steps:,} steps, past the limit of {MAX_ROWS:,} rows in one file "
            "of estimates; replay fewer at a time"
        )
    if ignores_interventions(estimator):
        signals = (sample.signal for mission in missions for sample in mission.samples)
        if Signal.INTERVENTION in signals:
            log.info("the model has no C and H, so interventions are not used")
    settings = {name: getattr(args, name) for name in ("report_every", "initial_trust", "band")}

    def estimates(mission: Mission) -> Iterator[Estimate]:
        for estimate in replay(mission, estimator, **settings):
            bar.update()
            yield estimate

    with progress_bar("estimating", steps, unit=" steps") as bar:
        write_estimates(args.out, ((m.supervisor, m.name, estimates(m)) for m in missions))
    if args.html:
        pages.write_replay_page(args, missions, estimator)
    if not is_stdout(args.out):
        amount = f"{counted(steps, 'estimate')} of {counted(len(missions), 'mission')}"
        print(f"Wrote {amount} to {args.out}")
