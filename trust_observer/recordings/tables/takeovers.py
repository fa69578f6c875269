"""Takeovers that a log lists as events, with no row that says when each one ended."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from trust_observer.core.signals import Signal
from trust_observer.core.tuning import Tuning
from trust_observer.recordings.tables.samples import SignalValues, TableSamples

_LENGTH = 1.0
"""Seconds that such a takeover is taken to last, unless a task ends sooner."""


def lists_takeovers(signals: Sequence[SignalValues]) -> bool:
    """Whether the intervention is only ever 1, and is not a mode that every row repeats."""
    own = next((own for own in signals if own.signal is Signal.INTERVENTION), None)
    if own is None or not own.counted.any() or (own.values[own.counted] != 1).any():
        return False
    others = [other.counted for other in signals if other is not own and other.counted.any()]
    return not others or any((rows & ~own.counted).any() for rows in others)


def with_releases(samples: TableSamples) -> TableSamples:
    """The samples with an intervention of 0 after each takeover. Rows close together are one."""
    by_signal = {own.signal: own.counted for own in samples.signals}
    is_task = by_signal.get(Signal.OUTCOME, np.zeros(len(samples.times), bool))
    lasts, releases = [], []
    for rows in samples.rows_by_robot():
        own = rows[by_signal[Signal.INTERVENTION][rows] & ~is_task[rows]]
        own = own[np.diff(samples.times[own], append=np.inf) > Tuning().takeover_pause]
        ends = np.append(samples.times[rows[is_task[rows]]], np.inf)
        times = samples.times[own]
        lasts.append(own)
        releases.append(np.minimum(times + _LENGTH, ends[np.searchsorted(ends, times)]))
    count, all_rows = len(samples.times), np.concatenate([np.arange(len(samples.times)), *lasts])
    longer = samples.on(all_rows)
    for signal in longer.signals:
        signal.values[count:] = 0.0 if signal.signal is Signal.INTERVENTION else np.nan
        if signal.notes is not None:
            signal.notes[count:] = ""
    times = np.concatenate([samples.times, *releases])
    return replace(longer, times=times).on(np.argsort(times, kind="stable"))
