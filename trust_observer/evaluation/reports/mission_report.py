"""The report on replayed missions."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from trust_observer.core.estimate import TrustState
from trust_observer.core.estimator import Estimator
from trust_observer.core.mission import Mission
from trust_observer.core.signals import Signal
from trust_observer.estimators.registry import follows_the_paper
from trust_observer.evaluation.reports.chart import Chart
from trust_observer.evaluation.reports.explanation import event_rows, largest_fall
from trust_observer.evaluation.reports.mission_plot import plot_fleet, plot_mission
from trust_observer.evaluation.reports.page import write_figures, write_page
from trust_observer.evaluation.reports.summary_plots import CHANGE, MissionGroups
from trust_observer.evaluation.reports.trajectory import Trajectory, trajectories
from trust_observer.evaluation.score_tables import difference_table, interval_note, score_table
from trust_observer.evaluation.scores import Score
from trust_observer.evaluation.wording import describe_thinning

MAX_PLOTS = 100
MAX_EVENT_ROWS = 5000
"""The rows that the page's tables of events share, which keeps the page quick to open."""


class ReplaySettings(NamedTuple):
    report_every: int
    initial_trust: float
    band: float


class MissionReport:
    """Replays the missions and draws them. `progress` is called after each mission."""

    def __init__(
        self,
        missions: Sequence[Mission],
        estimator: Estimator,
        settings: ReplaySettings,
        truth: Mapping[float, float],
        progress: Callable[[], object] = lambda: None,
    ) -> None:
        self._missions, self._estimator, self._settings = missions, estimator, settings
        self._simulated = any(mission.simulated for mission in missions)
        self._with_modes = follows_the_paper(estimator)
        self._entries: list[dict[str, Any]] = []
        self._fleet: Chart | None = None
        plots = min(sum(max(len(mission.robots), 1) for mission in missions), MAX_PLOTS)
        groups = MissionGroups(missions)
        for index, mission in enumerate(missions):
            robots = trajectories(mission, estimator, **settings._asdict())
            if len(missions) == 1 and len(robots) > 1:
                self._fleet = plot_fleet("Trust in each robot", robots)
            for trajectory in robots:
                entry = _facts(trajectory) | {"mission_index": index, "plot": None}
                if len(self._entries) < MAX_PLOTS:
                    entry |= self._details(trajectory, truth, MAX_EVENT_ROWS // plots)
                self._entries.append(entry)
                groups.add(trajectory)
            progress()
        self._summaries, self._summarised = groups.charts()

    def write_page(
        self,
        path: Path,
        scores: Mapping[str, Score],
        scored_every: int,
        conditions: list[list[str]] | None,
    ) -> None:
        """The estimators that were scored may have had fewer reports than the one that is drawn."""
        write_page(
            path,
            "report.html",
            entries=self._entries,
            missions=len(self._missions),
            people=len({mission.supervisor for mission in self._missions}),
            robots=len({robot for mission in self._missions for robot in mission.robots}),
            estimator=self._estimator,
            with_modes=self._with_modes,
            band=self._settings.band,
            simulated=self._simulated,
            plotted=describe_thinning(self._settings.report_every),
            fleet=self._fleet,
            summaries=self._summaries,
            unsummarised=len(self._entries) - self._summarised,
            change=CHANGE,
            mission_mse={name: score.mission_mse for name, score in scores.items()},
            scored=_scored(scores, scored_every) if scores["hold_last"].errors else None,
            conditions=conditions,
        )

    def write_figures(self, folder: Path) -> None:
        charts = {"fleet": self._fleet} if self._fleet else {}
        for chart in self._summaries:
            charts[f"mean {chart.title.rpartition(':')[0]}"] = chart
        for number, entry in enumerate(self._entries[:MAX_PLOTS], 1):
            charts[f"{number:03} {' '.join(entry['names'])}"] = entry["plot"]
        label = " (simulated data)" if self._simulated else ""
        write_figures(folder, {name: c.svg(c.title + label) for name, c in charts.items()})

    def _details(
        self, trajectory: Trajectory, truth: Mapping[float, float], most_rows: int
    ) -> dict[str, Any]:
        mission, robot = trajectory.mission, trajectory.robot
        title = f"Supervisor {mission.supervisor}, mission {mission.name}"
        title += f", robot {robot}" if robot else ""
        return {
            "plot": plot_mission(title, trajectory, truth, with_modes=self._with_modes),
            "fall": largest_fall(trajectory),
            "events": event_rows(trajectory, most_rows),
            "event_count": len(trajectory.events),
        }


def _facts(trajectory: Trajectory) -> dict[str, Any]:
    mission, samples = trajectory.mission, trajectory.samples
    return {
        "names": list(filter(None, (mission.supervisor, mission.name, trajectory.robot))),
        "seconds": mission.end - mission.start,
        "reports": len(trajectory.reports),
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


def _scored(scores: Mapping[str, Score], report_every: int) -> dict[str, Any]:
    return {
        "given": describe_thinning(report_every),
        "adaptive": scores["adaptive"].summary(),
        "hold_last": scores["hold_last"].summary(),
        "table": score_table(scores),
        "differences": difference_table(scores),
        "intervals": interval_note(scores),
    }
