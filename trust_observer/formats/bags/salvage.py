"""Recovers the whole records of an MCAP or ROS 1 file that was cut short.

rosbags needs the index at a file's end, which a power loss never writes. These functions walk
the records from the start, also inside the chunk that was cut, and write a file that it opens.
"""

import bz2
import struct
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from io import BytesIO
from pathlib import Path
from typing import Any, BinaryIO

import lz4.frame
from rosbags.rosbag1 import Writer
from rosbags.typesys.msg import normalize_msgtype

# rosbags depends on the backport.
if sys.version_info >= (3, 14):
    from compression import zstd
else:
    from backports import zstd

__all__ = ["DAMAGE", "salvage_mcap", "salvage_ros1", "zstd"]

DAMAGE = (EOFError, OSError, RuntimeError, ValueError, KeyError, struct.error, zstd.ZstdError)
"""What a decompressor or a parser raises on bytes that make no sense."""

_DECOMPRESSORS: dict[bytes, Callable[[], Any]] = {
    b"zstd": zstd.ZstdDecompressor,
    b"lz4": lz4.frame.LZ4FrameDecompressor,
    b"bz2": bz2.BZ2Decompressor,
}
_MAX_RECORD = 1 << 31

_MCAP_MAGIC = b"\x89MCAP0\r\n"
_HEADER, _FOOTER, _SCHEMA, _CHANNEL, _MESSAGE, _CHUNK, _DATA_END = 1, 2, 3, 4, 5, 6, 15
_ROS1_MESSAGE, _ROS1_CHUNK, _ROS1_CONNECTION = b"\x02", b"\x05", b"\x07"


def salvage_mcap(source: Path, target: Path) -> None:
    with source.open("rb") as file, target.open("wb") as out:
        out.write(file.read(len(_MCAP_MAGIC)))
        with suppress(*DAMAGE):
            for op, body in _mcap_records(file):
                out.write(struct.pack("<BQ", op, len(body)) + body)
        out.write(struct.pack("<BQQQI", _FOOTER, 20, 0, 0, 0) + _MCAP_MAGIC)


def salvage_ros1(source: Path, target: Path) -> None:
    with source.open("rb") as file, Writer(target) as writer, suppress(*DAMAGE):
        file.readline()
        by_id, by_topic = {}, {}
        for header, body in _ros1_records(file):
            if header["op"] == _ROS1_CONNECTION:
                topic, about = header["topic"].decode(), _ros1_fields(body)
                if topic not in by_topic:
                    by_topic[topic] = writer.add_connection(
                        topic,
                        normalize_msgtype(about["type"].decode()),
                        msgdef=about["message_definition"].decode(),
                        md5sum=about["md5sum"].decode(),
                    )
                by_id[header["conn"]] = by_topic[topic]
            elif header["op"] == _ROS1_MESSAGE:
                seconds, nanoseconds = struct.unpack("<II", header["time"])
                writer.write(by_id[header["conn"]], seconds * 10**9 + nanoseconds, body)


def _mcap_records(file: BinaryIO) -> Iterator[tuple[int, bytes]]:
    while len(head := file.read(9)) == 9:
        op, size = struct.unpack("<BQ", head)
        if op in (0, _FOOTER, _DATA_END) or size > _MAX_RECORD:
            return
        body = file.read(size)
        if op == _CHUNK:
            (length,) = struct.unpack_from("<I", body, 28)
            yield from _mcap_records(_unpack(body[32 : 32 + length], body[40 + length :]))
        elif op in (_HEADER, _SCHEMA, _CHANNEL, _MESSAGE) and len(body) == size:
            yield op, body


def _ros1_records(file: BinaryIO) -> Iterator[tuple[dict[str, bytes], bytes]]:
    while head := file.read(4):
        header = _ros1_fields(file.read(int.from_bytes(head, "little")))
        (size,) = struct.unpack("<I", file.read(4))
        if header["op"] == _ROS1_CHUNK:
            # A chunk's size is filled in when it closes: the last one still says 0.
            yield from _ros1_records(_unpack(header["compression"], file.read(size or -1)))
        elif len(body := file.read(size)) == size:
            yield header, body


def _ros1_fields(data: bytes) -> dict[str, bytes]:
    fields, at = {}, 0
    while at < len(data):
        (size,) = struct.unpack_from("<I", data, at)
        name, _, value = data[at + 4 : at + 4 + size].partition(b"=")
        fields[name.decode()] = value
        at += 4 + size
    return fields


def _unpack(compression: bytes, data: bytes) -> BinaryIO:
    """As much of a chunk as its bytes give."""
    if compression in (b"", b"none"):
        return BytesIO(data)
    return BytesIO(_DECOMPRESSORS[compression]().decompress(data))
