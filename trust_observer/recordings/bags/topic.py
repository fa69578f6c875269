"""What a storage file of any format gives: its topics, and its raw messages."""

import re
from collections.abc import Iterator
from typing import NamedTuple

Messages = Iterator[tuple[int, int, bytes]]
"""Each one's topic by its id, its receive time in ns, and its bytes."""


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
    latched: bool = False


def offers_latched(profiles: object) -> bool:
    """Whether a topic's `offered_qos_profiles` have one that is transient-local."""
    return bool(re.search(r"durability: (1|transient_local)\b", str(profiles)))
