"""A record of work as the tables of a report: by task and day, by robot, and by person."""

from typing import NamedTuple

import numpy as np

from trust_observer.evaluation.clock import DAY, HOUR, Clock
from trust_observer.evaluation.work.findings import Findings
from trust_observer.evaluation.work.log import Rows, WorkLog, grouped

MAX_KINDS, MAX_KIND_COLUMNS, MAX_GAPS = 20, 8, 12
_MEASURES = {"success": "success", "helped": "helped", "taken_over": "taken over"}


class Cell(NamedTuple):
    text: str
    trouble: float = 0.0
    """From 0 to 1: how strongly a page tints it."""


Table = list[list[str | Cell]]


def worst_first(tasks: Rows, column: str) -> list[tuple[str, Rows]]:
    return sorted(grouped(tasks, column), key=lambda group: group[1]["success"].mean())


def task_table(log: WorkLog) -> Table:
    """A column for each day, or for each hour, week or month where that suits the record.

    Each kind has a row of counts, whose first cell is a `Cell`, and then a row for each measure.
    """
    tasks, has_help = log.tasks, log.tasks["taken_over"].any()
    periods = _periods(log.clock, tasks["time"]) if log.is_history else {}
    if not periods:
        return share_table(log, "task")[: MAX_KINDS + 1]
    groups = worst_first(tasks, "task")[:MAX_KINDS] if log.has_kinds else []
    rows: Table = [["task", *periods, "all"]]
    for name, own in groups if len(groups) == 1 else [*groups, ("all tasks", tasks)]:
        parts = [*np.split(own, own["time"].searchsorted(list(periods.values())[1:])), own]
        rows.append([Cell(name), *(f"{len(part):,}" for part in parts)])
        for column, label in _MEASURES.items():
            if has_help or column == "success":
                rows.append([label, *(_share(part, column) for part in parts)])
    return rows


def share_table(log: WorkLog, column: str) -> Table:
    """A row for each `task` or each `robot`. A robot's row ends with its success at each kind."""
    kinds = [name for name, _ in worst_first(log.tasks, "task")[:MAX_KIND_COLUMNS]]
    kinds = kinds if len(kinds) > 1 and column == "robot" else []
    shares = list(_MEASURES) if log.tasks["taken_over"].any() else ["success"]
    rows: Table = [[column, "tasks", *(_MEASURES[name] for name in shares), *kinds]]
    for label, own in worst_first(log.tasks, column):
        by_kind = (_share(own[own["task"] == kind], "success") for kind in kinds)
        rows.append([label, f"{len(own):,}", *(_share(own, name) for name in shares), *by_kind])
    return rows


def people_table(log: WorkLog) -> Table:
    header = "supervisor", "tasks", "success", "taken over", "ratings", "mean rating", "mean trust"
    rows: Table = [list(header)]
    for person, own in grouped(log.tasks, "supervisor"):
        ratings = log.ratings["value"][log.ratings["supervisor"] == person]
        trust = own["trust"][~np.isnan(own["trust"])]
        means = (f"{values.mean():.0f}" if len(values) else "-" for values in (ratings, trust))
        shares = (_share(own, name).text for name in ("success", "taken_over"))
        rows.append([person, f"{len(own):,}", *shares, f"{len(ratings):,}", *means])
    return rows


def gap_table(findings: Findings) -> Table:
    rows: Table = [["task", "supervisor", "tasks", "trust", "deserved", "gap"]]
    for gap in findings.gaps[:MAX_GAPS]:
        figures = f"{gap.trust:.0f}", f"{gap.deserved:.0f}"
        points = f"{round(gap.trust) - round(gap.deserved):+}".replace("-", "−")
        rows.append([findings.stretch(gap), gap.supervisor, f"{gap.tasks:,}", *figures, points])
    return rows


def change_table(findings: Findings) -> Table:
    rows: Table = [["from about", "tasks", "robots", "success before", "after", "tasks after"]]
    for change in findings.changes:
        names = (", ".join(own) or "all" for own in change.scope)
        rates = (_share(side, "success") for side in (change.before, change.after))
        rows.append(
            [findings.log.clock.stamp(change.time), *names, *rates, f"{len(change.after):,}"]
        )
    return rows


def _share(tasks: Rows, column: str) -> Cell:
    if not len(tasks):
        return Cell("-")
    share = float(tasks[column].mean())
    return Cell(f"{share:.0%}", 1 - share if column == "success" else share)


def _periods(clock: Clock, times: Rows) -> dict[str, float]:
    """Each period's name, and the time of its first task."""
    span = clock.end - clock.start
    if clock.is_seconds or span < 2 * HOUR:
        return {}
    periods: dict[str, float] = {}
    last: object = None
    for time in times.tolist():
        date = clock.local(time)
        if span < DAY * 2 / 3:
            period, name = date.hour, "{date.hour:02}:00"
        elif span < 15 * DAY:
            period, name = date.toordinal(), "{day}"
        elif span < 100 * DAY or not clock.has_dates:
            period, name = (date.toordinal() - 1) // 7, "from {day}"
        else:
            period, name = 12 * date.year + date.month, "{date:%b %Y}"
        if period != last:
            periods[name.format(date=date, day=clock.day(time, short=True))], last = time, period
    return periods
