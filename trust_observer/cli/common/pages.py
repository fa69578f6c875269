"""The report page, as `replay`, `evaluate` and `demo` ask for it."""

import argparse
from collections.abc import Mapping, Sequence

from trust_observer.cli.common.terminal import progress_bar
from trust_observer.core.estimate import BAND
from trust_observer.core.estimator import Estimator
from trust_observer.core.mission import DEFAULT_REPORT_EVERY, Mission
from trust_observer.estimators.model import Model
from trust_observer.evaluation.scores import Score, evaluate


def score(args: argparse.Namespace, missions: Sequence[Mission], model: Model) -> dict[str, Score]:
    with progress_bar("scoring", len(missions), unit=" missions") as bar:
        return evaluate(
            missions,
            model,
            profile=args.profile,
            report_every=_scored_every(args),
            initial_trust=args.initial_trust,
            progress=bar.update,
        )


def write_replay_page(
    args: argparse.Namespace,
    missions: Sequence[Mission],
    estimator: Estimator,
    scores: dict[str, Score] | None = None,
    truth: Mapping[float, float] | None = None,
    conditions: list[list[str]] | None = None,
) -> None:
    # Imported here, so that a command with no page needs no Jinja.
    from trust_observer.evaluation.reports.mission_report import write_report

    scores = scores or score(args, missions, estimator.model)
    with progress_bar("drawing", len(missions), unit=" missions") as bar:
        write_report(
            args.html,
            missions,
            estimator,
            scores,
            plotted_every=args.report_every,
            scored_every=_scored_every(args),
            initial_trust=args.initial_trust,
            band=getattr(args, "band", BAND),
            truth=truth,
            conditions=conditions,
            progress=bar.update,
        )


def _scored_every(args: argparse.Namespace) -> int:
    """An estimator that gets every report leaves none to score it on."""
    return DEFAULT_REPORT_EVERY if args.report_every == 1 else int(args.report_every)
