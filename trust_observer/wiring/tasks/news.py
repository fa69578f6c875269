"""What one message says of one task, in the same terms for every protocol."""

from enum import Enum, auto
from typing import Any, NamedTuple


class TaskState(Enum):
    UNDER_WAY = auto()
    CANCELING = auto()
    SUCCEEDED = auto()
    CANCELED = auto()
    ABORTED = auto()
    REJECTED = auto()
    VANISHED = auto()
    """It was under way, and then its server was gone or no longer listed it."""
    LOST = auto()
    """It is over, and its end was never heard."""

    @property
    def has_ended(self) -> bool:
        return self is not TaskState.UNDER_WAY and self is not TaskState.CANCELING


class News(NamedTuple):
    id: str
    state: TaskState | None
    """It is None where the news is only a `result`."""
    stamp: float = 0.0
    """When the server accepted the goal, by its own clock. Zero means that this is not known."""
    is_new: bool = False
    """Whether no earlier message listed the task."""
    is_first: bool = False
    """Whether it is from the first message heard, which also lists past tasks."""
    task: str = ""
    """The task's kind, where the message names it. So it is with `robot`."""
    robot: str = ""
    result: Any = None
    """An action's result message."""
