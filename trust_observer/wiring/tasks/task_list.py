"""The adapter for any message or JSON that lists tasks by their ids, as fleet managers do."""

import re
from collections.abc import Callable, Iterator
from dataclasses import asdict, dataclass
from typing import Any

from trust_observer.core.errors import InputError
from trust_observer.wiring.fleet import MAX_ROBOTS
from trust_observer.wiring.members import constants, is_array, members
from trust_observer.wiring.parameters import Param, Values
from trust_observer.wiring.tasks.news import News, TaskState
from trust_observer.wiring.tasks.paths import follow, read_json, split_path
from trust_observer.wiring.tasks.words import CANCELLED_WORDS, score_of_word, short_text

WARN_AFTER = 10
"""Messages after which it warns, if its paths have fitted none of them."""


class _Words(Param):
    """A list of states, which may be numbers or truths."""

    def check(self, value: Any) -> Any:
        values = value if isinstance(value, list) else [value]
        return super().check([str(own) if isinstance(own, int) else own for own in values])


LIST_PARAMS = [
    Param("topic", [], "Topic to read, or a list of them."),
    Param("entries", [], "Path of the list of tasks, or several. Empty: a message is one task."),
    Param("id", "", "Path of a task's id, within its entry."),
    Param("state", "", "Path of its state."),
    Param("task", "", "Path of its kind."),
    Param("robot", "", "Path of its robot's name, within the entry or else the message."),
    _Words("succeeded", [], "States that mean success. Empty means the usual words."),
    _Words("failed", [], "States that mean failure."),
    _Words("cancelled", [], "States of a task that was called off."),
    _Words("waiting", [], "States of a task that has not begun. Any other is under way."),
    Param("helpers", [], "Kinds of entry that are no tasks."),
    Param(
        "cancels", [], "Kinds of entry that call off the others, which then say that they failed."
    ),
    Param("has_other_work", False, "Whether the robot also works while no entry is under way."),
]
"""Each is named `outcome.lists.NAME.KEY`."""


@dataclass(frozen=True, kw_only=True)
class TaskList:
    """Where a topic says how its tasks stand. `LIST_PARAMS` explains the fields."""

    name: str
    topics: tuple[str, ...] = ()
    types: tuple[str, ...] = ()
    """The types of message that such a list usually has, by which `init` knows it."""
    entries: tuple[str, ...] = ()
    id: str = ""
    state: str = ""
    task: str = ""
    robot: str = ""
    succeeded: tuple[str, ...] = ()
    failed: tuple[str, ...] = ()
    cancelled: tuple[str, ...] = ()
    waiting: tuple[str, ...] = ()
    helpers: tuple[str, ...] = ()
    cancels: tuple[str, ...] = ()
    has_other_work: bool = False

    @classmethod
    def of(cls, name: str, values: Values, setting: str, types: tuple[str, ...] = ()) -> "TaskList":
        """From the keys of `LIST_PARAMS`, which stand under `setting`."""
        given: dict[str, Any] = {}
        for param in (param for param in LIST_PARAMS if param.name in values):
            value = param._replace(name=f"{setting}.{param.name}").check(values[param.name])
            given[param.name] = tuple(value) if isinstance(value, list) else value
        own = cls(name=name, topics=given.pop("topic", ()), types=types, **given)
        for key in ("id", "state"):
            if not given.get(key):
                raise InputError(f"{setting}.{key} is missing; give the path of a task's {key}")
        for path in (own.id, own.state, own.task, own.robot, *own.entries):
            split_path(path, setting)
        return own

    def as_settings(self) -> dict[str, Any]:
        """What `of` takes."""
        values = asdict(self) | {"topic": self.topics}
        given = ((param.name, values[param.name]) for param in LIST_PARAMS)
        return {key: list(own) if isinstance(own, tuple) else own for key, own in given if own}


