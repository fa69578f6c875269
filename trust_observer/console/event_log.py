"""What happened to one robot, as the observer's log tells it."""

import math
from bisect import insort
from functools import cached_property
from typing import Any

from trust_observer.console.history import rounded
from trust_observer.core.chance import RECENT
from trust_observer.core.events import (
    CUE,
    HANDOVER,
    IGNORED,
    INFERRED,
    OUTCOME,
    REPORT,
    TAKEOVER,
    Event,
)

LENGTH = 100
"""So many events are kept, and as many minor ones beside them."""
_MINOR = IGNORED, INFERRED
_OF_THE_ROBOT = OUTCOME, TAKEOVER, IGNORED
"""The events that outlast a handover. The rest were between the robot and someone else."""
_MARKS = {"reports": REPORT, "outcomes": OUTCOME, "cues": CUE}


class EventLog:
    """Minor events are kept apart, so that a flood of them pushes out nothing that counted."""

    def __init__(self, robot: str) -> None:
        self._robot = robot
        self._major: list[Event] = []
        self._minor: list[Event] = []
        self.shift_began = -math.inf
        self.last_task: Event | None = None

    def add(self, event: Event) -> None:
        """A task's end replaces an earlier end with its id, as it does in the observer."""
        for kept in (self._major, self._minor):
            kept[:] = [old for old in kept if not _is_replaced(old, event)]
        kept = self._minor if event.event in _MINOR else self._major
        insort(kept, event, key=lambda event: event.time)
        del kept[:-LENGTH]
        if event.event == HANDOVER:
            self.shift_began = max(self.shift_began, event.time)
        self.last_task = next((e for e in reversed(self._major) if e.event == OUTCOME), None)
        vars(self).pop("recent_scores", None)

    @cached_property
    def recent_scores(self) -> dict[str, list[float | None]]:
        """The last few scores of each kind of task, oldest first. An assisted success is None."""
        by_task: dict[str, list[float | None]] = {}
        for event in self._major:
            if event.event == OUTCOME:
                by_task.setdefault(event.task, []).append(_score(event))
        return {task: scores[-RECENT:] for task, scores in by_task.items()}

    def marks(self) -> dict[str, Any]:
        """The reports, outcomes and cues, for the chart. They tell nothing of the estimate."""
        shown = [event for event in self._major if self._is_shown(event)]
        return {
            name: [
                (event.time, _score(event) if kind == OUTCOME else rounded(event.value, 2))
                for event in shown
                if event.event == kind
            ]
            for name, kind in _MARKS.items()
        }

    def view(self, *, with_trust: bool) -> list[dict[str, Any]]:
        """Newest first. Without `with_trust`, nothing in it tells of the estimate."""
        events = sorted(filter(self._is_shown, self._major + self._minor), key=lambda e: e.time)
        return [
            self._entry(event, with_trust=with_trust)
            for event in reversed(events)
            if with_trust or event.event != INFERRED
        ]

    def _is_shown(self, event: Event) -> bool:
        return event.time >= self.shift_began or event.event in _OF_THE_ROBOT

    def _entry(self, event: Event, *, with_trust: bool) -> dict[str, Any]:
        is_yours = event.time >= self.shift_began
        with_trust = with_trust and is_yours and event.event != HANDOVER
        source = f"/{event.source.lstrip('/')}".split(f"/{self._robot}/", 1)[-1].lstrip("/")
        return {
            "time": event.time,
            "event": event.event,
            "task": event.task or ("" if event.event == TAKEOVER else source),
            "value": rounded(event.value, 2),
            "note": event.note,
            "assisted": event.assisted,
            "yours": is_yours,
            "before": rounded(event.trust_before) if with_trust else None,
            "after": rounded(event.trust_after) if with_trust else None,
        }


def _score(outcome: Event) -> float | None:
    return None if outcome.assisted and outcome.value >= 0 else round(outcome.value, 2)


def _is_replaced(old: Event, new: Event) -> bool:
    if new.id:
        return (old.source, old.id) == (new.source, new.id)
    # A link that comes back can deliver the latched log again. NaN is equal only as text.
    return old.time == new.time and repr(old) == repr(new)
