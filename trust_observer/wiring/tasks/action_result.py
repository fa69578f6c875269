"""The adapter for an action's result, which may say that a goal failed though it "succeeded"."""

import re
from typing import Any, NamedTuple

from trust_observer.core.errors import InputError
from trust_observer.wiring.input_settings import OTHERWISE, parse_states, state_key
from trust_observer.wiring.members import constants, is_array, is_number, members
from trust_observer.wiring.tasks.news import News
from trust_observer.wiring.tasks.paths import follow, split_path
from trust_observer.wiring.tasks.words import score_of_word, short_text

RESULT_SERVICE = "/_action/get_result"
USUAL_FIELDS = ("success", "error_code", "missed_waypoints")
NONE = "none"
"""As the field, it means that results are not read. In a list of actions, it drops the stack's."""
_FINE = re.compile(r"(?!.*NOT_)(\w*_)?(NONE|SUCCESS|SUCCESSFUL|SUCCEEDED|OK|NO_ERROR)")


class Shortfall(NamedTuple):
    """What a result says of a goal that was less than a success."""

    score: float
    field: str
    value: str


def result_news(goal_id: bytes, result: Any) -> News:
    """Only the status ends a goal, as it also shows whether a newer goal has replaced it."""
    return News(goal_id.hex(), None, result=result)


class ResultReader:
    """Reads `field`, or else the usual fields. `states` gives a score to each of its values."""

    def __init__(self, field: str = "", states: str = "", setting: str = "outcome.result") -> None:
        names = () if field == NONE else (field,) if field else USUAL_FIELDS
        self._paths = {name: split_path(name, f"{setting}.field") for name in names}
        self._states = parse_states(states, f"{setting}.states")
        if not all(-1 <= score <= 1 for score in self._states.values()):
            raise InputError(f"{setting}.states must give scores from -1 to 1, not '{states}'")
        if states and not field:
            raise InputError(f"{setting}.states needs {setting}.field, to say whose they are")
        self.field, self.is_used = field, bool(names)

    def fits(self, result: Any) -> bool:
        """Whether this type of result has anything to say."""
        return any(follow(result, path[:1]) is not None for path in self._paths.values())

    def read(self, result: Any) -> Shortfall | None:
        for name, path in self._paths.items():
            try:
                holder, value = follow(result, path[:-1]), follow(result, path)
            except InputError:
                continue
            if len(inner := members(value)) and inner[0] in ("val", "value", "code"):
                holder, value = value, getattr(value, inner[0])  # MoveIt's codes are messages.
            value = _plain(value)
            if (score := self._score(holder, name, value)) < 1:
                shown = f"{len(value)} entries" if is_array(value) else short_text(value)
                return Shortfall(score, name, shown)
        return None

    def _score(self, holder: Any, name: str, value: Any) -> float:
        if is_array(value):
            return -1.0 if len(value) else 1.0
        if not (is_number(value) or isinstance(value, str)):
            return 1.0
        names = [label for label, own in constants(holder).items() if own == value]
        if self._states:
            keys = (*map(state_key, (value, *names)), OTHERWISE)
            return next((self._states[key] for key in keys if key in self._states), 1.0)
        if isinstance(value, str):
            has_worked = not value or _FINE.fullmatch(value.upper()) or score_of_word(value) == 1
        elif isinstance(value, bool) or name == "success":
            has_worked = bool(value)
        else:
            has_worked = value == 0 or any(map(_FINE.fullmatch, names))
        return 1.0 if has_worked else -1.0


def _plain(value: Any) -> Any:
    """rclpy holds a `byte` as bytes, and rosbags may hold a number as numpy's."""
    if isinstance(value, bytes) and len(value) == 1:
        return ord(value)
    return value.item() if getattr(value, "shape", None) == () else value
