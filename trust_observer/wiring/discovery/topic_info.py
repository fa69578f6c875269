"""What `init` learns of a robot's topics, from a bag or from the running graph."""

import math
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from trust_observer.core.errors import InputError
from trust_observer.wiring.fields import Field
from trust_observer.wiring.members import members
from trust_observer.wiring.stacks import Stacks, words_of
from trust_observer.wiring.tasks.action_status import action_name, listed_goals
from trust_observer.wiring.tasks.feedback import FEEDBACK_TOPIC

CLOCK = "/clock"
TWISTS = ("geometry_msgs/msg/Twist", "geometry_msgs/msg/TwistStamped")
TAKEOVER = {"takeover", "override", "intervention", "manual", "teleop"}
MODE = "mode"
RATING = {"trust", "rating", "ratings", "likert"}
SUCCESS = {"success", "succeeded", "outcome", "result"}
PROGRESS = {"progress", "percent", "coverage", "completion"}
_SIGNAL_WORDS = {MODE, *TAKEOVER, *RATING, *SUCCESS, *PROGRESS}
_MAY_HOLD_A_MODE = {MODE, "state", "status"}
_BULKY = ("sensor_msgs/", "nav_msgs/", "visualization_msgs/")
_MAX_VALUES = 64
_MAX_GOALS = 2000


@dataclass
class TopicInfo:
    """One topic."""

    name: str
    type: str
    count: int = 0
    example: Any = None
    path: str = ""
    """The field that holds the topic's mode. If it has none, the default field is read."""
    values: set[Any] = field(default_factory=set)
    """Some of that field's values, with the least and the greatest."""
    goals: dict[Any, list[float]] = field(default_factory=dict)
    """The first and the last time of each goal that was seen under way."""
    publishers: set[str] | None = None
    """Nodes, by full name. A bag does not know them."""
    subscribers: set[str] = field(default_factory=set)
    _field: Field | None = None

    @property
    def action(self) -> str:
        """The action whose status this is, if it is one."""
        return action_name(self.name, self.type)

    @property
    def words(self) -> set[str]:
        return words_of(self.name) | ({"trust"} if self.type.endswith("/TrustReport") else set())

    @property
    def is_published(self) -> bool:
        """A subscriber alone makes a topic appear in a graph, and so in a bag."""
        return bool(self.count or self.publishers)

    @property
    def kind(self) -> object:
        """Whether the field is a `bool`, a `str` or a `float`. None if there is no such field."""
        try:
            value = Field(self.path, any_text=True).read(self.example)
        except InputError:
            return None
        return type(value) if isinstance(value, (bool, str)) else float

    @property
    def needs_values(self) -> bool:
        """Whether more messages would tell more than the example does."""
        return bool(self.action or self._field)

    def needs_example(self, stacks: Stacks) -> bool:
        """Images and scans are never subscribed to, or decoded, whatever they are called."""
        if self.action or self.type in (*TWISTS, *stacks.modes):
            return True
        if "/_action/" in self.name or self.type.startswith(_BULKY):
            return self.name.endswith(FEEDBACK_TOPIC)
        type_words = words_of(self.type.rpartition("/")[2])
        return bool(self.words & _SIGNAL_WORDS or (self.words | type_words) & _MAY_HOLD_A_MODE)

    def set_example(self, example: Any, stacks: Stacks) -> None:
        """Choose the field to read, from a message of the topic's type."""
        self.example = example
        if known := stacks.modes.get(self.type):
            self.path = known.field
        else:
            self.path = next((name for name in members(example) if MODE in words_of(name)), "")
        if self.type not in TWISTS and (self.path or self.words & _SIGNAL_WORDS) and self.kind:
            self._field = Field(self.path, any_text=True)

    def on_message(self, message: Any, time: float) -> None:
        if self.action:
            self._update_goals(message, time)
        elif self._field:
            with suppress(InputError):
                self._keep(self._field.read(message))

    def _keep(self, value: Any) -> None:
        seen = self.values
        if value is None or value != value:
            return
        if len(seen) >= _MAX_VALUES and not min(seen) <= value <= max(seen):
            seen.remove(sorted(seen)[_MAX_VALUES // 2])
        if len(seen) < _MAX_VALUES:
            seen.add(value)

    def _update_goals(self, message: Any, time: float) -> None:
        for key, state in listed_goals(message):
            if span := self.goals.get(key):
                span[1] = min(span[1], time if state.has_ended else math.inf)
            elif not state.has_ended and len(self.goals) < _MAX_GOALS:
                self.goals[key] = [time, math.inf]
