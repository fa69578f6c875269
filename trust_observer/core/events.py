"""What the observer made of its inputs, so that a wrong wiring shows at a glance."""

from typing import NamedTuple

OUTCOME, TAKEOVER, REPORT, CUE, IGNORED = "outcome", "takeover", "report", "cue", "ignored"


class Event(NamedTuple):
    """`TrustEvent` explains the fields."""

    robot: str
    time: float
    event: str
    source: str
    value: float
    note: str
    trust_before: float
    trust_after: float

    @property
    def is_trouble(self) -> bool:
        return self.event == TAKEOVER or (self.event == OUTCOME and self.value < 0)

    @property
    def is_success(self) -> bool:
        return self.event == OUTCOME and self.value > 0
