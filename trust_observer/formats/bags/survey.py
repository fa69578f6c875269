"""Looks through a bag for `init`."""

import logging
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from trust_observer.core.errors import InputError
from trust_observer.core.survey import FEEDBACK_TOPIC, Sighting
from trust_observer.formats.bags.decoding import UNDECODABLE, message_decoder
from trust_observer.formats.bags.layout import read_layout
from trust_observer.formats.bags.storage import READ_ERRORS, Storage, open_storage
from trust_observer.formats.bags.types import Decoder

log = logging.getLogger(__name__)


def survey_bag(
    path: Path, definitions: tuple[str, ...], progress: Callable[[int], object]
) -> dict[str, Sighting]:
    layout, unreadable = read_layout(path), []
    topics: dict[str, Sighting] = {}
    for file in layout.files:
        try:
            with open_storage(file) as storage:
                _survey_file(storage, topics, definitions, progress)
        except InputError as error:
            unreadable.append(error)
    if len(unreadable) == len(layout.files):
        raise unreadable[0]
    for problem in unreadable:
        log.warning("%s", problem)
    for name, topic in topics.items():
        topic.count = max(topic.count, layout.declared[name])
    return topics


def _survey_file(
    storage: Storage,
    topics: dict[str, Sighting],
    definitions: tuple[str, ...],
    progress: Callable[[int], object],
) -> None:
    wanted = {}
    for topic in storage.topics:
        name = "/" + topic.name.strip("/")
        sighting = topics.setdefault(name, Sighting(name, topic.type))
        sighting.count += topic.count or 0
        if sighting.is_worth_hearing or name.endswith(FEEDBACK_TOPIC):
            wanted[topic.id] = topic, sighting
    decoders: dict[int, Decoder] = {}
    done = set()
    with suppress(*READ_ERRORS):  # `replay` says how much of a damaged bag is left.
        for (key, *_), received, data in storage.messages(wanted) if wanted else ():
            progress(1)
            if key in done:
                continue
            topic, sighting = wanted[key]
            try:
                if key not in decoders:
                    decoders[key] = message_decoder(topic, data, definitions)
                sighting.hear(decoders[key](data), received / 1e9)
            except (InputError, *UNDECODABLE):
                done.add(key)
            if not sighting.is_worth_hearing:  # One message shows the fields.
                done.add(key)
