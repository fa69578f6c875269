"""A mission as a picture: trust against deserved trust, above what the robot and the person did."""

from collections.abc import Mapping, Sequence

import numpy as np

from trust_observer.core import events
from trust_observer.core.estimate import TrustState
from trust_observer.core.signals import Signal
from trust_observer.evaluation.reports import styles
from trust_observer.evaluation.reports.chart import Chart
from trust_observer.evaluation.reports.styles import Style
from trust_observer.evaluation.reports.trajectory import Trajectory
from trust_observer.fitting.arrays import Array

MAX_POINTS = 1000
"""A longer series is thinned evenly to about this many points."""
MAX_NUMBERED = 20
"""More marks of one kind than this go without their numbers, which would hide the estimate."""
TRUST_MARKS = (0, 25, 50, 75, 100)
_HELD_PANELS = {
    Signal.STATUS: ("Status (%)", styles.STATUS),
    Signal.INTERVENTION: ("Intervention", styles.INTERVENTION),
}


def plot_mission(
    title: str, trajectory: Trajectory, truth: Mapping[float, float], *, with_modes: bool
) -> Chart:
    """`truth` is a simulated supervisor's hidden trust, by time."""
    chart, steps = _time_chart(title, trajectory), _thin(trajectory.steps)
    time, origin = steps["time"] - trajectory.origin, trajectory.origin
    samples = {signal: _thin(rows) - (origin, 0) for signal, rows in trajectory.samples.items()}

    chart.panel("Trust", 240, 0, 100, TRUST_MARKS)
    chart.shade(styles.OVER_TRUST, time, steps["state"] == TrustState.OVER_TRUST)
    chart.shade(styles.UNDER_TRUST, time, steps["state"] == TrustState.UNDER_TRUST)
    chart.band(styles.INTERVAL, time, steps["lower"], steps["upper"])
    chart.line(styles.DESERVED, time, steps["deserved"])
    chart.line(styles.TRUTH, *_columns(list(truth.items()), origin))
    chart.line(styles.ESTIMATE, time, steps["trust"])
    for style, given in ((styles.WITHHELD, False), (styles.REPORT, True)):
        reports = [(r.time, r.value) for r in trajectory.reports if r.given == given]
        chart.markers(style, *_columns(reports, origin))
    chart.markers(styles.CUE, *samples[Signal.CUE].T)
    _mark_trouble(chart, trajectory, events.OUTCOME, styles.FAILURE, lift=9)
    _mark_trouble(chart, trajectory, events.TAKEOVER, styles.TAKEOVER, lift=-10)

    outcomes = samples[Signal.OUTCOME]
    ignored = [(event.time, 0.0) for event in trajectory.events if event.event == events.IGNORED]
    if len(outcomes) or ignored:
        chart.panel("Outcome", 62, -1, 1, (-1, 0, 1))
        chart.stems(styles.SUCCESS, *outcomes[outcomes[:, 1] >= 0].T)
        chart.stems(styles.FAILURE, *outcomes[outcomes[:, 1] < 0].T)
        chart.markers(styles.IGNORED, *_columns(ignored, origin))
    if with_modes:
        chart.panel("Mode", 56, 1, 6, (2, 5))
        chart.line(styles.MODE, time, steps["mode"], held=True)
    if with_modes or len(samples[Signal.PERFORMANCE]):
        chart.panel("Performance", 76, steps["performance"].min(), steps["performance"].max())
        chart.line(styles.PERFORMANCE, time, steps["performance"], held=True)
    for signal, (label, style) in _HELD_PANELS.items():
        if len(samples[signal]):
            times, values = samples[signal].T
            chart.panel(label, 76, values.min(), values.max())
            chart.line(style, np.r_[times, time[-1]], np.r_[values, values[-1]], held=True)
            chart.markers(style, times, values)
    return chart


def plot_fleet(title: str, robots: Sequence[Trajectory]) -> Chart:
    """Trust in each robot. Where the colours run out, they go to the robots that end lowest."""
    chart = _time_chart(title, robots[0])
    chart.panel("Trust", 240, 0, 100, TRUST_MARKS)
    lowest = sorted(robots, key=lambda trajectory: trajectory.steps["trust"][-1])
    named = len(styles.COLOURS)
    lines = [(Style("other robots", "#b8c2cc", width=1), other) for other in lowest[named:]]
    for colour, trajectory in zip(styles.COLOURS, lowest, strict=False):
        lines.append((Style(trajectory.robot, colour, width=2), trajectory))
    for style, trajectory in lines:
        steps = _thin(trajectory.steps)
        chart.line(style, steps["time"] - trajectory.origin, steps["trust"])
    return chart


def _time_chart(title: str, trajectory: Trajectory) -> Chart:
    origin, time = trajectory.origin, trajectory.steps["time"]
    axis = f"Time (s), from the stamp {origin:.15g}" if origin else "Time (s)"
    times = [trajectory.mission.start, time[0], time[-1], *(e.time for e in trajectory.events)]
    return Chart(title, axis, min(times) - origin, max(times) - origin)


def _mark_trouble(
    chart: Chart, trajectory: Trajectory, kind: str, style: Style, *, lift: float
) -> None:
    """Marks failures or takeovers beside the estimate, with their numbers in the table."""
    numbered = enumerate(trajectory.events, 1)
    chosen = [(e.time, number) for number, e in numbered if e.event == kind and e.is_trouble]
    times, numbers = _columns(chosen, 0.0)
    before = (trajectory.steps["time"].searchsorted(times, "right") - 1).clip(min=0)
    place = times - trajectory.origin, trajectory.steps["trust"][before]
    chart.markers(style, *place, lift=lift)
    if len(chosen) <= MAX_NUMBERED:
        chart.labels([f"{number:.0f}" for number in numbers], *place, lift=2.2 * lift)


def _columns(rows: Sequence[tuple[float, float]], origin: float) -> tuple[Array, Array]:
    """The times since `origin` and the values of such rows."""
    times, values = _thin(np.array(rows, float).reshape(-1, 2)).T
    return times - origin, values


def _thin(rows: Array) -> Array:
    """The first and the last row are kept."""
    count = min(len(rows), MAX_POINTS)
    return rows.take(np.linspace(0, len(rows) - 1, count).round().astype(int), axis=0)
