"""Whether the report names a simulated week's change, and names none where there is none."""

import random
from collections.abc import Iterator
from statistics import median

from benchmarks.measure import report_target
from swarm_sim.week import DAY, HOUR, MINUTE, MONDAY, Change, Week
from trust_observer.core.events import OUTCOME, Event
from trust_observer.core.facts import Intervention, TaskResult
from trust_observer.core.mission import Mission
from trust_observer.evaluation.runs import Run
from trust_observer.evaluation.work.changes import Scope, find_changes, find_late_fall
from trust_observer.evaluation.work.log import Rows, WorkLog

STEADY_WEEKS, CHANGED_WEEKS = 200, 20
SPELL = 10 * MINUTE
"""In a week with bad spells, each robot fails every task for so long once a day, and the whole
fleet does twice in the week."""
CHANGES = {
    "dock falls to 50% on day 3 (the default)": Change(),
    "the same, on one robot": Change(robots=("robot03",)),
    "dock falls to 90% on day 3": Change(success=0.9),
    "dock falls to 50% four hours before the end": Change(time=MONDAY + 4 * DAY + 4 * HOUR),
    "dock falls to 50% one hour before the end": Change(time=MONDAY + 4 * DAY + 7 * HOUR),
}


def tasks_of(week: Week, *, has_spells: bool = False) -> Rows:
    """The test reads only the tasks' results, so the observer need not run."""
    draw = random.Random(f"spells {week.seed}")

    def begins(day: int) -> float:
        return MONDAY + day * DAY + draw.uniform(0, 8 * HOUR - SPELL)

    outages = [begins(draw.randrange(week.days)) for _ in range(2)]
    spells = {name: [*outages, *map(begins, range(week.days))] for name in week.names}

    def events() -> Iterator[Event]:
        helped = False
        for fact in week.facts():
            if isinstance(fact, TaskResult):
                is_bad = has_spells and any(0 <= fact.time - t < SPELL for t in spells[fact.robot])
                about = fact.robot, fact.time, OUTCOME, "", -1 if is_bad else fact.score, "", 0, 0
                yield Event(*about, task=fact.task, assisted=helped)
            helped = isinstance(fact, Intervention)

    return WorkLog.of([Run(Mission("", "", (), 0, 0), list(events()), [])]).tasks


def main() -> None:
    for label, change in CHANGES.items():
        errors, extra, late = [], 0, 0
        for seed in range(CHANGED_WEEKS):
            found = find_changes(tasks := tasks_of(Week(change=change, seed=seed)))
            late += bool((fall := find_late_fall(tasks, found)) and fall.scope.tasks == ("dock",))
            right = [
                abs(own.time - change.time)
                for own in found
                if own.scope == Scope((change.task,), change.robots)
                and own.time // DAY == change.time // DAY
            ]
            errors += right[:1]
            extra += len(found) > len(right[:1])
        off = f", a median of {median(errors) / MINUTE:.0f} minutes off" if errors else ""
        print(
            f"{label}: task, robots and day named in {len(errors)} of {CHANGED_WEEKS} weeks{off}; "
            f"called a late fall in {late}; another change named in {extra}",
            flush=True,
        )
    for label, has_spells in (("steady weeks", False), ("steady weeks with bad spells", True)):
        named, late = [], 0
        for seed in range(STEADY_WEEKS):
            tasks = tasks_of(Week(change=None, seed=seed), has_spells=has_spells)
            named.append(bool(found := find_changes(tasks)))
            late += bool(find_late_fall(tasks, found))
        print(f"{label}: of {STEADY_WEEKS}, a change named in {sum(named)}, a late fall in {late}")
        report_target(f"{label}: in the first 20", sum(named[:20]), 2, unit="")


if __name__ == "__main__":
    main()
