"""Looks through a bag for `init`."""

import logging
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from trust_observer.core.errors import InputError
from trust_observer.recordings.bags.decoding import UNDECODABLE, message_deserializer
from trust_observer.recordings.bags.layout import read_layout
from trust_observer.recordings.bags.storage import READ_ERRORS, Storage, open_storage
from trust_observer.recordings.bags.types import Deserializer
from trust_observer.wiring.discovery.topic_info import TopicInfo
from trust_observer.wiring.stacks import Stacks

log = logging.getLogger(__name__)


def scan_topics(
    path: Path, stacks: Stacks, definitions: tuple[str, ...], progress: Callable[[int], object]
) -> dict[str, TopicInfo]:
    layout, unreadable = read_layout(path), []
    topics: dict[str, TopicInfo] = {}
    for file in layout.files:
        try:
            with open_storage(file) as storage:
                _scan_file(storage, topics, stacks, definitions, progress)
        except InputError as error:
            unreadable.append(error)
    if len(unreadable) == len(layout.files):
        raise unreadable[0]
    for problem in unreadable:
        log.warning("%s", problem)
    for name, topic in topics.items():
        topic.count = max(topic.count, layout.declared[name])
    return topics


def _scan_file(
    storage: Storage,
    topics: dict[str, TopicInfo],
    stacks: Stacks,
    definitions: tuple[str, ...],
    progress: Callable[[int], object],
) -> None:
    wanted = {}
    for topic in storage.topics:
        name = "/" + topic.name.strip("/")
        info = topics.setdefault(name, TopicInfo(name, topic.type))
        info.count += topic.count or 0
        if info.needs_example(stacks):
            wanted[topic.id] = topic, info
    decoders: dict[int, Deserializer] = {}
    done = set()
    with suppress(*READ_ERRORS):  # `replay` says how much of a damaged bag is left.
        for key, received, data in storage.messages(wanted) if wanted else ():
            progress(1)
            topic, info = wanted[key]
            info.count += topic.count is None  # A file that was cut short has no index.
            if key in done:
                continue
            try:
                if key not in decoders:
                    decoders[key] = message_deserializer(topic, data, definitions)
                    info.set_example(decoders[key](data), stacks)
                info.on_message(decoders[key](data), received / 1e9)
            except (InputError, *UNDECODABLE):
                done.add(key)
            if not info.needs_values:
                done.add(key)
