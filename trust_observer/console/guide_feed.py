"""What the guide has told the supervisor, and what it is doing to the robot."""

import math
from collections import deque
from typing import Any, NamedTuple

from trust_observer.guidance.attention import CUE_LAPSES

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
        self.cue: Cue | None = None
        self._is_outdated = False

    def current_cue(self, now: float) -> Cue | None:
        """The guide withdraws a cue. One that was killed cannot, so a cue also lapses here."""
        cue = self.cue
        return cue if cue and not self._is_outdated and now - cue.time <= CUE_LAPSES else None

    @property
    def reference(self) -> float:
        """The guide's message gives 0 unless the robot adjusts by enough for a person to notice."""
        latest = self.adjustment
        return round(latest.reference, 2) if latest and math.isfinite(latest.reference) else 0

    def clear(self) -> None:
        """Forget the cues and the log. The present adjustment stays, as it still acts."""
        self._log.clear()
        self.cue = None

    def add_cue(self, cue: Cue) -> None:
        self.cue, self._is_outdated = cue, False
        self._log.append((cue.time, "cue", cue.text))

    def outdate_cue(self) -> None:
        self._is_outdated = True

    def add_adjustment(self, new: Adjustment) -> None:
        """The log gets an entry when an adjustment begins, ends or changes its reason, and when
        the switch moves."""
        old, self.adjustment = self.adjustment or Adjustment(0.0, 0.0, "", new.enabled), new
        has_new_reason = bool(old.reference or new.reference) and old.reason != new.reason
        if new.reason and (has_new_reason or old.enabled != new.enabled):
            self._log.append((new.time, "adjustment", new.reason))

    def view(self, now: float) -> dict[str, Any] | None:
        """None until a guide has published something."""
        cue, latest = self.cue, self.adjustment
        if not (cue or latest):
            return None
        return {
            "cue": cue
            and {"time": cue.time, "text": cue.text, "outdated": not self.current_cue(now)},
            "reference": self.reference,
            "reason": latest.reason if latest else "",
            "enabled": latest.enabled if latest else None,
            "log": list(self._log),
        }
