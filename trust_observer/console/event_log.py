"""What happened to one robot: the observer's events, for the page's list."""

import math
from bisect import insort
from typing import Any

from trust_observer.console.history import rounded
from trust_observer.core.events import IGNORED, OUTCOME, Event

LENGTH = 100
"""The most events of each sort, counted and ignored, that are kept."""
RECENT_TASKS, PER_NAME = 20, 5
"""A robot's recent record is its last few tasks of each name, from among this many in all. So a
rare task that always fails is not lost among common ones that succeed."""


class EventLog:
    """Ignored events are kept apart, so that a flood of them pushes out nothing that counted."""

    def __init__(self, robot: str) -> None:
        self._robot = robot
        self._counted: list[Event] = []
        self._ignored: list[Event] = []
        self._outcomes: list[Event] = []
        self.record: dict[str, list[float]] = {}
        """The recent outcomes by their task's name, oldest first."""

    @property
    def last_task(self) -> Event | None:
        return self._outcomes[-1] if self._outcomes else None

    def add(self, event: Event) -> bool:
        """Returns whether the event was kept. An observer that restarts can repeat a report."""
        if event.event == OUTCOME and not math.isfinite(event.value):
            return False
        kept = self._ignored if event.event == IGNORED else self._counted
        if event.event != OUTCOME and any(_identity(event) == _identity(old) for old in kept):
            return False
        _insert(kept, event, LENGTH)
        if event.event == OUTCOME:
            _insert(self._outcomes, event, RECENT_TASKS)
            by_name: dict[str, list[float]] = {}
            for outcome in self._outcomes:
                by_name.setdefault(self._task_name(outcome), []).append(round(outcome.value, 2))
            self.record = {name: by_name[name][-PER_NAME:] for name in sorted(by_name)}
        return True

    def _task_name(self, event: Event) -> str:
        """The event's action or topic, without the namespaces up to the robot's own."""
        path = f"/{event.source.lstrip('/')}"
        return path.split(f"/{self._robot}/", 1)[-1].lstrip("/")

    def view(self, *, with_trust: bool) -> list[dict[str, Any]]:
        """Newest first. Without `with_trust`, nothing in it tells of the estimate."""
        events = sorted(self._counted + self._ignored, key=lambda event: event.time)
        return [
            {
                "time": event.time,
                "event": event.event,
                "task": self._task_name(event),
                "value": rounded(event.value, 2),
                "note": event.note,
                "before": rounded(event.trust_before) if with_trust else None,
                "after": rounded(event.trust_after) if with_trust else None,
            }
            for event in reversed(events)
        ]


def _identity(event: Event) -> tuple[object, ...]:
    return event.time, event.event, event.source, event.note


def _insert(events: list[Event], event: Event, length: int) -> None:
    insort(events, event, key=lambda event: event.time)
    del events[:-length]
