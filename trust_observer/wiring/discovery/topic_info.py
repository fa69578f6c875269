"""What `init` learns of a robot's topics, from a bag or from the running graph."""

import math
import re
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from trust_observer.core.errors import InputError
from trust_observer.wiring.fields import Field
from trust_observer.wiring.goals import STATUS_TOPIC, STATUS_TYPE, SUCCEEDED

CLOCK = "/clock"
FEEDBACK_TOPIC = "/_action/feedback"
DRIVING = {"teleop", "teleoperation", "joy", "joystick", "gamepad", "key", "keyboard", "manual"}
DRIVING |= {"remote", "rc", "web", "operator", "human", "user", "servo", "jog"}
TAKEOVER = {"takeover", "override", "intervention", "manual", "teleop"}
MODE = {"mode"}
RATING = {"trust", "rating", "ratings", "likert"}
SUCCESS = {"success", "succeeded", "outcome", "result"}
PROGRESS = {"progress", "percent", "coverage", "completion"}
_TELLING = TAKEOVER | MODE | RATING | SUCCESS | PROGRESS
_MOST_VALUES = 64
_MOST_GOALS = 2000


def words_of(name: str) -> set[str]:
    """The words of `/ui/trustRating_2`. Whole words, as `operating` holds `rating`."""
    return {word.lower() for word in re.findall(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])", name)}


@dataclass
class TopicInfo:
    """One topic."""

    name: str
    type: str
    count: int = 0
    example: Any = None
    values: set[Any] = field(default_factory=set)
    """Some of those of its obvious field, with the least and the greatest."""
    goals: dict[bytes, list[float]] = field(default_factory=dict)
    """When each goal that was seen under way was first heard of, and when it ended."""
    publishers: set[str] = field(default_factory=set)
    subscribers: set[str] = field(default_factory=set)
    """Nodes, by full name. A bag does not know them."""
    _field: Field = field(default_factory=lambda: Field("", any_text=True))

    @property
    def action(self) -> str:
        """The action whose status this is, if it is one."""
        ours = self.type == STATUS_TYPE and self.name.endswith(STATUS_TOPIC)
        return self.name.removesuffix(STATUS_TOPIC) if ours else ""

    @property
    def words(self) -> set[str]:
        return words_of(self.name) | ({"trust"} if self.type.endswith("/TrustReport") else set())

    @property
    def is_worth_hearing(self) -> bool:
        """Images and scans are never subscribed to, or decoded, whatever they are called."""
        bulky = self.type.startswith(("sensor_msgs/", "nav_msgs/", "visualization_msgs/"))
        telling = self.words & _TELLING and "/_action/" not in self.name
        return bool(self.action or (telling and not bulky))

    @property
    def kind(self) -> object:
        """Whether its obvious field is a `bool`, a `str` or a `float`. None if it has none."""
        try:
            value = Field("", any_text=True).read(self.example)
        except InputError:
            return None
        return type(value) if isinstance(value, (bool, str)) else float

    def hear(self, message: Any, time: float) -> None:
        self.example = message
        if self.action:
            self._follow_goals(message, time)
            return
        with suppress(InputError):
            value, seen = self._field.read(message), self.values
            roomy = len(seen) < _MOST_VALUES
            if value == value and (roomy or not min(seen) <= value <= max(seen)):
                if not roomy:
                    seen.remove(sorted(seen)[_MOST_VALUES // 2])
                seen.add(value)

    def _follow_goals(self, message: Any, time: float) -> None:
        for entry in message.status_list:
            key = bytes(entry.goal_info.goal_id.uuid)
            if span := self.goals.get(key):
                span[1] = min(span[1], time if entry.status >= SUCCEEDED else math.inf)
            elif entry.status < SUCCEEDED and len(self.goals) < _MOST_GOALS:
                self.goals[key] = [time, math.inf]
