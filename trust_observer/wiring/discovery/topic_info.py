"""What `init` learns of a robot's topics, from a bag or from the running graph."""

import math
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from trust_observer.core.errors import InputError
from trust_observer.wiring.discovery import task_lists
from trust_observer.wiring.fields import Field
from trust_observer.wiring.fleet import MAX_ROBOTS
from trust_observer.wiring.members import members
from trust_observer.wiring.stacks import ActionFacts, Stacks, words_of
from trust_observer.wiring.tasks.action_result import RESULT_SERVICE
from trust_observer.wiring.tasks.action_status import action_name, listed_goals
from trust_observer.wiring.tasks.feedback import FEEDBACK_TOPIC
from trust_observer.wiring.tasks.task_list import TaskList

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
_MAX_MISFITS = 50
"""Messages after which a topic that has listed no task is taken to be about something else."""
RESULT_EVENTS = f"{RESULT_SERVICE}/_service_event"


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
    result: Any = None
    """An example of the action's result, if this topic shows one."""
    fitting_lists: set[str] = field(default_factory=set)
    """The names of the stacks' lists of tasks that its messages fit."""
    robots: set[str] = field(default_factory=set)
    """The robots that its messages name, as a list of tasks or as a fleet's roster."""
    _roster: str = ""
    _field: Field | None = None
    _shapes: list[TaskList] = field(default_factory=list)
    _misfits: int = 0

    @property
    def action(self) -> str:
        """The action whose status this is, if it is one. In ROS 1, a result has a status too."""
        if self._is_actionlib_result:
            return self.name.removesuffix("/result")
        return action_name(self.name, self.type)

    @property
    def _is_actionlib_result(self) -> bool:
        return self.name.endswith("/result") and self.type.endswith("ActionResult")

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
        lacks_result = self.name.endswith(RESULT_EVENTS) and self.result is None
        return bool(self.action or self._field or self._shapes or self._roster or lacks_result)

    def lists(self, stacks: Stacks) -> list[TaskList]:
        """The stacks' lists of tasks that this topic is. A later stack's comes first."""
        shapes = list(stacks.lists.values())[::-1]
        if not self.is_published:
            return []
        return [own for own in shapes if own.name in self.fitting_lists] or [
            own for own in shapes if task_lists.is_known_unheard(own, self.name, self.type)
        ]

    def needs_example(self, stacks: Stacks) -> bool:
        """Images and scans are never subscribed to, or decoded, whatever they are called."""
        if self.action or self.type in (*TWISTS, *stacks.modes, *stacks.rosters):
            return True
        if "/_action/" in self.name or self.type.startswith(_BULKY):
            return self.name.endswith((FEEDBACK_TOPIC, RESULT_EVENTS))
        if any(task_lists.may_hold(own, self.name, self.type) for own in stacks.lists.values()):
            return True
        type_words = words_of(self.type.rpartition("/")[2])
        return bool(self.words & _SIGNAL_WORDS or (self.words | type_words) & _MAY_HOLD_A_MODE)

    def set_example(self, example: Any, stacks: Stacks) -> None:
        """Choose the field to read, from a message of the topic's type."""
        self.example, shapes = example, stacks.lists.values()
        if self.action or "/_action/" in self.name:
            return
        self._roster = stacks.rosters.get(self.type, "")
        self._shapes = [own for own in shapes if task_lists.may_hold(own, self.name, self.type)]
        if known := stacks.modes.get(self.type):
            self.path = known.field
        else:
            self.path = next((name for name in members(example) if MODE in words_of(name)), "")
        if self.type not in TWISTS and (self.path or self.words & _SIGNAL_WORDS) and self.kind:
            self._field = Field(self.path, any_text=True)

    def on_message(self, message: Any, time: float) -> None:
        if self._is_actionlib_result:
            self.result = message.result
        elif self.action:
            self._update_goals(message, time)
        elif self.name.endswith(RESULT_EVENTS):
            self.result = next((own.result for own in message.response), self.result)
        if self._field:
            with suppress(InputError):
                self._keep(self._field.read(message))
        if self._roster or self._shapes:
            self._note_robots(message)

    def _note_robots(self, message: Any) -> None:
        named = task_lists.names_in(message, self._roster) if self._roster else set()
        for shape in self._shapes:
            if (robots := task_lists.robots_in(shape, message)) is not None:
                self.fitting_lists.add(shape.name)
                named |= robots
        if len(self.robots) <= MAX_ROBOTS:  # One more is enough to refuse the fleet.
            self.robots |= named
        self._misfits += not self.fitting_lists
        if self._misfits > _MAX_MISFITS:
            self._shapes = []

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


class Action(NamedTuple):
    """One action, by its topics."""

    name: str
    status: TopicInfo
    feedback: TopicInfo
    facts: ActionFacts
    result: Any = None
    """An example of its result, if its package or the bag has one."""
    is_controller: bool = False

    @property
    def kind(self) -> str:
        """The last part of its name, which is its task."""
        return self.name.rpartition("/")[2]

    @property
    def clients(self) -> set[str]:
        return self.feedback.subscribers & self.status.subscribers

    @property
    def has_server(self) -> bool:
        """A client alone makes an action's topics appear. A bag cannot tell."""
        return self.status.publishers is None or self.status.is_published
