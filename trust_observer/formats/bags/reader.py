"""Reads a bag as missions: one for each supervisor in it."""

import logging
import math
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from rosbags.serde import SerdeError

from trust_observer.core.errors import InputError
from trust_observer.core.fields import field_getter, stamp_getter
from trust_observer.core.mission import SIMULATED, Mission
from trust_observer.core.model import TAKEOVER_SIGNS
from trust_observer.formats.bags.layout import read_layout
from trust_observer.formats.bags.salvage import zstd
from trust_observer.formats.bags.selection import Selection
from trust_observer.formats.bags.storage import (
    READ_ERRORS,
    ZSTD_MAGIC,
    Storage,
    Topic,
    open_storage,
)
from trust_observer.formats.bags.tracks import (
    MergedSamples,
    Track,
    choose_clock,
    time_span,
    to_samples,
)
from trust_observer.formats.bags.types import decoder
from trust_observer.formats.options import FLAGS, ReadOptions

log = logging.getLogger(__name__)

Sink = Callable[[int, bytes], None]
_BATCH = 4096
_UNDECODABLE = (SerdeError, IndexError, *READ_ERRORS)


def read_bag(
    path: Path, options: ReadOptions, supervisor: str = "1", *, known: bool = False
) -> list[Mission]:
    """`supervisor` names the person whose topics are in no namespace.

    If `known`, it also wins over a bag's only namespace, which is then the robot's.
    """
    layout, selection = read_layout(path), Selection(options.topics)
    indexed: Counter[str] = Counter()
    unreadable = []
    for file in layout.files:
        try:
            with open_storage(file) as storage:
                for topic in storage.topics:
                    indexed[topic.name] += topic.count or 0
                _read_file(file, storage, selection, options)
        except _ReadingError as error:
            raise InputError(f"{path}: {error}") from None
        except InputError as error:  # A power loss can leave the last part empty.
            unreadable.append(error)
    if len(unreadable) == len(layout.files):
        raise unreadable[0]
    for problem in unreadable:
        log.warning("%s", problem)
    try:
        groups = selection.by_supervisor()
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    for topic_name, read in selection.counts().items():
        declared = max(layout.declared[topic_name], indexed[topic_name])
        if read < declared:
            log.warning(
                "%s: read %d of the %d messages declared on %s", path, read, declared, topic_name
            )
    if not known or layout.custom.get("supervisor") == SIMULATED:
        supervisor = layout.custom.get("supervisor", supervisor)
    if known and len(groups) == 1:
        groups = {"": next(iter(groups.values()))}
    name = layout.custom.get("mission", path.resolve().name.removesuffix(".zstd"))
    missions = [
        _mission(namespace or supervisor, name, tracks, options, str(path))
        for namespace, tracks in groups.items()
    ]
    meaning = layout.custom.get("intervention_means")
    return [
        replace(m, intervention_means=meaning) if meaning in TAKEOVER_SIGNS else m for m in missions
    ]


class _ReadingError(Exception):
    """The user asked for something that this bag cannot give."""


def _read_file(file: Path, storage: Storage, selection: Selection, options: ReadOptions) -> None:
    wanted = {t.id: (t, tracks) for t in storage.topics if (tracks := selection.tracks(t))}
    if not wanted:
        return
    sinks: dict[int, Sink] = {}
    count = undecodable = 0
    try:
        for count, (source, received, data) in enumerate(storage.messages(wanted), 1):
            try:
                sink = sinks.get(source[0])
                if sink is None:
                    sink = sinks[source[0]] = _make_sink(*wanted[source[0]], data, options)
                sink(received, data)
            except _UNDECODABLE:
                undecodable += 1
            if not count % _BATCH:
                options.progress(_BATCH)
                for _, tracks in wanted.values():
                    for track in tracks:
                        track.rows.spill()
    except READ_ERRORS as error:
        log.warning("%s is damaged (%s); recovered the %d messages before that", file, error, count)
    if undecodable:
        log.warning("%s: %d of %d messages do not match their type", file, undecodable, count)


def _make_sink(topic: Topic, tracks: list[Track], first: bytes, options: ReadOptions) -> Sink:
    """A function that decodes one of the topic's messages into its tracks."""
    try:
        decode = plain = decoder(topic, options.definitions)
    except InputError as error:
        raise _ReadingError(error) from None
    if first[:4] == ZSTD_MAGIC:  # The bag is compressed by message.

        def decode(data: bytes) -> Any:
            return plain(zstd.decompress(data))

    example = decode(first)
    get_stamp = stamp_getter(example)
    try:
        targets = [(t.rows.pending.extend, field_getter(t.path, example)) for t in tracks]
    except InputError as error:
        raise _ReadingError(f"{topic.name} ({topic.type}) {error}") from None

    def sink(received: int, data: bytes) -> None:
        message, header = decode(data), math.nan
        if get_stamp:
            stamp = get_stamp(message)
            header = (stamp.sec * 1_000_000_000 + stamp.nanosec) / 1_000_000_000
        for extend, get_value in targets:
            extend((header, received / 1_000_000_000, float(get_value(message))))

    return sink


def _mission(
    supervisor: str, name: str, tracks: list[Track], options: ReadOptions, source: str
) -> Mission:
    used = [track for track in tracks if track.used]
    clock, reason = choose_clock(used)
    if reason:
        log.info("%s: using receive time, as %s", source, reason)
    spools = {track.signal: to_samples(track, clock, options, source) for track in used}
    if not any(spools.values()):
        flag = FLAGS[used[0].signal]
        raise InputError(
            f"{source}: no value on {used[0].topic} is finite and in range; check any array index, "
            f"or pass --{flag}-range LOW HIGH"
        )
    # A sampler's input shows how long the mission ran, if it is on the mission's clock.
    timed = tracks if len(used) == len(tracks) or choose_clock(tracks)[0] == clock else used
    start = min(time_span(track, clock)[0] for track in used)
    end = max(time_span(track, clock)[1] for track in timed)
    # A change that was waiting for τ goes out after the last input.
    end = max(end, *(float(block[-1, 0]) for s in spools.values() for block in s.blocks()))
    raw_counts = {track.signal: len(track.rows) for track in tracks if track.raw}
    return Mission(supervisor, name, MergedSamples(spools), start, end, source, raw_counts)
