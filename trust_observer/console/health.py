"""Whether the observer, its inputs and the guide are working, in an operator's words."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

OBSERVER, GUIDE = "observer", "guide"
"""Two of the roles that a node can have. A sampler's role is the name of its input."""
PATIENCE = 4.0
"""Seconds of silence after which a node counts as stopped."""
LONGEST_TICK = 0.5
"""The most seconds that one tick counts, so that the console's own stall is no node's silence."""

_OK, _WARN = 0, 1
_INPUTS = {
    "status": "Progress",
    "outcome": "Task results",
    "task_result": "Named task results",
    "performance": "Performance",
    "reliability": "Robot's self-assessment",
    "intervention": "Your interventions",
    "reports": "Your ratings",
    "console reports": "Ratings from this page",
    "cue": "Cues",
}
_FROM_TOOLS = "intervention", "reports", "console reports"
"""Inputs from tools that a person opens and closes at will. Their absence is no fault."""
_NOT_THE_ROBOTS = *_FROM_TOOLS, "cue"
_ACTION = "action "
_KINDS = {"action": "Goals of", "tasks": "Tasks on", "recovery": "Recovery", "motion": "Motion"}
_PARTS = {"clock": "Clock", "model": "Model"}
_ROBOT_AND_PART = re.compile(r"(?:([\w/]+)/)?(.*)", re.DOTALL)
"""In a fleet a part's name follows its robot's, as in `r1/status` or `r1/action dock`."""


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


class RobotInputs(NamedTuple):
    """The state of the inputs that a robot itself publishes, taken together."""

    received: bool
    """Whether any has had a message."""
    present: bool
    """Whether any has a publisher now."""
    lost: str
    """The cause, if one has stopped."""
    fault: str
    """The cause, if one cannot be read."""
    missing: str
    """The cause, if its tasks have had no server since the observer started."""


