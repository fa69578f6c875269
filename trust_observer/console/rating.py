"""The supervisor's rating of one robot: the last report, and the one that they are giving."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

QUIET = 1.0
"""Seconds without a press that end a report."""


@dataclass
class Draft:
    """A report while it is being given. Presses less than `QUIET` apart make one report."""

    asked: bool
    """Whether a report was being asked for when this one was begun."""
    value: float | None = None
    """None while a finger is on the slider and has set nothing yet."""
    due: float = math.inf
    """When the report is sent, unless another press comes."""


class Report(NamedTuple):
    time: float
    value: float


@dataclass
class Rating:
    initial: float
    """Where the slider stands before the first report."""
    counted: Report | None = None
    """The last report of the person on duty, as the observer has it."""
    sent: Report | None = None
    """A later one from this console, until the observer has counted it."""
    reports: int = 0
    """How many this console has sent for them."""
    draft: Draft | None = None

    @property
    def trust(self) -> float:
        return last.value if (last := self.sent or self.counted) else self.initial

    @property
    def on_slider(self) -> float:
        return self.trust if self.draft is None or self.draft.value is None else self.draft.value

    def press(self, now: float, value: float | None, *, asked: bool) -> None:
        """Begin or prolong a draft. A press with no value only keeps the draft open."""
        self.draft = self.draft or Draft(asked)
        self.draft.due = now + QUIET
        if value is not None:
            self.draft.value = min(max(float(value), 0.0), 100.0)

    def follow(self, counted: Report | None) -> None:
        # The observer restamps a report whose clock it doubts, so the value must do as well.
        sent, is_new = self.sent, counted != self.counted
        if sent and counted and is_new and (counted.value == sent.value or counted > sent):
            self.sent = None
        self.counted = counted

    def begin_anew(self) -> None:
        """What was sent or begun is of another person, or of another mission."""
        self.sent, self.reports, self.draft = None, 0, None

    def view(self) -> dict[str, Any]:
        last = self.sent or self.counted
        return {
            "trust": self.on_slider,
            "rated_at": last and last.time,
            "counted": self.sent is None,
            "reports": self.reports,
            "drafting": bool(self.draft),
        }
