"""Decodes one topic's messages into the tracks that read it."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from trust_observer.core.errors import InputError
from trust_observer.formats.run_settings import History
from trust_observer.recordings.bags.decoding import UNDECODABLE, message_deserializer
from trust_observer.recordings.bags.selection import Taker
from trust_observer.recordings.bags.shape import by_shape
from trust_observer.recordings.bags.topic import Topic
from trust_observer.recordings.bags.tracks import HEADER, RECEIVED, VALUE, Track
from trust_observer.recordings.bags.types import Deserializer, type_store
from trust_observer.wiring.members import stamp_getter

_NANO = 1_000_000_000
_WORTH_IT = 16
"""Fewer messages than this are as quick to decode one by one."""


class ReadingError(Exception):
    """The user asked for something that this bag cannot give."""


class Sink:
    """Add receive times and bytes to `times` and `messages`, and call `flush` now and then."""

    def __init__(self, topic: Topic, takers: Sequence[Taker], definitions: tuple[str, ...]) -> None:
        self._topic, self._definitions = topic, definitions
        self._tracks = [taker for taker in takers if isinstance(taker, Track)]
        self._history = next((taker for taker in takers if isinstance(taker, History)), None)
        self._decode: Deserializer | None = None
        self._get_stamp: Callable[[Any], Any] | None = None
        self.times: list[int] = []
        self.messages: list[bytes] = []
        self.count = self.undecodable = 0

    def flush(self) -> None:
        if self.messages and (self._tracks or self._history) and not self._read_at_once():
            for received, data in zip(self.times, self.messages, strict=True):
                try:
                    self._read(received, data)
                except UNDECODABLE:
                    self.undecodable += 1
        self.count += len(self.messages)
        del self.times[:], self.messages[:]
        for track in self._tracks:
            track.rows.spill()

    def _read(self, received: int, data: bytes) -> None:
        if not (decode := self._decode or self._fit(data)):
            return
        message, header, time = decode(data), math.nan, received / _NANO
        if self._history:
            self._history.hear(message.data)
        if self._get_stamp:
            stamp = self._get_stamp(message)
            header = (stamp.sec * _NANO + stamp.nanosec) / _NANO
        for track in self._tracks:
            try:
                for value in track.decoder.read(message, time):
                    track.rows.pending.extend((header, time, value))
            except InputError as error:
                _give_up(track, f"{self._topic.name} ({self._topic.type}) {error}")

    def _read_at_once(self) -> bool:
        """The quick way, for messages of few shapes. Returns whether it worked."""
        topic, count = self._topic, len(self.messages)
        if count < _WORTH_IT or self._history or topic.encoding != "cdr":
            return False
        try:
            if not (self._decode or self._fit(self.messages[0])):
                return False
            if not all(track.decoder.is_memoryless for track in self._tracks):
                return False
            types = type_store(topic, self._definitions).fielddefs
            if not (shapes := by_shape(types, topic.type, self.messages)):
                return False
            rows = np.full((count, 3), math.nan)
            rows[:, RECEIVED] = [received / _NANO for received in self.times]
            if get_stamp := self._get_stamp:
                for places, message in shapes:
                    rows[places, HEADER] = _seconds(get_stamp(message))
            found = [_found(track, shapes, count) for track in self._tracks]
        except (AttributeError, *UNDECODABLE):  # rosbags renames a member that is a keyword.
            return False
        for track, contents in zip(self._tracks, found, strict=True):
            present = np.not_equal(contents, np.array(None))
            own = rows[present]
            own[:, VALUE] = track.decoder.values_of(contents[present].tolist())
            track.rows.pending.frombytes(own.tobytes())
        return True

    def _fit(self, first: bytes) -> Deserializer | None:
        """Leaves out the tracks that this type of message does not suit."""
        topic, tracks = self._topic, self._tracks
        if not (tracks or self._history):
            return None
        try:
            decode = message_deserializer(topic, first, self._definitions)
        except InputError as error:
            self._tracks, self._history = [], None
            for track in tracks:
                track.undefined = True
                _give_up(track, str(error))
            return None
        example, self._tracks = decode(first), []
        for track in tracks:
            try:
                if not track.rows:  # Or else an earlier file of the bag has done so.
                    track.decoder.fit(example)
                self._tracks.append(track)
            except InputError as error:
                _give_up(track, f"{topic.name} ({topic.type}) {error}")
        self._decode, self._get_stamp = decode, stamp_getter(example)
        return decode


def _seconds(stamps: Any) -> list[float]:
    nanoseconds = stamps.sec.astype(np.int64) * _NANO + stamps.nanosec.astype(np.int64)
    return [count / _NANO for count in nanoseconds.tolist()]  # numpy would round twice.


def _found(track: Track, shapes: Sequence[tuple[Any, Any]], count: int) -> NDArray[Any]:
    """What each message has in the track's field. A text is the same throughout a shape."""
    contents = np.empty(count, object)
    for places, message in shapes:
        contents[places] = track.decoder.field.read(message)
    return contents


def _give_up(track: Track, problem: str) -> None:
    if track.required:
        raise ReadingError(problem)
    track.problem = problem
