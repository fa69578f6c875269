"""A bag's messages as they were recorded, to be published again."""

import logging
from collections.abc import Collection, Iterator
from contextlib import suppress
from pathlib import Path

from trust_observer.core.errors import InputError
from trust_observer.recordings.bags.decoding import inflate
from trust_observer.recordings.bags.layout import read_layout
from trust_observer.recordings.bags.storage import (
    READ_ERRORS,
    Topic,
    open_storage,
)

log = logging.getLogger(__name__)


class RawBag:
    """Those of the wanted topics that a ROS 2 bag has. It must have one.

    Damage is passed over in silence, as `read_bag` reports it.
    """

    def __init__(self, path: Path, wanted: Collection[str]) -> None:
        wanted = sorted({"/" + name.strip("/") for name in wanted})
        self._files, found = [], dict[str, str]()
        for file in read_layout(path).files:
            with suppress(InputError), open_storage(file) as storage:
                found |= {_name(t): t.type for t in storage.topics if t.encoding == "cdr"}
                self._files.append(file)
        self.types = {name: found[name] for name in wanted if name in found}
        if missing := [name for name in wanted if name not in found]:
            has = ", ".join(sorted(found)) or "no ROS 2 topic"
            problem = f"{path}: no topic {', '.join(missing)}; the bag has {has}"
            if not self.types:
                raise InputError(problem)
            log.warning("%s", problem)

    def __iter__(self) -> Iterator[tuple[float, str, bytes]]:
        """Each message's receive time, topic and bytes."""
        for file in self._files:
            with open_storage(file) as storage, suppress(*READ_ERRORS):
                names = {t.id: _name(t) for t in storage.topics if _name(t) in self.types}
                for key, received, data in storage.messages(names) if names else ():
                    yield received / 1_000_000_000, names[key], inflate(data)


def _name(topic: Topic) -> str:
    return "/" + topic.name.strip("/")
