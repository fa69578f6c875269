"""From one supervisor's tracks to missions: one for each run of the clock, and for each reset."""

import logging
import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from operator import attrgetter

from trust_observer.core.errors import InputError
from trust_observer.core.mission import Mission
from trust_observer.core.signals import Signal
from trust_observer.core.steps import JUST_AFTER
from trust_observer.formats.run_settings import RecordedSettings
from trust_observer.recordings.bags.feeds import Group
from trust_observer.recordings.bags.playback import Playback
from trust_observer.recordings.bags.sample_log import LoggedSamples
from trust_observer.recordings.bags.timing import find_runs
from trust_observer.recordings.bags.tracks import SignalTrack
from trust_observer.wiring.goals import CANCELLED

log = logging.getLogger(__name__)


class NothingCounted(InputError):
    """A supervisor's topics have messages, and none of them gave a sample."""


def to_missions(supervisor: str, name: str, group: Group, source: str) -> list[Mission]:
    tracks = list(dict.fromkeys(feed.track for feed in group.feeds if feed.track.rows))
    signals = [track for track in tracks if isinstance(track, SignalTrack)]
    runs = [Playback(group, run, source) for run in find_runs([*tracks, *group.unsampled])]
    if not any(run.samples for run in runs):
        raise NothingCounted(f"{source}: {_why_nothing(runs, signals)}")
    for track in signals:
        _mention_values(track, source)
    _mention_goals(group, runs, source)
    _mention_history(group.history, source)
    runs = [run for run in runs if run.samples]
    if len(runs) > 1:
        log.info("%s: the clock went back, so it holds %d missions", source, len(runs))
    missions = [part for run in runs for part in _missions(supervisor, name, group, run, source)]
    if len(missions) == 1:
        return missions
    return [replace(own, name=f"{name}.{number}") for number, own in enumerate(missions, 1)]


def _missions(
    supervisor: str, name: str, group: Group, run: Playback, source: str
) -> Iterator[Mission]:
    """The run as one mission, or as one for each reset of the observer."""
    raw_counts: Counter[Signal] = Counter()
    for feed in group.feeds:
        if feed.source.raw:
            raw_counts[feed.source.signal] += run.count(feed.track)
    for track in group.unsampled:
        raw_counts[track.signal] += run.count(track)
    whole = Mission(
        supervisor,
        name,
        LoggedSamples(run.samples),
        start=run.samples.start,
        end=max(run.samples.end, run.end),
        source=source,
        raw_counts=dict(+raw_counts),
        settings=group.history.settings,
        robots=group.robots,
        ignored=sorted(run.samples.ignored, key=attrgetter("time")),
    )
    if not any(whole.start <= time < whole.end for time in group.history.resets):
        yield whole
        return
    is_first = True
    for after, until in pairwise([-math.inf, *sorted(group.history.resets), math.inf]):
        part = LoggedSamples(run.samples, after, until)
        if (first := next(iter(part), None)) is None:
            continue
        # An observer that was under way goes on without waiting for a sample.
        start, is_first = first.time if is_first else after + JUST_AFTER, False
        end = whole.end if until > whole.end else max(sample.time for sample in part)
        ignored = [own for own in whole.ignored if after < own.time <= until]
        yield replace(whole, samples=part, start=start, end=end, raw_counts={}, ignored=ignored)


def _why_nothing(runs: Sequence[Playback], signals: Sequence[SignalTrack]) -> str:
    if signals:
        track = signals[0]
        if track.decoder.unreadable:
            return f"{track.topic} has no numeric field there: {track.decoder.complaint}"
        return f"no value on {track.topic} is usable: {track.decoder.complaint}"
    return _why_no_goal(runs)


def _why_no_goal(runs: Sequence[Playback]) -> str:
    ignored = [own for run in runs for own in run.samples.ignored if own.signal is Signal.OUTCOME]
    actions = ", ".join(dict.fromkeys(own.source for own in ignored)) or "the actions"
    reasons = Counter(own.note for own in ignored).most_common()
    return f"no goal of {actions} succeeded or failed" + "".join(
        f"; {n} {why}" for why, n in reasons
    )


def _mention_values(track: SignalTrack, source: str) -> None:
    decoder, count = track.decoder, len(track.rows)
    if decoder.unreadable and track.dropped == count and not decoder.has_other_states:
        raise InputError(f"{source}: {track.topic} has no numeric field there: {decoder.complaint}")
    if track.dropped == count or (track.dropped and not decoder.has_other_states):
        log.warning(
            "%s: dropped %d of %d values on %s: %s",
            *(source, track.dropped, count, track.topic, decoder.complaint),
        )
    for warning in filter(None, (*track.warnings, decoder.scale_warning)):
        log.warning("%s: %s: %s", source, track.topic, warning)


def _mention_goals(group: Group, runs: Sequence[Playback], source: str) -> None:
    if group.tasks and not any(Signal.OUTCOME in run.samples.signals for run in runs):
        log.warning("%s has no outcome: %s", source, _why_no_goal(runs))
    cancelled = sum(own.note == CANCELLED for run in runs for own in run.samples.ignored)
    if cancelled and not any(Signal.INTERVENTION in run.samples.signals for run in runs):
        log.info(
            "%s: cancelled goals did not count (%d); a rescue counts as a failure only if its "
            "takeover is read, as with --intervention TOPIC",
            *(source, cancelled),
        )
    actions = {feed.source.action for feed in group.feeds}
    tasks = (task for own in group.tasks.values() for task in own)
    if unsure := [t.source for t in tasks if t.motions and not any(map(t.is_moved_by, actions))]:
        log.info(
            "%s has no controller's goals, so a goal of %s that only planned counts as a task",
            *(source, " or ".join(dict.fromkeys(unsure))),
        )


def _mention_history(history: RecordedSettings, source: str) -> None:
    if history.unreadable:
        log.warning("%s: the observer's recorded settings cannot be read", source)
    if history.changed:
        log.warning("%s: the observer's settings changed as it ran; using its last ones", source)
