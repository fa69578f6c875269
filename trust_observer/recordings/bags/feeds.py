"""The tracks that were chosen for a supervisor, each with its place in the pipeline."""

from collections import defaultdict, deque
from collections.abc import Callable, Collection
from dataclasses import dataclass, field

from trust_observer.core import events
from trust_observer.core.signals import Signal
from trust_observer.formats.run_settings import RecordedSettings
from trust_observer.recordings.bags.tracks import (
    HEADER,
    ORDER,
    Detail,
    EventTrack,
    FeedbackTrack,
    GoalTrack,
    SignalTrack,
    Track,
)
from trust_observer.wiring.input import Input
from trust_observer.wiring.routes import Wiring
from trust_observer.wiring.tasks import Task

Relabel = Callable[[float, float, Detail], Detail | None]
"""From a row's stamp, value and detail to the detail that it should have. None leaves it out."""
_EVENTS = {
    Signal.OUTCOME: events.OUTCOME,
    Signal.INTERVENTION: events.TAKEOVER,
    Signal.REPORT: events.REPORT,
    Signal.CUE: events.CUE,
}


@dataclass(frozen=True)
class Feed:
    track: Track
    source: Input
    relabel: Relabel | None = None
    sets_clock: bool = True
    """Whether it has a say in the choice between stamps and receive times."""


@dataclass
class Group:
    """One supervisor's part of a bag."""

    history: RecordedSettings
    robots: tuple[str, ...]
    wirings: dict[str, Wiring]
    """By robot, as are `tasks`."""
    tasks: dict[str, list[Task]] = field(default_factory=dict)
    feeds: list[Feed] = field(default_factory=list)
    unsampled: list[SignalTrack] = field(default_factory=list)
    """A sampler's input that was recorded beside its output."""


def as_announced(recorded: EventTrack, signal: Signal) -> Relabel:
    """Gives what the observer used the source and the note that its event had."""
    details: dict[tuple[float, float], deque[Detail]] = defaultdict(deque)
    for kind, stamp, value, detail in recorded.counted:
        if kind == _EVENTS.get(signal):
            details[stamp, value].append(detail)
    return lambda stamp, value, own: (
        found.popleft() if (found := details.get((stamp, value))) else own
    )


def as_ignored(read_anew: Collection[str], reports: list[Feed]) -> Relabel:
    """Keeps the recorded observer's ignored events, but for those that a replay gives by itself.

    Those are of the sources that are `read_anew`, and of used reports that a later one replaced.
    """
    used = {
        (feed.source.name, stamp)
        for feed in reports
        for block in feed.track.rows.blocks()
        for stamp in block[:, HEADER].tolist()
    }

    def relabel(stamp: float, value: float, detail: Detail) -> Detail | None:
        return None if detail.origin in read_anew or (detail.origin, stamp) in used else detail

    return relabel


def before_first_status(status: GoalTrack, feedback: FeedbackTrack) -> Relabel:
    """Keeps the feedback of the goals in the first status. Later goals need none."""
    first = {update.key for update in status.details[1].goals if update.is_first}
    earlier = int(
        (next(feedback.rows.blocks())[:, ORDER] < next(status.rows.blocks())[0, ORDER]).sum()
    )
    kept = [own for own in feedback.details[1 : earlier + 1] if own.goals[0].key in first]
    return lambda stamp, value, detail: detail if detail in kept else None
