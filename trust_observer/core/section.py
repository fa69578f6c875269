"""Checks the keys and values of a parsed file, with errors that name them."""

import math
from collections.abc import Collection
from typing import Any

from trust_observer.core.errors import InputError, suggest


def to_number(value: Any, name: str, low: float = -math.inf, high: float = math.inf) -> float:
    """A finite float from `50`, `50.0` or `1e-2`, which YAML 1.1 leaves as text."""
    try:
        number = math.nan if isinstance(value, bool) else float(value)
    except (TypeError, ValueError, OverflowError):
        number = math.nan
    if not math.isfinite(number):
        raise InputError(f"{name} must be a finite number such as 0.5, not {_brief(value)}")
    if not low <= number <= high:
        raise InputError(f"{name} must be from {low:g} to {high:g}, not {number:g}")
    return number


def _brief(value: Any) -> str:
    return "nothing" if value is None else repr(value)[:40]


class Section:
    """One mapping of a file. `keys` are those that it may have; None allows any."""

    def __init__(self, data: Any, keys: Collection[str] | None, name: str = "") -> None:
        if not isinstance(data, dict):
            wanted = f"the keys {', '.join(keys)}" if keys else "'name: value' pairs"
            raise InputError(f"{name or 'the file'} must hold {wanted}, not {_brief(data)}")
        self.data: dict[str, Any] = data
        self._prefix = f"{name}." if name else ""
        for key in data:
            if keys is not None and key not in keys:
                raise InputError(f"unknown key {self.name(key)}; {suggest(key, keys)}")

    def __contains__(self, key: str) -> bool:
        return key in self.data

    def name(self, key: str) -> str:
        return self._prefix + key

    def get(self, key: str, default: Any = None) -> Any:
        """The key's value. With no default, the key is required."""
        if key not in self.data and default is None:
            raise InputError(f"missing key {self.name(key)}; add it")
        return self.data.get(key, default)

    def section(self, key: str, keys: Collection[str] | None, default: Any = None) -> "Section":
        return Section(self.get(key, default), keys, self.name(key))

    def number(self, key: str, low: float, high: float, default: float | None = None) -> float:
        return to_number(self.get(key, default), self.name(key), low, high)

    def numbers(self, key: str, low: float, high: float) -> tuple[float, ...]:
        """A list of numbers. A lone number counts as a list of one."""
        values = self.get(key)
        values = values if isinstance(values, list) else [values]
        return tuple(to_number(value, self.name(key), low, high) for value in values)
