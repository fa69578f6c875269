"""Keeps one robot's records of its tasks, and tells the observer of each new ruling on them."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from trust_observer.core.facts import (
    Fact,
    Ignored,
    Intervention,
    PartResult,
    TaskResult,
    TaskStart,
)
from trust_observer.core.signals import Signal
from trust_observer.core.takeovers import Controls
from trust_observer.wiring.tasks import links
from trust_observer.wiring.tasks.action_result import Shortfall
from trust_observer.wiring.tasks.doubts import Doubts
from trust_observer.wiring.tasks.judge import deadline, judge
from trust_observer.wiring.tasks.news import News, TaskState
from trust_observer.wiring.tasks.record import Ruling, TaskRecord
from trust_observer.wiring.tasks.settings import ActionRules
from trust_observer.wiring.tasks.shelf import KEPT_FOR, Shelf
from trust_observer.wiring.tasks.starts import OUT_OF_ORDER, Starts

AWAITED = 30.0
"""Seconds after a restart within which a task or takeover under way must be heard of again."""
MOST_EARLY_RESULTS = 16
_REVISABLE = (TaskState.VANISHED, TaskState.LOST)
_SAME_ID = "has the id and the score of a task that ended long before; give each task its own id"


class Ledger:
    """Files each piece of news in its task's record, and has the records that it touches judged.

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
        self._doubts = Doubts()
        self._held: dict[TaskRecord, float] = {}
        """The ended goals that a rescue or a retry may yet follow, and until when."""
        self._awaited: list[TaskRecord] = []
        self._awaited_until, self._awaits_takeover = math.inf, False

    def warning(self, source: str) -> str:
        return self._doubts.warning(source)

    def add_motion(self, action: str) -> bool:
        """Tell it that the robot has this action. Returns whether it shows a task's motion."""
        if moved := [rules for rules in self.actions.values() if rules.is_moved_by(action)]:
            self._motions[action] = moved
        return bool(moved)

    def on_action(self, action: str, news: Sequence[News], time: float) -> None:
        """Take one message of an action, which may be a task, a recovery or a motion."""
        if rules := self.actions.get(action):
            self._follow(rules, news, time)
        for record in self._shelf.recent(or_any=any(own.is_first for own in news)):
            if action in record.rules.recoveries or record.rules in self._motions.get(action, ()):
                for own in news:
                    self._note_helper(record, action, own, time)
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
            if before is None or before[1:] != ruling[1:]:
                return False
            if time - before.time > KEPT_FOR:  # Its sender may have begun to count from 1 again.
                about = self._robot, result.source, _SAME_ID, result.task
                self._take(Ignored(time, Signal.OUTCOME, *about))
            return True
        record = TaskRecord(rules, result.id, result.task, 0.0, time, time, time)
        record.state, record.ended, record.ruling = TaskState.SUCCEEDED, time, ruling
        self._shelf.add(record)
        return False

    def on_intervention(self, time: float, value: float) -> None:
        """A takeover begins where a switch leaves 0. A dial, such as a speed limit, has none."""
        before, window, self._awaits_takeover = self._controls, self._rescue_window, False
        self._controls, _ = before.after(Intervention(time, value), 0.0)
        if window is None or not value or before.value or self._controls.is_dial:
            return
        recent = dict.fromkeys((*self._shelf.recent(), *self._held))
        for record in recent:
            if record.began <= time < record.ended or links.is_rescued(
                record, recent, time, window
            ):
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
            if self._awaits_takeover:  # A joystick that was let go meanwhile will never say so.
                self._take(Intervention(now - AWAITED, 0.0, self._robot))
                self.on_intervention(now - AWAITED, 0.0)
        for record in (*self._held, *self._undecided()):
            self._review(record, now)

    def finish(self, time: float) -> None:
        """The recording has ended."""
        for record in list(self._held):
            self._review(record, math.inf)
        for record in self._undecided():
            self._give(record, Ruling(time, None, "was still under way when the recording ended"))

    def repeat_starts(self, time: float) -> None:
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
            "records": [[own.rules.action, own.dump()] for own in self._shelf.worth_keeping(now)],
            "starts": self._starts.dump(self.actions, now),
            "controls": self._controls[:2],
        }

    def restore(self, saved: Mapping[str, Any]) -> None:
        """Go on from `dump`. What happened since then shows in the servers' latched statuses."""
        self._starts.restore(saved["starts"])
        self._controls = Controls(*saved["controls"])
        is_switch = self._rescue_window is not None and not self._controls.is_dial
        self._awaits_takeover = is_switch and bool(self._controls.value)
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
        """Start the wait for news of the restored tasks and takeover."""
        self._awaited_until = now + AWAITED if self._awaited or self._awaits_takeover else math.inf

    def drop_restored(self) -> None:
        """The times that `restore` took were on another clock."""
        for record in self._awaited:
            if record.is_hearsay:
                self._shelf.remove(record)
        self._starts, self._awaited, self._held = Starts(), [], {}
        self._awaits_takeover = False

    def _undecided(self) -> list[TaskRecord]:
        return [own for own in self._shelf.under_way.values() if not own.ruling]

    def _rules_of_topic(self, source: str) -> ActionRules:
        if source not in self._topics:
            self._topics[source] = ActionRules(action=source, source=source, is_action=False)
        return self._topics[source]

    def _follow(self, rules: ActionRules, news: Sequence[News], time: float) -> None:
        """One message may end a goal and begin its replacement, so beginnings go first."""
        unknown = (own for own in news if not self._shelf.find(rules, own.id))
        begun = [record for own in unknown if (record := self._begin(rules, own, time))]
        ending = {own.id for own in news if own.state and own.state.has_ended}
        for own in news:
            record = self._shelf.find(rules, own.id)
            if own.result is not None:
                self._note_result(rules, record, own, time)
            if record and own.state and self._is_open(record, own.state):
                self._note_state(record, own, time, begun, ending)

    def _begin(self, rules: ActionRules, news: News, time: float) -> TaskRecord | None:
        if news.state is None or news.state in _REVISABLE:
            return None
        is_past = news.is_first and news.state.has_ended
        if is_past and not self._starts.was_missed(rules.action, news, time):
            if not self._starts.is_resumed:  # With no id, it revises no task of an earlier run.
                note = "had ended before it was first heard of"
                self._take(Ignored(time, Signal.OUTCOME, self._robot, rules.source, note))
            return None
        began = self._starts.of(rules.action, news, time)
        task = rules.action.rpartition("/")[2] if rules.is_action else news.task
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
        # It may retry a goal, end the wait for a rescue, or be heard of after one of its parts.
        for other in dict.fromkeys((*self._held, *self._shelf.recent(or_any=news.is_first))):
            is_retried = other is previous and rules.retry_window
            if other in self._held or is_retried or other.rules.is_called_by(rules):
                self._review(other, time)
        return record

    def _is_open(self, record: TaskRecord, state: TaskState) -> bool:
        """A task counts by its first end, but news of one that seemed gone opens it again."""
        if record.state in _REVISABLE and state not in _REVISABLE:
            record.state, record.ended = TaskState.UNDER_WAY, math.inf
            self._shelf.add(record)
        return not record.state.has_ended

    def _note_state(
        self, record: TaskRecord, news: News, time: float, begun: list[TaskRecord], ending: set[str]
    ) -> None:
        state, rules = news.state, record.rules
        assert state
        if news.is_first and news.stamp and not record.stamp:  # Only its feedback had been heard.
            record.stamp, record.has_moved = news.stamp, True
            record.began = min(record.began, self._starts.of(rules.action, news, time))
            record.under_way_since = record.resent_since = record.began
        record.was_cancelled |= state in (TaskState.CANCELING, TaskState.CANCELED)
        is_unheard = news.is_first and record.is_hearsay
        # A status is the present, but a list's backlog may go on to tell of a past task's end.
        is_backlog = is_unheard and not rules.is_action and record not in self._awaited
        if not state.has_ended:
            record.is_hearsay = is_backlog
            self._review(record, time)
            return
        # A goal that ended while nobody listened did so at the latest as the next one began.
        after = self._shelf.find(rules, record.next_id) if is_unheard else None
        end = after.began if after else time
        if state in (TaskState.ABORTED, TaskState.CANCELED) and rules.is_action:
            if after:
                successor = after if end - record.began <= links.REPLACED_WITHIN else None
            else:
                newer = (own for own in self._shelf.newer_than(record) if own.id not in ending)
                successor = links.replacement_of(record, newer, begun, time)
            if successor:
                links.replace(record, successor, end)
        self._end(record, TaskState.LOST if is_backlog else state, end, time)

    def _note_result(
        self, rules: ActionRules, record: TaskRecord | None, news: News, time: float
    ) -> None:
        shortfall, early = rules.result.read(news.result), self._early_results
        if shortfall and record:
            record.shortfall = shortfall
            self._review(record, time)
        elif shortfall:
            early[news.id] = shortfall
            if len(early) > MOST_EARLY_RESULTS:
                del early[next(iter(early))]

    def _note_helper(self, record: TaskRecord, action: str, news: News, time: float) -> None:
        """Take news of an action that shows this task's recoveries or its motion."""
        if news.state is None or news.state in _REVISABLE:
            return
        began = self._starts.of(action, news, time) if news.is_first else time
        is_past = news.is_first and news.state.has_ended and began == time
        if is_past or not record.began <= began < record.ended:
            return
        if action not in record.rules.recoveries:
            record.has_moved = True
        elif news.is_new:
            moment = time if began > time - OUT_OF_ORDER else began
            links.add_recovery(record, news.id, action.rpartition("/")[2], moment)
        self._review(record, time)

    def _end(self, record: TaskRecord, state: TaskState, end: float, now: float) -> None:
        record.state, record.ended, record.caller = state, max(end, record.began), ""
        self._shelf.add(record)
        self._review(record, now)

    def _review(self, record: TaskRecord, now: float) -> None:
        """Judge the record, and say so if the ruling has changed."""
        others = self._shelf.recent(or_any=record.is_hearsay)
        if not record.caller and (caller := links.caller_of(record, others, now)):
            record.caller = caller.rules.source
        ruling, after = judge(record, now), self._shelf.find(record.rules, record.next_id)
        if ruling and after and links.is_retried_by(record, ruling, after):
            links.retry(record, after)
            self._review(record, now)
            self._review(after, now)
            return
        if not ruling and record.ruling and record.ruling.score is not None:
            ruling = Ruling(record.ruling.time, None, "is listed again, so it had not vanished")
        self._held.pop(record, None)
        if ruling and ruling != record.ruling:
            # A ruling that is likely to be overturned is held back, so that a goal has one event.
            until = links.open_until(record, ruling, others, now, self._rescue_window)
            if now < until:
                self._held[record] = until
            else:
                self._give(record, ruling)

    def _give_start(self, record: TaskRecord, time: float) -> None:
        self._take(TaskStart(time, self._robot, record.rules.source, "", record.task, record.id))

    def _give(self, record: TaskRecord, ruling: Ruling) -> None:
        source, record.ruling = record.rules.source, ruling
        time, score, note, cause, is_part = ruling
        about = self._robot, source, note, record.task, record.id
        self._doubts.note(record, ruling, self._shelf.under_way.values())
        if score is None:
            self._take(Ignored(time, Signal.OUTCOME, *about, cause))
        elif is_part:
            self._take(PartResult(time, score, *about))
        else:
            self._take(TaskResult(time, score, *about, record.began))
