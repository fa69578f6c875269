"""Turns one robot's goals into outcomes, as its supervisor would count them."""

import math
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field

from trust_observer.core.facts import Fact, Ignored, Intervention, TaskResult, TaskStart
from trust_observer.core.signals import Signal
from trust_observer.core.steps import slack
from trust_observer.core.takeovers import Controls
from trust_observer.wiring.goal_status import GoalState, GoalUpdate
from trust_observer.wiring.tasks import GoalSettings, Task

REPLACED_WITHIN = 5.0
"""Seconds. A server that replaces a goal aborts it at once. One that queues goals, or runs them
side by side, has mostly had the newer goal for longer when an older one fails."""
OUT_OF_ORDER = 1.0
"""Seconds by which the statuses of two actions may be heard in the wrong order."""
SAME_CLOCK = 3600.0
"""Seconds before now within which a server's stamp is taken to be on this clock."""
CANCELLED = "cancelled"
"""The note of a goal that was cancelled, and not rescued."""
_ORDINALS = {1: "a", 2: "a second", 3: "a third"}


@dataclass(eq=False)
class _Goal:
    task: Task
    id: str
    stamp: float
    began: float
    under_way_since: float
    """When the first of the goals began that replaced one another up to this one."""
    resent_since: float
    """The same, counting only goals that were replaced within `min_duration`."""
    ended: float = math.inf
    recoveries: list[str] = field(default_factory=list)
    callers: list["_Goal"] = field(default_factory=list)
    """The goals of other actions that began before it, and overlap it."""
    has_moved: bool = False
    was_cancelled: bool = False
    was_driven: bool = False
    is_counted: bool = False
    is_task: bool = True
    """False once it has turned out to be refused, or a part of another goal."""


