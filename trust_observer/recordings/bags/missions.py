"""From one supervisor's tracks to missions: one, or one for each reset of the observer."""

import logging
import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from trust_observer.core.errors import InputError
from trust_observer.core.mission import Mission
from trust_observer.core.samples import JUST_AFTER
from trust_observer.formats.run_settings import History
from trust_observer.recordings.bags.selection import Group
from trust_observer.recordings.bags.spool import Spool
from trust_observer.recordings.bags.tracks import (
    HEADER,
    MergedSamples,
    Track,
    choose_clock,
    clock_of,
    close_leaps,
    time_span,
    to_samples,
)
from trust_observer.recordings.options import ReadOptions

log = logging.getLogger(__name__)

LAST_SILENCE = 1.0
"""Seconds past a mission's last message in which silence is still heard."""


def to_missions(
    supervisor: str, name: str, group: Group, options: ReadOptions, source: str
) -> list[Mission]:
    tracks, leap = close_leaps([*group.used, *group.counted])
    used, history = tracks[: len(group.used)], group.history
    if leap:
        log.warning("%s: %s", source, leap)
    clock, reason = choose_clock(used)
    if reason:
        log.info("%s: using receive time, as %s", source, reason)
    # A sampler's input shows how long the mission ran, if it is on the mission's clock.
    timed = tracks if len(used) == len(tracks) or choose_clock(tracks)[0] == clock else used
    start = min(time_span(track, clock_of(track, clock))[0] for track in used)
    end = max(time_span(track, clock_of(track, clock))[1] for track in timed)
    spools = [(t.signal, _samples(t, clock_of(t, clock), end, options, source)) for t in used]
    if not any(spool for _, spool in spools):
        raise InputError(
            f"{source}: no value on {used[0].topic} is usable: {used[0].decoder.complaint}"
        )
    # A change that was waiting for τ goes out after the last input.
    end = max(end, *(float(block[-1, 0]) for _, spool in spools for block in spool.blocks()))
    raw_counts = {track.signal: len(track.rows) for track in tracks if track.raw}
    _mention_history(history, source)
    samples = MergedSamples(spools)
    whole = Mission(
        supervisor, name, samples, start, end, source, raw_counts, settings=history.settings
    )
    if clock != HEADER or not any(start <= time < end for time in history.resets):
        return [whole]
    return list(_split(whole, samples, sorted(history.resets)))


def _samples(track: Track, clock: int, end: float, options: ReadOptions, source: str) -> Spool:
    trigger, decoder = options.trigger_for(track.signal), track.decoder
    samples, dropped = to_samples(track, clock, trigger, end + LAST_SILENCE)
    if decoder.unreadable and dropped == len(track.rows):
        raise InputError(f"{source}: {track.topic} has no numeric field there: {decoder.complaint}")
    if dropped:
        log.warning(
            "%s: dropped %d of %d values on %s: %s",
            *(source, dropped, len(track.rows), track.topic, decoder.complaint),
        )
    for warning in filter(None, (*track.warnings, decoder.doubt)):
        log.warning("%s: %s: %s", source, track.topic, warning)
    return samples


def _mention_history(history: History, source: str) -> None:
    if history.unreadable:
        log.warning("%s: the observer's recorded settings cannot be read", source)
    if history.changed:
        log.warning("%s: the observer's settings changed as it ran; using its last ones", source)


def _split(whole: Mission, samples: MergedSamples, resets: list[float]) -> Iterator[Mission]:
    count = 0
    for after, until in pairwise([-math.inf, *resets, math.inf]):
        part = replace(samples, after=after, until=until)
        if (first := next(iter(part), None)) is None:
            continue
        # An observer that was under way goes on without waiting for a sample.
        start = after + JUST_AFTER if count else first.time
        end = whole.end if until > whole.end else max(sample.time for sample in part)
        count += 1
        name = f"{whole.name}.{count}"
        yield replace(whole, name=name, samples=part, start=start, end=end, raw_counts={})
