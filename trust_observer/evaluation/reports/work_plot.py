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
    changes = findings.by_cost
    kinds = dict(grouped(log.tasks, "task"))
    lines = [(style, kinds[name]) for name, style in task_styles(findings).items()]
    if changes and (scope := changes[0].scope).robots:
        # A change in a few robots hardly shows in the whole fleet's rate.
        style = Style(findings.subject(scope), styles.INK, width=3)
        lines = [(style, log.tasks[scope.holds(log.tasks)]), *lines]

    def rates(column: str) -> list[tuple[Style, tuple[Array, Array]]]:
        edge = changes[0].time if changes else -math.inf
        return [
            (style, rate_over_time(chart, own["time"], own[column], edge)) for style, own in lines
        ]

    chart.panel("Success (%)", 190, 0, 100, PERCENT)
    for style, points in rates("success"):
        chart.line(style, *points)
    for change in changes:
        sides = (f"{side['success'].mean():.0%}" for side in (change.before, change.after))
        chart.rule(styles.CHANGE, change.time, " → ".join(sides) if change is changes[0] else "")
    if log.tasks["taken_over"].any():
        takeovers = rates("taken_over")
        chart.panel("Taken over (%)", 90, 0, max(20, *(y.max() for _, (_, y) in takeovers)))
        for style, points in takeovers:
            chart.line(style, *points)
    if len(log.ratings):
        _draw_people(chart, log.tasks, log.ratings)
    return chart


def task_styles(findings: Findings) -> dict[str, Style]:
    """The kinds of task that are drawn: those that changed, and then the worst."""
    log, scopes = findings.log, [change.scope for change in findings.changes]
    changed = [task for scope in scopes if not scope.robots for task in scope.tasks]
    names = sorted(
        (name for name, _ in worst_first(log.tasks, "task")), key=lambda n: n not in changed
    )
    colours = styles.TASK_COLOURS if log.has_kinds else [styles.GREEN]
    return {
        name: Style(name if log.has_kinds else "", colour, width=3 if name in changed else 1.4)
        for colour, name in zip(colours, names, strict=False)
    }


def rate_over_time(
    chart: Chart, times: Array, values: Array, change: float = -math.inf
) -> tuple[Array, Array]:
    """The middle time and the percentage of each of a row of equal stretches of the axis.

    One stretch begins at the time of the `change`, so that none mixes before and after.
    """
    count = max(min((chart.width - LEFT) // PIXELS_A_POINT, len(times) // TASKS_A_POINT), 2)
    places = (chart.axis.place(times) - chart.axis.place(change)) * count
    # What is left of a stretch at either end joins its neighbour, as it would be noisy alone.
    bins = np.floor(places.clip(places[0] + 0.5, max(places[-1] - 0.5, places[0] + 0.5)))
    firsts = np.flatnonzero(np.diff(bins, prepend=-np.inf))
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
