"""The authority that the user gives the guide."""

from dataclasses import dataclass

from trust_observer.guidance.attention import WINDOW


@dataclass(frozen=True)
class GuideRule:
    """Times are in seconds."""

    cues: bool = True
    adjustments: bool = True
    by_task: bool = True
    """Whether each kind of task is judged by its own chance of success."""
    ask: bool = False
    """Whether each cue comes with a request for a report, besides the observer's own requests."""
    budget: int = 5
    """The most cues in any `window`."""
    window: float = WINDOW
    min_gap: float = 60.0
    max_caution: float = 1.0
    max_boldness: float = 1.0
    full_gap: float = 18.0
    """Points between trust and deserved trust, beyond the dead zone, for a reference of ±1."""
    rate: float = 0.2
    """The most that the reference changes in a second."""
    timeout: float = 5.0
    """The age at which an estimate is stale."""

    @property
    def has_raised_budget(self) -> bool:
        """Whether the user allows more cues than the default does."""
        return self.budget * max(WINDOW / self.window, 1.0) > GuideRule.budget
