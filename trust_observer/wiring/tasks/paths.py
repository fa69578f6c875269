"""Follows a path such as `data.booking.id` through a message, and through any JSON in it."""

import json
import re
from functools import lru_cache
from typing import Any

from trust_observer.core.errors import InputError
from trust_observer.wiring.members import is_array, members

MAX_JSON_SIZE = 1_000_000
"""Characters."""
MAX_JSON_DEPTH = 64

FieldPath = tuple[str | int, ...]
_PATH = re.compile(r"[^.\[\]\s]+(\[-?\d{1,9}\])*(\.[^.\[\]\s]+(\[-?\d{1,9}\])*)*")


def split_path(path: str, setting: str) -> FieldPath:
    if path and not _PATH.fullmatch(path):
        raise InputError(f"{setting}: '{path}' is no path; write it as in booking.id or tags[0]")
    steps = re.findall(r"\[(-?\d+)\]|([^.\[\]]+)", path)
    return tuple(name or int(index) for index, name in steps)


def follow(value: Any, path: FieldPath) -> Any:
    """What lies at the path, or None. Names match whatever their case and underscores.

    Raises `InputError` if the path leads into a text that cannot be read as JSON.
    """
    for step in path:
        if isinstance(value, str):
            value = read_json(value)
        if isinstance(step, int):
            is_list = is_array(value) and not isinstance(value, dict)
            value = value[step] if is_list and -len(value) <= step < len(value) else None
        elif isinstance(value, dict):
            value = value.get(step if step in value else _alike(step, value))
        elif value is not None:
            names = members(value)
            value = getattr(value, step if step in names else _alike(step, names), None)
    return value


def read_json(text: str) -> Any:
    """Raises `InputError` with what is wrong with the text."""
    if len(text) > MAX_JSON_SIZE:
        raise InputError(f"its JSON is longer than {MAX_JSON_SIZE:,} characters")
    too_deep = InputError(f"its JSON is nested more than {MAX_JSON_DEPTH} deep")
    try:
        document = json.loads(text)
    except RecursionError:
        raise too_deep from None
    except ValueError:
        raise InputError("it is not JSON") from None
    if text.count("{") + text.count("[") > MAX_JSON_DEPTH and _depth(document) > MAX_JSON_DEPTH:
        raise too_deep
    return document


def _depth(document: Any) -> int:
    depth, level = 0, [document]
    while level := [own for own in level if isinstance(own, dict | list)]:
        depth += 1
        level = [inner for own in level for inner in (own.values() if type(own) is dict else own)]
    return depth


def _alike(name: str, names: Any) -> str:
    """`actionId` in JSON is `action_id` in a ROS message."""
    plain = _plain(name)
    return next((own for own in names if len(own) < 100 and _plain(own) == plain), "")


@lru_cache(maxsize=1024)
def _plain(name: str) -> str:
    return name.replace("_", "").casefold()
