"""Holds a bounded number of task records, and finds them."""

from itertools import islice

from trust_observer.wiring.tasks.record import TaskRecord
from trust_observer.wiring.tasks.settings import ActionRules

MOST_UNDER_WAY = 256
"""Past so many tasks under way, the oldest is given up, as its end may never be heard."""
MOST_ENDED, LEAST_ENDED = 2048, 32
KEPT_FOR = 300.0
"""Seconds for which an ended task can still be revised, or be known as a repeat."""
SAVED, SAVED_FOR = 16, 60.0
"""So many ended tasks outlast a restart. Goals that are so many seconds old need not, as their
stamps tell them from new ones."""


class Shelf:
    def __init__(self) -> None:
        self.under_way: dict[tuple[str, str], TaskRecord] = {}
        """By action and id, oldest first."""
        self._ended: dict[tuple[str, str], TaskRecord] = {}
        self.last_begun: dict[str, TaskRecord] = {}
        """By action, as is `_last_ended`."""
        self._last_ended: dict[str, TaskRecord] = {}

    def find(self, rules: ActionRules, key: str) -> TaskRecord | None:
        return self.under_way.get((rules.action, key)) or self._ended.get((rules.action, key))

    def recent(self, *, or_any: bool = False) -> list[TaskRecord]:
        """The tasks under way, and the last to end of each action, or any that has ended."""
        return [*self.under_way.values(), *(self._ended if or_any else self._last_ended).values()]

    def newer_than(self, record: TaskRecord) -> list[TaskRecord]:
        """The goals of the same action that are under way, and that began after this one."""
        same = [own for own in self.under_way.values() if own.rules is record.rules]
        return same[same.index(record) + 1 :]

    def add(self, record: TaskRecord) -> TaskRecord | None:
        """File a record by its state. Returns the oldest under way, if there are too many."""
        action, ended = record.rules.action, self._ended
        if not self.find(record.rules, record.id):
            self.last_begun[action] = record
        self.remove(record)
        if not record.state.has_ended:
            self.under_way[action, record.id] = record
            is_full = len(self.under_way) > MOST_UNDER_WAY
            return next(iter(self.under_way.values())) if is_full else None
        ended[action, record.id] = self._last_ended[action] = record
        while len(ended) > LEAST_ENDED:
            key, oldest = next(iter(ended.items()))
            if len(ended) <= MOST_ENDED and oldest.ended > record.ended - KEPT_FOR:
                break
            del ended[key]
        return None

    def remove(self, record: TaskRecord) -> None:
        action = record.rules.action
        self.under_way.pop((action, record.id), None)
        self._ended.pop((action, record.id), None)
        if self._last_ended.get(action) is record:
            del self._last_ended[action]

    def worth_keeping(self, now: float) -> list[TaskRecord]:
        """The records that a restart needs, in the order in which to add them again."""
        last = islice(reversed(self._ended.values()), SAVED)
        ended = [
            own
            for own in last
            if not (own.rules.is_action and own.ruling and own.ended < now - SAVED_FOR)
        ]
        return [*reversed(ended), *self.under_way.values()]

    def shift(self, seconds: float) -> None:
        for record in {*self.recent(), *self._ended.values(), *self.last_begun.values()}:
            record.shift(seconds)
