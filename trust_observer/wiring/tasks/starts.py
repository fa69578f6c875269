"""Tells when a goal began, on our clock, from when it was heard and from its server's stamp."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

from trust_observer.wiring.tasks.news import News

OUT_OF_ORDER = 1.0
"""Seconds by which the statuses of two actions may be heard in the wrong order."""
SAME_CLOCK = 3600.0
"""Seconds before now within which a server's stamp is taken to be on this clock."""


class Starts:
    """Each of its tables is by action."""

    def __init__(self) -> None:
        self._last_heard: dict[str, float] = {}
        self._lags: dict[str, float] = {}
        """How far the last goal's stamp lay behind the time at which it was heard."""
        self._followed_until: dict[str, float] = {}
        """When an earlier run of the observer last saved what it had heard."""
        self.is_resumed = False

    def of(self, action: str, news: News, time: float) -> float:
        """A goal begins when it is heard of. If its beginning was missed, its stamp tells."""
        if not news.stamp:
            return time
        if not (news.is_first or (news.state and news.state.has_ended)):
            self._lags[action] = time - news.stamp
            return time
        stamped = min(news.stamp + self._lags.get(action, 0.0), time)
        if news.is_first or action not in self._last_heard:
            return stamped if stamped > time - SAME_CLOCK else time
        return max(stamped, self._last_heard[action])

    def was_missed(self, action: str, news: News, time: float) -> bool:
        """Whether a goal in a first message began while the observer was down."""
        return self._followed_until.get(action, math.inf) < self.of(action, news, time) < time

    def note_heard(self, action: str, time: float) -> None:
        self._last_heard[action] = time

    def shift(self, seconds: float) -> None:
        self._last_heard = {action: time + seconds for action, time in self._last_heard.items()}

    def dump(self, actions: Iterable[str], now: float) -> dict[str, Any]:
        """Until an action has been heard again, what was missed of it is still to be counted."""
        unheard = {a: t for a, t in self._followed_until.items() if a not in self._last_heard}
        return {"lags": self._lags, "until": {a: unheard.get(a, now) for a in actions}}

    def restore(self, saved: Mapping[str, Any]) -> None:
        self._lags, self._followed_until = dict(saved["lags"]), dict(saved["until"])
        self.is_resumed = True
