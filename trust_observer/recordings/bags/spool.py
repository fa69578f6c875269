"""Rows of floats that wait on disk, so that memory does not grow with a bag's length."""

import math
import os
import weakref
from array import array
from collections.abc import Callable, Iterator
from tempfile import TemporaryFile
from typing import IO

import numpy as np
from numpy.typing import NDArray

BLOCK_ROWS = 4096


class Spool:
    """Extend `pending` with whole rows, call `spill` now and then, and read `blocks` at will."""

    def __init__(self, width: int) -> None:
        self.pending = array("d")
        self._width = width
        self._file: IO[bytes] | None = None
        self._size = 0

    def __len__(self) -> int:
        return (self._size // 8 + len(self.pending)) // self._width

    def spill(self) -> None:
        if len(self.pending) < 4 * BLOCK_ROWS * self._width:
            return
        if self._file is None:
            self._file = TemporaryFile()  # noqa: SIM115 - it lives as long as the spool
            weakref.finalize(self, self._file.close)
        self._size += self._file.write(self.pending.tobytes())
        self._file.flush()
        del self.pending[:]

    def blocks(self) -> Iterator[NDArray[np.float64]]:
        """All rows in order, as arrays of at most `BLOCK_ROWS` rows."""
        length = BLOCK_ROWS * self._width
        if self._file is not None:
            for offset in range(0, self._size, 8 * length):
                data = os.pread(self._file.fileno(), 8 * length, offset)
                yield np.frombuffer(data).reshape(-1, self._width)
        for start in range(0, len(self.pending), length):
            yield np.frombuffer(self.pending[start : start + length]).reshape(-1, self._width)


def in_order(
    blocks: Callable[[], Iterator[NDArray[np.float64]]], column: int
) -> Iterator[NDArray[np.float64]]:
    """The rows sorted by one column. They wait only while a later block could precede them."""
    lows = [block[:, column].min() for block in blocks()]
    limits = np.minimum.accumulate([math.inf, *lows[:0:-1]])[::-1]
    waiting = None
    for block, limit in zip(blocks(), limits, strict=False):
        rows = block if waiting is None else np.concatenate([waiting, block])
        rows = rows[np.argsort(rows[:, column], kind="stable")]
        ready, waiting = np.split(rows, [np.searchsorted(rows[:, column], limit, "right")])
        yield ready
