"""What the guide has told the supervisor, and what it is doing to the robot."""

import math
from collections import deque
from typing import Any, NamedTuple

LENGTH = 100


class Cue(NamedTuple):
    """A `TrustCue`."""

    time: float
    direction: int
    value: float
    text: str


class Adjustment(NamedTuple):
    """A `TrustAdjustment`."""

    time: float
    reference: float
    reason: str
    enabled: bool


class Levers(NamedTuple):
    """A `GuideCommand`."""

    cues: bool
    adjustments: bool


class GuideFeed:
    def __init__(self) -> None:
        self.adjustment: Adjustment | None = None
        self._log: deque[tuple[float, str, str]] = deque(maxlen=LENGTH)
        self._cue: Cue | None = None

    def clear(self) -> None:
        """The present adjustment stays, as it still acts on the robot."""
        self._log.clear()
        self._cue = None

    def add_cue(self, cue: Cue) -> None:
        self._cue = cue
        self._log.append((cue.time, "cue", cue.text))

    def add_adjustment(self, new: Adjustment) -> bool:
        """Returns whether it is news: the reference moves at every step, and its reason seldom."""
        old, self.adjustment = self.adjustment, new
        is_news = (old.reason, old.enabled) != (new.reason, new.enabled) if old else new.reference
        if is_news and new.reason:
            self._log.append((new.time, "adjustment", new.reason))
        return bool(is_news)

    def view(self) -> dict[str, Any] | None:
        """None until a guide has been heard."""
        cue, now = self._cue, self.adjustment
        if not (cue or now):
            return None
        return {
            "cue": cue and {"time": cue.time, "text": cue.text},
            "reference": round(now.reference, 2) if now and math.isfinite(now.reference) else 0,
            "reason": now.reason if now else "",
            "enabled": now.enabled if now else None,
            "log": list(self._log),
        }
