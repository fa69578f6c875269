"""One topic as it is read for one robot, and what arrives from it."""

import math
from collections import Counter
from typing import NamedTuple

from trust_observer.core.facts import Fact
from trust_observer.core.observer import AddResult
from trust_observer.core.signals import Signal
from trust_observer.wiring.decoder import Decoder
from trust_observer.wiring.tasks.news import News

MOST_NOTES = 100
"""How many of a source's dropped values are listed as events in one mission."""
SAME_RUN = 5.0
"""Seconds. Of values that are dropped one after another, only the first is listed."""


class Input:
    """What the pipeline knows of a topic.

    Args:
        name: the topic's or action's name in events.
        decoder: the one that reads its values. An action's status has none.
        action: the absolute name of the action whose status it is.
        raw: whether its values have yet to pass through a sampler.
    """

    def __init__(
        self,
        signal: Signal,
        name: str,
        decoder: Decoder | None = None,
        *,
        robot: str = "",
        action: str = "",
        raw: bool = False,
    ) -> None:
        self.signal, self.name, self.decoder = signal, name, decoder
        self.robot, self.action, self.raw = robot, action, raw
        self.restamped = 0
        self.results: Counter[AddResult] = Counter()
        """What became of its samples."""
        self.restart()

    def restart(self) -> None:
        self.newest = 0.0
        """The time of its last message in this mission."""
        self._last_drop, self._listed = -math.inf, 0

    def note_drop(self, time: float, reason: str) -> str:
        """The note with which to list a dropped value, or an empty text if it is one too many."""
        is_new_run, self._last_drop = time - self._last_drop > SAME_RUN, time
        if not is_new_run or self._listed == MOST_NOTES:
            return ""
        self._listed += 1
        return reason + "; further ones are not listed" * (self._listed == MOST_NOTES)

    def note_use(self) -> None:
        self._last_drop = -math.inf


class Arrival(NamedTuple):
    """What one message says."""

    source: Input
    stamp: float | None
    value: float
    """NaN if it cannot be used."""
    note: str = ""
    origin: str = ""
    """Where a message that one of our nodes passed on first came from."""
    news: tuple[News, ...] = ()
    latched: bool = False
    """Whether it may be a publisher's last value from long ago."""
    backlog: bool = False
    """Whether it was among the first of its subscription, as such values are."""
    fact: Fact | None = None
    """What the message says, if that is a whole fact. The pipeline gives it its time."""
