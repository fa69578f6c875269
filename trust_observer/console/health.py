"""Whether the observer, its inputs and the guide are working, in an operator's words."""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

OBSERVER, GUIDE = "observer", "guide"
"""Two of the roles that a node can have. A sampler's role is the name of its input."""
PATIENCE = 4.0
"""Seconds of silence after which a node counts as stopped."""
LONGEST_TICK = 0.5
"""While the console itself is held up it hears nothing, and that is no other node's silence."""

_OK, _WARN = 0, 1
_INPUTS = {
    "status": "Progress",
    "outcome": "Task results",
    "performance": "Performance",
    "reliability": "Robot's self-assessment",
    "intervention": "Your interventions",
    "reports": "Your reports",
    "console reports": "Reports from this page",
    "cue": "Cues",
}
_ACTION = "action "
_PARTS = {"clock": "Clock", "model": "Model"}


class Status(NamedTuple):
    """One entry of `/diagnostics`."""

    level: int
    message: str
    values: Mapping[str, str]


class Line(NamedTuple):
    name: str
    state: str
    """good, idle, unused, warn or bad."""
    text: str
    detail: str = ""


class Health:
    def __init__(self) -> None:
        self._statuses: dict[str, Mapping[str, Status]] = {}
        self._heard: defaultdict[str, float] = defaultdict(float)
        self._time = 0.0
        self._ticked: float | None = None

    def tick(self, now: float) -> None:
        if self._ticked is not None:
            self._time += min(now - self._ticked, LONGEST_TICK)
        self._ticked = now

    def hear(self, role: str, statuses: Mapping[str, Status] | None = None) -> None:
        """A sign of life, with the node's diagnostics by part if that is what it was."""
        self._heard[role] = self._time
        self._statuses[role] = statuses or self._statuses.get(role, {})

    def is_silent(self, role: str) -> bool:
        return self._time - self._heard[role] >= PATIENCE

    def is_alive(self, role: str) -> bool:
        return role in self._statuses and not self.is_silent(role)

    @property
    def observer_fault(self) -> str:
        """Why there are no estimates, if the observer is the cause."""
        if self.is_silent(OBSERVER):
            known = OBSERVER in self._statuses
            return "The observer has stopped." if known else "The observer is not running."
        lifecycle = self._statuses.get(OBSERVER, {}).get("lifecycle")
        return f"The observer is {lifecycle.message}." if lifecycle and lifecycle.level else ""

    @property
    def levers(self) -> list[str]:
        """Which of cues and adjustments a living guide says that it is using."""
        statuses = self._statuses[GUIDE].values() if self.is_alive(GUIDE) else ()
        return [
            lever
            for lever in ("cues", "adjustments")
            if any(status.values.get(lever) == "True" for status in statuses)
        ]

    def lines(self, *, may_wait: bool) -> list[Line]:
        """With `may_wait`, a paused clock and a mission that has not begun are no news."""
        lines = [self._node_line(OBSERVER)]
        statuses = self._statuses[OBSERVER] if self.is_alive(OBSERVER) else {}
        for part, status in statuses.items():
            if "received" in status.values:
                lines.append(self._input_line(part, status))
            elif part in _PARTS and status.level > (_WARN if may_wait else _OK):
                lines.append(_other_line(part, status))
        if any(part.startswith(_ACTION) for part in statuses):  # Goals are task results too.
            lines = [line for line in lines if line[:2] != (_INPUTS["outcome"], "unused")]
        return [*lines, self._node_line(GUIDE)] if GUIDE in self._statuses else lines

    def _node_line(self, role: str) -> Line:
        name = role.capitalize()
        if self.is_silent(role) or (role == OBSERVER and self.observer_fault):
            return Line(name, "bad", "Not running")
        return Line(name, *(("good", "Running") if self.is_alive(role) else ("idle", "Starting")))

    def _input_line(self, part: str, status: Status) -> Line:
        name = _INPUTS.get(part, part.replace(_ACTION, "Goals of ", 1))
        if self.is_alive(part):  # The sampler sees the robot's own topic, and so the real cause.
            raw = self._statuses[part].get(part, status)
            status = status if status.level > raw.level and _any(raw, "received") else raw
        elif part in self._statuses and _any(status, "received"):
            return Line(name, "bad", "Lost", "its sampler has stopped")
        if status.level > _WARN:
            return Line(name, "bad", "Not working", status.message)
        if not _any(status, "received"):
            if _any(status, "publishers"):
                return Line(name, "idle", "Nothing yet")
            if status.level:
                return Line(name, "warn", "No source", f"nothing publishes {_topic(status)}")
            return Line(name, "unused", "Not in use")
        if status.level == _OK:
            return Line(name, "good", "Arriving")
        if not _any(status, "publishers"):
            return Line(name, "bad", "Lost", f"what published {_topic(status)} has stopped")
        return Line(name, "warn", "Needs a look", status.message)


def _other_line(part: str, status: Status) -> Line:
    if status.level > _WARN:
        return Line(_PARTS[part], "bad", "Not working", status.message)
    return Line(_PARTS[part], "warn", "Waiting", status.message)


def _any(status: Status, key: str) -> bool:
    return status.values.get(key, "0") != "0"


def _topic(status: Status) -> str:
    return status.values.get("topic", "it")
