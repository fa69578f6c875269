"""Reads single numbers out of many CDR messages at once, without building the messages.

Where a field lies depends only on the lengths of the strings and sequences in a message. Most
topics keep those the same from one message to the next.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from rosbags.interfaces import Nodetype

_INTEGERS = [f"{sign}int{bits}" for sign in ("", "u") for bits in (8, 16, 32, 64)]
_NUMBERS = {name: np.dtype(name) for name in ("bool", "float32", "float64", *_INTEGERS)}
_SIZES = {name: kind.itemsize for name, kind in _NUMBERS.items()} | {"byte": 1, "char": 1}
_LITTLE_ENDIAN = b"\0\1"
_START = 4
"""The length of the encapsulation's header. Alignment counts from its end."""


def read_numbers(
    types: Mapping[str, Any], name: str, messages: Sequence[bytes], paths: Sequence[str]
) -> list[NDArray[Any]] | None:
    """Each dotted path's values, or None unless all messages have the shape of the first.

    `types` are rosbags' field definitions. The first message must be known to decode.
    """
    first = messages[0]
    if first[:2] != _LITTLE_ENDIAN or set(map(len, messages)) != {len(first)}:
        return None
    try:
        shape = _Shape(types, name, first)
        places = [shape.numbers[path] for path in paths]
    except KeyError:  # A type or a path that only a full decoding deals with.
        return None
    rows = np.frombuffer(b"".join(messages), np.uint8).reshape(len(messages), -1)
    if (rows[:, shape.marks] != rows[0, shape.marks]).any():
        return None
    return [
        rows[:, at : at + kind.itemsize].copy().view(kind.newbyteorder("<"))[:, 0]
        for at, kind in places
    ]


class _Shape:
    def __init__(self, types: Mapping[str, Any], name: str, data: bytes) -> None:
        self._types, self._data, self._at = types, data, _START
        self.marks = [0, 1]
        """The bytes that settle where all others lie."""
        self.numbers: dict[str, tuple[int, np.dtype[Any]]] = {}
        """Each number's place and type, by its path."""
        self._walk((Nodetype.NAME, name), "")

    def _walk(self, field: Any, path: str) -> None:
        node, about = field
        if node == Nodetype.NAME:
            for member, inner in self._types[about][1]:
                self._walk(inner, f"{path}.{member}".lstrip("."))
        elif node != Nodetype.BASE:
            inner, count = about[0], about[1] if node == Nodetype.ARRAY else self._length()
            if inner[0] == Nodetype.BASE and inner[1][0] != "string" and count:
                self._skip(_SIZES[inner[1][0]], count)
            else:
                for _ in range(count):
                    self._walk(inner, f"{path}[]")
        elif about[0] == "string":
            self._skip(1, self._length())
            self.marks.append(self._at - 1)  # Its closing zero.
        else:
            at = self._skip(_SIZES[about[0]])
            if about[0] in _NUMBERS:
                self.numbers[path] = at, _NUMBERS[about[0]]

    def _length(self) -> int:
        at = self._skip(4)
        self.marks += range(at, at + 4)
        return int.from_bytes(self._data[at : at + 4], "little")

    def _skip(self, size: int, count: int = 1) -> int:
        """Returns where these items start."""
        start = self._at + (_START - self._at) % size
        self._at = start + size * count
        return start
