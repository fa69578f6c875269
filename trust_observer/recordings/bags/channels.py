"""What one topic's messages say, kept as rows until it is known which topics are used."""

import copy
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from trust_observer.core.signals import Signal
from trust_observer.recordings.bags.spool import Spool
from trust_observer.wiring.clock import went_back
from trust_observer.wiring.decoder import Decoder, Dropped
from trust_observer.wiring.input import Arrival, Input
from trust_observer.wiring.input_settings import InputSettings
from trust_observer.wiring.leaps import is_correction
from trust_observer.wiring.topics import FLAGS

RECEIVED, ORDER, HEADER, VALUE, DETAIL = range(WIDTH := 5)
"""A row's columns. `ORDER` is the message's place in the bag. `HEADER` is NaN with no stamp."""
_MOST_REASONS = 1000

Detail = Mapping[str, Any]
"""The fields of a row's `Arrival`, beyond its stamp and its value."""
Relabel = Callable[[float, float, Detail], Detail | None]
"""From a row's stamp, value and detail to the detail that it should have. None leaves it out."""


class Channel:
    """One topic of a bag, as one kind of input reads it."""

    reads_bytes = False
    """Whether `read` takes a message as it was stored."""
    sets_clock = True
    """Whether it has a say in the choice between stamps and receive times."""
    relabel: Relabel | None = None

    def __init__(self, topic: str) -> None:
        self.topic, self.rows = topic, Spool(WIDTH)
        self.details: list[Detail] = [{}]
        """A row's `DETAIL` is an index into these."""
        self.problem = ""
        """Why its messages cannot be read. That matters only if the channel is chosen."""
        self.undefined = False
        """Whether the problem is the bag's, which lacks the type, and not its settings'."""
        self.required = False
        self.last_time = 0.0
        """When its last message was received."""

    def fit(self, example: Any) -> None:
        """Raises `InputError` if it cannot read this type of message."""

    def restart(self) -> None:
        """The recorder's clock has gone back."""

    def add(self, time: float, order: int, header: float, message: Any) -> None:
        """Read a message that was received at `time`."""
        before, self.last_time = self.last_time, time or self.last_time
        if time and went_back(before, time) and not is_correction(before, time):
            self.restart()
        self._add(time, order, header, message)

    def _add(self, time: float, order: int, header: float, message: Any) -> None:
        for value, detail in self.read(message):
            self.rows.pending.extend((time, order, header, value, detail))

    def read(self, message: Any) -> Iterable[tuple[float, int]]:
        """The value and the detail of each row that the message gives."""
        return ()

    def relabelled(self, relabel: Relabel) -> "Channel":
        """The same rows, with other details."""
        view = copy.copy(self)
        view.relabel = relabel
        return view

    def _add_detail(self, **detail: Any) -> int:
        self.details.append(detail)
        return len(self.details) - 1


class SignalChannel(Channel):
    """`ours` says whether the topic has our own type for the signal."""

    def __init__(self, topic: str, signal: Signal, settings: InputSettings, *, ours: bool) -> None:
        super().__init__(topic)
        self.signal, self.settings, self.ours = signal, settings, ours
        self.warnings: list[str] = []
        self.decoder = Decoder(signal, settings, f"--{FLAGS[signal]}", self.warnings.append)
        self.dropped = 0
        self._reasons: dict[str, int] = {}

    def fit(self, example: Any) -> None:
        if not self.rows:  # Otherwise an earlier file of the bag has done so.
            self.decoder.fit(example)

    def restart(self) -> None:
        self.decoder.restart()

    def read(self, message: Any) -> Iterable[tuple[float, int]]:
        return [(value, self.detail_of(value)) for value in self.decoder.read(message)]

    def detail_of(self, value: float) -> int:
        if not isinstance(value, Dropped):
            return 0
        self.dropped += 1
        has_room = value.reason in self._reasons or len(self._reasons) < _MOST_REASONS
        reason = value.reason if has_room else "the value cannot be used"
        if reason not in self._reasons:
            self._reasons[reason] = self._add_detail(note=reason)
        return self._reasons[reason]


class OwnChannel(Channel):
    """One of our input topics whose messages are whole facts. `read` is the node's."""

    def __init__(self, topic: str, name: str, read: Callable[[Input, Any], Arrival]) -> None:
        super().__init__(topic)
        self._input, self._read = Input(Signal.OUTCOME, name), read

    def read(self, message: Any) -> Iterable[tuple[float, int]]:
        own = self._read(self._input, message)
        return [(own.value, self._add_detail(stamp=own.stamp, note=own.note, fact=own.fact))]

    def of_robot(self, robot: str) -> Channel:
        def relabel(stamp: float, value: float, detail: Detail) -> Detail:
            return {**detail, "fact": detail["fact"] and detail["fact"]._replace(robot=robot)}

        return self.relabelled(relabel)
