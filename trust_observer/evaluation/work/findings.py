"""The few sentences with which a report opens, and which `replay` prints."""

import math
from collections.abc import Iterator, Sequence
from statistics import fmean
from typing import NamedTuple

import numpy as np

from trust_observer.core.forecast import Forecast
from trust_observer.evaluation.runs import Run
from trust_observer.evaluation.wording import counted, listed
from trust_observer.evaluation.work.changes import Change, Scope, find_changes, find_late_fall
from trust_observer.evaluation.work.log import UNNAMED, Rows, WorkLog, among, places
from trust_observer.evaluation.work.people import Gap, gaps, reactions

MAX_CHANGES, MAX_NAMED = 4, 3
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
        self.is_record = log.is_history and len(log.tasks) >= ENOUGH_TASKS
        """Whether there is enough of one history for rates over time."""
        self.changes = find_changes(log.tasks) if log.is_history and len(log.tasks) else []
        self.late_fall = find_late_fall(log.tasks, self.changes) if log.is_history else None
        self.gaps = gaps(log, self.changes, band) if log.is_history else []
        last = max(runs, key=lambda run: run.mission.end)
        self._forecasts: Sequence[Forecast] = last.forecasts if log.is_history else ()
        self._is_team = len({*log.tasks["supervisor"], *log.ratings["supervisor"]}) > 1
        self._kinds = tuple(set(log.tasks["task"]))
        self.by_cost = sorted(self.changes, key=lambda change: change.size * len(change.after))
        """The changes, with the one that has cost the most tasks first."""

    def overview(self) -> str:
        tasks, clock = self.log.tasks, self.log.clock
        robots, words = len(set(tasks["robot"])), counted(len(tasks), "task")
        if self.log.is_history:
            who = "The robot" if robots == 1 else counted(robots, "robot")
            words = f"{who} did {words} {clock.span()}"
        helped, failed = tasks["helped"], tasks["failed"]
        partly = ~(helped | failed) & (tasks["success"] < 1)
        others = (helped.sum(), "succeeded only with help"), (partly.sum(), "succeeded in part")
        counts = [f"{failed.sum():,} failed", *(f"{n:,} {what}" for n, what in others if n)]
        return f"{words}, with {_rate(tasks)} success: {listed(counts)}."

    def sentences(self) -> list[Finding]:
        """Tasks and robots come first, and then people."""
        found = [*self._changes(), *self._weakest("task"), *self._weakest("robot"), *self._now()]
        if self.changes and self.by_cost[0].size < 0:
            found.append(self._noticing(self.by_cost[0]))
        return [*found, self._gap(self.gaps[0])] if self.gaps else found

    def stretch(self, gap: Gap) -> str:
        """Such as "dock from 10:30 on Wednesday 3 March"."""
        words = self.subject(Scope((gap.task,), gap.change.scope.robots if gap.change else ()))
        return f"{words} from {self.log.clock.moment(gap.change.time)}" if gap.change else words

    def _changes(self) -> Iterator[Finding]:
        clock = self.log.clock
        largest = sorted(self.changes, key=lambda change: -abs(change.size) * len(change.after))
        for change in sorted(largest[:MAX_CHANGES], key=lambda change: change.time):
            verb, time = "fell" if change.size < 0 else "rose", change.time
            subject = self.subject(change.scope, "Success")
            lead = f"{subject} {verb} from {_rate(change.before)} to {_rate(change.after)}"
            if clock.has_days:
                lead += f" on {clock.day(time)}, at about {clock.local(time):%H:%M}."
            else:
                lead += f" at about {clock.moment(time)}."
            if len(change.after) < ENOUGH_TASKS:
                yield Finding(lead, f"That is over only {counted(len(change.after), 'task')}.")
            else:
                is_open = change.size < 0 and change.until == math.inf
                yield Finding(lead, "It has not come back." if is_open else "")
        if rest := largest[MAX_CHANGES:]:
            yield Finding(
                f"{counted(len(rest), 'smaller change')} can be seen in the report's table."
            )
        if fall := self.late_fall:
            yield Finding(
                f"{self.subject(fall.scope, 'The work')} has gone badly since about "
                f"{clock.moment(fall.time)}.",
                f"Its last {counted(len(fall.after), 'task')} had {_rate(fall.after)} success, "
                f"against {_rate(fall.before)} before. It is too soon to call that a change.",
            )
        elif not self.changes and self.is_record:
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
        if not lags:
            return
        names = sorted(lags, key=lambda name: -lags[name])[:MAX_NAMED]
        rates = listed([_rate(tasks[groups[name,]]) for name in names])
        the = "Apart from that, the" if len(tasks) < len(self.log.tasks) else "The"
        what, have = (f"{column}s are", "They have") if names[1:] else (f"{column} is", "It has")
        rest = _rate(tasks[~among(tasks[column], names)])
        yield Finding(
            f"{the} weakest {what} {listed(names)}.",
            f"{have} {rates} success, against {rest} for the rest.",
        )

    def _now(self) -> Iterator[Finding]:
        """A few failures are no clear change, but the observer's last forecast shows them."""
        changes = filter(None, [*self.changes, self.late_fall])
        falls = [own.scope for own in changes if own.size < 0 and own.until == math.inf]
        failing = sorted(
            (own.success_chance, self.subject(Scope((own.task,), _named(forecast.robot))), own)
            for forecast in self._forecasts
            for own in forecast.tasks or [forecast.pooled]
            if own.success_chance < 50 and own.recent_failures > own.recent_tasks / 2 > 1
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
            if group and not self._is_team:
                own = group[0]
                details.append(f"Their mean rating {verb} ({own.before:.0f} to {own.after:.0f}).")
            elif figures := [f"{r.supervisor} ({r.before:.0f} to {r.after:.0f})" for r in group]:
                details.append(
                    f"{'It' if details else 'The mean rating'} {verb} for {listed(figures)}."
                )
        if figures := [f"{own.supervisor} ({own.after:.0f})" for own in newcomers]:
            details.append(f"There is no earlier rating from {listed(figures)}.")
        before, after = (side["taken_over"].mean() for side in (fall.before, fall.after))
        if before or after:
            details.append(f"Takeovers went from {before:.0%} to {after:.0%} of those tasks.")
        what = "the fall" + (f" in {self.subject(fall.scope)}" if len(self.changes) > 1 else "")
        if not people:
            lead = f"Nobody gave a rating after {what}."
        elif not (fallen or steady):
            lead = f"The ratings cannot tell whether anyone noticed {what}."
        elif not self._is_team:
            lead = f"By their ratings, the supervisor {'noticed' if fallen else 'missed'} {what}."
        else:
            who = f"{len(fallen)} of {counted(len(people), 'supervisor')}" if fallen else "nobody"
            lead = f"By their ratings, {who} noticed {what}."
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
        subject = self.subject(
            Scope((widest.task,), widest.change.scope.robots if widest.change else ())
        )
        since = "After the change, the" if widest.change else "The"
        return Finding(
            f"Trust stood far {'above' if is_above else 'below'} what {subject} deserved.",
            f"{since} estimate averaged {trust:.0f}{who if self._is_team else ''}, against "
            f"{widest.deserved:.0f}% success.",
        )

    def subject(self, scope: Scope, otherwise: str = "the work") -> str:
        """Such as "dock", "dock on robot03" or "robot03"."""
        kinds = self._kinds if len(self._kinds) == 1 else scope.tasks
        tasks = listed([task for task in kinds if task not in ("", UNNAMED)])
        return " on ".join(filter(None, (tasks, listed(scope.robots)))) or otherwise


def _named(robot: str) -> tuple[str, ...]:
    return (robot,) if robot else ()


def _covers(scope: Scope, task: str, robot: str) -> bool:
    return task in (scope.tasks or [task]) and robot in (scope.robots or [robot])


def _rate(tasks: Rows) -> str:
    return f"{tasks['success'].mean():.0%}"
