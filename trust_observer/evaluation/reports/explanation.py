"""Says why trust moved: the table of a mission's events, and the causes of its largest fall."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from trust_observer.core import events
from trust_observer.core.events import Event
from trust_observer.evaluation.reports.trajectory import Trajectory
from trust_observer.evaluation.wording import counted

LEAST_FALL = 10.0
"""A fall of fewer points than this is not worth explaining."""
MAX_CAUSES, MAX_NOTES = 5, 2


class EventRow(NamedTuple):
    number: int
    """The event's place in its mission, which is also its label in the plot."""
    time: float
    kind: str
    event: Event
    times: int = 1
    """How many ignored events in a row were alike."""

    @property
    def change(self) -> float:
        return self.event.trust_after - self.event.trust_before


class Cause(NamedTuple):
    points: float
    words: str


class Fall(NamedTuple):
    """From a peak of the estimate to a later trough. Times are as on the plot."""

    start: float
    end: float
    high: float
    low: float
    causes: list[Cause]
    """The most harmful comes first. Their points add up to the fall."""


def event_rows(trajectory: Trajectory, most: int) -> list[EventRow]:
    """The events in order. Of more than `most`, those that moved trust the furthest."""
    rows: list[EventRow] = []
    for number, event in enumerate(trajectory.events, 1):
        if rows and _repeats(rows[-1].event, event):
            rows[-1] = rows[-1]._replace(times=rows[-1].times + 1)
        else:
            rows.append(EventRow(number, event.time - trajectory.origin, _kind(event), event))
    largest = sorted(rows, key=lambda row: -abs(row.change))[:most]
    return sorted(largest, key=lambda row: row.number)


def _repeats(first: Event, second: Event) -> bool:
    is_alike = (first.source, first.note) == (second.source, second.note)
    return is_alike and first.event == second.event == events.IGNORED


def largest_fall(trajectory: Trajectory) -> Fall | None:
    counted_events = [event for event in trajectory.events if event.event != events.IGNORED]
    if not counted_events:
        return None
    # Point 2k is just before event k, and point 2k + 1 is just after it.
    points = [(e.time, trust) for e in counted_events for trust in (e.trust_before, e.trust_after)]
    last_step = trajectory.steps[-1]
    times, trust = np.array([*points, (last_step["time"], last_step["trust"])]).T
    trust = trust.round(6)  # Rounding errors must not stretch a fall over time in which it rests.
    if counted_events[0].event == events.REPORT:
        trust[0] = trust[1]  # An opening report corrects a guess, so it is no fall of trust.
    trough = int(np.argmax(np.maximum.accumulate(trust) - trust))
    peak = trough - int(np.argmax(trust[trough::-1]))
    high, low = float(trust[peak]), float(trust[trough])
    if high - low < LEAST_FALL:
        return None
    causes = _causes(counted_events[(peak + 1) // 2 : (trough + 1) // 2], low - high)
    start, end = times[[peak, trough]] - trajectory.origin
    return Fall(start, end, high, low, causes)


def _causes(within: Sequence[Event], total: float) -> list[Cause]:
    alike: defaultdict[tuple[str, str], list[Event]] = defaultdict(list)
    for event in within:
        alike[_kind(event), event.source].append(event)
    causes = [
        Cause(sum(e.trust_after - e.trust_before for e in own), _describe(kind, source, own))
        for (kind, source), own in alike.items()
    ]
    between = total - sum(cause.points for cause in causes)
    causes.append(Cause(between, "between events, from the other signals and the passing of time"))
    causes.sort(key=lambda cause: -abs(cause.points))
    if rest := causes[MAX_CAUSES:]:
        causes[MAX_CAUSES:] = [Cause(sum(cause.points for cause in rest), "everything else")]
    return sorted(cause for cause in causes if round(cause.points))


def _describe(kind: str, source: str, alike: Sequence[Event]) -> str:
    """Such as "4 failures (navigate_to_pose): cancelled, then driven by hand"."""
    words = counted(len(alike), kind) + (f" ({source})" if source else "")
    if kind == events.REPORT:
        return f"{words}: {'the last was' if len(alike) > 1 else 'it was'} {alike[-1].value:.0f}"
    notes = Counter(event.note for event in alike if event.note).most_common(MAX_NOTES)
    reasons = (note if count == len(alike) else f"{note} (×{count})" for note, count in notes)
    return f"{words}: {'; '.join(reasons)}" if notes else words


def _kind(event: Event) -> str:
    if event.event != events.OUTCOME:
        return event.event
    return "failure" if event.is_trouble else "success"
