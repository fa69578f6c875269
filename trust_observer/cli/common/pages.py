"""The report's page and figures, as `replay`, `evaluate` and `demo` ask for them."""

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
    """Writes whichever of `--html` and `--figures` was asked for."""
    figures = getattr(args, "figures", None)
    if not (args.html or figures):
        return
    # Imported here, so that a command with no page needs no Jinja.
    from trust_observer.evaluation.reports.mission_report import MissionReport, ReplaySettings

    settings = ReplaySettings(args.report_every, args.initial_trust, getattr(args, "band", BAND))
    if args.html:
        scores = scores or score(args, missions, estimator.model)
    with progress_bar("drawing", len(missions), unit=" missions") as bar:
        report = MissionReport(missions, estimator, settings, truth or {}, bar.update)
    if args.html and scores:
        report.write_page(args.html, scores, _scored_every(args), conditions)
    if figures:
        report.write_figures(figures)


def _scored_every(args: argparse.Namespace) -> int:
    """An estimator that gets every report leaves none to score it on."""
    return DEFAULT_REPORT_EVERY if args.report_every == 1 else int(args.report_every)
