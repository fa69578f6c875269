"""What one topic's messages say, kept as rows until it is known which topics are used."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import Any, NamedTuple

from trust_observer.core.errors import InputError
from trust_observer.core.events import IGNORED
from trust_observer.core.signals import Signal
from trust_observer.formats.run_settings import RecordedSettings
from trust_observer.recordings.bags.spool import Spool
from trust_observer.wiring.decoder import Decoder, Dropped
from trust_observer.wiring.goal_status import GoalState, GoalUpdate, StatusReader, goal_of_feedback
from trust_observer.wiring.input_settings import InputSettings
from trust_observer.wiring.members import members
from trust_observer.wiring.topics import FLAGS

RECEIVED, ORDER, HEADER, VALUE, DETAIL = range(WIDTH := 5)
"""A row's columns. `ORDER` is the message's place in the bag. `HEADER` is NaN with no stamp."""
_MOST_REASONS = 1000


class Detail(NamedTuple):
    """The fields of an `Arrival` that are no numbers."""

    note: str = ""
    origin: str = ""
    goals: tuple[GoalUpdate, ...] = ()


class Track(ABC):
    reads_bytes = False
    """Whether `read` takes a message as it was stored."""

    def __init__(self, topic: str) -> None:
        self.topic, self.rows = topic, Spool(WIDTH)
        self.details = [Detail()]
        """A row's `DETAIL` is an index into these."""
        self.problem = ""
        """Why its messages cannot be read. That matters only if the track is chosen."""
        self.undefined = False
        """Whether the problem is the bag's, which lacks the type, and not the wire's."""
        self.required = False
        self.last_time = 0.0
        """When its last message was received."""

    def fit(self, example: Any) -> None:  # noqa: B027 - most tracks know their type beforehand
        """Raises `InputError` if it cannot read this type of message."""

    def restart(self) -> None:  # noqa: B027 - most tracks remember nothing
        """The recorder's clock has gone back."""

    @abstractmethod
    def read(self, message: Any) -> Iterable[tuple[float, int]]:
        """The value and the detail of each row that the message gives."""

    def _add_detail(self, detail: Detail) -> int:
        self.details.append(detail)
        return len(self.details) - 1


class SignalTrack(Track):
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
            self._reasons[reason] = self._add_detail(Detail(reason))
        return self._reasons[reason]


class GoalTrack(Track):
    """An action's status."""

    def __init__(self, topic: str) -> None:
        super().__init__(topic)
        self._reader = StatusReader()

    def fit(self, example: Any) -> None:
        if "status_list" not in members(example):
            raise InputError("is not an action's status")

    def restart(self) -> None:
        self._reader = StatusReader()

    def read(self, message: Any) -> Iterable[tuple[float, int]]:
        updates = self._reader.read(message)
        return [(0.0, self._add_detail(Detail(goals=updates)))] if updates else ()


class FeedbackTrack(Track):
    """An action's feedback shows that a goal was under way before any status was recorded."""

    reads_bytes = True

    def __init__(self, topic: str) -> None:
        super().__init__(topic)
        self._goals: set[bytes] = set()

    def read(self, message: Any) -> Iterable[tuple[float, int]]:
        if (goal := goal_of_feedback(message)) in self._goals:
            return ()
        self._goals.add(goal)
        update = GoalUpdate(goal, GoalState.UNDER_WAY, is_first=True)
        return [(0.0, self._add_detail(Detail(goals=(update,))))]


class EventTrack(Track):
    """The events of the observer that ran. Those that it ignored are rows."""

    def __init__(self, topic: str) -> None:
        super().__init__(topic)
        self.counted: list[tuple[str, float, float, Detail]] = []
        """The kind, stamp, value and detail of each of the others."""

    def read(self, message: Any) -> Iterable[tuple[float, int]]:
        detail, stamp = Detail(message.note, message.source), message.header.stamp
        if message.event == IGNORED:
            return [(float("nan"), self._add_detail(detail))]
        seconds = (stamp.sec * 1_000_000_000 + stamp.nanosec) / 1_000_000_000
        self.counted.append((message.event, seconds, message.value, detail))
        return ()


class SettingsTrack(Track):
    """The settings of the observer that ran. They give no rows."""

    def __init__(self, topic: str) -> None:
        super().__init__(topic)
        self.history = RecordedSettings()

    def read(self, message: Any) -> Iterable[tuple[float, int]]:
        self.history.add(message.data)
        return ()
