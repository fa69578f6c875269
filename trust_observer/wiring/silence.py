"""The silence that means a value, as when a joystick is let go."""

import math
from collections.abc import Callable

from trust_observer.core.steps import slack


class Silence:
    """Calls `begin` with the time at which a topic had been quiet for `seconds`."""

    def __init__(self, seconds: float, begin: Callable[[float], object]) -> None:
        self._seconds, self._begin = seconds, begin
        self._time, self._lag = math.inf, 0.0

    @property
    def due(self) -> float:
        """It allows for the last message's lag, so that a slow link is not taken for silence."""
        return self._time + self._lag

    def on_message(self, stamp: float, now: float) -> None:
        if self._time <= stamp - 2 * slack(stamp):
            self.expire()
        self._time, self._lag = stamp + self._seconds, max(now - stamp, 0.0)

    def expire(self) -> None:
        time, self._time = self._time, math.inf
        self._begin(time)

    def shift(self, seconds: float) -> None:
        """Follow a correction of the clock."""
        self._time += seconds
