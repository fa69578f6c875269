"""The picture with which a report opens: each task's success, above what the supervisors did."""

import math
from collections.abc import Sequence

import numpy as np

from trust_observer.evaluation.reports import styles
from trust_observer.evaluation.reports.axis import time_axis
from trust_observer.evaluation.reports.chart import LEFT, Chart
from trust_observer.evaluation.reports.styles import Style
from trust_observer.evaluation.work.findings import Findings
from trust_observer.evaluation.work.log import Rows, grouped
from trust_observer.evaluation.work.tables import worst_first
from trust_observer.fitting.arrays import Array

PERCENT = (0, 25, 50, 75, 100)
TASKS_A_POINT, PIXELS_A_POINT = 25, 20
"""A rate is drawn over about so many tasks at least, and over so much of the axis."""
MAX_RATINGS = 1000


def plot_work(findings: Findings, width: int) -> Chart:
    log = findings.log
    axis = time_axis(log.clock, np.r_[log.tasks["time"], log.ratings["time"]])
    chart = Chart("Success by task, and the supervisors' trust", axis, width)
    changed = [task for change in findings.changes for task in change.scope.tasks]
    kinds = sorted(worst_first(log.tasks, "task"), key=lambda kind: kind[0] not in changed)
    lines = list(zip(styles.TASK_COLOURS, kinds, strict=False))[::-1]

    chart.panel("Success (%)", 190, 0, 100, PERCENT, legend=True)
    for colour, (name, own) in lines:
        style = Style(name if log.has_kinds else "", colour, width=3 if name in changed else 1.6)
        chart.line(style, *rate_over_time(chart, own["time"], own["success"]))
    falls = sorted(findings.changes, key=lambda change: change.size * len(change.after))
    for change in falls:
        rates = (f"{side['success'].mean():.0%}" for side in (change.before, change.after))
        names = " ".join(own[0] for own in change.scope if len(own) == 1)
        words = f"{names} {' → '.join(rates)}" if change is falls[0] else ""
        chart.rule(styles.CHANGE, change.time, words.strip())
    if log.tasks["taken_over"].any():
        rates_by_kind = [
            rate_over_time(chart, own["time"], own["taken_over"]) for _, (_, own) in lines
        ]
        chart.panel("Taken over (%)", 80, 0, max(20, *(y.max() for _, y in rates_by_kind)))
        for (colour, (name, _)), points in zip(lines, rates_by_kind, strict=True):
            chart.line(Style("", colour, width=3 if name in changed else 1.6), *points)
    if len(log.ratings):
        _draw_people(chart, log.tasks, log.ratings)
    return chart


def rate_over_time(chart: Chart, times: Array, values: Array) -> tuple[Array, Array]:
    """The middle time and the percentage of each of a row of equal stretches of the axis."""
    count = max(min((chart.width - LEFT) // PIXELS_A_POINT, len(times) // TASKS_A_POINT), 2)
    bins = (chart.axis.place(times) * count).astype(int).clip(max=count - 1)
    firsts = np.flatnonzero(np.diff(bins, prepend=-1))
    sizes = np.diff(firsts, append=len(times))
    return times[firsts + sizes // 2], 100 * np.add.reduceat(values * 1.0, firsts) / sizes


def _draw_people(chart: Chart, tasks: Rows, ratings: Rows) -> None:
    chart.panel("Trust", 150, 0, 100, PERCENT, legend=True)
    known = tasks[~np.isnan(tasks["trust"])]
    if len(known):
        mean = Style("mean estimate", styles.GREY, width=1.6)
        chart.line(mean, *rate_over_time(chart, known["time"], known["trust"] / 100))
    ratings = ratings[:: math.ceil(len(ratings) / MAX_RATINGS)]
    people = list(grouped(ratings, "supervisor"))
    marks: Sequence[Style] = styles.PEOPLE
    if len(people) == 1 or len(people) > len(marks):
        people, marks = [("", ratings)], [styles.REPORT]
    for mark, (person, own) in zip(marks, people, strict=False):
        label = f"rating by {person}" if person else "rating"
        chart.markers(mark._replace(label=label), own["time"], own["value"])
