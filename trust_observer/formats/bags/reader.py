"""Reads a bag as missions: one for each supervisor in it."""

import logging
import math
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from trust_observer.core.errors import InputError
from trust_observer.core.members import stamp_getter
from trust_observer.core.mission import SIMULATED, Mission
from trust_observer.core.model import TAKEOVER_SIGNS
from trust_observer.formats.bags.decoding import UNDECODABLE, message_decoder
from trust_observer.formats.bags.layout import read_layout
from trust_observer.formats.bags.missions import to_missions
from trust_observer.formats.bags.selection import Selection, Taker
from trust_observer.formats.bags.storage import READ_ERRORS, Storage, Topic, open_storage
from trust_observer.formats.bags.tracks import Track
from trust_observer.formats.options import ReadOptions
from trust_observer.formats.run_settings import History

log = logging.getLogger(__name__)

Sink = Callable[[int, bytes], None]
_BATCH = 4096


def read_bag(
    path: Path, options: ReadOptions, supervisor: str = "1", *, known: bool = False
) -> list[Mission]:
    """`supervisor` names the person whose topics are in no namespace.

    If `known`, it also wins over a bag's only namespace, which is then the robot's.
    """
    layout, selection = read_layout(path), Selection(options, str(path))
    indexed: Counter[str] = Counter()
    counts: Counter[str] = Counter()
    unreadable = []
    for file in layout.files:
        try:
            with open_storage(file) as storage:
                for topic in storage.topics:
                    indexed[topic.name] += topic.count or 0
                counts.update(_read_file(file, storage, selection, options))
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
    for topic_name, read in counts.items():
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
        mission
        for namespace, group in groups.items()
        for mission in to_missions(namespace or supervisor, name, group, options, str(path))
    ]
    meaning = layout.custom.get("intervention_means")
    return [
        replace(m, intervention_means=meaning) if meaning in TAKEOVER_SIGNS else m for m in missions
    ]


class _ReadingError(Exception):
    """The user asked for something that this bag cannot give."""


def _read_file(
    file: Path, storage: Storage, selection: Selection, options: ReadOptions
) -> Counter[str]:
    """Returns how many messages it read on each topic that it wanted."""
    wanted = {t.id: (t, takers) for t in storage.topics if (takers := selection.takers(t))}
    if not wanted:
        return Counter()
    tracks = [t for _, takers in wanted.values() for t in takers if isinstance(t, Track)]
    sinks: dict[int, Sink] = {}
    counts = dict.fromkeys(wanted, 0)
    count = undecodable = 0
    try:
        for count, (source, received, data) in enumerate(storage.messages(wanted), 1):
            key = source[0]
            counts[key] += 1
            try:
                sink = sinks.get(key)
                if sink is None:
                    sink = sinks[key] = _make_sink(*wanted[key], data, options)
                sink(received, data)
            except UNDECODABLE:
                undecodable += 1
            if not count % _BATCH:
                options.progress(_BATCH)
                for track in tracks:
                    track.rows.spill()
    except READ_ERRORS as error:
        log.warning("%s is damaged (%s); recovered the %d messages before that", file, error, count)
    if undecodable:
        log.warning("%s: %d of %d messages do not match their type", file, undecodable, count)
    read: Counter[str] = Counter()
    for key, (topic, _) in wanted.items():
        read[topic.name] += counts[key]
    return read


def _make_sink(topic: Topic, takers: list[Taker], first: bytes, options: ReadOptions) -> Sink:
    """A function that decodes one of the topic's messages into its tracks."""
    tracks = [taker for taker in takers if isinstance(taker, Track)]
    try:
        decode = message_decoder(topic, first, options.definitions)
    except InputError as error:
        for track in tracks:
            _give_up(track, str(error))
        return lambda received, data: None
    if isinstance(history := takers[0], History):
        return lambda received, data: history.hear(decode(data).data)
    example = decode(first)
    get_stamp, targets = stamp_getter(example), []
    for track in tracks:
        try:
            if not track.rows:  # Or else an earlier file of the bag has done so.
                track.tap.fit(example)
            targets.append((track, track.rows.pending.extend, track.tap.read))
        except InputError as error:
            _give_up(track, f"{topic.name} ({topic.type}) {error}")
    if not targets:
        return lambda received, data: None

    def sink(received: int, data: bytes) -> None:
        message, header, time = decode(data), math.nan, received / 1_000_000_000
        if get_stamp:
            stamp = get_stamp(message)
            header = (stamp.sec * 1_000_000_000 + stamp.nanosec) / 1_000_000_000
        for track, extend, read in targets:
            try:
                for value in read(message, time):
                    extend((header, time, value))
            except InputError as error:
                _give_up(track, f"{topic.name} ({topic.type}) {error}")

    return sink


def _give_up(track: Track, problem: str) -> None:
    if track.required:
        raise _ReadingError(problem)
    track.problem = problem
