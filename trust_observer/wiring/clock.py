"""A mission's clock: when it begins, when it goes back, and which stamps to believe."""

from collections.abc import Callable

from trust_observer.core.mission import MAX_SPAN
from trust_observer.wiring.leaps import is_correction

STEP_BACK = 1.0
"""Seconds that the clock may slip back without a new mission starting."""
FIRST_SECONDS = 2.0
"""While the clock shows less than this, a stamp of zero is the real time."""
BACKLOG_SECONDS = 0.5
"""A latched publisher's past messages all come within this of the first."""
TOLERANCE = 900.0
"""Seconds from the clock's time beyond which a stamp is from another clock, by default."""


def went_back(before: float, after: float) -> bool:
    return after < before - STEP_BACK


class MissionClock:
    """Follows the readings of a node's clock, or a recorder's.

    Args:
        restart: is called with the times before and after the clock went back.
        correct: is called likewise for a correction. Without it, a correction is a mere jump.
    """

    def __init__(
        self,
        tolerance: float,
        restart: Callable[[float, float], None],
        correct: Callable[[float, float], None] | None,
    ) -> None:
        self._tolerance, self._restart, self._correct = tolerance, restart, correct
        self._leap = 0.0
        self.time = 0.0
        """The latest time seen in this mission."""
        self.has_begun = False
        """A simulated clock reads zero until its first tick."""

    def advance(self, now: float) -> None:
        before = self.time
        if before <= now <= before + MAX_SPAN:
            pass
        elif self._correct and before and is_correction(before, now):
            self.time, self._leap = now, now - before
            self._correct(before, now)
        elif went_back(before, now):
            self.time, self._leap, self.has_begun = 0.0, 0.0, False
            self._restart(before, now)
        if now > self.time:
            self.time, self.has_begun = now, True

    def time_of(self, stamp: float, *, latched: bool, early: bool) -> float | None:
        """The time that a stamp stands for, or None if it cannot be believed.

        Args:
            latched: whether the message may be a publisher's last from long ago.
            early: whether it came before the clock began.
        """
        now, tolerance = self.time, self._tolerance
        if self._leap and abs(now - self._leap - stamp) <= tolerance:
            return min(stamp + self._leap, now)  # It is from the clock before its correction.
        if stamp == 0 and not early and now > FIRST_SECONDS:
            return None
        oldest = max(tolerance, MAX_SPAN) if latched else tolerance
        return stamp if -tolerance <= now - stamp <= oldest else None
