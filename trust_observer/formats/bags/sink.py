"""Decodes one topic's messages into the tracks that read it."""

import math
from collections.abc import Sequence

import numpy as np

from trust_observer.core.errors import InputError
from trust_observer.core.members import stamp_getter, stamp_path
from trust_observer.formats.bags.decoding import UNDECODABLE, message_decoder
from trust_observer.formats.bags.selection import Taker
from trust_observer.formats.bags.shape import read_numbers
from trust_observer.formats.bags.topic import Topic
from trust_observer.formats.bags.tracks import Track
from trust_observer.formats.bags.types import Decoder, type_store
from trust_observer.formats.run_settings import History

_NANO = 1_000_000_000
_WORTH_IT = 8
"""Fewer messages than this are as quick to decode one by one."""


class ReadingError(Exception):
    """The user asked for something that this bag cannot give."""


class Sink:
    """Add receive times and bytes to `times` and `messages`, and call `flush` now and then."""

    def __init__(self, topic: Topic, takers: Sequence[Taker], definitions: tuple[str, ...]) -> None:
        self._topic, self._definitions = topic, definitions
        self._tracks = [taker for taker in takers if isinstance(taker, Track)]
        self._history = next((taker for taker in takers if isinstance(taker, History)), None)
        self._decode: Decoder | None = None
        self._stamp, self._get_stamp = "", stamp_getter(None)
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
                for value in track.tap.read(message, time):
                    track.rows.pending.extend((header, time, value))
            except InputError as error:
                _give_up(track, f"{self._topic.name} ({self._topic.type}) {error}")

    def _read_at_once(self) -> bool:
        """The quick way, for plain numbers in messages of one shape. Returns whether it worked."""
        topic, first = self._topic, self.messages[0]
        if len(self.messages) < _WORTH_IT or self._history or topic.encoding != "cdr":
            return False
        try:
            if not (decode := self._decode or self._fit(first)):
                return False
            decode(first)
            times = [received / _NANO for received in self.times]
        except UNDECODABLE:
            return False
        paths = [track.tap.plain_path for track in self._tracks]
        paths += [f"{self._stamp}.sec", f"{self._stamp}.nanosec"] if self._stamp else []
        types = type_store(topic, self._definitions).fielddefs
        if not all(paths) or not (columns := read_numbers(types, topic.type, self.messages, paths)):
            return False
        rows = np.full((len(times), 3), math.nan)
        rows[:, 1] = times
        if self._stamp:  # Python's own division rounds once, as the other way does.
            stamps = columns[-2].astype(np.int64) * _NANO + columns[-1].astype(np.int64)
            rows[:, 0] = [stamp / _NANO for stamp in stamps.tolist()]
        for track, column in zip(self._tracks, columns, strict=False):
            rows[:, 2] = list(map(track.tap.value_of, column.tolist()))
            track.rows.pending.frombytes(rows.tobytes())
        return True

    def _fit(self, first: bytes) -> Decoder | None:
        """Leaves out the tracks that this type of message does not suit."""
        topic, tracks = self._topic, self._tracks
        if not (tracks or self._history):
            return None
        try:
            decode = message_decoder(topic, first, self._definitions)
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
                    track.tap.fit(example)
                self._tracks.append(track)
            except InputError as error:
                _give_up(track, f"{topic.name} ({topic.type}) {error}")
        self._stamp, self._get_stamp = stamp_path(example), stamp_getter(example)
        self._decode = decode
        return decode


def _give_up(track: Track, problem: str) -> None:
    if track.required:
        raise ReadingError(problem)
    track.problem = problem
