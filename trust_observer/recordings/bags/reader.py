"""Reads a bag as missions: one for each supervisor in it."""

import logging
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count, islice
from operator import itemgetter
from pathlib import Path

import numpy as np

from trust_observer.core.errors import InputError
from trust_observer.core.mission import SIMULATED, Mission
from trust_observer.core.signals import TAKEOVER_SIGNS
from trust_observer.recordings.bags.batch_decoder import BatchDecoder, ReadingError
from trust_observer.recordings.bags.catalog import Catalog
from trust_observer.recordings.bags.history import folder_of
from trust_observer.recordings.bags.latched_copies import LatchedCopies
from trust_observer.recordings.bags.layout import Layout, read_layout
from trust_observer.recordings.bags.missions import NothingCounted, to_missions
from trust_observer.recordings.bags.selection import by_supervisor
from trust_observer.recordings.bags.storage import READ_ERRORS, Storage, Topic, open_storage
from trust_observer.recordings.bags.topic import Messages
from trust_observer.recordings.options import ReadOptions

log = logging.getLogger(__name__)

_BATCH, _BATCH_BYTES = 4096, 1 << 21


def read_bag(
    bag: Path | Sequence[Path], options: ReadOptions, supervisor: str = "1", *, known: bool = False
) -> list[Mission]:
    """Read one bag, or the bags of one history as if they were its parts.

    `supervisor` names the person whose topics are in no namespace. If `known`, it also wins over a
    bag's only namespace, which is then the robot's.
    """
    paths = [bag] if isinstance(bag, Path) else bag
    path, catalog, places = folder_of(paths), Catalog(options), count(0, _BATCH)
    layouts = list(map(read_layout, paths))
    copies = LatchedCopies() if sum(len(own.files) for own in layouts) > 1 else None
    for own, layout in zip(paths, layouts, strict=True):
        _read_parts(own, layout, catalog, places, copies)
    if len(paths) > 1:
        log.info("%s: %d bags hold one observer's record, and are one history", path, len(paths))
    try:
        groups = by_supervisor(catalog, str(path), layout.how_to_record_actions)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    if not known or layout.custom.get("supervisor") == SIMULATED:
        supervisor = layout.custom.get("supervisor", supervisor)
    if known and len(groups) == 1:
        groups = {"": next(iter(groups.values()))}
    name = layout.custom.get("mission", path.resolve().name.removesuffix(".zstd"))
    missions, failures = [], []
    for namespace, group in groups.items():
        try:
            missions += to_missions(namespace or supervisor, name, group, str(path))
        except NothingCounted as error:
            failures.append(error)
    if not missions:
        raise failures[0]
    for failure in failures:
        log.warning("%s", failure)
    meaning = layout.custom.get("intervention_means")
    return [
        replace(m, intervention_means=meaning) if meaning in TAKEOVER_SIGNS else m for m in missions
    ]


def _read_parts(
    path: Path,
    layout: Layout,
    catalog: Catalog,
    places: Iterator[int],
    copies: LatchedCopies | None,
) -> None:
    if copies:
        copies.begin_bag()
    indexed, counts, unreadable = Counter[str](), Counter[str](), []
    for file in layout.files:
        try:
            with open_storage(file) as storage:
                for topic in storage.topics:
                    indexed[topic.name] += topic.count or 0
                counts.update(_read_file(file, storage, catalog, places, copies))
        except ReadingError as error:
            raise InputError(f"{path}: {error}") from None
        except InputError as error:  # A power loss can leave the last part empty.
            unreadable.append(error)
    if len(unreadable) == len(layout.files):
        raise unreadable[0]
    if copies and copies.count and len(layout.files) > 1:
        log.info("%s: passed over %d latched messages that later parts repeat", path, copies.count)
    for problem in unreadable:
        log.warning("%s", problem)
    for name, read in counts.items():
        if read < (declared := max(layout.declared[name], indexed[name])):
            log.warning("%s: read %d of the %d messages declared on %s", path, read, declared, name)


def _read_file(
    file: Path,
    storage: Storage,
    catalog: Catalog,
    places: Iterator[int],
    copies: LatchedCopies | None,
) -> Counter[str]:
    """Returns how many messages it read on each topic that it wanted.

    `places` gives each batch the place in the bag of its first message.
    """
    options, numbers = catalog.options, dict[Topic, int]()
    decoders: list[BatchDecoder] = []
    wanted: dict[int, int] = {}
    for topic in storage.topics:
        if channels := catalog.channels_for(topic):
            # A topic may have an entry for each publisher. One decoder keeps their order.
            if (alike := topic._replace(id=0, count=None, latched=False)) not in numbers:
                numbers[alike] = len(decoders)
                decoders.append(BatchDecoder(topic, channels, options.definitions))
            wanted[topic.id] = numbers[alike]
    messages, read, damage = storage.messages(wanted) if wanted else iter(()), Counter[str](), None
    read.update(dict.fromkeys((topic.name for topic in numbers), 0))
    if copies:
        messages = copies.without(messages, storage, read)
    while not damage:
        batch: list[tuple[int, int, bytes]] = []
        try:
            _fill(batch, messages)
        except READ_ERRORS as error:
            damage = error
        if not batch:
            break
        first, whose = next(places), np.array([wanted[message[0]] for message in batch])
        for number in np.unique(whose).tolist():
            own = np.flatnonzero(whose == number)
            decoders[number].decode(first + own, [batch[place] for place in own.tolist()])
            read[decoders[number].topic.name] += len(own)
        options.progress(len(batch))
    if damage:
        log.warning(
            "%s is damaged (%s); recovered the %d messages before that", file, damage, read.total()
        )
    if undecodable := sum(decoder.undecodable for decoder in decoders):
        log.warning(
            "%s: %d of %d messages do not match their type", file, undecodable, read.total()
        )
    return read


def _fill(batch: list[tuple[int, int, bytes]], messages: Messages) -> None:
    """Add the next messages, a few at a time so that large ones cannot fill the memory."""
    size = 0
    while (known := len(batch)) < _BATCH and size < _BATCH_BYTES:
        batch.extend(islice(messages, 32))
        if len(batch) == known:
            return
        size += sum(map(len, map(itemgetter(2), batch[known:])))
