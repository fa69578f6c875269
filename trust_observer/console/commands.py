"""The commands that a browser may send, and how often it may send them."""

import json
import re
import time
from collections.abc import Callable
from typing import Any, NamedTuple

from trust_observer.core.errors import InputError

MAX_BYTES = 4096
MAX_ITEMS = 100
MAX_NAME = 64
RADIUS_RANGE = 1.0, 10.0
REPORT_STEP = 5


class Command(NamedTuple):
    type: str
    value: Any = None
    robot: str = ""
    """The robot of a fleet that the command is about."""
    id: int = 0
    """A command with an id is confirmed once it has been obeyed."""


def _within(value: Any, low: float, high: float) -> bool:
    return type(value) in (int, float) and low <= value <= high


def _are_answers(value: Any, blanks: tuple[str | None, ...] = (None,)) -> bool:
    is_short_list = isinstance(value, list) and len(value) <= MAX_ITEMS
    return is_short_list and all(item in blanks or _within(item, 0, 100) for item in value)


def _is_code(value: Any) -> bool:
    return isinstance(value, str) and bool(re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_-]{0,31}", value))


def _is_name(value: Any) -> bool:
    return value is None or (
        isinstance(value, str) and len(value) <= MAX_NAME and value.isprintable()
    )


_RULES: dict[str, tuple[Callable[[Any], bool], str]] = {
    **{
        kind: (lambda value: value is None, f"{kind.capitalize()} takes no value.")
        for kind in ("start", "next", "leave", "hold", "skip", "agree", "proceed")
    },
    "open": (lambda value: isinstance(value, str), "Open takes a robot's name."),
    **dict.fromkeys(("yes", "no"), (lambda v: isinstance(v, str), "Name the question by its id.")),
    "handover": (_is_name, f"A name has at most {MAX_NAME} characters, on one line."),
    "cues": (lambda value: type(value) is bool, "Cues are true or false."),
    "adjustments": (lambda value: type(value) is bool, "Adjustments are true or false."),
    "trust": (lambda value: _within(value, 0, 100), "Trust is from 0 to 100."),
    "spread": (lambda value: _within(value, *RADIUS_RANGE), "The spread is from 1 to 10 km."),
    "report": (lambda value: type(value) is int and abs(value) <= 1, "A report is -1, 0 or 1."),
    "enrol": (_is_code, "A code is 1 to 32 letters, digits, - or _, led by a letter or digit."),
    "answers": (_are_answers, "Each answer is from 0 to 100, or N/A."),
    "draft": (lambda v: _are_answers(v, (None, "")), "Each answer is from 0 to 100, N/A or open."),
    "difference": (lambda v: type(v) is int and abs(v) < 1000, "Answer with a whole number."),
}


def parse_command(text: str) -> Command:
    try:
        data = json.loads(text)
    except (RecursionError, ValueError):
        raise InputError("A message must be JSON.") from None
    kind = data.get("type") if isinstance(data, dict) else None
    if not isinstance(kind, str) or kind not in _RULES or data.keys() - set(Command._fields):
        raise InputError(f"A message has a value and one of these types: {', '.join(_RULES)}.")
    accepts, rule = _RULES[kind]
    if not accepts(data.get("value")):
        raise InputError(rule)
    if not isinstance(robot := data.get("robot", ""), str):
        raise InputError("A robot's name is text.")
    if type(number := data.get("id", 0)) is not int:
        raise InputError("A message's id is a whole number.")
    return Command(kind, data.get("value"), robot, number)


class RateLimit:
    """A token bucket: `rate` messages a second, and `burst` at once."""

    def __init__(self, rate: float = 30.0, burst: float = 60.0) -> None:
        self._rate, self._burst = rate, burst
        self._tokens, self._time = burst, time.monotonic()

    def allows(self) -> bool:
        before, self._time = self._time, time.monotonic()
        self._tokens = min(self._tokens + self._rate * (self._time - before), self._burst) - 1
        return self._tokens >= 0
