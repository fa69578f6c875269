"""An MCAP file of any profile, whole or cut short.

The `mcap` library reads the summary, schemas and channels. Messages are walked here, as it gives
nothing of a chunk that was cut, and builds an object for each message of every other topic.
"""

import logging
import struct
import zlib
from collections import Counter
from collections.abc import Collection, Iterator
from contextlib import suppress
from io import BytesIO
from pathlib import Path
from typing import BinaryIO

from mcap.data_stream import ReadDataStream
from mcap.opcode import Opcode
from mcap.reader import SeekingReader
from mcap.records import Channel, Schema
from mcap.summary import Summary

from trust_observer.recordings.bags.damage import (
    MAX_CHUNK,
    READ_ERRORS,
    Extent,
    decompress,
    sound_extent,
)
from trust_observer.recordings.bags.topic import Messages, Topic, offers_latched

log = logging.getLogger(__name__)

MAGIC = b"\x89MCAP0\r\n"
_ROS_SCHEMAS = ("ros1msg", "ros2msg", "ros2idl")
_RECORD = struct.Struct("<BQ")
_MESSAGE = struct.Struct("<H4xQ8x")  # Channel and receive time.
_CHUNK = struct.Struct("<24xII")  # CRC, and the length of the compression's name.
_READ = frozenset(map(int, (Opcode.SCHEMA, Opcode.CHANNEL, Opcode.MESSAGE)))


class McapFile:
    def __init__(self, file: BinaryIO, shown: Path) -> None:
        self._file, self._shown, self._extent = file, shown, sound_extent(file)
        self._bad_chunks = 0
        file.seek(max(self._extent.end - len(MAGIC), 1))
        whole, summary = file.read(len(MAGIC)) == MAGIC, None
        if whole:
            file.seek(0)
            with suppress(*READ_ERRORS):
                summary = SeekingReader(file).get_summary()
        self._summary = summary = summary or Summary()
        counts = summary.statistics.channel_message_counts if summary.statistics else {}
        if not counts or not _describes(summary, counts):  # Each part of a summary is optional.
            counts = self._scan()
        if not whole:
            total = sum(counts.values())
            if not total:
                raise EOFError("it ends before its first whole message")
            log.warning("%s is cut short or damaged; recovered %d messages from it", shown, total)
        self.topics = [
            _topic(channel, summary.schemas.get(channel.schema_id), counts.get(key, 0))
            for key, channel in summary.channels.items()
        ]

    def messages(self, ids: Collection[int]) -> Messages:
        wanted = frozenset(ids)
        unpack, start, message = _MESSAGE.unpack_from, _MESSAGE.size, int(Opcode.MESSAGE)
        self._bad_chunks = 0
        for op, body in self._records(wanted):
            if op == message:
                key, time = unpack(body)
                if key in wanted:
                    yield key, time, body[start:]
        if self._bad_chunks:
            log.warning("%s: passed over %d damaged chunks", self._shown, self._bad_chunks)

    def end_time(self) -> int | None:
        statistics = self._summary.statistics
        return statistics.message_end_time if statistics else None

    def close(self) -> None:
        self._file.close()

    def _scan(self) -> dict[int, int]:
        """Fill in the summary's schemas and channels, and count each channel's messages."""
        counts: Counter[int] = Counter()
        with suppress(*READ_ERRORS):
            for op, body in self._records():
                if op == Opcode.MESSAGE:
                    counts[_MESSAGE.unpack_from(body)[0]] += 1
                elif op == Opcode.SCHEMA:
                    schema = Schema.read(ReadDataStream(BytesIO(body)))
                    self._summary.schemas[schema.id] = schema
                else:
                    channel = Channel.read(ReadDataStream(BytesIO(body)))
                    self._summary.channels[channel.id] = channel
        return counts

    def _records(self, ids: Collection[int] | None = None) -> Iterator[tuple[int, bytes]]:
        """The whole schemas, channels and messages, but for chunks known to hold none of `ids`."""
        file, extent = self._file, self._extent
        unwanted = {
            index.chunk_start_offset
            for index in self._summary.chunk_indexes
            if ids and (held := index.message_index_offsets) and held.keys().isdisjoint(ids)
        }
        end = len(MAGIC)
        while (start := end) + _RECORD.size < extent.end:
            file.seek(start)
            op, size = _RECORD.unpack(file.read(_RECORD.size))
            end = start + _RECORD.size + size
            if op in (0, Opcode.DATA_END, Opcode.FOOTER):
                return
            if op == Opcode.CHUNK and start not in unwanted:
                try:
                    yield from _chunk_records(file, end, extent)
                except READ_ERRORS:
                    self._bad_chunks += 1
            elif op in _READ and extent.holds(end):
                yield op, file.read(size)


def _chunk_records(file: BinaryIO, end: int, extent: Extent) -> Iterator[tuple[int, bytes]]:
    crc, length = _CHUNK.unpack(file.read(_CHUNK.size))
    compression, size = file.read(min(length, 64)), int.from_bytes(file.read(8), "little")
    start = file.tell()
    data = file.read(max(0, min(size, end - start, extent.edge - start, MAX_CHUNK)))
    if extent.holds(end):
        data = decompress(compression, data) if compression else data
        if crc and zlib.crc32(data) != crc:
            raise ValueError("the chunk's checksum is wrong")
        extent = Extent(len(data), len(data))
    elif compression:
        data = decompress(compression, data[: max(0, extent.end - start)])
        extent = Extent(len(data), len(data))
    else:
        extent = Extent(extent.end - start, extent.edge - start)
    at, unpack, head, last = 0, _RECORD.unpack_from, _RECORD.size, min(len(data), extent.end)
    while at + head <= last:
        op, size = unpack(data, at)
        at += head + size
        # A record that runs into zeros, where the next should start, is torn.
        if at < last and not data[at]:
            raise ValueError("the chunk has a hole")
        if op in _READ and (at <= last or at == extent.edge <= len(data)):
            yield op, data[at - size : at]


def _describes(summary: Summary, ids: Collection[int]) -> bool:
    schemas = {channel.schema_id for channel in summary.channels.values()} - {0}
    return summary.channels.keys() >= set(ids) and summary.schemas.keys() >= schemas


def _topic(channel: Channel, schema: Schema | None, count: int) -> Topic:
    name, definition = schema.name if schema else "unknown", ""
    if schema and schema.encoding in _ROS_SCHEMAS:
        definition = schema.data.decode(errors="replace")
    if name.count("/") == 1:  # As ROS 1 names a type.
        name = name.replace("/", "/msg/")
    latched = offers_latched(channel.metadata.get("offered_qos_profiles"))
    return Topic(
        channel.id, channel.topic, name, definition, channel.message_encoding, count, latched
    )
