"""Knows a topic that lists tasks, as a fleet manager's does, by the paths in a stack."""

from contextlib import suppress
from typing import Any

from trust_observer.core.errors import InputError
from trust_observer.wiring.members import is_array, members
from trust_observer.wiring.tasks.paths import follow, read_json, split_path
from trust_observer.wiring.tasks.task_list import ListReader, TaskList, namespace_of
from trust_observer.wiring.tasks.words import short_text

TEXT = "std_msgs/msg/String"


def may_hold(shape: TaskList, name: str, kind: str) -> bool:
    """Whether a topic's messages are worth trying the list's paths on."""
    return kind in (shape.types or (TEXT,)) or _has_usual_name(shape, name)


def is_known_unheard(shape: TaskList, name: str, kind: str) -> bool:
    """Whether a topic's name or type tells, so that an idle fleet's list is found too."""
    return _has_usual_name(shape, name) or (kind != TEXT and kind in shape.types)


def robots_in(shape: TaskList, message: Any) -> set[str] | None:
    """The robots that a message names, or None if the list's paths do not fit it."""
    with suppress(InputError):
        is_text = members(message) == ["data"] and isinstance(message.data, str)
        document = read_json(message.data) if is_text else message

        def at(path: str) -> Any:
            return follow(document, split_path(path, "")) if path else None

        news = ListReader(shape).read(message)
        waits = at(shape.id) is not None and at(shape.state) is not None
        is_idle = at(shape.robot) is not None and any(is_array(at(own)) for own in shape.entries)
        if news or waits or is_idle:
            return {namespace_of(short_text(at(shape.robot))), *(own.robot for own in news)} - {""}
    return None


def names_in(roster: Any, path: str) -> set[str]:
    """The robots in a message that lists them. `path` is its array, a dot, and an entry's field."""
    *array, name = split_path(path, "rosters") or ("",)
    entries = follow(roster, tuple(array))
    names = (short_text(follow(own, (name,))) for own in (entries if is_array(entries) else ()))
    return set(map(namespace_of, names)) - {""}


def _has_usual_name(shape: TaskList, name: str) -> bool:
    return any(f"/{name}".endswith(f"/{own.lstrip('/')}") for own in shape.topics)
