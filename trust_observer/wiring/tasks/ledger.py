"""Keeps one robot's records of its tasks, and tells the observer of each new ruling on them."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from trust_observer.core.facts import (
    CANCELLED,
    REFUSED,
    Fact,
    Ignored,
    Intervention,
    PartResult,
    TaskResult,
    TaskStart,
)
from trust_observer.core.signals import Signal
from trust_observer.core.steps import slack
from trust_observer.core.takeovers import Controls
from trust_observer.wiring.tasks.action_result import Shortfall
from trust_observer.wiring.tasks.judge import (
    deadline,
    has_failed_under_way,
    is_past_recovery,
    judge,
)
from trust_observer.wiring.tasks.news import News, TaskState
from trust_observer.wiring.tasks.record import RETRY, Ruling, TaskRecord
from trust_observer.wiring.tasks.settings import PER_ACTION, ActionRules
from trust_observer.wiring.tasks.shelf import Shelf
from trust_observer.wiring.tasks.starts import OUT_OF_ORDER, Starts

REPLACED_WITHIN = 5.0
"""Seconds. A server that replaces a goal aborts it at once. One that queues goals, or runs them
side by side, has mostly had the newer goal for longer when an older one fails."""
BURST = 0.05
"""Seconds. Goals that a server accepts this close together outrun its status messages."""
AWAITED = 30.0
"""Seconds after a restart within which a task that was under way must be heard of again."""
REFUSALS = 3
"""So many refusals in a row draw a warning."""
MOST_RECOVERIES = 100
_REVISABLE = (TaskState.VANISHED, TaskState.LOST)


class Ledger:
    """It links each goal to its recoveries, its caller, and the goal that replaces or retries it.

    Args:
        take: is given each fact. One with the id of an earlier one revises that.
        rescue_window: seconds after a cancelled goal in which a takeover rescues it. With None,
            an intervention is no takeover.
    """

    def __init__(
        self,
        robot: str,
        actions: Iterable[ActionRules],
        take: Callable[[Fact], object],
        *,
        rescue_window: float | None,
    ) -> None:
        self._robot, self._take, self._rescue_window = robot, take, rescue_window
        self.actions = {rules.action: rules for rules in actions}
        self._topics: dict[str, ActionRules] = {}
        self._motions: dict[str, list[ActionRules]] = {}
        """By each action that shows motion, the actions whose goals it moves."""
        self.restart()

    def restart(self) -> None:
        """Forget the tasks of the last mission."""
        self._shelf, self._starts, self._controls = Shelf(), Starts(), Controls()
        self._early_results: dict[str, Shortfall] = {}
        self._refusals: dict[str, int] = {}
        self._held: dict[TaskRecord, float] = {}
        """The ended goals that a rescue or a retry may yet follow, and until when."""
        self._awaited: list[TaskRecord] = []
        self._awaited_until = math.inf

    def warning(self, source: str) -> str:
        """A warning if the source's last goals were all refused, and else an empty text."""
        if (count := self._refusals.get(source, 0)) < REFUSALS:
            return ""
        return (
            f"{count} goals in a row were refused, so the robot may be unable to work. They do not "
            f"count, unless you set {PER_ACTION}.{source}.min_duration to 0"
        )

    def add_motion(self, action: str) -> bool:
        """Tell it that the robot has this action. Returns whether it shows a task's motion."""
        if moved := [rules for rules in self.actions.values() if rules.is_moved_by(action)]:
            self._motions[action] = moved
        return bool(moved)

    def on_action(self, action: str, news: Sequence[News], time: float) -> None:
        """Take one message of an action, which may be a task, a recovery or a motion."""
        if rules := self.actions.get(action):
            self._follow(rules, news, time)
        for record in self._shelf.recent():
            if action in record.rules.recoveries or record.rules in self._motions.get(action, ()):
                self._note_helpers(record, action, news, time)
        self._starts.note_heard(action, time)

    def on_list(self, source: str, news: Sequence[News], time: float) -> None:
        """Take one message of a topic that lists tasks."""
        self._follow(self._rules_of_topic(source), news, time)

    def is_repeat(self, result: TaskResult) -> bool:
        """Note a result that its sender has judged. Returns whether it has been heard before."""
        if not result.id:
            return False
        rules, time = self._rules_of_topic(result.source), result.time
        ruling = Ruling(time, result.score, result.note)
        if known := self._shelf.find(rules, result.id):
            before, known.ruling = known.ruling, ruling
            return before is not None and before[1:] == ruling[1:]
        record = TaskRecord(rules, result.id, result.task, 0.0, time, time, time)
        record.state, record.ended, record.ruling = TaskState.SUCCEEDED, time, ruling
        self._shelf.add(record)
        return False

    def on_intervention(self, time: float, value: float) -> None:
        """A takeover begins where a switch leaves 0. A dial, such as a speed limit, has none."""
        before, window = self._controls, self._rescue_window
        self._controls, _ = before.after(Intervention(time, value), 0.0)
        if window is None or not value or before.value or self._controls.is_dial:
            return
        for record in dict.fromkeys((*self._shelf.recent(), *self._held)):
            if record.began <= time < record.ended or self._is_rescued(record, time, window):
                record.taken_over = min(record.taken_over, time)
                if record.was_cancelled or record.was_replaced:
                    self._review(record, time)

    @property
    def due(self) -> float:
        """When a goal will next have lasted too long, or have been waited on for long enough."""
        timeouts = map(deadline, self._undecided())
        return min((self._awaited_until, *timeouts, *self._held.values()))

    def expire(self) -> None:
        now = self.due
        if now == self._awaited_until:
            awaited, self._awaited, self._awaited_until = self._awaited, [], math.inf
            for record in awaited:
                if record.is_hearsay and not record.state.has_ended:
                    self._end(record, TaskState.LOST, now, now)
        for record in (*self._held, *self._undecided()):
            self._review(record, now)

    def finish(self, time: float) -> None:
        """The recording has ended."""
        for record in list(self._held):
            self._review(record, math.inf)
        for record in self._undecided():
            self._give(record, Ruling(time, None, "was still under way when the recording ended"))

    def repeat_starts(self, time: float) -> None:
        """Tell an observer that has been reset of the tasks under way."""
        for record in self._undecided():
            self._give_start(record, time)

    def shift(self, seconds: float) -> None:
        """Follow a correction of the clock."""
        self._shelf.shift(seconds)
        self._starts.shift(seconds)
        self._awaited_until += seconds
        self._held = {own: until + seconds for own, until in self._held.items()}

    def dump(self, now: float) -> dict[str, Any]:
        """What a restart needs, as JSON data."""
        return {
            "records": [[own.rules.action, own.dump()] for own in self._shelf.worth_keeping()],
            "starts": self._starts.dump(self.actions, now),
            "controls": self._controls[:2],
        }

    def restore(self, saved: Mapping[str, Any]) -> None:
        """Go on from `dump`. What happened since then shows in the servers' latched statuses."""
        self._starts.restore(saved["starts"])
        self._controls = Controls(*saved["controls"])
        for name, data in saved["records"]:
            is_action = name.startswith("/")
            if rules := self.actions.get(name) if is_action else self._rules_of_topic(name):
                self._shelf.add(record := TaskRecord.restore(rules, data))
                if not record.state.has_ended:
                    record.is_hearsay = record.has_moved = True
                    self._awaited.append(record)
                elif not record.ruling:
                    self._held[record] = record.ended

    def await_restored(self, now: float) -> None:
        """Start the wait for news of the restored tasks."""
        self._awaited_until = now + AWAITED if self._awaited else math.inf

    def drop_restored(self) -> None:
        """The times that `restore` took were on another clock."""
        for record in self._awaited:
            if record.is_hearsay:
                self._shelf.remove(record)
        self._starts, self._awaited, self._held = Starts(), [], {}

    def _undecided(self) -> list[TaskRecord]:
        return [own for own in self._shelf.under_way.values() if not own.ruling]

    def _rules_of_topic(self, source: str) -> ActionRules:
        if source not in self._topics:
            self._topics[source] = ActionRules(action=source, source=source, is_action=False)
        return self._topics[source]

    def _follow(self, rules: ActionRules, news: Sequence[News], time: float) -> None:
        """One message may end a goal and begin its replacement, so beginnings go first."""
        known = [(own, self._shelf.find(rules, own.id)) for own in news]
        heard = [(own, record or self._begin(rules, own, time)) for own, record in known]
        begun = [
            record for (_, old), (_, record) in zip(known, heard, strict=True) if record and not old
        ]
        ending = {own.id for own in news if own.state and own.state.has_ended}
        for own, record in heard:
            if own.result is not None:
                self._note_result(rules, record, own, time)
            if record and own.state:
                self._update(record, own, time, begun, ending)

    def _begin(self, rules: ActionRules, news: News, time: float) -> TaskRecord | None:
        if news.state is None or news.state in _REVISABLE:
            return None
        if known := self._shelf.find(rules, news.id):  # One message has listed it twice.
            return known
        began = self._starts.of(rules.action, news, time)
        if (
            news.is_first
            and news.state.has_ended
            and not self._starts.was_missed(rules.action, news, time)
        ):
            self._skip_past(rules, news, time)
            return None
        task = news.task or rules.action.rpartition("/")[2] * rules.is_action
        record = TaskRecord(rules, news.id, task, news.stamp, began, began, began)
        record.is_hearsay, record.shortfall = news.is_first, self._early_results.pop(news.id, None)
        # Of a goal that began before we listened, the motion may have been missed too.
        motion_shows = any(rules in moved for moved in self._motions.values())
        record.has_moved = not motion_shows or began < time - OUT_OF_ORDER
        previous = self._shelf.last_begun.get(rules.action)
        if crowded_out := self._shelf.add(record):
            self._end(crowded_out, TaskState.LOST, time, time)
        self._give_start(record, began)
        if previous and rules.is_action:
            previous.next_id = record.id
            if rules.retry_window and previous.ruling:
                self._review(previous, time)
        for held in list(self._held):
            self._review(held, time)
        for part in self._shelf.recent():  # A part may be heard of before its caller.
            if part.ruling and part.rules.is_called_by(rules) and part.ended > began - OUT_OF_ORDER:
                self._review(part, time)
        return record

    def _skip_past(self, rules: ActionRules, news: News, time: float) -> None:
        """With no id, this cannot revise a task that an earlier run of the observer counted."""
        if not self._starts.is_resumed:
            about = self._robot, rules.source, "had ended before it was first heard of"
            self._take(Ignored(time, Signal.OUTCOME, *about))

    def _note_result(
        self, rules: ActionRules, record: TaskRecord | None, news: News, time: float
    ) -> None:
        if not (shortfall := rules.result.read(news.result)):
            return
        if record:
            record.shortfall = shortfall
            self._review(record, time)
        else:
            self._early_results = dict(list(self._early_results.items())[-15:]) | {
                news.id: shortfall
            }

    def _update(
        self, record: TaskRecord, news: News, time: float, begun: list[TaskRecord], ending: set[str]
    ) -> None:
        state, rules = news.state, record.rules
        assert state
        if record.state.has_ended:
            if record.state not in _REVISABLE or state in _REVISABLE:
                return  # A task counts by its first end.
            record.state, record.ended = TaskState.UNDER_WAY, math.inf
            self._shelf.add(record)
        if news.is_first and news.stamp and not record.stamp:  # Only its feedback had been heard.
            record.stamp, record.has_moved = news.stamp, True
            record.began = min(record.began, self._starts.of(rules.action, news, time))
            record.under_way_since = record.resent_since = record.began
        record.was_cancelled |= state in (TaskState.CANCELING, TaskState.CANCELED)
        is_old = news.is_first and record.is_hearsay
        if not state.has_ended:
            # A status is the present. A list's backlog may go on to tell of the task's end.
            record.is_hearsay = is_old and not rules.is_action and record not in self._awaited
            self._review(record, time)
        elif is_old and not rules.is_action and record not in self._awaited:
            self._end(record, TaskState.LOST, time, time)
        else:
            after = self._shelf.find(rules, record.next_id)
            # It ended while nobody listened, and at the latest as the next goal began.
            end = after.began if is_old and after else time
            if state in (TaskState.ABORTED, TaskState.CANCELED) and rules.is_action:
                self._note_replacement(record, end, after if is_old else None, begun, ending)
            self._end(record, state, end, time)

    def _note_replacement(
        self,
        record: TaskRecord,
        end: float,
        unheard: TaskRecord | None,
        begun: list[TaskRecord],
        ending: set[str],
    ) -> None:
        """A status does not say why a goal was aborted, so a newer one that has just come tells."""
        under_way = [own for own in self._shelf.under_way.values() if own.rules is record.rules]
        newer = under_way[under_way.index(record) + 1 :]
        rivals = [
            own for own in newer if own.id not in ending and end - own.began <= REPLACED_WITHIN
        ]
        # A server lists the newer goal before it ends the older. If that message was lost, both
        # come at once, as they also do when goals follow one another faster than their statuses.
        is_lone = len(begun) == 1 and begun[0].stamp - record.stamp > BURST and not unheard
        successor = next((own for own in rivals if own not in begun or is_lone), None)
        if unheard and unheard.began - record.began <= REPLACED_WITHIN:
            successor = unheard
        record.was_replaced = successor is not None
        if successor and not record.ruling:
            successor.under_way_since = record.under_way_since
            if end - record.began < record.rules.min_duration:
                successor.resent_since = record.resent_since

    def _end(self, record: TaskRecord, state: TaskState, end: float, now: float) -> None:
        record.state, record.ended = state, max(end, record.began)
        self._shelf.add(record)
        self._review(record, now)

    def _note_helpers(
        self, record: TaskRecord, action: str, news: Sequence[News], time: float
    ) -> None:
        for own in news:
            if own.state is None or own.state in _REVISABLE:
                continue
            began = self._starts.of(action, own, time) if own.is_first else time
            is_past = own.is_first and own.state.has_ended and began == time
            began = time if record.began <= began > time - OUT_OF_ORDER else began
            if is_past or not record.began <= began < record.ended:
                continue
            if action not in record.rules.recoveries:
                record.has_moved = True
            elif own.is_new:
                _add_recovery(record, own.id, action.rpartition("/")[2], began)
            self._review(record, time)

    def _is_rescued(self, record: TaskRecord, time: float, window: float) -> bool:
        """Whether a takeover came soon after a cancelled goal, and before any other task."""
        if record.was_replaced or not record.was_cancelled or record.began == record.ended:
            return False
        return record.ended <= time <= record.ended + window + slack(time) and not any(
            record.began < other.began <= time
            and other.ended > record.ended
            and other.rules.is_beside(record.rules)
            and not self._caller(other, time)
            for other in self._shelf.recent()
        )

    def _caller(self, record: TaskRecord, now: float) -> TaskRecord | None:
        """The goal that this one has run inside. A caller may end just before its part does."""
        for other in self._shelf.recent() if record.rules.callers else ():
            overhang, overlap = min(record.ended, now) - other.ended, other.ended - record.began
            if (
                (overhang <= 0 or overhang < min(overlap, OUT_OF_ORDER))
                and record.rules.is_called_by(other.rules)
                and _began_first(other, record)
            ):
                return other
        return None

    def _review(self, record: TaskRecord, now: float) -> None:
        """Judge the record, and say so if the ruling has changed."""
        if not record.state.has_ended or not record.caller or record.ended == now:
            caller = self._caller(record, now)
            record.caller = caller.rules.source if caller else ""
        ruling = judge(record, now)
        if retry := ruling and self._retry_of(record, ruling):
            _carry_on(record, retry)
            ruling = judge(record, now)
        if not ruling and record.ruling and record.ruling.score is not None:
            ruling = Ruling(record.ruling.time, None, "is listed again, so it had not vanished")
        self._held.pop(record, None)
        if ruling and now < (until := self._held_until(record, ruling, now)):
            self._held[record] = until
        elif ruling and ruling != record.ruling:
            self._give(record, ruling)
        if retry:
            self._review(retry, now)

    def _held_until(self, record: TaskRecord, ruling: Ruling, now: float) -> float:
        """A ruling waits while a rescue or a retry may overturn it, so a goal has one event."""
        if record.ruling or has_failed_under_way(record):
            return -math.inf
        if ruling.is_failure and record.rules.retry_window:
            return record.ended + record.rules.retry_window + 2 * slack(record.ended)
        window = (self._rescue_window or 0.0) + OUT_OF_ORDER
        may_be_rescued = self._rescue_window is not None and self._is_rescued(record, now, window)
        return record.ended + window if ruling.cause == CANCELLED and may_be_rescued else -math.inf

    def _retry_of(self, record: TaskRecord, ruling: Ruling) -> TaskRecord | None:
        window = record.rules.retry_window
        has_failed = ruling.is_failure or record.retries_a_failure
        has_worked = record.state is TaskState.SUCCEEDED and not record.shortfall
        if not (window and has_failed) or has_worked or record.was_retried:
            return None
        after = self._shelf.find(record.rules, record.next_id)
        is_soon = after and 0 <= after.began - record.ended <= window + slack(after.began)
        return after if is_soon else None

    def _give_start(self, record: TaskRecord, time: float) -> None:
        self._take(TaskStart(time, self._robot, record.rules.source, "", record.task, record.id))

    def _give(self, record: TaskRecord, ruling: Ruling) -> None:
        source, record.ruling = record.rules.source, ruling
        time, score, note, cause, is_part = ruling
        about = self._robot, source, note, record.task, record.id
        if cause == REFUSED:
            self._refusals[source] = self._refusals.get(source, 0) + 1
        elif score is not None:
            self._refusals.pop(source, None)
        if score is None:
            self._take(Ignored(time, Signal.OUTCOME, *about, cause))
        elif is_part:
            self._take(PartResult(time, score, *about))
        else:
            self._take(TaskResult(time, score, *about, record.began))


def _began_first(caller: TaskRecord, part: TaskRecord) -> bool:
    """Two servers' messages may be heard in either order, so close calls go by their stamps."""
    if abs(caller.began - part.began) < OUT_OF_ORDER > abs(caller.stamp - part.stamp):
        return caller.stamp <= part.stamp if caller.stamp else caller.began <= part.began
    return caller.began <= part.began


def _add_recovery(record: TaskRecord, key: str, name: str, time: float) -> None:
    is_full = is_past_recovery(record) or len(record.recoveries) == MOST_RECOVERIES
    if not (is_full or record.retries_a_failure or key in record.recoveries):
        record.recoveries[key], record.last_recovery = name, time


def _carry_on(failed: TaskRecord, retry: TaskRecord) -> None:
    """The retry is the same task, so it takes over the failed goal's troubles."""
    failed.was_retried = True
    if failed.retries_a_failure or has_failed_under_way(failed):
        retry.retries_a_failure, retry.recoveries = True, {}
        return
    retry.under_way_since, retry.resent_since = failed.under_way_since, failed.resent_since
    own, retry.recoveries = retry.recoveries, dict(failed.recoveries)
    for key, name in {failed.id: RETRY, **own}.items():
        _add_recovery(retry, key, name, retry.began)
