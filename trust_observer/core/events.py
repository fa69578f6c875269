"""What the observer made of its inputs, so that a wrong wiring shows at a glance."""

import math
from typing import NamedTuple

from trust_observer.core.by_name import ByName

OUTCOME, TAKEOVER, REPORT, CUE, IGNORED = "outcome", "takeover", "report", "cue", "ignored"
HANDOVER, INFERRED = "handover", "inferred"


class _MessageFields(NamedTuple):
    robot: str
    time: float
    event: str
    source: str
    value: float
    note: str
    trust_before: float
    trust_after: float


class Event(ByName, _MessageFields):
    """It unpacks as the fields of `TrustEvent`. Those of `LoggedEvent` are read by name alone."""

    supervisor: str = ""
    task: str = ""
    id: str = ""
    assisted: bool = False
    success_chance: float = math.nan
    takeover_chance: float = math.nan
    taken_over: bool = False
    """Whether a takeover overlapped the task, even if interventions mean nothing."""

    @property
    def is_trouble(self) -> bool:
        return self.event == TAKEOVER or (self.event == OUTCOME and self.value < 0)

    @property
    def is_success(self) -> bool:
        """Whether the robot succeeded on its own."""
        return self.event == OUTCOME and self.value > 0 and not self.assisted
