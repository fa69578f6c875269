"""A ROS 1 bag, whole or cut short.

rosbags needs the index at a file's end, which a power loss never writes. So the whole records of
such a file, also those inside the chunk that was cut, are copied to one that it opens.
"""

import logging
import struct
from collections.abc import Collection, Iterator
from contextlib import suppress
from io import BytesIO
from operator import attrgetter
from pathlib import Path
from typing import BinaryIO

from rosbags.rosbag1 import Reader, ReaderError, Writer, WriterError
from rosbags.typesys.msg import normalize_msgtype

from trust_observer.recordings.bags.damage import READ_ERRORS, Extent, decompress, sound_extent
from trust_observer.recordings.bags.topic import Messages, Topic

log = logging.getLogger(__name__)

_MESSAGE, _CHUNK, _CONNECTION = b"\x02", b"\x05", b"\x07"
_ERRORS = (ReaderError, WriterError, *READ_ERRORS)


class Ros1File:
    def __init__(self, path: Path, shown: Path, scratch: Path) -> None:
        try:
            self._reader = Reader(path)
            self._reader.open()
        except _ERRORS:
            count = _salvage(path, scratch / "salvaged")
            if not count:
                raise EOFError("it ends before its first whole message") from None
            log.warning("%s is cut short or damaged; recovered %d messages from it", shown, count)
            self._reader = Reader(scratch / "salvaged")
            self._reader.open()
        self.topics = [
            Topic(c.id, c.topic, c.msgtype, c.msgdef.data, "ros1", c.msgcount)
            for c in self._reader.connections
        ]

    def messages(self, ids: Collection[int]) -> Messages:
        reader = self._reader
        if not (
            wanted := [connection for connection in reader.connections if connection.id in ids]
        ):
            return
        # rosbags merges the connections' indexes by time, which would hide a clock that went back.
        # It follows a single index as it stands.
        entries = (entry for connection in wanted for entry in reader.indexes[connection.id])
        own = reader.indexes[wanted[0].id]
        reader.indexes[wanted[0].id] = sorted(entries, key=attrgetter("chunk_pos", "offset"))
        try:
            for connection, time, data in reader.messages(wanted[:1]):
                yield connection.id, time, data
        except ReaderError as error:
            raise ValueError(error) from None
        finally:
            reader.indexes[wanted[0].id] = own

    def end_time(self) -> int | None:
        return None

    def close(self) -> None:
        self._reader.close()


def _salvage(source: Path, target: Path) -> int:
    by_id, by_topic, count = {}, {}, 0
    with source.open("rb") as file, Writer(target) as writer, suppress(*_ERRORS):
        file.readline(100)
        for header, body in _records(file, sound_extent(file)):
            if header["op"] == _CONNECTION:
                topic, about = header["topic"].decode(), _fields(body)
                if topic not in by_topic:
                    by_topic[topic] = writer.add_connection(
                        topic,
                        normalize_msgtype(about["type"].decode()),
                        msgdef=about["message_definition"].decode(),
                        md5sum=about["md5sum"].decode(),
                    )
                by_id[header["conn"]] = by_topic[topic]
            elif header["op"] == _MESSAGE:
                seconds, nanoseconds = struct.unpack("<II", header["time"])
                time = min(seconds * 10**9 + nanoseconds, 2**32 * 10**9 - 1)
                writer.write(by_id[header["conn"]], time, body)
                count += 1
    return count


def _records(file: BinaryIO, extent: Extent) -> Iterator[tuple[dict[str, bytes], bytes]]:
    while file.tell() < extent.end:
        header = _fields(file.read(min(int.from_bytes(file.read(4), "little"), 1 << 16)))
        (size,) = struct.unpack("<I", file.read(4))
        end = file.tell() + size
        if header["op"] != _CHUNK:
            if not extent.holds(end):
                return
            yield header, file.read(size)
        elif header["compression"] != b"none":  # Otherwise its records simply follow.
            # A chunk's size is filled in when it closes: the last one still says 0.
            if not size or not extent.holds(end):
                size = max(0, extent.end - file.tell())
            data = decompress(header["compression"], file.read(size))
            yield from _records(BytesIO(data), Extent(len(data), len(data)))


def _fields(data: bytes) -> dict[str, bytes]:
    fields, at = {}, 0
    while at < len(data):
        (size,) = struct.unpack_from("<I", data, at)
        name, _, value = data[at + 4 : at + 4 + size].partition(b"=")
        fields[name.decode()] = value
        at += 4 + size
    return fields
