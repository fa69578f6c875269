"""The few sentences with which a report opens, and which `replay` prints."""

import math
from collections.abc import Iterator, Sequence
from statistics import fmean
from typing import NamedTuple

import numpy as np

from trust_observer.core.forecast import Forecast
from trust_observer.evaluation.runs import Run
from trust_observer.evaluation.wording import counted, listed
from trust_observer.evaluation.work.changes import Change, Scope, find_changes
from trust_observer.evaluation.work.log import UNNAMED, Rows, WorkLog, places
from trust_observer.evaluation.work.people import Gap, gaps, reactions

MAX_CHANGES = 4
ENOUGH_TASKS = 100
"""With fewer tasks than this, finding no change says too little to mention."""
STANDS_OUT = 3.5
"""Standard errors by which a kind or a robot must lag the others, to be called the weakest."""


class Finding(NamedTuple):
    lead: str
    """The finding in a few words, which a page shows in bold."""
    detail: str = ""


class Findings:
    """What a record of tasks shows. The runs must have had every report."""

    def __init__(self, runs: Sequence[Run], band: float) -> None:
        self.log = log = WorkLog.of(runs)
        self.changes = find_changes(log.tasks) if log.is_history and len(log.tasks) else []
        self.gaps = gaps(log, self.changes, band) if log.is_history else []
        last = max(runs, key=lambda run: run.mission.end)
        self._forecasts: Sequence[Forecast] = last.forecasts if log.is_history else ()
        self._by_cost = sorted(self.changes, key=lambda change: change.size * len(change.after))

    def overview(self) -> str:
        tasks, clock = self.log.tasks, self.log.clock
        robots, words = len(set(tasks["robot"])), counted(len(tasks), "task")
        if self.log.is_history:
            who = "The robot" if robots == 1 else counted(robots, "robot")
            words = f"{who} did {words} {clock.span()}"
        helped, failed = int(tasks["helped"].sum()), int(tasks["failed"].sum())
        help_words = f", and {helped:,} more succeeded only with help" if helped else ""
        return f"{words}, with {_rate(tasks)} success: {failed:,} failed{help_words}."

    def sentences(self) -> list[Finding]:
        """Tasks and robots come first, and then people."""
        found = [*self._changes(), *self._weakest("task"), *self._weakest("robot"), *self._now()]
        if self.changes and self._by_cost[0].size < 0:
            found.append(self._noticing(self._by_cost[0]))
        return [*found, self._gap(self.gaps[0])] if self.gaps else found

    def stretch(self, gap: Gap) -> str:
        """Such as "dock from 10:30 on Wednesday 3 March"."""
        words = _subject(Scope((gap.task,), gap.change.scope.robots if gap.change else ()))
        return f"{words} from {self.log.clock.moment(gap.change.time)}" if gap.change else words

    def _changes(self) -> Iterator[Finding]:
        clock = self.log.clock
        largest = sorted(self.changes, key=lambda change: -abs(change.size) * len(change.after))
        for change in sorted(largest[:MAX_CHANGES], key=lambda change: change.time):
            verb, time = "fell" if change.size < 0 else "rose", change.time
            subject = _subject(change.scope, "Success")
            lead = f"{subject} {verb} from {_rate(change.before)} to {_rate(change.after)}"
            if clock.has_days:
                lead += f" on {clock.day(time)}, at about {clock.local(time):%H:%M}."
            else:
                lead += f" at about {clock.moment(time)}."
            is_open = change.size < 0 and change.until == math.inf
            yield Finding(lead, "It has not come back." if is_open else "")
        if rest := largest[MAX_CHANGES:]:
            yield Finding(
                f"{counted(len(rest), 'smaller change')} can be seen in the report's table."
            )
        if not self.changes and self.log.is_history and len(self.log.tasks) >= ENOUGH_TASKS:
            yield Finding("No task or robot clearly changed.")

    def _weakest(self, column: str) -> Iterator[Finding]:
        """A robot is compared on the same kinds of task. What a change explains is left out."""
        tasks = self.log.tasks
        for change in self.changes:
            if getattr(change.scope, f"{column}s"):
                is_low = (tasks["time"] >= change.time) == (change.size < 0)
                tasks = tasks[~(change.scope.holds(tasks) & is_low)]
        groups, lags = places(tasks[column]), {}
        usual = np.full(len(tasks), tasks["success"].mean() if len(tasks) else 0.0)
        if column == "robot":
            for own in places(tasks["task"]).values():
                usual[own] = tasks["success"][own].mean()
        for (name,), own in groups.items():
            lag = (usual[own] - tasks["success"][own]).sum()
            variance = (usual[own] * (1 - usual[own])).sum() * (1 - len(own) / len(tasks))
            if lag > STANDS_OUT * math.sqrt(variance) > 0:
                lags[name] = lag / len(own)
        if lags:
            name = max(lags, key=lags.__getitem__)
            is_it, any_fall = tasks[column] == name, len(tasks) < len(self.log.tasks)
            lead = f"{'Apart from that, the' if any_fall else 'The'} weakest {column} is {name}."
            rates = f"{_rate(tasks[is_it])} success, against {_rate(tasks[~is_it])} for the rest"
            yield Finding(lead, f"It has {rates}.")

    def _now(self) -> Iterator[Finding]:
        """A task that has just begun to fail is no clear change yet, but its chance shows it."""
        falls = [c.scope for c in self.changes if c.size < 0 and c.until == math.inf]
        failing = sorted(
            (own.success_chance, _subject(Scope((own.task,), _named(forecast.robot))), own)
            for forecast in self._forecasts
            for own in forecast.tasks or [forecast.pooled]
            if own.success_chance < 50 and own.recent_failures > 1
            if not any(_covers(scope, own.task, forecast.robot) for scope in falls)
        )
        if failing:
            chance, subject, worst = failing[0]
            yield Finding(
                f"At the end, {listed([words for _, words, _ in failing])} "
                f"{'was' if len(failing) == 1 else 'were'} likelier to fail than not.",
                f"{worst.recent_failures} of the last {worst.recent_tasks} failed"
                f"{f' for {subject}' if len(failing) > 1 else ''}, which leaves a chance of "
                f"{chance:.0f}%.",
            )

    def _noticing(self, fall: Change) -> Finding:
        people = reactions(self.log, fall)
        fallen = [own for own in people if own.has_fallen]
        steady = [own for own in people if not own.has_fallen and not math.isnan(own.before)]
        newcomers = [own for own in people if math.isnan(own.before)]
        details = []
        for group, verb in ((fallen, "fell"), (steady, "did not clearly fall")):
            if figures := [f"{r.supervisor} ({r.before:.0f} to {r.after:.0f})" for r in group]:
                details.append(f"The mean rating {verb} for {listed(figures)}.")
        if figures := [f"{own.supervisor} ({own.after:.0f})" for own in newcomers]:
            details.append(f"There is no earlier rating from {listed(figures)}.")
        before, after = (side["taken_over"].mean() for side in (fall.before, fall.after))
        if before or after:
            details.append(f"Takeovers went from {before:.0%} to {after:.0%} of those tasks.")
        what = "the fall" + (f" in {_subject(fall.scope)}" if len(self.changes) > 1 else "")
        if not people:
            lead = f"Nobody gave a rating after {what}."
        elif not fallen:
            lead = f"Nobody's ratings show that they noticed {what}."
        elif len(people) == 1:
            lead = f"The supervisor's ratings show that they noticed {what}."
        else:
            lead = f"By their ratings, {len(fallen)} of {len(people)} supervisors noticed {what}."
        return Finding(lead, " ".join(details))

    def _gap(self, widest: Gap) -> Finding:
        is_above = widest.trust > widest.deserved
        alike = [
            gap
            for gap in self.gaps
            if gap.task == widest.task and gap.change is widest.change
            if (gap.trust > gap.deserved) == is_above
        ]
        trust = fmean(gap.trust for gap in alike)
        who = f" for {listed(sorted(gap.supervisor for gap in alike))}"
        is_team = len(set(self.log.tasks["supervisor"])) > 1
        subject = _subject(
            Scope((widest.task,), widest.change.scope.robots if widest.change else ())
        )
        since = "After the change, the" if widest.change else "The"
        return Finding(
            f"Trust stood far {'above' if is_above else 'below'} what {subject} deserved.",
            f"{since} estimate averaged {trust:.0f}{who if is_team else ''}, against "
            f"{widest.deserved:.0f}% success.",
        )


def _subject(scope: Scope, otherwise: str = "the work") -> str:
    """Such as "dock", "dock on robot03" or "robot03"."""
    tasks = listed([task for task in scope.tasks if task not in ("", UNNAMED)])
    return " on ".join(filter(None, (tasks, listed(scope.robots)))) or otherwise


def _named(robot: str) -> tuple[str, ...]:
    return (robot,) if robot else ()


def _covers(scope: Scope, task: str, robot: str) -> bool:
    return task in (scope.tasks or [task]) and robot in (scope.robots or [robot])


def _rate(tasks: Rows) -> str:
    return f"{tasks['success'].mean():.0%}"
