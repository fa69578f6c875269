"""Reads many CDR messages at once, as one message that has an array in place of each number.

Where a number lies depends only on the message's shape: its strings, and the lengths of its
sequences. Most topics have one shape for each publisher.
"""

from collections.abc import Mapping, Sequence
from types import SimpleNamespace
from typing import Any

import numpy as np
from numpy.typing import NDArray
from rosbags.interfaces import Nodetype

MOST_SHAPES = 8

_INTEGERS = [f"{sign}int{bits}" for sign in ("", "u") for bits in (8, 16, 32, 64)]
_NAMES = {name: name for name in ("bool", "float32", "float64", *_INTEGERS)}
_NUMBERS = {
    name: np.dtype(kind).newbyteorder("<")
    for name, kind in (_NAMES | {"byte": "int8", "char": "uint8"}).items()  # As in rosbags.
}
_LITTLE_ENDIAN = b"\0\1"
_START = 4
"""The length of the encapsulation's header. Alignment counts from its end."""


def by_shape(
    types: Mapping[str, Any], name: str, messages: Sequence[bytes]
) -> list[tuple[NDArray[np.intp], Any]]:
    """Each shape's places among `messages`, and those messages as one.

    `types` are rosbags' field definitions. The list is empty if there are too many shapes, or
    any message is big-endian or does not fit the type.
    """
    sizes = np.fromiter(map(len, messages), np.intp, len(messages))
    left = np.ones(len(messages), bool)
    shapes: list[tuple[NDArray[np.intp], Any]] = []
    while left.any():
        places = np.flatnonzero(left & (sizes == sizes[left.argmax()]))
        data = b"".join(map(messages.__getitem__, places.tolist()))
        if len(shapes) == MOST_SHAPES or not messages[places[0]].startswith(_LITTLE_ENDIAN):
            return []
        rows = np.frombuffer(data, np.uint8).reshape(len(places), -1)
        try:
            shape = _Shape(types, name, rows)
            if not (alike := (rows[:, shape.marks] == rows[0, shape.marks]).all(axis=1)).all():
                places, shape = places[alike], _Shape(types, name, rows[alike])
        except (KeyError, ValueError):
            return []
        shapes.append((places, shape.message))
        left[places] = False
    return shapes


class _Shape:
    """Reads every row as if it had the shape of the first."""

    def __init__(self, types: Mapping[str, Any], name: str, rows: NDArray[np.uint8]) -> None:
        self._types, self._rows, self._first, self._at = types, rows, rows[0].tobytes(), _START
        self.marks = [0, 1]
        """The bytes that make up the shape."""
        self.message = self._read((Nodetype.NAME, name))
        if self._at + 3 < len(self._first):  # A message is padded to whole words at most.
            raise ValueError("the message is too long")

    def _read(self, field: Any) -> Any:
        node, about = field
        if node == Nodetype.NAME:
            members = self._types[about][1]
            return SimpleNamespace(**{member: self._read(inner) for member, inner in members})
        if node == Nodetype.BASE:
            return self._text() if about[0] == "string" else self._numbers(about[0], 1)[0]
        inner, count = about[0], about[1] if node == Nodetype.ARRAY else self._length()
        if inner[0] == Nodetype.BASE and inner[1][0] != "string" and count:
            return self._numbers(inner[1][0], count)
        return [self._read(inner) for _ in range(count)]

    def _numbers(self, name: str, count: int) -> NDArray[Any]:
        kind, rows = _NUMBERS[name], self._rows
        at = self._skip(kind.itemsize, count)
        return np.ndarray((count, len(rows)), kind, rows, at, (kind.itemsize, rows.shape[1]))

    def _text(self) -> str:
        at = self._skip(1, self._length())
        self.marks += range(at, self._at)
        if not (text := self._first[at : self._at]).endswith(b"\0"):
            raise ValueError("the string has no end")
        return str(text[:-1], "utf-8")

    def _length(self) -> int:
        at = self._skip(4, 1)
        self.marks += range(at, self._at)
        return int.from_bytes(self._first[at : self._at], "little")

    def _skip(self, size: int, count: int) -> int:
        """Returns where these items start."""
        start = self._at + (_START - self._at) % size
        self._at = start + size * count
        if self._at > len(self._first):
            raise ValueError("the message is too short")
        return start