class ListReader:
    """Gives each change of a task once. It warns once of each fault, and never raises."""

    def __init__(self, shape: TaskList, warn: Callable[[str], object] = lambda text: None) -> None:
        self._shape, self._warn = shape, warn
        self._entries = [split_path(path, "") for path in shape.entries]
        self._id, self._state, self._task, self._robot = (
            split_path(path, "") for path in (shape.id, shape.state, shape.task, shape.robot)
        )
        named = {
            None: shape.waiting,
            TaskState.CANCELED: shape.cancelled,
            TaskState.ABORTED: shape.failed,
            TaskState.SUCCEEDED: shape.succeeded,
        }
        self._states = {word.casefold(): state for state, own in named.items() for word in own}
        self._listed: dict[str, dict[str, TaskState | None]] = {}
        """By robot, the states in its last list. None is that of a task that waits."""
        self._misfits, self._has_fitted = 0, False
        self.dropped = 0
        self.warnings: list[str] = []

    @property
    def misfit(self) -> str:
        """A warning if the paths have fitted none of the messages, and else an empty text."""
        if self._has_fitted or self._misfits < WARN_AFTER:
            return ""
        shape = self._shape
        paths = ", ".join(filter(None, (*shape.entries, shape.id, shape.state, shape.robot)))
        return f"no message has had a task with {paths}; see outcome.lists.{shape.name}"

    def restart(self) -> None:
        self._listed = {}

    def read(self, message: Any, *, backlog: bool = False) -> tuple[News, ...]:
        """`backlog` says that the message was kept for late joiners, and so may be old."""
        try:
            if members(message) == ["data"] and isinstance(message.data, str):
                message = read_json(message.data)
            lists = [
                own for path in self._entries if (own := _items(follow(message, path))) is not None
            ]
            entries = [entry for own in lists for entry in own] if self._entries else _top(message)
            robot = namespace_of(short_text(follow(message, self._robot))) if self._robot else ""
            listed = [news for entry in entries if (news := self._read_entry(entry, robot))]
        except InputError as error:
            self.dropped += 1
            self._warn_once(f"dropped a message, as {error}")
            return ()
        self._note_fit(bool(listed), is_empty=bool(lists) and not entries)
        if not self._entries:
            return tuple(own._replace(is_first=backlog) for own in listed if own.state)
        robots = dict.fromkeys(own.robot for own in listed) or ([robot] if lists else [])
        return tuple(
            news
            for name in robots
            for news in self._changes(name, [own for own in listed if own.robot == name])
        )

    def _read_entry(self, entry: Any, robot: str) -> News | None:
        key, state = short_text(follow(entry, self._id)), follow(entry, self._state)
        if self._robot:
            robot = namespace_of(short_text(follow(entry, self._robot))) or robot
        if not key or not short_text(state) or (self._robot and not robot):
            return None
        task = short_text(follow(entry, self._task)) if self._task else ""
        return News(key, self._state_of(entry, state), task=task, robot=robot)

    def _state_of(self, entry: Any, state: Any) -> TaskState | None:
        words = [short_text(state).casefold()]
        if not isinstance(state, str):
            named = constants(follow(entry, self._state[:-1]))
            words += (name.casefold() for name, own in named.items() if own == state)
        for word in words:
            if word in self._states:
                return self._states[word]
        for word in words:
            if word in CANCELLED_WORDS and not self._shape.cancelled:
                return TaskState.CANCELED
            if score_of_word(word) == 1 and not self._shape.succeeded:
                return TaskState.SUCCEEDED
            if score_of_word(word) == -1 and not self._shape.failed:
                return TaskState.ABORTED
        return TaskState.UNDER_WAY

    def _changes(self, robot: str, listed: list[News]) -> Iterator[News]:
        before, shape = self._listed.get(robot), self._shape
        now = {own.id: own.state for own in listed}
        if before is not None or len(self._listed) < 2 * MAX_ROBOTS:
            self._listed[robot] = now
        changed = [own for own in listed if own.state is not (before or {}).get(own.id)]
        is_called_off = any(
            own.task in shape.cancels
            and (
                own.state is TaskState.UNDER_WAY
                or (own.state is TaskState.SUCCEEDED and own in changed)
            )
            for own in listed
        )
        for key, state in (before or {}).items():
            if state is TaskState.UNDER_WAY and key not in now:
                yield News(key, TaskState.LOST, robot=robot)
        for own in changed:
            if own.state and own.task not in (*shape.helpers, *shape.cancels):
                is_cancelled = is_called_off and own.state is TaskState.ABORTED
                state = TaskState.CANCELED if is_cancelled else own.state
                yield own._replace(state=state, is_first=before is None)

    def _note_fit(self, fits: bool, *, is_empty: bool) -> None:
        self._has_fitted |= fits
        self._misfits += not (self._has_fitted or is_empty)
        if self._misfits == WARN_AFTER and self.misfit:
            self._warn_once(self.misfit)

    def _warn_once(self, text: str) -> None:
        if text not in self.warnings:
            self.warnings.append(text)
            self._warn(text)


def namespace_of(name: str) -> str:
    """A robot's name as `robots` has it, so that `cart-1` is `cart_1`, and `007` is `r007`."""
    parts = (re.sub(r"\W", "_", part, flags=re.ASCII) for part in name.split("/") if part)
    return "/".join("r" * part[0].isdigit() + part for part in parts)


def _items(value: Any) -> list[Any] | None:
    """The entries of a list, or of a JSON object that holds them by their names."""
    value = read_json(value) if isinstance(value, str) else value
    if isinstance(value, dict):
        return list(value.values())
    return list(value) if is_array(value) else None


def _top(message: Any) -> list[Any]:
    return message if isinstance(message, list) else [message]
