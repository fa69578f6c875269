"""Decodes one topic's messages into the channels that read it."""

import math
from collections.abc import Callable, Sequence
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from trust_observer.core.errors import InputError
from trust_observer.recordings.bags.channels import (
    DETAIL,
    HEADER,
    ORDER,
    RECEIVED,
    VALUE,
    WIDTH,
    Channel,
    SignalChannel,
)
from trust_observer.recordings.bags.decoding import UNDECODABLE, inflate, message_deserializer
from trust_observer.recordings.bags.shape import by_shape
from trust_observer.recordings.bags.topic import Topic
from trust_observer.recordings.bags.types import Deserializer, type_store
from trust_observer.wiring.members import stamp_getter

_NANO = 1_000_000_000
_WORTH_IT = 16
"""Fewer messages than this are as quick to decode one by one."""


class ReadingError(Exception):
    """The user asked for something that this bag cannot give."""


class _Batch(NamedTuple):
    times: list[int]
    orders: NDArray[np.intp]
    data: list[bytes]


class BatchDecoder:
    """It reads many messages at once where they are alike, and else one by one."""

    def __init__(
        self, topic: Topic, channels: Sequence[Channel], definitions: tuple[str, ...]
    ) -> None:
        self.topic, self._definitions = topic, definitions
        self._channels = [channel for channel in channels if not channel.reads_bytes]
        self._byte_channels = [channel for channel in channels if channel.reads_bytes]
        self._decode: Deserializer | None = None
        self._get_stamp: Callable[[Any], Any] | None = None
        self.undecodable = 0

    def decode(self, orders: NDArray[np.intp], messages: Sequence[tuple[int, int, bytes]]) -> None:
        """Read some of the topic's messages, which have these places in the bag."""
        times, data = (list(map(itemgetter(column), messages)) for column in (1, 2))
        own = _Batch(times, orders, data)
        if self._channels and not self._read_at_once(own):
            self._read_each(own, self._read)
        if self._byte_channels:
            self._read_each(own, self._read_bytes)
        for channel in (*self._channels, *self._byte_channels):
            channel.rows.spill()

    def _read_each(self, batch: _Batch, read: Callable[[float, int, bytes], None]) -> None:
        for received, order, data in zip(
            batch.times, batch.orders.tolist(), batch.data, strict=True
        ):
            try:
                read(received / _NANO, order, data)
            except UNDECODABLE:
                self.undecodable += 1

    def _read_bytes(self, time: float, order: int, data: bytes) -> None:
        for channel in self._byte_channels:
            channel.add(time, order, math.nan, inflate(data))

    def _read(self, time: float, order: int, data: bytes) -> None:
        if not (decode := self._decode or self._fit(data)):
            return
        message, header = decode(data), math.nan
        if self._get_stamp:
            stamp = self._get_stamp(message)
            header = (stamp.sec * _NANO + stamp.nanosec) / _NANO
        for channel in self._channels:
            try:
                channel.add(time, order, header, message)
            except InputError as error:
                _give_up(channel, f"{self.topic.name} ({self.topic.type}) {error}")

    def _read_at_once(self, batch: _Batch) -> bool:
        """The quick way, for messages of few shapes. Returns whether it worked."""
        topic, messages, count = self.topic, batch.data, len(batch.data)
        if count < _WORTH_IT or topic.encoding != "cdr":
            return False
        try:
            if not (self._decode or self._fit(messages[0])):
                return False
            channels = [
                t
                for t in self._channels
                if isinstance(t, SignalChannel) and t.decoder.is_memoryless
            ]
            if len(channels) < len(self._channels):
                return False
            types = type_store(topic, self._definitions).fielddefs
            if not (shapes := by_shape(types, topic.type, messages)):
                return False
            rows = np.zeros((count, WIDTH))
            rows[:, RECEIVED] = _seconds(np.array(batch.times, np.int64))
            rows[:, ORDER], rows[:, HEADER] = batch.orders, math.nan
            if get_stamp := self._get_stamp:
                for places, message in shapes:
                    stamp = get_stamp(message)
                    whole = stamp.sec.astype(np.int64) * _NANO
                    rows[places, HEADER] = _seconds(whole + stamp.nanosec.astype(np.int64))
            found = [_found(channel, shapes, count) for channel in channels]
        # rosbags renames a member that is a keyword.
        except (AttributeError, OverflowError, *UNDECODABLE):
            return False
        for channel, contents in zip(channels, found, strict=True):
            present = np.not_equal(contents, np.array(None)) if contents.dtype == object else ...
            own, values = rows[present].copy(), channel.decoder.values_of(contents[present])
            own[:, VALUE] = values
            for place in np.flatnonzero(np.isnan(own[:, VALUE])):
                own[place, DETAIL] = channel.detail_of(values[place])
            channel.rows.pending.frombytes(own.tobytes())
        return True

    def _fit(self, first: bytes) -> Deserializer | None:
        """Leaves out the channels that this type of message does not suit."""
        topic, channels = self.topic, self._channels
        if not channels:
            return None
        try:
            decode = message_deserializer(topic, first, self._definitions)
        except InputError as error:
            self._channels = []
            for channel in channels:
                channel.undefined = True
                _give_up(channel, str(error))
            return None
        example, self._channels = decode(first), []
        for channel in channels:
            try:
                channel.fit(example)
                self._channels.append(channel)
            except InputError as error:
                _give_up(channel, f"{topic.name} ({topic.type}) {error}")
        self._decode, self._get_stamp = decode, stamp_getter(example)
        return decode


def _seconds(nanoseconds: NDArray[np.int64]) -> NDArray[np.float64]:
    """As Python divides them. numpy alone would round a large count twice."""
    whole, part = np.divmod(nanoseconds, _NANO)
    return np.where(abs(nanoseconds) < 1 << 53, nanoseconds / _NANO, whole + part / _NANO)


def _found(channel: SignalChannel, shapes: Sequence[tuple[Any, Any]], count: int) -> NDArray[Any]:
    """What each message has in the channel's field. A text is the same throughout a shape."""
    found = [channel.decoder.field.read(message) for _, message in shapes]
    are_floats = all(isinstance(own, np.ndarray) and own.dtype.kind == "f" for own in found)
    contents = np.empty(count, float if are_floats else object)
    for (places, _), own in zip(shapes, found, strict=True):
        contents[places] = own
    return contents


def _give_up(channel: Channel, problem: str) -> None:
    if channel.required:
        raise ReadingError(problem)
    channel.problem = problem
