"""The supervisor's rating of one robot: the last report, and the one that they are giving."""

import math
from dataclasses import dataclass
from typing import Any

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


@dataclass
class Rating:
    trust: float
    """The last report, or the initial trust before the first."""
    reports: int = 0
    draft: Draft | None = None

    @property
    def on_slider(self) -> float:
        return self.trust if self.draft is None or self.draft.value is None else self.draft.value

    def press(self, now: float, value: float | None, *, asked: bool) -> None:
        """Begin or prolong a draft. A press with no value only keeps the draft open."""
        self.draft = self.draft or Draft(asked)
        self.draft.due = now + QUIET
        if value is not None:
            self.draft.value = min(max(float(value), 0.0), 100.0)

    def view(self) -> dict[str, Any]:
        return {"trust": self.on_slider, "reports": self.reports, "drafting": bool(self.draft)}
