"""A table's samples, kept as arrays until they are needed."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import repeat

import numpy as np
from numpy.typing import NDArray

from trust_observer.core.facts import Fact, Ignored, Intervention, TaskResult, fact_of
from trust_observer.core.signals import EVENTS, Signal
from trust_observer.recordings.tables.grid import Floats, Indices, Mask

Texts = NDArray[np.object_]

_BLOCK = 4096


@dataclass(frozen=True, eq=False)
class SignalValues:
    """One signal on each row of a table."""

    signal: Signal
    source: str
    values: Floats
    """In the observer's units, and NaN where the row has none."""
    notes: Texts | None = None
    """Why each row has its value. A note with no value marks a cell that did not count."""
    is_sparse: bool = False
    """Whether a row with no value is about something else, as in a log of several topics."""

    @property
    def counted(self) -> Mask:
        return ~np.isnan(self.values)

    @property
    def ignored(self) -> Mask:
        if self.notes is None:
            return np.zeros(len(self.values), bool)
        return np.asarray(np.isnan(self.values) & self.notes.astype(bool))

    def on(self, rows: Indices | slice) -> "SignalValues":
        notes = None if self.notes is None else self.notes[rows]
        return replace(self, values=self.values[rows], notes=notes)


@dataclass(frozen=True, eq=False)
class TableSamples:
    """One mission's rows, in time order. Rows with equal stamps keep their order."""

    times: Floats
    signals: Sequence[SignalValues]
    robots: Texts | None = None
    """Each row's robot, if the table names robots."""
    tasks: Texts | None = None
    """Each row's kind of task, if the table names them."""

    def __len__(self) -> int:
        return sum(int(signal.counted.sum()) for signal in self.signals)

    def __iter__(self) -> Iterator[Fact]:
        for start in range(0, len(self.times), _BLOCK):
            block = self.on(slice(start, start + _BLOCK))
            yield from block._facts([signal.counted for signal in block.signals])

    def ignored(self) -> list[Ignored]:
        """The cells that did not count."""
        if all(signal.notes is None for signal in self.signals):
            return []
        facts = self._facts([signal.ignored for signal in self.signals])
        return [fact for fact in facts if isinstance(fact, Ignored)]

    def rows_by_robot(self) -> list[Indices]:
        """The rows of each robot apart, and those about them all."""
        if self.robots is None:
            return [np.arange(len(self.times))]
        return [np.flatnonzero(self.robots == name) for name in dict.fromkeys(self.robots.tolist())]

    def has_conflicts(self) -> bool:
        """Whether one robot has two values at one time of a signal that is not an event."""
        for rows in self.rows_by_robot():
            for signal in (signal for signal in self.signals if signal.signal not in EVENTS):
                own = rows[signal.counted[rows]]
                if ((np.diff(self.times[own]) == 0) & (np.diff(signal.values[own]) != 0)).any():
                    return True
        return False

    def on(self, rows: Indices | slice) -> "TableSamples":
        names = (None if own is None else own[rows] for own in (self.robots, self.tasks))
        return TableSamples(self.times[rows], [signal.on(rows) for signal in self.signals], *names)

    def _facts(self, wanted: list[Mask]) -> Iterator[Fact]:
        """A fact for each wanted cell, row by row."""
        rows, columns = np.nonzero(np.column_stack(wanted))
        values = np.column_stack([signal.values for signal in self.signals])[rows, columns]
        notes = np.full(len(rows), "", object)
        for column, signal in enumerate(self.signals):
            if signal.notes is not None:
                notes[columns == column] = signal.notes[rows[columns == column]]
        signals = [self.signals[column] for column in columns.tolist()]
        has_task = np.zeros(len(self.times), bool)
        for signal in self.signals:
            has_task |= signal.counted & (signal.signal is Signal.OUTCOME)
        return map(
            _fact,
            self.times[rows].tolist(),
            [signal.signal for signal in signals],
            values.tolist(),
            repeat("") if self.robots is None else self.robots[rows].tolist(),
            [signal.source for signal in signals],
            notes.tolist(),
            repeat("") if self.tasks is None else self.tasks[rows].tolist(),
            has_task[rows].tolist(),
        )


def _fact(
    time: float,
    signal: Signal,
    value: float,
    robot: str,
    source: str,
    note: str,
    task: str,
    has_task: bool,
) -> Fact:
    if value != value:
        return Ignored(time, signal, robot, source, note, task if signal is Signal.OUTCOME else "")
    if signal is Signal.OUTCOME:
        return TaskResult(time, value, robot, source, note, task)
    if signal is Signal.INTERVENTION:
        return Intervention(time, value, robot, source, note, on_task_row=has_task)
    return fact_of(time, signal, value, robot, source, note)
