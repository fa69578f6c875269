"""Recovers the whole rows of a damaged sqlite3 bag from its pages.

SQLite stops at the first bad page, which may be one that only points to good ones, and takes the
zeros of a torn page for data. The layout is that of sqlite.org's "Database File Format".
"""

import os
import struct
from collections.abc import Iterator
from contextlib import suppress
from typing import BinaryIO

from trust_observer.recordings.bags.damage import SECTOR, sound_extent

Row = tuple[int, int, int, bytes]
"""A message's id, its topic's id, its receive time and its bytes."""

_TABLE_LEAF = b"\x0d"
_INTEGER_BYTES = {1: 1, 2: 2, 3: 3, 4: 4, 5: 6, 6: 8, 8: 0, 9: 0}
"""By serial type. Types 8 and 9 are the numbers 0 and 1."""


class Pages:
    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        size, reserved, count = struct.unpack(">16xH2xB7xI", os.pread(file.fileno(), 32, 0))
        self._size = 65536 if size == 1 else size
        if self._size < SECTOR:
            raise ValueError("its header is damaged")
        self._usable, self.declared_size = self._size - reserved, self._size * count
        self._extent = sound_extent(file)

    def messages(self) -> Iterator[Row]:
        """In the order of their ids, each once."""
        numbers = range(2, self._extent.end // self._size + 2)
        firsts = [(row[0], page) for page in numbers if (row := next(self._rows(page), None))]
        last = 0
        for _, page in sorted(firsts):
            for row in self._rows(page):
                if row[0] > last:
                    last = row[0]
                    yield row

    def _read(self, number: int) -> bytes:
        """As much of a page as is sure to have been written."""
        start, (end, edge) = (number - 1) * self._size, self._extent
        page = os.pread(self._file.fileno(), max(0, min(self._usable, edge - start)), start)
        # A row that starts among the zeros shows that even this sector was not written whole.
        if start + len(page) > end and any(end <= start + at < edge for at in _cells(page)):
            return page[: end - start]
        return page

    def _rows(self, number: int) -> Iterator[Row]:
        page = self._read(number)
        for at in _cells(page):
            with suppress(ValueError, IndexError):
                size, at = _varint(page, at)
                key, at = _varint(page, at)
                yield key, *_message(self._payload(page, at, size))

    def _payload(self, page: bytes, at: int, size: int) -> bytes:
        """A long row has its start in the page, and the rest in a chain of other pages."""
        usable, local = self._usable, size
        if size > self._extent.edge:
            raise ValueError("the row is longer than the file")
        if size > usable - 35:
            least = (usable - 12) * 32 // 255 - 23
            local = least + (size - least) % (usable - 4)
            local = least if local > usable - 35 else local
        payload, link = bytearray(page[at : at + local]), page[at + local : at + local + 4]
        while len(payload) < size:
            following = int.from_bytes(link, "big") if len(link) == 4 else 0
            if not following or len(more := self._read(following)) <= 4:
                raise ValueError("the row is torn")
            link = more[:4] if len(more) == usable else b""
            payload += more[4:]
        return bytes(payload[:size])


def _cells(page: bytes) -> tuple[int, ...]:
    """Where the rows of a table's leaf start. Other pages have none."""
    if page[:1] != _TABLE_LEAF or len(page) < 8:
        return ()
    count = min(int.from_bytes(page[3:5], "big"), (len(page) - 8) // 2)
    return tuple(at for at in struct.unpack_from(f">{count}H", page, 8) if at >= 8 + 2 * count)


def _message(payload: bytes) -> tuple[int, int, bytes]:
    """Refuses a row of another table: only `messages` has an id, two integers and a blob."""
    start, at = _varint(payload, 0)
    key, *integers = payload[at : at + 3]
    blob, at = _varint(payload, at + 3)
    if key or at != start or blob < 12 or blob % 2 or not _INTEGER_BYTES.keys() >= set(integers):
        raise ValueError("not a message")
    values = []
    for kind in integers:
        start, at = at, at + _INTEGER_BYTES[kind]
        values.append(int.from_bytes(payload[start:at], "big", signed=True) + (kind == 9))
    if len(payload) - at != (blob - 12) // 2:
        raise ValueError("not a message")
    return values[0], values[1], payload[at:]


def _varint(data: bytes, at: int) -> tuple[int, int]:
    """The number at `at`, and where it ends."""
    value = 0
    for index in range(at, at + 8):
        value = value << 7 | data[index] & 0x7F
        if data[index] < 0x80:
            return value, index + 1
    return value << 8 | data[at + 8], at + 9
