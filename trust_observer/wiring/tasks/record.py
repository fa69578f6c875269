"""All that is known of one task."""

import math
from dataclasses import dataclass, field, fields
from typing import Any, NamedTuple

from trust_observer.wiring.tasks.action_result import Shortfall
from trust_observer.wiring.tasks.news import TaskState
from trust_observer.wiring.tasks.settings import ActionRules

RETRY = "retry"
"""Its name among a task's recoveries."""


class Ruling(NamedTuple):
    """How a task counts."""

    time: float
    score: float | None
    """It is None if the task does not count."""
    note: str
    cause: str = ""
    """As in `Ignored`."""
    is_part: bool = False

    @property
    def is_failure(self) -> bool:
        return self.score is not None and self.score < 0


@dataclass(eq=False, slots=True)
class TaskRecord:
    """The ledger fills it in, and the judge reads it. A time is infinite until that happens."""

    rules: ActionRules
    id: str
    task: str
    stamp: float
    """When its server accepted it, by that server's clock."""
    began: float
    under_way_since: float
    """When the first of the goals began that replaced or retried one another up to this one."""
    resent_since: float
    """The same, leaving out goals that were replaced after `min_duration`."""
    state: TaskState = TaskState.UNDER_WAY
    ended: float = math.inf
    recoveries: dict[str, str] = field(default_factory=dict)
    """Their names, by their goals' ids."""
    last_recovery: float = math.inf
    taken_over: float = math.inf
    """When a takeover began during it, or soon after it was cancelled."""
    shortfall: Shortfall | None = None
    caller: str = ""
    """The action whose goal it is a part of."""
    next_id: str = ""
    """The goal of the same action that began after it."""
    has_moved: bool = True
    """It is false only where the robot's motion would have shown, and has not."""
    was_cancelled: bool = False
    was_replaced: bool = False
    was_retried: bool = False
    retries_a_failure: bool = False
    """Whether it tries again a task that had failed before its goal ended."""
    is_hearsay: bool = False
    """Whether it is known only from a first message, or from before a restart."""
    ruling: Ruling | None = None
    """The last that was given."""

    def shift(self, seconds: float) -> None:
        for name in _TIMES:
            setattr(self, name, getattr(self, name) + seconds)
        self.ruling = self.ruling and self.ruling._replace(time=self.ruling.time + seconds)

    def dump(self) -> dict[str, Any]:
        """As JSON data, without the fields that have their defaults."""
        values = ((own.name, getattr(self, own.name), own.default) for own in fields(self)[1:])
        changed = {name: value for name, value, default in values if value != default}
        return changed | {"state": self.state.name}

    @classmethod
    def restore(cls, rules: ActionRules, data: dict[str, Any]) -> "TaskRecord":
        record = cls(rules, **data)
        record.state = TaskState[data["state"]]
        record.shortfall = record.shortfall and Shortfall(*record.shortfall)
        record.ruling = record.ruling and Ruling(*record.ruling)
        return record


_TIMES = ("began", "under_way_since", "resent_since", "ended", "last_recovery", "taken_over")
