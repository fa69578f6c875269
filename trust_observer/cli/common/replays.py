"""What `replay`, `evaluate` and `demo` make of their missions: scores, findings and the report."""

import argparse
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

from trust_observer.cli.common.terminal import progress_bar
from trust_observer.core.estimate import BAND
from trust_observer.core.estimator import DEFAULT_ESTIMATOR, Estimator
from trust_observer.core.mission import DEFAULT_REPORT_EVERY, Mission
from trust_observer.evaluation.conditions import compare_conditions, condition_table
from trust_observer.evaluation.forecasts import BrierScore, score_forecasts
from trust_observer.evaluation.reports.trajectory import drawn_steps, trajectories
from trust_observer.evaluation.runs import Run, Wanted, check_size, run
from trust_observer.evaluation.scores import Score, evaluate
from trust_observer.evaluation.thinning import scored_steps, targets_of
from trust_observer.evaluation.work.findings import Findings


class Replays:
    """Each part is worked out when it is first needed, and the parts share their runs."""

    def __init__(
        self,
        args: argparse.Namespace,
        missions: Sequence[Mission],
        estimator: Estimator,
        *,
        is_scored: bool = False,
    ) -> None:
        self.missions, self.estimator, self._args = missions, estimator, args
        self._figures, self._band = getattr(args, "figures", None), getattr(args, "band", BAND)
        self.is_drawn = bool(args.html or self._figures)
        # An estimator that gets every report leaves none to score it on.
        self._scored_every = DEFAULT_REPORT_EVERY if args.report_every == 1 else args.report_every
        if is_scored := is_scored or bool(args.html):
            check_size(missions, estimator)
        self._scores_own_runs = (
            is_scored and args.report_every != 1 and estimator.name == DEFAULT_ESTIMATOR
        )

    @property
    def options(self) -> dict[str, Any]:
        """Those of `Playback`."""
        every, initial = self._args.report_every, self._args.initial_trust
        return {"report_every": every, "initial_trust": initial, "band": self._band}

    @cached_property
    def runs(self) -> list[Run]:
        """The missions as the flags ask. A command that has run them itself may set this."""
        return self._run(self._args.report_every, is_scored=self._scores_own_runs)

    @cached_property
    def scores(self) -> dict[str, Score]:
        runs = self.runs if self._scores_own_runs else ()
        with progress_bar("scoring", len(self.missions), unit=" missions") as bar:
            return evaluate(
                self.missions,
                self.estimator.model,
                profile=self._args.profile,
                report_every=self._scored_every,
                initial_trust=self._args.initial_trust,
                runs=runs,
                progress=bar.update,
            )

    @cached_property
    def forecast_scores(self) -> dict[str, BrierScore]:
        return score_forecasts(self.runs)

    @cached_property
    def conditions(self) -> dict[str, Any]:
        """The comparison of a study's conditions, which is empty for other missions."""
        return compare_conditions(self.missions, self.estimator)

    @cached_property
    def findings(self) -> Findings:
        return Findings(self._complete_runs, self._band)

    def write_report(self, truth: Mapping[float, float] | None = None) -> None:
        """Writes whichever of `--html` and `--figures` was asked for."""
        if not self.is_drawn:
            return
        # Imported here, so that a command with no page needs no Jinja.
        from trust_observer.evaluation.reports import mission_report

        every, estimator = self._args.report_every, self.estimator
        runs = zip(self.runs, self._complete_runs, self._drawn_steps, strict=True)
        robots = (trajectories(*own, estimator.period, every) for own in runs)
        settings = mission_report.ReplaySettings(every, self._band, truth or {})
        with progress_bar("drawing", len(self.missions), iterable=robots, unit=" missions") as bar:
            report = mission_report.MissionReport(
                self.missions, bar, self.findings, estimator, settings
            )
        if self._args.html:
            table = condition_table(self.conditions) if self.conditions else None
            scored = self.scores, self._scored_every, self.forecast_scores, table
            report.write_page(self._args.html, mission_report.Scored(*scored))
        if self._figures:
            report.write_figures(self._figures, with_titles=not self._args.no_titles)

    @cached_property
    def _complete_runs(self) -> list[Run]:
        """The missions with every report given, by which the supervisors are judged."""
        return self.runs if self._args.report_every == 1 else self._run(1, is_scored=False)

    @cached_property
    def _drawn_steps(self) -> list[Wanted]:
        period = self.estimator.period
        return [drawn_steps(mission, period) if self.is_drawn else {} for mission in self.missions]

    def _run(self, report_every: int, *, is_scored: bool) -> list[Run]:
        options, period = self.options | {"report_every": report_every}, self.estimator.period
        runs = []
        with progress_bar("estimating", len(self.missions), unit=" missions") as bar:
            for mission, drawn in zip(self.missions, self._drawn_steps, strict=True):
                scored = scored_steps(
                    targets_of(mission, period, report_every) if is_scored else []
                )
                runs.append(run(mission, self.estimator, drawn, scored, **options))
                bar.update()
        return runs