class GoalTracker:
    """Gives one observation for each goal of a task: its outcome, or why it has none."""

    def __init__(
        self,
        robot: str,
        tasks: Iterable[Task],
        settings: GoalSettings,
        take: Callable[[Fact], object],
    ) -> None:
        self._robot, self._settings, self._take = robot, settings, take
        self._tasks = {task.action: task for task in tasks}
        self._motions: dict[str, list[Task]] = {}
        self.restart()

    def restart(self) -> None:
        """Forget the goals of the last mission."""
        self._under_way: dict[tuple[str, Hashable], _Goal] = {}
        self._cancelled: list[_Goal] = []
        """These have ended, and a takeover would still make them rescues."""
        self._last_heard: dict[str, float] = {}
        self._lags: dict[str, float] = {}
        """By action, how far its last goal's stamp lay behind the time at which it was heard."""
        self._interventions = Controls()

    def add_motion(self, action: str) -> bool:
        """Tell it that the robot has this action. Returns whether it shows a task's motion."""
        if moved := [task for task in self._tasks.values() if task.is_moved_by(action)]:
            self._motions[action] = moved
        return bool(moved)

    def on_status(self, action: str, updates: Sequence[GoalUpdate], time: float) -> None:
        if task := self._tasks.get(action):
            self._follow(task, updates, time)
        news = [update for update in updates if not (update.is_first and update.state.has_ended)]
        for goal in self._under_way.values() if news else ():
            goal.has_moved |= goal.task in self._motions.get(action, ())
            if action in goal.task.recoveries:
                for _ in range(sum(update.is_new for update in news)):
                    self._add_recovery(goal, action, time)
        self._last_heard[action] = time

    def on_intervention(self, time: float, value: float) -> None:
        """A takeover begins where a switch leaves 0. A dial, such as a speed limit, has none."""
        before = self._interventions
        self._interventions, _ = before.after(Intervention(time, value), 0.0)
        if not value or before.value or self._interventions.is_dial:
            return
        for goal in self._under_way.values():
            goal.was_driven |= goal.began <= time
        window = self._settings.rescue_window + slack(time)
        for goal in [g for g in self._cancelled if g.began <= time <= g.ended + window]:
            self._cancelled.remove(goal)
            if time < goal.ended:
                self._give(goal, goal.ended, -1.0, "driven by hand, then cancelled")
            else:
                self._give(goal, time, -1.0, "cancelled, then driven by hand")

    @property
    def due(self) -> float:
        """When the oldest cancelled goal can no longer become a rescue."""
        if not self._cancelled:
            return math.inf
        return self._cancelled[0].ended + self._settings.rescue_window + OUT_OF_ORDER

    def expire(self) -> None:
        self._dismiss_cancelled(self._cancelled[:1])

    def shift(self, seconds: float) -> None:
        """Follow a correction of the clock."""
        goals = {*self._under_way.values(), *self._cancelled}
        for goal in goals.union(*(goal.callers for goal in goals)):
            goal.began += seconds
            goal.under_way_since += seconds
            goal.resent_since += seconds
            goal.ended += seconds
        self._last_heard = {action: time + seconds for action, time in self._last_heard.items()}

    def finish(self, time: float) -> None:
        """The recording has ended."""
        self._dismiss_cancelled(list(self._cancelled))
        for goal in self._under_way.values():
            if not goal.is_counted:
                self._give(goal, time, math.nan, "was still under way when the recording ended")

    def _follow(self, task: Task, updates: Sequence[GoalUpdate], time: float) -> None:
        """One message may end a goal and begin its replacement, so beginnings go first."""
        for update in updates:
            key = task.action, update.key
            if goal := self._under_way.get(key):
                if update.is_first:  # Only its feedback had been heard.
                    goal.began = min(goal.began, self._start_time(task, update, time))
                    goal.under_way_since = goal.resent_since = goal.began
            elif update.is_first and update.state.has_ended:
                note = "had ended before it was first heard of"
                about = self._robot, task.source, note, _kind(task), _id(update)
                self._take(Ignored(time, Signal.OUTCOME, *about))
            elif update.state is not GoalState.VANISHED:
                self._under_way[key] = self._begin(task, update, time)
        ending = {update.key for update in updates if update.state.has_ended}
        for update in updates:
            if goal := self._under_way.get((task.action, update.key)):
                goal.was_cancelled |= update.state is GoalState.CANCELING
                if update.state.has_ended:
                    successor = self._successor(goal, ending, time)
                    del self._under_way[task.action, update.key]
                    self._end(goal, update.state, successor, time)

    def _begin(self, task: Task, update: GoalUpdate, time: float) -> _Goal:
        began = self._start_time(task, update, time)
        goal = _Goal(task, _id(update), update.stamp, began, began, began)
        self._take(TaskStart(began, self._robot, task.source, "", _kind(task), goal.id))
        # Of a goal that began before we listened, the motion may have been missed too.
        goal.has_moved = update.is_first and began < time - OUT_OF_ORDER
        for other in self._under_way.values():
            outer, inner = (goal, other) if _began_first(goal, other) else (other, goal)
            if outer.task.may_call(inner.task):
                inner.callers.append(outer)
        self._dismiss_cancelled([g for g in self._cancelled if g.task.is_beside(task)])
        return goal

    def _start_time(self, task: Task, update: GoalUpdate, time: float) -> float:
        """A goal begins when it is heard of. If its beginning was missed, its stamp tells."""
        if not (update.is_first or update.state.has_ended):
            self._lags[task.action] = time - update.stamp
            return time
        stamped = min(update.stamp + self._lags.get(task.action, 0.0), time)
        if update.is_first:
            return stamped if update.stamp and stamped > time - SAME_CLOCK else time
        return max(stamped, self._last_heard.get(task.action, stamped))

    def _add_recovery(self, goal: _Goal, action: str, time: float) -> None:
        goal.recoveries.append(action.rpartition("/")[2])
        count = len(goal.recoveries)
        if count == self._settings.recovery_limit and not _caller(goal, time):
            which = f"{_ORDINALS[count]} recovery" if count in _ORDINALS else f"{count} recoveries"
            self._give(goal, time, -1.0, f"needed {which} ({', '.join(goal.recoveries)})")

    def _successor(self, goal: _Goal, ending: set[Hashable], time: float) -> _Goal | None:
        """The newer goal of the same action that has just come, and is still under way."""
        is_newer = False
        for (action, key), other in self._under_way.items():
            is_rival = is_newer and action == goal.task.action and key not in ending
            if is_rival and time - other.began <= REPLACED_WITHIN:
                return other
            is_newer |= other is goal
        return None

    def _end(self, goal: _Goal, state: GoalState, successor: _Goal | None, time: float) -> None:
        goal.ended = time
        goal.was_cancelled |= state is GoalState.CANCELED
        if state not in (GoalState.ABORTED, GoalState.CANCELED):
            successor = None
        if successor and not goal.is_counted:
            successor.under_way_since = goal.under_way_since
            if time - goal.began < goal.task.min_duration:
                successor.resent_since = goal.resent_since
        if goal.is_counted:
            pass
        elif reason := self._why_no_task(goal, state, successor):
            goal.is_task = False
            self._give(goal, time, math.nan, reason)
        elif state is GoalState.SUCCEEDED:
            value = max(1 - self._settings.recovery_cost * len(goal.recoveries), 0.0)
            self._give(goal, time, value, "succeeded" + _after_recoveries(goal))
        elif successor or goal.was_cancelled:
            self._end_early(goal, "replaced by a newer goal" if successor else CANCELLED)
        elif state is GoalState.VANISHED:
            self._give(goal, time, -1.0, "vanished with its server")
        else:
            self._give(goal, time, -1.0, "aborted" + _after_recoveries(goal))
        goal.callers.clear()

    def _why_no_task(self, goal: _Goal, state: GoalState, successor: _Goal | None) -> str:
        task, has_succeeded = goal.task, state is GoalState.SUCCEEDED
        if state is GoalState.REJECTED:
            return "refused by its server"
        if caller := _caller(goal, goal.ended):
            return f"ran inside a goal of {caller.task.source}"
        if state is GoalState.VANISHED:
            return ""
        # A goal that is sent again and again on the way is one task, however short its last copy.
        since = goal.under_way_since if has_succeeded else goal.resent_since
        if goal.ended - since < task.min_duration - slack(goal.ended):
            within = f"within {task.min_duration:g} s"
            if has_succeeded:
                return f"succeeded {within}, so there was nothing to do"
            if successor:
                return f"replaced by a newer goal {within}"
            return f"cancelled {within}" if goal.was_cancelled else f"refused: aborted {within}"
        motion_shows = any(task in moved for moved in self._motions.values())
        return "only planned, and moved nothing" if motion_shows and not goal.has_moved else ""

    def _end_early(self, goal: _Goal, how: str) -> None:
        """A goal that was cancelled or replaced failed only if the robot had to be rescued."""
        if goal.recoveries:
            self._give(goal, goal.ended, -1.0, how + _after_recoveries(goal))
        elif goal.was_driven:
            self._give(goal, goal.ended, -1.0, f"driven by hand, then {how}")
        elif how != CANCELLED or any(
            other.began > goal.began and other.task.is_beside(goal.task) and not other.callers
            for other in self._under_way.values()
        ):
            self._give(goal, goal.ended, math.nan, how)
        else:
            self._cancelled.append(goal)

    def _dismiss_cancelled(self, goals: list[_Goal]) -> None:
        for goal in goals:
            self._cancelled.remove(goal)
            self._give(goal, goal.ended, math.nan, CANCELLED)

    def _give(self, goal: _Goal, time: float, value: float, note: str) -> None:
        goal.is_counted = True
        about = self._robot, goal.task.source, note, _kind(goal.task), goal.id
        if math.isnan(value):
            self._take(Ignored(time, Signal.OUTCOME, *about))
        else:
            self._take(TaskResult(time, value, *about, goal.began))


def _kind(task: Task) -> str:
    return task.action.rpartition("/")[2]


def _id(update: GoalUpdate) -> str:
    return update.key.hex() if isinstance(update.key, bytes) else str(update.key)


def _began_first(new: _Goal, known: _Goal) -> bool:
    """Whether the goal just heard of began before a known one. Close calls go by their stamps."""
    if abs(new.began - known.began) < OUT_OF_ORDER > abs(new.stamp - known.stamp) > 0:
        return new.stamp < known.stamp
    return new.began < known.began


def _caller(goal: _Goal, time: float) -> _Goal | None:
    """The goal that this one has run inside up to `time`. A caller may end just before it."""
    for caller in goal.callers:
        overhang, overlap = time - caller.ended, caller.ended - goal.began
        if caller.is_task and (overhang <= 0 or overhang < min(overlap, OUT_OF_ORDER)):
            return caller
    return None


def _after_recoveries(goal: _Goal) -> str:
    count, names = len(goal.recoveries), ", ".join(goal.recoveries)
    if not count:
        return ""
    return f" after a recovery ({names})" if count == 1 else f" after {count} recoveries ({names})"