class Health:
    def __init__(self) -> None:
        self._statuses: dict[str, dict[str, dict[str, Status]]] = {}
        """By role, robot and part. Parts that belong to no robot of a fleet are under ''."""
        self._robot_inputs: dict[str, RobotInputs] = {}
        """A fleet's page asks for these at each frame, so they are kept between diagnostics."""
        self._last_seen: defaultdict[str, float] = defaultdict(float)
        self._time = 0.0
        self._ticked: float | None = None

    def tick(self, now: float) -> None:
        if self._ticked is not None:
            self._time += min(now - self._ticked, LONGEST_TICK)
        self._ticked = now

    def on_alive(self, role: str, statuses: Mapping[str, Status] | None = None) -> None:
        """Note a sign of life from a node. Its diagnostics replace all that it said before."""
        self._last_seen[role] = self._time
        by_robot: dict[str, dict[str, Status]] = {}
        for name, status in (statuses or {}).items():
            match = _ROBOT_AND_PART.fullmatch(name)
            assert match
            by_robot.setdefault(match[1] or "", {})[match[2]] = status
        if statuses or role not in self._statuses:
            self._statuses[role], self._robot_inputs = by_robot, {}

    def is_silent(self, role: str) -> bool:
        return self._time - self._last_seen[role] >= PATIENCE

    def is_alive(self, role: str) -> bool:
        return role in self._statuses and not self.is_silent(role)

    @property
    def observer_fault(self) -> str:
        """Why there are no estimates, if the observer is the cause."""
        if self.is_silent(OBSERVER):
            known = OBSERVER in self._statuses
            return "The observer has stopped." if known else "The observer is not running."
        lifecycle = self._parts(OBSERVER, "").get("lifecycle")
        return f"The observer is {lifecycle.message}." if lifecycle and lifecycle.level else ""

    @property
    def has_state_file(self) -> bool | None:
        """It is None until a running observer has said."""
        model = self._parts(OBSERVER, "").get("model")
        return model and bool(model.values.get("state file"))

    @property
    def levers(self) -> list[str]:
        """Which of cues and adjustments a running guide says that it is using."""
        by_robot = self._statuses[GUIDE].values() if self.is_alive(GUIDE) else ()
        return [
            lever
            for lever in ("cues", "adjustments")
            if any(s.values.get(lever) == "True" for parts in by_robot for s in parts.values())
        ]

    def lines(self, robot: str = "", *, may_wait: bool) -> list[Line]:
        """With `may_wait`, a paused clock and a mission that has not begun are not mentioned."""
        lines = [self._node_line(OBSERVER)]
        for part, status in self._parts(OBSERVER, "").items():
            if part in _PARTS and status.level > (_WARN if may_wait else _OK):
                lines.append(_other_line(part, status))
        inputs = {part: line for part, _, line in self._inputs(robot)}
        has_goals = any(part.startswith(_ACTION) for part in inputs)
        results = [part for part in ("task_result", "outcome") if part in inputs]
        unused = [part for part in results if inputs[part].state == "unused"]
        # Goals are task results too, and one line is enough to say that there are none.
        for part in unused if has_goals or unused != results else unused[:-1]:
            del inputs[part]
        lines += inputs.values()
        return [*lines, self._node_line(GUIDE)] if GUIDE in self._statuses else lines

    def robot_inputs(self, robot: str) -> RobotInputs:
        if robot not in self._robot_inputs:
            self._robot_inputs[robot] = self._sum_up(robot)
        return self._robot_inputs[robot]

    def _sum_up(self, robot: str) -> RobotInputs:
        own = [entry for entry in self._inputs(robot) if not entry[0].startswith(_NOT_THE_ROBOTS)]
        bad = {line.text: f"{line.name}: {line.detail}" for *_, line in own if line.state == "bad"}
        return RobotInputs(
            received=any(_any(status, "received") for _, status, _ in own),
            present=any(_any(status, "publishers") for _, status, _ in own),
            lost=bad.get("Lost", ""),
            fault=bad.get("Not working", ""),
            missing=next(
                (
                    f"{line.name}: its server is not running"
                    for part, _, line in own
                    if part.startswith(_ACTION) and line.text == "No source"
                ),
                "",
            ),
        )

    def _parts(self, role: str, robot: str) -> Mapping[str, Status]:
        return self._statuses[role].get(robot, {}) if self.is_alive(role) else {}

    def _node_line(self, role: str) -> Line:
        name = role.capitalize()
        if self.is_silent(role) or (role == OBSERVER and self.observer_fault):
            return Line(name, "bad", "Not running")
        return Line(name, *(("good", "Running") if self.is_alive(role) else ("idle", "Starting")))

    def _inputs(self, robot: str) -> Iterator[tuple[str, Status, Line]]:
        """Each of the observer's inputs for a robot, with the status that explains it best."""
        for part, status in self._parts(OBSERVER, robot).items():
            if "received" not in status.values:
                continue
            if part in self._statuses and self.is_silent(part) and _any(status, "received"):
                yield part, status, Line(_name(part), "bad", "Lost", "its sampler has stopped")
                continue
            # A sampler sees the robot's own topic, and so the real cause.
            raw = self._parts(part, robot).get(part, status)
            best = status if status.level > raw.level and _any(raw, "received") else raw
            yield part, best, Line(_name(part), *_input_state(part, best))


def _name(part: str) -> str:
    """A part may be a kind of input, and then its action or topic."""
    kind, _, which = part.partition(" ")
    known = _KINDS.get(kind) or f"{_INPUTS.get(kind, kind)} on"
    return _INPUTS.get(part) or (f"{known} {which}" if which else part)


def _input_state(part: str, status: Status) -> tuple[str, str, str]:
    """The state, text and detail of an input's line."""
    received, topic = _any(status, "received"), status.values.get("topic", "it")
    if status.level > _WARN:
        return "bad", "Not working", status.message
    if _any(status, "publishers"):
        if not received:
            return "idle", "Nothing yet", ""
        return (
            ("warn", "Needs a look", status.message) if status.level else ("good", "Arriving", "")
        )
    if not (received or status.level):
        return "unused", "Not in use", ""
    if part.startswith(_FROM_TOOLS):
        return "idle", "No tool open", f"nothing publishes {topic}"
    if not received:
        return "warn", "No source", f"nothing publishes {topic}"
    if part.startswith(_ACTION):
        return "bad", "Lost", "its server has stopped"
    return "bad", "Lost", f"what published {topic} has stopped"


def _other_line(part: str, status: Status) -> Line:
    if status.level > _WARN:
        return Line(_PARTS[part], "bad", "Not working", status.message)
    return Line(_PARTS[part], "warn", "Waiting", status.message)


def _any(status: Status, key: str) -> bool:
    return status.values.get(key, "0") != "0"
