"""Missions as pictures: trust against deserved trust, above what the robot and the person did."""

from collections.abc import Mapping, Sequence

import numpy as np

from trust_observer.core.estimate import TrustState
from trust_observer.core.mission import is_given
from trust_observer.core.samples import Signal
from trust_observer.evaluation.reports.chart import Chart
from trust_observer.evaluation.reports.course import Course
from trust_observer.fitting.arrays import Array

MAX_POINTS = 1000
"""A longer series is thinned evenly to about this many points."""
TRUST_MARKS = (0, 25, 50, 75, 100)


def plot_mission(
    course: Course,
    samples: Mapping[Signal, Array],
    report_every: int,
    truth: Mapping[float, float],
    *,
    with_modes: bool,
) -> str:
    origin = course.time[0] if abs(course.time[0]) > 1000 else 0.0
    course = Course(*(_thin(column) for column in course))
    time, reports = course.time - origin, samples[Signal.REPORT] - (origin, 0)
    own = {signal: _thin(rows) - (origin, 0) for signal, rows in samples.items()}
    chart = Chart(min(time[0], *(rows[0, 0] for rows in own.values() if len(rows))), time[-1])
    chart.panel("Trust", 210, 0, 100, TRUST_MARKS)
    chart.shade("over", time, course.balance == TrustState.OVER_TRUST)
    chart.shade("under", time, course.balance == TrustState.UNDER_TRUST)
    chart.band("interval", time, course.lower, course.upper)
    chart.line("deserved", time, course.deserved)
    chart.line("truth", *(_thin(np.array(list(truth.items())).reshape(-1, 2)) - (origin, 0)).T)
    chart.line("estimate", time, course.trust)
    given = np.array([is_given(number, report_every) for number in range(len(reports))], bool)
    chart.dots("withheld", *_thin(reports[~given]).T)
    chart.dots("report", *_thin(reports[given]).T)
    chart.dots("cue", own[Signal.CUE][:, 0], own[Signal.CUE][:, 1], 5)
    if len(outcomes := own[Signal.OUTCOME]):
        chart.panel("Outcome", 62, -1, 1, (-1, 0, 1))
        chart.stems("good", *outcomes[outcomes[:, 1] >= 0].T)
        chart.stems("bad", *outcomes[outcomes[:, 1] < 0].T)
    if with_modes:
        chart.panel("Mode", 56, 1, 6, (2, 5))
        chart.line("mode", time, course.mode, held=True)
    if with_modes or len(own[Signal.PERFORMANCE]):
        chart.panel("Performance", 76, course.performance.min(), course.performance.max())
        chart.line("performance", time, course.performance, held=True)
    for signal, label in ((Signal.STATUS, "Status (%)"), (Signal.INTERVENTION, "Intervention")):
        if len(own[signal]):
            times, values = own[signal].T
            chart.panel(label, 76, values.min(), values.max())
            held = np.append(times, max(time[-1], times[-1])), np.append(values, values[-1])
            chart.line(signal.value, *held, held=True)
            chart.dots(f"{signal.value} sampled", times, values, 1.8)
    axis = f"Seconds since {origin:.15g}" if origin else "Time (s)"
    return chart.svg(axis, "Trust with its reports over time, above the robot's signals")


def at_reports(course: Course, reports: Array) -> Array:
    """Rows of each report, the estimate at its step, and deserved trust then."""
    at = course.time.searchsorted(reports[:, 0] - 1e-6).clip(max=len(course.time) - 1)
    return np.column_stack([reports[:, 1], course.trust[at], course.deserved[at]])


def plot_means(missions: Sequence[Array]) -> str | None:
    """The means of `at_reports`, for as many reports as half of the missions have."""
    count = min(int(np.median([len(rows) for rows in missions])), MAX_POINTS)
    if count < 2:
        return None
    table = np.full((len(missions), count, 3), np.nan)
    for padded, rows in zip(table, missions, strict=True):
        padded[: len(rows)] = rows[:count]
    report, trust, deserved = np.ma.masked_invalid(table).mean(axis=0).filled(np.nan).T
    numbers, chart = np.arange(count), Chart(0, count - 1)
    chart.panel("Trust", 210, 0, 100, TRUST_MARKS)
    quartiles = np.nanquantile(table[..., 0], (0.25, 0.75), axis=0)
    chart.band("spread", numbers, *quartiles)
    chart.line("deserved", numbers, deserved)
    chart.line("estimate", numbers, trust)
    chart.dots("report", numbers, report)
    return chart.svg("Report number", "The mean report, estimate and deserved trust")


def _thin(rows: Array) -> Array:
    """The first and the last are kept."""
    count = min(len(rows), MAX_POINTS)
    return rows.take(np.linspace(0, len(rows) - 1, count).round().astype(int), axis=0)
