"""The number that each cell of a signal's column stands for, be it a number, a word or a state."""

import math
from collections.abc import Container
from typing import NamedTuple

from trust_observer.core.signals import Signal
from trust_observer.recordings.options import ReadOptions
from trust_observer.recordings.tables.cells import MISSING, TRUTHS, is_numeral, parse_number
from trust_observer.wiring.input_settings import OTHERWISE, parse_states, state_key
from trust_observer.wiring.scale import SIGNED
from trust_observer.wiring.tasks.words import score_of_word
from trust_observer.wiring.topics import FLAGS, WIRED


class Meaning(NamedTuple):
    raw: float
    """The value before any range applies, or NaN if the cell does not count."""
    note: str = ""
    is_state: bool = False
    """Whether `--SIGNAL-states` decided it."""


class Vocabulary:
    """The user's states come first, and then the words that need no flag."""

    def __init__(self, signal: Signal, options: ReadOptions, *, is_asked_for: bool) -> None:
        self._signal, self.flag = signal, f"--{FLAGS[signal]}-states"
        self._states = parse_states(options.details.get(signal, {}).get("states", ""), self.flag)
        self._failure, self._success = sorted(options.ranges.get(signal) or (-1.0, 1.0))
        # States that are all words, or that go with a bag's topic, leave a table's numbers alone.
        has_codes = any(isinstance(state, float) for state in self._states)
        self.has_codes = has_codes and (is_asked_for or signal not in options.topics)
        """Whether numbers in the column are codes of states, and not amounts."""

    @property
    def missing(self) -> Container[str]:
        """The words for an empty cell. One that is a state, as a mode called NONE is, is not."""
        is_mode = self._signal is Signal.INTERVENTION and OTHERWISE in self._states
        return MISSING - {*self._states, *["none"] * is_mode}

    def lists(self, cell: str) -> bool:
        """Whether the user's states name this word."""
        return state_key(cell) in self._states

    def meaning(self, cell: str, decimal: str | None, *, verdicts: bool) -> Meaning:
        """Raises `ValueError` for a cell that is no number, where there are no states."""
        if is_numeral(cell) and not (self.lists(cell) and self.has_codes):
            number = parse_number(cell, decimal)
            return self._state(cell, number) if self.has_codes else Meaning(number)
        truth = TRUTHS.get(cell.lower())
        if self.lists(cell):
            return self._state(cell, state_key(cell))
        if truth is not None and self.has_codes:
            return self._state(cell, float(truth))
        if OTHERWISE not in self._states and (known := self._known(cell, truth, verdicts)):
            return known
        if self._states:
            return self._state(cell, state_key(cell))
        cure = f"; to give a word a value, pass {self.flag} '{cell[:40]}=NUMBER,...'"
        raise ValueError("is not a finite number" + cure * (self._signal in WIRED))

    def _state(self, cell: str, key: str | float) -> Meaning:
        value = self._states.get(key, self._states.get(OTHERWISE))
        if value is None:
            return Meaning(math.nan, f"'{cell[:40]}' is not among {self.flag}", is_state=True)
        return Meaning(value, _written(cell), is_state=True)

    def _known(self, cell: str, truth: bool | None, verdicts: bool) -> Meaning | None:
        if self._signal is Signal.INTERVENTION and truth is not None:
            return Meaning(float(truth), _written(cell))
        sign = (score_of_word(cell) if verdicts else None) if truth is None else 2 * truth - 1
        if self._signal not in SIGNED or sign is None:
            return None
        if sign == 0:
            return Meaning(math.nan, f"'{cell}' is neither a success nor a failure")
        return Meaning(self._success if sign > 0 else self._failure, _written(cell))


def _written(cell: str) -> str:
    return f"written as '{cell[:40]}'"
