"""Finds the bags that are one history: those of one observer, which kept its record throughout."""

import math
import os
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from trust_observer.core.errors import InputError
from trust_observer.formats.run_settings import RECORD, RESUMED, RecordedSettings
from trust_observer.recordings.bags.decoding import UNDECODABLE, message_deserializer
from trust_observer.recordings.bags.layout import read_layout
from trust_observer.recordings.bags.storage import open_storage
from trust_observer.wiring.clock import went_back
from trust_observer.wiring.topics import SETTINGS

NEXT_BAG = 60.0
"""Seconds within which a recorder whose bag is full has begun another."""


class _Bag(NamedTuple):
    records: list[float]
    """Each record that its observer kept, by when that began. A reset begins a new one."""
    start: float
    end: float
    is_resumed: bool
    path: Path

    def continues(self, earlier: "_Bag") -> bool:
        if self.records[0] != earlier.records[-1] or went_back(earlier.end, self.start):
            return False
        # People who are recorded one after another, with a reset between, stay apart.
        has_reset = len({*earlier.records, *self.records}) > 1
        return not has_reset or self.is_resumed or self.start - earlier.end <= NEXT_BAG


def histories(paths: Sequence[Path]) -> list[list[Path]]:
    """The bags of each history, in the order of their times. Most bags are alone."""
    bags = [_look_into(path) for path in paths] if len(paths) > 1 else []
    chains: list[list[_Bag]] = []
    for bag in sorted(
        (own for own in bags if own.records), key=lambda b: (b.records[0], b.is_resumed, b.start)
    ):
        if earlier := [chain for chain in chains if bag.continues(chain[-1])]:
            earlier[-1].append(bag)
        else:
            chains.append([bag])
    joined = {bag.path: [own.path for own in chain] for chain in chains for bag in chain}
    return [own for path in paths if (own := joined.get(path, [path]))[0] == path]


def folder_of(paths: Sequence[Path]) -> Path:
    """What to call a history in messages."""
    if len({path.is_absolute() for path in paths}) > 1:
        paths = [path.absolute() for path in paths]
    return Path(os.path.commonpath(paths))


def _look_into(path: Path) -> _Bag:
    layout, recorded = read_layout(path), RecordedSettings()
    records, start, end = list[float](), math.inf, -math.inf
    may_have_settings = not layout.declared or any(n.endswith(SETTINGS) for n in layout.declared)
    for file in layout.files if may_have_settings else ():
        with suppress(InputError, AttributeError, *UNDECODABLE), open_storage(file) as storage:
            topics = {topic.id: topic for topic in storage.topics if topic.name.endswith(SETTINGS)}
            for key, received, data in storage.messages(topics) if topics else ():
                recorded.add(message_deserializer(topics[key], data, ())(data).data)
                if isinstance(record := recorded.settings.get(RECORD), float):
                    records.append(record)
                    start = min(start, received / 1e9)
            if records:
                end = max(end, (storage.end_time() or 0) / 1e9)
    return _Bag(records, start, end, bool(recorded.settings.get(RESUMED)), path)
