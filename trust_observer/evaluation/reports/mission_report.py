"""The report on replayed missions."""

from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from trust_observer.core.estimate import TrustState
from trust_observer.core.estimator import Estimator
from trust_observer.core.mission import Mission
from trust_observer.core.signals import Signal
from trust_observer.estimators.registry import follows_the_paper
from trust_observer.evaluation.conditions import condition_names
from trust_observer.evaluation.forecasts import BrierScore
from trust_observer.evaluation.reports.chart import Drawing
from trust_observer.evaluation.reports.explanation import event_rows, largest_fall
from trust_observer.evaluation.reports.mission_plot import PlotOptions, plot_fleet, plot_mission
from trust_observer.evaluation.reports.page import write_figures, write_page
from trust_observer.evaluation.reports.summary_plots import CHANGE, MissionGroups
from trust_observer.evaluation.reports.trajectory import Trajectory
from trust_observer.evaluation.reports.work_plot import plot_work, task_styles
from trust_observer.evaluation.score_tables import (
    difference_table,
    forecast_table,
    interval_note,
    score_table,
)
from trust_observer.evaluation.scores import Score
from trust_observer.evaluation.wording import describe_thinning
from trust_observer.evaluation.work import tables
from trust_observer.evaluation.work.changes import FALSE_ALARM
from trust_observer.evaluation.work.findings import Findings

MAX_PLOTS, MAX_PHONE_PLOTS = 100, 12
MAX_EVENT_ROWS, LONG_EVENT_ROWS = 5000, 30
"""The rows that the page's tables of events share, and the most that a long mission's table has."""


class ReplaySettings(NamedTuple):
    report_every: int
    band: float
    truth: Mapping[float, float]
    """A simulated supervisor's hidden trust, by time."""


class Scored(NamedTuple):
    scores: Mapping[str, Score]
    report_every: int
    """The estimators that were scored may have had fewer reports than the one that is drawn."""
    forecasts: Mapping[str, BrierScore]
    conditions: list[list[str]] | None


class MissionReport:
    """Draws the missions. `trajectories` has those of each mission's robots in turn."""

    def __init__(
        self,
        missions: Sequence[Mission],
        trajectories: Iterable[Sequence[Trajectory]],
        findings: Findings,
        estimator: Estimator,
        settings: ReplaySettings,
    ) -> None:
        self._missions, self._findings = missions, findings
        self._estimator, self._settings = estimator, settings
        self._simulated = any(mission.simulated for mission in missions)
        self._options = PlotOptions(
            settings.truth, follows_the_paper(estimator), task_styles(findings)
        )
        self._entries: list[dict[str, Any]] = []
        self._plots = min(sum(max(len(mission.robots), 1) for mission in missions), MAX_PLOTS)
        is_record = findings.is_record
        self._work = Drawing.of(partial(plot_work, findings)) if is_record else None
        self._fleet: Drawing | None = None
        groups, conditions = MissionGroups(missions), condition_names(missions)
        for robots, condition in zip(trajectories, conditions, strict=True):
            if len(missions) == 1 and len(robots) > 1 and not robots[0].is_long:
                self._fleet = Drawing.of(partial(plot_fleet, "Trust in each robot", robots))
            for trajectory in robots:
                entry = _facts(trajectory, condition) | {"plot": None}
                if len(self._entries) < MAX_PLOTS:
                    entry |= self._details(trajectory, condition)
                self._entries.append(entry)
                if not (is_record and trajectory.is_long):
                    groups.add(trajectory, condition)
        self._summaries, self._summarised = groups.charts()

    def write_page(self, path: Path, scored: Scored) -> None:
        findings, scores = self._findings, scored.scores
        has_scores = bool(scores["hold_last"].errors)
        write_page(
            path,
            "report.html",
            entries=self._entries,
            missions=len(self._missions),
            people=len({mission.supervisor for mission in self._missions}),
            robots=len({robot for mission in self._missions for robot in mission.robots}),
            findings=findings,
            work=self._work,
            tables=_tables(findings),
            false_alarm=FALSE_ALARM,
            estimator=self._estimator,
            with_modes=self._options.with_modes,
            band=self._settings.band,
            simulated=self._simulated,
            plotted=describe_thinning(self._settings.report_every),
            fleet=self._fleet,
            summaries=self._summaries,
            unsummarised=len(self._entries) - self._summarised,
            change=CHANGE,
            scored=_score_values(scores, scored.report_every) if has_scores else None,
            forecasts=_filled(forecast_table(scored.forecasts)) if scored.forecasts else None,
            conditions=scored.conditions,
        )

    def write_figures(self, folder: Path, *, with_titles: bool) -> None:
        drawings = {"tasks": self._work, "fleet": self._fleet}
        for drawing in self._summaries:
            drawings[f"mean {drawing.chart.title.rpartition(':')[0]}"] = drawing
        for number, entry in enumerate(self._entries[:MAX_PLOTS], 1):
            drawings[f"{number:03} {' '.join(entry['names'])}"] = entry["plot"]
        label, files = " (simulated data)" if self._simulated else "", {}
        for name, chart in ((name, own.chart) for name, own in drawings.items() if own):
            files[name] = chart.svg(
                as_file=True, heading=chart.title + label if with_titles else ""
            )
        write_figures(folder, files, "report")

    def _details(self, trajectory: Trajectory, condition: str) -> dict[str, Any]:
        mission, robot = trajectory.mission, trajectory.robot
        title = f"Supervisor {mission.supervisor}, mission {mission.name}"
        title += f" ({condition})" if condition not in ("", mission.name) else ""
        title += f", robot {robot}" if robot else ""
        if mission.is_history and len(self._missions) == 1:
            title = f"Trust in {robot or 'the robot'}"
        draw = partial(plot_mission, title, trajectory, self._options)
        rows = LONG_EVENT_ROWS if trajectory.is_long else MAX_EVENT_ROWS // self._plots
        return {
            "plot": Drawing.of(draw, for_phones=self._plots <= MAX_PHONE_PLOTS),
            # Among thousands of tasks, the largest fall is mostly bad luck.
            "fall": None if trajectory.is_long else largest_fall(trajectory),
            "events": event_rows(trajectory, rows),
            "event_count": len(trajectory.events),
        }


