"""The copies of latched messages with which a recorder opens a later bag, or a later part."""

from collections import Counter, defaultdict, deque

from trust_observer.recordings.bags.storage import Storage
from trust_observer.recordings.bags.topic import Messages

MOST_COPIES = 256
"""How many of a topic's last messages a part may repeat."""


class LatchedCopies:
    """A copy equals one of its topic's last messages. Within a bag, it was also received no later
    than the end of the part before: `--repeat-transient-local` gives it that time."""

    def __init__(self) -> None:
        self._last: dict[str, deque[tuple[int, int]]] = defaultdict(
            lambda: deque(maxlen=MOST_COPIES)
        )
        """By topic, the hashes and the receive times of its last messages."""
        self._end: int | None = None
        self._is_new_bag = False
        self.count = 0

    def begin_bag(self) -> None:
        """A new recorder is sent all that the latched publishers have kept."""
        self._is_new_bag, self.count = True, 0

    def without(self, messages: Messages, part: Storage, copies: Counter[str]) -> Messages:
        """The next part's messages that are no copies. The others are counted by topic."""
        names = {topic.id: topic.name for topic in part.topics}
        resent = {topic.id for topic in part.topics if topic.latched and self._is_new_bag}
        end_before, self._end, self._is_new_bag = self._end, part.end_time(), False
        opening = {name: list(last) for name, last in self._last.items()}
        for key, received, data in messages:
            name, digest = names[key], hash(bytes(data))
            if any(
                digest == known and (key in resent or received in (time, end_before))
                for known, time in opening.get(name, ())
            ):
                copies[name] += 1
                self.count += 1
                continue
            opening.pop(name, None)
            self._last[name].append((digest, received))
            yield key, received, data
