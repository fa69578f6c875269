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
from trust_observer.wiring.discovery.topic_info import FEEDBACK_TOPIC, TopicInfo

log = logging.getLogger(__name__)


def scan_topics(
    path: Path, definitions: tuple[str, ...], progress: Callable[[int], object]
) -> dict[str, TopicInfo]:
    layout, unreadable = read_layout(path), []
    topics: dict[str, TopicInfo] = {}
    for file in layout.files:
        try:
            with open_storage(file) as storage:
                _scan_file(storage, topics, definitions, progress)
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
    definitions: tuple[str, ...],
    progress: Callable[[int], object],
) -> None:
    wanted = {}
    for topic in storage.topics:
        name = "/" + topic.name.strip("/")
        sighting = topics.setdefault(name, TopicInfo(name, topic.type))
        sighting.count += topic.count or 0
        if sighting.is_worth_hearing or name.endswith(FEEDBACK_TOPIC):
            wanted[topic.id] = topic, sighting
    decoders: dict[int, Deserializer] = {}
    done = set()
    with suppress(*READ_ERRORS):  # `replay` says how much of a damaged bag is left.
        for (key, *_), received, data in storage.messages(wanted) if wanted else ():
            progress(1)
            if key in done:
                continue
            topic, sighting = wanted[key]
            try:
                if key not in decoders:
                    decoders[key] = message_deserializer(topic, data, definitions)
                sighting.hear(decoders[key](data), received / 1e9)
            except (InputError, *UNDECODABLE):
                done.add(key)
            if not sighting.is_worth_hearing:  # One message shows the fields.
                done.add(key)
