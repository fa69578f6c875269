"""Arrays as base64 text, since a fleet's state would take too long to write as numbers."""

from base64 import b64decode, b64encode

import numpy as np
from numpy.typing import ArrayLike, NDArray


def pack(numbers: ArrayLike) -> str:
    return b64encode(np.asarray(numbers, "<f8").tobytes()).decode()


def unpack(text: str) -> NDArray[np.float64]:
    """The numbers in one row, whatever shape they had."""
    return np.frombuffer(b64decode(text), "<f8")
