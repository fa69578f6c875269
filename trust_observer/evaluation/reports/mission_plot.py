"""A mission as a picture: trust against deserved trust, above what the robot and the person did."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from trust_observer.core import events
from trust_observer.core.estimate import TrustState
from trust_observer.core.signals import Signal
from trust_observer.evaluation.reports import styles
from trust_observer.evaluation.reports.chart import Chart
from trust_observer.evaluation.reports.styles import Style
from trust_observer.evaluation.reports.trajectory import Trajectory
from trust_observer.evaluation.reports.work_plot import PERCENT, rate_over_time
from trust_observer.evaluation.work.log import UNNAMED, success_of
from trust_observer.fitting.arrays import Array

MAX_POINTS = 1000
"""A longer series is thinned evenly to about this many points."""
MAX_NUMBERED = 20
"""More marks of one kind than this go without their numbers, which would hide the estimate."""
_HELD_PANELS = {
    Signal.STATUS: ("Status (%)", styles.STATUS),
    Signal.INTERVENTION: ("Intervention", styles.INTERVENTION),
}


class PlotOptions(NamedTuple):
    truth: Mapping[float, float]
    """A simulated supervisor's hidden trust, by time."""
    with_modes: bool
    task_styles: Mapping[str, Style]


def plot_mission(title: str, trajectory: Trajectory, options: PlotOptions, width: int) -> Chart:
    chart, steps = Chart(title, trajectory.axis, width), trajectory.steps
    time, samples = (
        steps["time"],
        {signal: _thin(own) for signal, own in trajectory.samples.items()},
    )

    chart.panel("Trust", 240, 0, 100, PERCENT)
    chart.shade(styles.OVER_TRUST, time, trajectory.states == TrustState.OVER_TRUST)
    chart.shade(styles.UNDER_TRUST, time, trajectory.states == TrustState.UNDER_TRUST)
    chart.band(styles.INTERVAL, time, steps["lower"], steps["upper"])
    chart.line(styles.DESERVED, time, steps["deserved"])
    chart.line(styles.TRUTH, *_columns(list(options.truth.items())))
    chart.line(styles.ESTIMATE, time, steps["trust"])
    for style, given in ((styles.WITHHELD, False), (styles.REPORT, True)):
        reports = trajectory.samples[Signal.REPORT][trajectory.given == given]
        chart.markers(style, *_thin(reports).T)
    chart.markers(styles.CUE, *samples[Signal.CUE].T)
    handovers = [(event.time, 0.0) for event in trajectory.events if event.event == events.HANDOVER]
    chart.markers(styles.HANDOVER, *_columns(handovers))

    outcomes = trajectory.samples[Signal.OUTCOME]
    if trajectory.is_long:
        chart.panel("Success (%)", 100, 0, 100, (0, 50, 100), legend=True)
        tasks = [event for event in trajectory.events if event.event == events.OUTCOME]
        for name, style in options.task_styles.items():
            if own := [(e.time, success_of(e)) for e in tasks if name == (e.task or UNNAMED)]:
                chart.line(style, *rate_over_time(chart, *np.array(own).T))
        if np.isin(samples[Signal.INTERVENTION][:, 1], (0, 1)).all():
            samples[Signal.INTERVENTION] = samples[Signal.INTERVENTION][:0]
    else:
        _mark_trouble(chart, trajectory, events.OUTCOME, styles.FAILURE, lift=9)
        _mark_trouble(chart, trajectory, events.TAKEOVER, styles.TAKEOVER, lift=-10)
        ignored = [(e.time, 0.0) for e in trajectory.events if e.event == events.IGNORED]
        if len(outcomes) or ignored:
            chart.panel("Outcome", 62, -1, 1, (-1, 0, 1))
            chart.stems(styles.SUCCESS, *outcomes[outcomes[:, 1] >= 0].T)
            chart.stems(styles.FAILURE, *outcomes[outcomes[:, 1] < 0].T)
            helped = [e for e in trajectory.events if e.assisted and not e.is_trouble]
            chart.markers(styles.HELPED, *_columns([(e.time, e.value) for e in helped]))
            chart.markers(styles.IGNORED, *_columns(ignored))
    if options.with_modes:
        chart.panel("Mode", 56, 1, 6, (2, 5))
        chart.line(styles.MODE, time, steps["mode"], held=True)
    if options.with_modes or len(samples[Signal.PERFORMANCE]):
        chart.panel("Performance", 76, steps["performance"].min(), steps["performance"].max())
        chart.line(styles.PERFORMANCE, time, steps["performance"], held=True)
    for signal, (label, style) in _HELD_PANELS.items():
        if len(samples[signal]):
            times, values = samples[signal].T
            chart.panel(label, 76, values.min(), values.max())
            chart.line(style, np.r_[times, time[-1]], np.r_[values, values[-1]], held=True)
            chart.markers(style, times, values)
    return chart


def plot_fleet(title: str, robots: Sequence[Trajectory], width: int) -> Chart:
    """Trust in each robot. Where the colours run out, they go to the robots that end lowest."""
    chart = Chart(title, robots[0].axis, width)
    chart.panel("Trust", 240, 0, 100, PERCENT)
    lowest = sorted(robots, key=lambda trajectory: trajectory.steps["trust"][-1])
    named = len(styles.COLOURS)
    lines = [(Style("other robots", "#b8c2cc", width=1), other) for other in lowest[named:]]
    for colour, trajectory in zip(styles.COLOURS, lowest, strict=False):
        lines.append((Style(trajectory.robot, colour, width=2), trajectory))
    for style, trajectory in lines:
        chart.line(style, trajectory.steps["time"], trajectory.steps["trust"])
    return chart


def _mark_trouble(
    chart: Chart, trajectory: Trajectory, kind: str, style: Style, *, lift: float
) -> None:
    """Marks failures or takeovers beside the estimate, with their numbers in the table."""
    numbered = enumerate(trajectory.events, 1)
    chosen = [(e.time, number) for number, e in numbered if e.event == kind and e.is_trouble]
    times, numbers = _columns(chosen)
    before = (trajectory.steps["time"].searchsorted(times, "right") - 1).clip(min=0)
    place = times, trajectory.steps["trust"][before]
    chart.markers(style, *place, lift=lift)
    if len(chosen) <= MAX_NUMBERED:
        chart.labels([f"{number:.0f}" for number in numbers], *place, lift=2.2 * lift)


def _columns(rows: Sequence[tuple[float, float]]) -> tuple[Array, Array]:
    times, values = _thin(np.array(rows, float).reshape(-1, 2)).T
    return times, values


def _thin(rows: Array) -> Array:
    """The first and the last row are kept."""
    count = min(len(rows), MAX_POINTS)
    return rows.take(np.linspace(0, len(rows) - 1, count).round().astype(int), axis=0)
