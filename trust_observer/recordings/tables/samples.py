"""A table's samples, kept as arrays until they are needed."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from trust_observer.core.samples import EVENTS, Observation, Signal
from trust_observer.recordings.tables.grid import Floats

_SIGNALS = tuple(Signal)
_BLOCK = 4096


@dataclass(frozen=True, eq=False)
class TableSamples:
    """In time order. Those with equal stamps keep the order of their rows."""

    times: Floats
    signals: NDArray[np.int8]
    values: Floats

    @classmethod
    def of(cls, times: Floats, columns: Mapping[Signal, Floats]) -> "TableSamples":
        """From rows in any order, with NaN where a row has no value."""
        order = np.argsort(times, kind="stable")
        values = np.column_stack([column[order] for column in columns.values()])
        filled = ~np.isnan(values)
        codes = np.array([_SIGNALS.index(signal) for signal in columns], np.int8)
        times = np.repeat(times[order], filled.sum(axis=1))
        return cls(times, np.broadcast_to(codes, values.shape)[filled], values[filled])

    def __len__(self) -> int:
        return len(self.times)

    def __iter__(self) -> Iterator[Observation]:
        for start in range(0, len(self.times), _BLOCK):
            part = slice(start, start + _BLOCK)
            signals = map(_SIGNALS.__getitem__, self.signals[part].tolist())
            yield from map(
                Observation, self.times[part].tolist(), signals, self.values[part].tolist()
            )

    def has_rivals(self) -> bool:
        """Whether some time has two different values of a signal that is not an event."""
        for code in np.unique(self.signals):
            own = self.signals == code
            rivals = (np.diff(self.times[own]) == 0) & (np.diff(self.values[own]) != 0)
            if _SIGNALS[code] not in EVENTS and rivals.any():
                return True
        return False