def _tables(findings: Findings) -> dict[str, tables.Table]:
    """The tables that have something to say of this record."""
    log, is_record, found = findings.log, findings.is_record, {}
    if len(set(log.tasks["task"])) > 1 or (is_record and not log.clock.is_seconds):
        found["tasks"] = tables.task_table(log)
    if len(findings.changes) > 1:
        found["changes"] = tables.change_table(findings)
    if log.is_history and len(set(log.tasks["robot"])) > 1:
        found["robots"] = tables.share_table(log, "robot")
    if is_record or (log.is_history and len(set(log.tasks["supervisor"])) > 1):
        found["people"] = tables.people_table(log)
    if findings.gaps and "people" in found:
        found["gaps"] = tables.gap_table(findings)
    return found


def _facts(trajectory: Trajectory, condition: str) -> dict[str, Any]:
    mission, samples = trajectory.mission, trajectory.samples
    return {
        "names": list(filter(None, (mission.supervisor, mission.name, trajectory.robot))),
        "condition": "" if condition == mission.name else condition,
        "clock": trajectory.clock,
        "is_long": trajectory.is_long,
        "reports": len(trajectory.given),
        "tasks": len(samples[Signal.OUTCOME]),
        "failures": int((samples[Signal.OUTCOME][:, 1] < 0).sum()),
        "last_trust": trajectory.steps["trust"][-1],
        "over": trajectory.share(TrustState.OVER_TRUST),
        "under": trajectory.share(TrustState.UNDER_TRUST),
        # The raw counts are the whole mission's, so they say nothing of one robot in a fleet.
        "samplers": [
            (signal.value, offered, len(samples[signal]))
            for signal in (Signal.STATUS, Signal.INTERVENTION)
            if (offered := mission.raw_counts.get(signal))
            and len(samples[signal])
            and len(mission.robots) < 2
        ],
    }


def _score_values(scores: Mapping[str, Score], report_every: int) -> dict[str, Any]:
    return {
        "given": describe_thinning(report_every),
        "adaptive": scores["adaptive"].summary(),
        "hold_last": scores["hold_last"].summary(),
        "table": _filled(score_table(scores)),
        "differences": _filled(difference_table(scores)),
        "intervals": interval_note(scores),
    }


def _filled(rows: list[list[str]]) -> list[list[str]]:
    """The table without the columns that have no figure."""
    columns = [column for column in zip(*rows, strict=True) if set(column[1:]) != {"-"}]
    return [list(row) for row in zip(*columns, strict=True)]
