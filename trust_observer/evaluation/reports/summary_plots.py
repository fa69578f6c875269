"""The mean course of trust, for each group of missions that are alike.

A mean over a robot that got better and one that got worse is a flat line. So missions are grouped
by what was done to the supervisor: the study, the robot, and the condition, or with none, how the
robot did. What the supervisor reported never decides their group.
"""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from pathlib import Path

import numpy as np

from trust_observer.core.mission import Mission
from trust_observer.core.signals import Signal
from trust_observer.evaluation.reports import styles
from trust_observer.evaluation.reports.axis import Axis
from trust_observer.evaluation.reports.chart import WIDTH, Chart, Drawing
from trust_observer.evaluation.reports.mission_plot import MAX_POINTS
from trust_observer.evaluation.reports.styles import Style
from trust_observer.evaluation.reports.trajectory import Trajectory
from trust_observer.evaluation.reports.work_plot import PERCENT
from trust_observer.evaluation.wording import counted
from trust_observer.fitting.arrays import Array

MAX_GROUPS = 24
CHANGE = 0.3
"""A robot got better or worse if its rate of success differs by more than this between the first
and the last third of a mission."""
MOSTLY = 0.75
"""Otherwise it mostly succeeded, or mostly failed, if it did so at this rate."""


class MissionGroups:
    """Gathers trajectories into groups, and keeps only what the plots need of each."""

    def __init__(self, missions: Sequence[Mission]) -> None:
        people: defaultdict[str, set[str]] = defaultdict(set)
        for mission in missions:
            people[mission.source].add(mission.supervisor)
        # A file with several people in it is taken for a study. A lone study needs no name.
        self._studies = {s for s, own in people.items() if len(own) > 1 and len(people) > 1}
        self._groups: defaultdict[str, list[Array]] = defaultdict(list)

    def add(self, trajectory: Trajectory, condition: str) -> None:
        if len(trajectory.given) < 2:
            return
        mission, robot = trajectory.mission, trajectory.robot
        record = "" if condition else _record(trajectory)
        traits = (
            Path(mission.source).stem if mission.source in self._studies else "",
            f"condition {condition}" if condition == mission.name else condition,
            " ".join(filter(None, ("robot", robot, record))) if robot or record else "",
        )
        label = ", ".join(filter(None, traits)) or "all missions"
        self._groups[label].append(_at_reports(trajectory))

    def charts(self) -> tuple[list[Drawing], int]:
        """A chart for each of the largest groups, and how many missions those hold."""
        by_size = sorted(self._groups.items(), key=lambda item: -len(item[1]))
        groups = {label: own for label, own in by_size[:MAX_GROUPS] if len(own) > 1}
        width = WIDTH if len(groups) == 1 else WIDTH // 2
        charts = [
            Drawing.of(partial(_plot_means, name, groups[name]), width) for name in sorted(groups)
        ]
        return charts, sum(map(len, groups.values()))


def _record(trajectory: Trajectory) -> str:
    """How the robot did, in words. It is empty where no signal says so."""
    samples = trajectory.samples
    if len(outcomes := samples[Signal.OUTCOME][:, 1]):
        success = (outcomes + 1) / 2
    elif len(samples[Signal.RELIABILITY]):
        deserved = trajectory.steps["deserved"]
        success = deserved[~np.isnan(deserved)] / 100
    elif len(samples[Signal.PERFORMANCE]):
        success = (np.sign(trajectory.steps["performance"]) + 1) / 2
    else:
        return ""
    third = max(len(success) // 3, 1)
    change = success[-third:].mean() - success[:third].mean()
    if abs(change) > CHANGE:
        return "got better" if change > 0 else "got worse"
    if success.mean() >= MOSTLY:
        return "mostly succeeded"
    return "mostly failed" if success.mean() <= 1 - MOSTLY else "had mixed results"


def _at_reports(trajectory: Trajectory) -> Array:
    """A row for each report: its value, the estimate at its step, and deserved trust then."""
    times, values = trajectory.samples[Signal.REPORT].T
    at = trajectory.steps["time"].searchsorted(times - 1e-6).clip(max=len(trajectory.steps) - 1)
    return np.column_stack([values, *(trajectory.steps[at][key] for key in ("trust", "deserved"))])


def _plot_means(label: str, missions: Sequence[Array], width: int) -> Chart:
    """The means run for as many reports as half of the missions have."""
    count = min(int(np.median([len(rows) for rows in missions])), MAX_POINTS)
    table = np.full((len(missions), count, 3), np.nan)
    for padded, rows in zip(table, missions, strict=True):
        padded[: len(rows)] = rows[:count]
    report, trust, deserved = np.ma.masked_invalid(table).mean(axis=0).filled(np.nan).T
    numbers, quartiles = np.arange(count), np.nanquantile(table[..., 0], (0.25, 0.75), axis=0)
    title = f"{label}: {counted(len(missions), 'mission')}"
    chart = Chart(title, Axis("Report number", 0, count - 1), width)
    chart.panel("Mean trust", 170, 0, 100, PERCENT)
    chart.band(Style("middle half of reports", fill=styles.GREY, opacity=0.14), numbers, *quartiles)
    chart.line(styles.DESERVED, numbers, deserved)
    chart.line(styles.ESTIMATE, numbers, trust)
    chart.markers(styles.REPORT, numbers, report)
    return chart
