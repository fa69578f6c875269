"""Decodes one topic's messages into the tracks that read it."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from trust_observer.core.errors import InputError
from trust_observer.recordings.bags.decoding import UNDECODABLE, inflate, message_deserializer
from trust_observer.recordings.bags.shape import by_shape
from trust_observer.recordings.bags.topic import Topic
from trust_observer.recordings.bags.tracks import (
    DETAIL,
    HEADER,
    ORDER,
    RECEIVED,
    VALUE,
    WIDTH,
    SignalTrack,
    Track,
)
from trust_observer.recordings.bags.types import Deserializer, type_store
from trust_observer.wiring.clock import went_back
from trust_observer.wiring.leaps import is_correction
from trust_observer.wiring.members import stamp_getter

_NANO = 1_000_000_000
_WORTH_IT = 16
"""Fewer messages than this are as quick to decode one by one."""


class ReadingError(Exception):
    """The user asked for something that this bag cannot give."""


class Sink:
    """Add to `waiting` each message's receive time, place and bytes, and `flush` now and then."""

    def __init__(self, topic: Topic, tracks: Sequence[Track], definitions: tuple[str, ...]) -> None:
        self._topic, self._definitions = topic, definitions
        self._tracks = [track for track in tracks if not track.reads_bytes]
        self._byte_tracks = [track for track in tracks if track.reads_bytes]
        self._decode: Deserializer | None = None
        self._get_stamp: Callable[[Any], Any] | None = None
        self.waiting: list[tuple[int, int, bytes]] = []
        self.count = self.undecodable = 0

    def flush(self) -> None:
        if self.waiting and self._tracks and not self._read_at_once():
            self._read_each(self._read)
        if self._byte_tracks:
            self._read_each(self._read_bytes)
        self.count += len(self.waiting)
        del self.waiting[:]
        for track in self._tracks:
            track.rows.spill()

    def _read_each(self, read: Callable[[float, int, bytes], None]) -> None:
        for received, order, data in self.waiting:
            try:
                read(received / _NANO, order, data)
            except UNDECODABLE:
                self.undecodable += 1

    def _read_bytes(self, time: float, order: int, data: bytes) -> None:
        for track in self._byte_tracks:
            for value, detail in track.read(inflate(data)):
                track.rows.pending.extend((time, order, math.nan, value, detail))

    def _read(self, time: float, order: int, data: bytes) -> None:
        if not (decode := self._decode or self._fit(data)):
            return
        message, header = decode(data), math.nan
        if self._get_stamp:
            stamp = self._get_stamp(message)
            header = (stamp.sec * _NANO + stamp.nanosec) / _NANO
        for track in self._tracks:
            before, track.last_time = track.last_time, time or track.last_time
            if time and went_back(before, time) and not is_correction(before, time):
                track.restart()
            try:
                for value, detail in track.read(message):
                    track.rows.pending.extend((time, order, header, value, detail))
            except InputError as error:
                _give_up(track, f"{self._topic.name} ({self._topic.type}) {error}")

    def _read_at_once(self) -> bool:
        """The quick way, for messages of few shapes. Returns whether it worked."""
        topic, count = self._topic, len(self.waiting)
        if count < _WORTH_IT or topic.encoding != "cdr":
            return False
        times, orders, messages = zip(*self.waiting, strict=True)
        try:
            if not (self._decode or self._fit(messages[0])):
                return False
            tracks = [
                t for t in self._tracks if isinstance(t, SignalTrack) and t.decoder.is_memoryless
            ]
            if len(tracks) < len(self._tracks):
                return False
            types = type_store(topic, self._definitions).fielddefs
            if not (shapes := by_shape(types, topic.type, messages)):
                return False
            rows = np.zeros((count, WIDTH))
            rows[:, RECEIVED] = [received / _NANO for received in times]
            rows[:, ORDER], rows[:, HEADER] = orders, math.nan
            if get_stamp := self._get_stamp:
                for places, message in shapes:
                    rows[places, HEADER] = _seconds(get_stamp(message))
            found = [_found(track, shapes, count) for track in tracks]
        except (AttributeError, *UNDECODABLE):  # rosbags renames a member that is a keyword.
            return False
        for track, contents in zip(tracks, found, strict=True):
            present = np.not_equal(contents, np.array(None))
            own, values = rows[present], track.decoder.values_of(contents[present].tolist())
            own[:, VALUE] = values
            for place in np.flatnonzero(np.isnan(own[:, VALUE])):
                own[place, DETAIL] = track.detail_of(values[place])
            track.rows.pending.frombytes(own.tobytes())
        return True

    def _fit(self, first: bytes) -> Deserializer | None:
        """Leaves out the tracks that this type of message does not suit."""
        topic, tracks = self._topic, self._tracks
        if not tracks:
            return None
        try:
            decode = message_deserializer(topic, first, self._definitions)
        except InputError as error:
            self._tracks = []
            for track in tracks:
                track.undefined = True
                _give_up(track, str(error))
            return None
        example, self._tracks = decode(first), []
        for track in tracks:
            try:
                track.fit(example)
                self._tracks.append(track)
            except InputError as error:
                _give_up(track, f"{topic.name} ({topic.type}) {error}")
        self._decode, self._get_stamp = decode, stamp_getter(example)
        return decode


def _seconds(stamps: Any) -> list[float]:
    nanoseconds = stamps.sec.astype(np.int64) * _NANO + stamps.nanosec.astype(np.int64)
    return [count / _NANO for count in nanoseconds.tolist()]  # numpy would round twice.


def _found(track: SignalTrack, shapes: Sequence[tuple[Any, Any]], count: int) -> NDArray[Any]:
    """What each message has in the track's field. A text is the same throughout a shape."""
    contents = np.empty(count, object)
    for places, message in shapes:
        contents[places] = track.decoder.field.read(message)
    return contents


def _give_up(track: Track, problem: str) -> None:
    if track.required:
        raise ReadingError(problem)
    track.problem = problem
