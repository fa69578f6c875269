"""Says why trust moved: the table of a mission's events, and the causes of its largest fall."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import fmean
from typing import NamedTuple

import numpy as np

from trust_observer.core import events
from trust_observer.core.events import Event
from trust_observer.core.steps import slack
from trust_observer.evaluation.reports.trajectory import Trajectory
from trust_observer.evaluation.wording import counted
from trust_observer.fitting.arrays import Array

LEAST_FALL = 10.0
"""A fall of fewer points than this is not worth explaining."""
MAX_CAUSES, MAX_NOTES = 5, 2
_PARTIAL = "partial result"


class EventRow(NamedTuple):
    number: int
    """The event's place in its mission, which is also its label in the plot."""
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
    """From a peak of the plotted estimate to a later trough, within one person's shift."""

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
            rows.append(EventRow(number, _kind(event), event))
    largest = sorted(rows, key=lambda row: -abs(row.change))[:most]
    return sorted(largest, key=lambda row: row.number)


def _repeats(first: Event, second: Event) -> bool:
    is_alike = (first.source, first.note) == (second.source, second.note)
    return is_alike and first.event == second.event == events.IGNORED


def largest_fall(trajectory: Trajectory) -> Fall | None:
    counted_events = [event for event in trajectory.events if event.event != events.IGNORED]
    if not counted_events:
        return None
    times = trajectory.steps["time"]
    # Rounding errors must not stretch a fall over time in which trust rests.
    trust, shown_at = trajectory.steps["trust"].round(6), _first_shown(counted_events, times)
    best = 0.0, 0, 0
    for first, stop in pairwise([*_fresh_starts(counted_events, shown_at), len(times)]):
        if len(own := trust[first:stop]):
            trough = int(np.argmax(np.maximum.accumulate(own) - own))
            peak = trough - int(np.argmax(own[trough::-1]))
            best = max(best, (own[peak] - own[trough], first + peak, first + trough))
    size, peak, trough = best
    if size < LEAST_FALL:
        return None
    within = [e for e, at in zip(counted_events, shown_at, strict=True) if peak < at <= trough]
    high, low = round(trust[peak]), round(trust[trough])
    return Fall(times[peak], times[trough], high, low, _causes(within, -size, low - high))


def _first_shown(counted_events: Sequence[Event], times: Array) -> list[int]:
    """For each event, the first of the plotted steps whose estimate shows it.

    An outcome shows only after its own step, unless a report follows it within that step.
    """
    places = times.searchsorted([event.time - slack(event.time) for event in counted_events])
    placed = list(zip(counted_events, places.tolist(), strict=True))
    reported = {at: event.time for event, at in placed if event.event == events.REPORT}
    period = np.diff(times).min(initial=np.inf)
    return [
        at
        + bool(
            event.event == events.OUTCOME
            and event.time > times[min(at, len(times) - 1)] - period
            and event.time >= reported.get(at, -np.inf)
        )
        for event, at in placed
    ]


def _fresh_starts(counted_events: Sequence[Event], shown_at: Sequence[int]) -> Iterator[int]:
    """A handover is no fall of anyone's trust, and nor is a report that corrects a first guess."""
    yield 0
    is_guess = True
    for event, at in zip(counted_events, shown_at, strict=True):
        if event.event == events.HANDOVER or (is_guess and event.event == events.REPORT):
            yield at
        is_guess = event.event == events.HANDOVER


def _causes(within: Sequence[Event], total: float, whole_total: int) -> list[Cause]:
    """In whole points. The largest takes up the rounding, so that they add up as they are shown."""
    alike: defaultdict[tuple[str, str], list[Event]] = defaultdict(list)
    for event in within:
        kind = _kind(event)
        alike[kind, "" if kind == "success" else event.task or event.source].append(event)
    causes = [
        Cause(sum(e.trust_after - e.trust_before for e in own), _describe(kind, source, own))
        for (kind, source), own in alike.items()
    ]
    between = total - sum(cause.points for cause in causes)
    causes.append(Cause(between, "between events, from the other signals and the passing of time"))
    causes.sort(key=lambda cause: -abs(cause.points))
    rest = Cause(sum(cause.points for cause in causes[MAX_CAUSES:]), "everything else")
    largest, *others = (
        Cause(round(points), words) for points, words in (*causes[:MAX_CAUSES], rest)
    )
    largest = largest._replace(points=whole_total - sum(cause.points for cause in others))
    return [cause for cause in (*sorted([largest, *others[:-1]]), others[-1]) if cause.points]


def _describe(kind: str, subject: str, alike: Sequence[Event]) -> str:
    """Such as "4 failures (navigate_to_pose): cancelled, then driven by hand"."""
    is_plain = subject in ("", alike[0].event, "trust", "intervention")
    words = counted(len(alike), kind) + ("" if is_plain else f" ({subject})")
    if kind == events.REPORT:
        return f"{words}: {'the last was' if len(alike) > 1 else 'it was'} {alike[-1].value:.0f}"
    if kind == "success":
        return words
    if kind == _PARTIAL:
        grade = fmean(50 * (event.value + 1) for event in alike)
        words += f", which scored {grade:.0f} of 100{' on average' if len(alike) > 1 else ''}"
        if sum(event.trust_after - event.trust_before for event in alike) < 0:
            words += ", less than the supervisor had come to expect"
    notes = Counter(event.note for event in alike if event.note).most_common(MAX_NOTES)
    reasons = (note if count == len(alike) else f"{note} (×{count})" for note, count in notes)
    return f"{words}: {'; '.join(reasons)}" if notes else words


def _kind(event: Event) -> str:
    if event.event != events.OUTCOME:
        return "inferred change" if event.event == events.INFERRED else event.event
    if event.is_trouble:
        return "failure"
    return "assisted success" if event.assisted else "success" if event.value == 1 else _PARTIAL
