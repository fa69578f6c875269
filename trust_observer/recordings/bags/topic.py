"""What a storage file of any format gives: its topics, and its raw messages."""

from collections.abc import Iterator
from typing import Any, NamedTuple

Messages = Iterator[tuple[Any, int, bytes]]
"""Something whose first item is the topic's id, the receive time in ns, and the bytes."""


class Topic(NamedTuple):
    id: int
    name: str
    type: str
    definition: str
    """Empty if the file has none in a language of ROS."""
    encoding: str
    """`cdr` for ROS 2, `ros1` for ROS 1. Others, such as `json`, cannot be decoded."""
    count: int | None  # type: ignore[assignment]
    """According to the file's index, if it has one."""
