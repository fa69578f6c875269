"""A simulated working week: a fleet, its tasks, and supervisors who take turns.

All of it is assumption, and the people do not follow the observer's model. docs/week.md lists it.
"""

import random
from collections.abc import Iterator
from datetime import datetime, timezone
from typing import NamedTuple

from trust_observer.core.facts import Fact, Handover, Intervention, Report, TaskResult
from trust_observer.core.mission import SIMULATED, Mission

MINUTE, HOUR, DAY = 60, 3600, 86400
MONDAY = datetime(2027, 3, 1, 8, tzinfo=timezone.utc).timestamp()
"""When the first day's work begins."""
SHIFT, SHIFTS_A_DAY = 4 * HOUR, 2


class Kind(NamedTuple):
    share: float
    success: float


TASKS = {
    "drive": Kind(0.45, 0.95),
    "pick": Kind(0.2, 0.9),
    "drop": Kind(0.15, 0.97),
    "dock": Kind(0.2, 0.96),
}
USUAL_SUCCESS = sum(kind.share * kind.success for kind in TASKS.values())
CAUGHT, NEEDLESS, SAVED = 0.3, 0.01, 0.8
"""The chances of a takeover in a task that would fail and in any other, and that one which would
fail then succeeds."""


class Supervisor(NamedTuple):
    name: str
    usual_rating: float
    attention: float
    """Points that their rating falls for each point that a robot's recent success does."""


SUPERVISORS = (
    Supervisor(f"{SIMULATED}-A", 90, 0),
    Supervisor(f"{SIMULATED}-B", 85, 2),
    Supervisor(f"{SIMULATED}-C", 88, 0),
)
RECENT_TASKS, RATING_NOISE, RATING_STEP = 50, 3, 5
RATINGS_A_SHIFT = 2
"""Of each robot."""


class Change(NamedTuple):
    """From `time` on, one kind of task has another chance of success."""

    task: str = "dock"
    success: float = 0.5
    time: float = MONDAY + 2 * DAY + 2.5 * HOUR
    robots: tuple[str, ...] = ()
    """With no names, it is every robot's."""


class Week(NamedTuple):
    robots: int = 10
    days: int = 5
    change: Change | None = Change()
    seed: int = 0

    @property
    def names(self) -> list[str]:
        return [f"robot{number:0{len(str(self.robots))}}" for number in range(1, self.robots + 1)]

    def success(self, robot: str, task: str, time: float) -> float:
        """The true chance that the robot would do this task with no help."""
        change = self.change
        if change and task == change.task and time >= change.time:
            return change.success if robot in (change.robots or [robot]) else TASKS[task].success
        return TASKS[task].success

    def shifts(self) -> Iterator[tuple[float, Supervisor]]:
        """When each shift begins, and whose it is."""
        for number in range(self.days * SHIFTS_A_DAY):
            day, turn = divmod(number, SHIFTS_A_DAY)
            yield MONDAY + day * DAY + turn * SHIFT, SUPERVISORS[number % len(SUPERVISORS)]

    def facts(self) -> Iterator[Fact]:
        """In time order. A takeover comes just before its task's result, with the same stamp."""
        draw, names = random.Random(self.seed), self.names
        recent = dict.fromkeys(names, USUAL_SUCCESS)
        for start, person in self.shifts():
            facts: list[Fact] = [Handover(start, person.name)]
            for place, robot in enumerate(names):
                for minute in range(SHIFT // MINUTE):
                    time = start + minute * MINUTE
                    between = SHIFT // MINUTE // RATINGS_A_SHIFT
                    if minute % between == place * between // len(names):
                        facts.append(Report(time, _rating(person, recent[robot], draw), robot))
                    *takeover, result = self._task(robot, time + draw.randrange(1, MINUTE), draw)
                    facts += *takeover, result
                    unaided = result.value > 0 and not takeover
                    recent[robot] += (unaided - recent[robot]) / RECENT_TASKS
            yield from sorted(facts, key=lambda fact: fact.time)

    def mission(self) -> Mission:
        facts = list(self.facts())
        span = facts[0].time, facts[-1].time
        return Mission(SIMULATED, "week", facts, *span, robots=tuple(self.names), is_history=True)

    def _task(self, robot: str, end: float, draw: random.Random) -> list[Fact]:
        """It takes the same draws however it goes, so a change alters no other task."""
        (task,) = draw.choices(list(TASKS), [kind.share for kind in TASKS.values()])
        luck, watching, saving = draw.random(), draw.random(), draw.random()
        is_able = luck < self.success(robot, task, end)
        is_helped = watching < (NEEDLESS if is_able else CAUGHT)
        score = 1.0 if is_able or (is_helped and saving < SAVED) else -1.0
        result = TaskResult(end, score, robot, task=task)
        return [Intervention(end, 1.0, robot, on_task_row=True), result] if is_helped else [result]


def _rating(person: Supervisor, recent: float, draw: random.Random) -> float:
    trust = person.usual_rating + person.attention * 100 * (recent - USUAL_SUCCESS)
    rating = RATING_STEP * round(draw.gauss(trust, RATING_NOISE) / RATING_STEP)
    return min(max(rating, 0.0), 100.0)
