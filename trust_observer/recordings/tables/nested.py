"""The values inside a cell that holds JSON, as a log of MQTT messages or a jsPsych survey has."""

import ast
import json
import re
from typing import Any

from trust_observer.recordings.tables.sheet import cell_text

_LONGEST_LITERAL = 100_000


def value_in(cell: str, path: str) -> str:
    """The value at a path such as `state.actions[0].status`, or empty if the cell has none."""
    value = _parsed(cell)
    if isinstance(value, dict) and path in value:  # A key may itself hold dots.
        return cell_text(value[path])
    for key in re.findall(r"[^.\[\]]+", path):
        if isinstance(value, list) and re.fullmatch(r"-?\d{1,9}", key):
            value = value[int(key)] if -len(value) <= int(key) < len(value) else None
        else:
            value = value.get(key) if isinstance(value, dict) else None
    return cell_text(value)


def lone_value(cell: str) -> str:
    """The value of a JSON object that has only one. Any other cell stays as it is."""
    value = _parsed(cell)
    return cell_text(*value.values()) if isinstance(value, dict) and len(value) == 1 else cell


def _parsed(cell: str) -> Any:
    if not (cell := cell.strip()).startswith(("{", "[")):
        return None
    try:
        try:
            return json.loads(cell)
        except ValueError:  # pandas saves a column of dicts in Python's own notation.
            return ast.literal_eval(cell[:_LONGEST_LITERAL])
    except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
        return None
