"""What the readers of damaged bags share: where the sound bytes end, and decompression."""

import bz2
import os
import sqlite3
import struct
import sys
from collections.abc import Callable
from typing import Any, BinaryIO, NamedTuple

import lz4.frame
from mcap.exceptions import McapError

# rosbags depends on the backport.
if sys.version_info >= (3, 14):
    from compression import zstd
else:
    from backports import zstd

__all__ = ["READ_ERRORS", "Extent", "decompress", "sound_extent", "zstd"]

READ_ERRORS = (
    *(EOFError, OSError, RuntimeError, ValueError, LookupError, struct.error),
    *(McapError, sqlite3.DatabaseError, zstd.ZstdError),
    # The libraries meet a damaged length or offset with one of these.
    *(AssertionError, MemoryError, OverflowError, TypeError),
)
"""What a decompressor or a parser raises on bytes that make no sense."""
MAX_CHUNK = 1 << 30
SECTOR = 512

_DECOMPRESSORS: dict[bytes, Callable[[], Any]] = {
    b"zstd": zstd.ZstdDecompressor,
    b"lz4": lz4.frame.LZ4FrameDecompressor,
    b"bz2": bz2.BZ2Decompressor,
}


class Extent(NamedTuple):
    """How much of a file is sure to have been written.

    A power loss leaves zeros where data never reached the disk, and these would read as values.
    """

    end: int
    """Only zeros follow."""
    edge: int
    """The end of that disk sector, or of the file. A sector is written whole or not at all."""

    def holds(self, end: int) -> bool:
        """Whether a record that ends here is whole.

        No record starts with a zero. So if one ends between `end` and `edge`, the sector was not
        written whole after all, and the zeros at the record's end may not be its own.
        """
        return end <= self.end or end == self.edge


def sound_extent(file: BinaryIO) -> Extent:
    size = end = os.fstat(file.fileno()).st_size
    while end:
        start = max(end - (1 << 16), 0)
        end = start + len(os.pread(file.fileno(), end - start, start).rstrip(b"\0"))
        if end > start:
            break
    return Extent(end, min(end + -end % SECTOR, size))


def decompress(compression: bytes, data: bytes) -> bytes:
    """As much of a chunk as its bytes give."""
    if compression not in _DECOMPRESSORS:
        raise ValueError(f"unknown compression '{compression[:20].decode(errors='replace')}'")
    plain: bytes = _DECOMPRESSORS[compression]().decompress(data, MAX_CHUNK)
    return plain
