"""Ratings and outcomes that a logger repeats on every row, though each was given only once."""

from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import replace

import numpy as np

from trust_observer.core.signals import Signal
from trust_observer.recordings.tables.grid import Floats
from trust_observer.recordings.tables.samples import SignalValues, TableSamples

HOLDABLE = (Signal.REPORT.value, Signal.OUTCOME.value)

_LEAST_REPEATS = 10
_LEAST_SHARE = 0.7
_SLOWEST_LOGGER = 10.0
"""Seconds. In a column with gaps, a value that comes again later than this is a new one."""
_QUICKEST_TASK = 0.9
"""Seconds. A table of trials has one row a second, so only quicker outcomes look repeated."""


def without_repeats(samples: TableSamples, held: Collection[str]) -> TableSamples:
    """The samples with only the changes of the `held` columns."""
    signals = list(samples.signals)
    for index, own in enumerate(signals):
        if own.signal.value in held:
            repeats = np.isfinite(_since_same(samples, own))
            notes = None if own.notes is None else np.where(repeats, "", own.notes)
            signals[index] = replace(own, values=np.where(repeats, np.nan, own.values), notes=notes)
    return replace(samples, signals=signals)


class HeldCheck:
    """Notices a column that seems to be held. Only the user can be sure.

    It judges a table's missions together, as one steady person in a study is no sign of a logger.
    """

    def __init__(self) -> None:
        self._rows: Counter[tuple[Signal, str]] = Counter()
        self._repeats: Counter[tuple[Signal, str]] = Counter()

    def add(self, mission: TableSamples) -> None:
        if len(mission.times) <= _LEAST_REPEATS:
            return
        is_task = np.zeros(len(mission.times), bool)
        for own in (own for own in mission.signals if own.signal is Signal.OUTCOME):
            since = _since_same(mission, own)
            is_task = own.counted & ((since >= _QUICKEST_TASK) | (since == 0))
        for own in (own for own in mission.signals if own.signal.value in HOLDABLE):
            # The same rating after another task is a new answer.
            longest = np.inf if own.counted.all() else _SLOWEST_LOGGER
            repeats = (_since_same(mission, own) < longest) & ~is_task
            self._repeats[own.signal, own.source] += int(repeats.sum())
            self._rows[own.signal, own.source] += int(own.counted.sum())

    def warnings(self) -> Iterator[str]:
        for (signal, column), rows in self._rows.items():
            repeats = self._repeats[signal, column]
            if repeats >= max(_LEAST_REPEATS, _LEAST_SHARE * rows):
                what = "report" if signal is Signal.REPORT else "task"
                yield (
                    f"column '{column}' repeats its last value on {repeats} of {rows} rows, and "
                    f"each counts as a new {what}; if the value is only held from row to row, pass "
                    f"--held {signal.value}"
                )


def _since_same(samples: TableSamples, own: SignalValues) -> Floats:
    """The seconds since the robot's last value on rows that repeat it, and infinity on others.

    An empty cell ends a run of outcomes, as the next task may well end as the last did.
    """
    since = np.full(len(samples.times), np.inf)
    for rows in samples.rows_by_robot():
        if own.signal is not Signal.OUTCOME:
            rows = rows[own.counted[rows]]
        elif own.is_sparse:
            rows = rows[(own.counted | own.ignored)[rows]]
        is_same = np.diff(own.values[rows]) == 0
        since[rows[1:][is_same]] = np.diff(samples.times[rows])[is_same]
    return since
