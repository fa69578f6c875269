"""A mission as the general model sees it at each report. No kind's constants affect this."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from trust_observer.core.estimate import Step
from trust_observer.core.mission import Mission
from trust_observer.core.model import TERMS, GeneralModel
from trust_observer.core.record import Record
from trust_observer.core.samples import Sample, Signal, step_from
from trust_observer.fitting.arrays import Array
from trust_observer.fitting.series import stride


class Trace(NamedTuple):
    """Each array has a row for each step with a report."""

    reports: Array
    seconds: Array
    """Since the mission's first step."""
    tasks: Array
    only_progress: Array
    like_a_search: Array
    features: Array

    @classmethod
    def of(cls, mission: Mission, general: GeneralModel, period: float) -> "Trace":
        rows = [
            (report, seconds, r.tasks, r.only_progress, r.like_a_search, *r.features())
            for report, seconds, r in _records(mission, general, period)
        ]
        table = np.array(rows, float).reshape(-1, 5 + len(TERMS))
        table[:, 5 + TERMS.index("takeovers")] *= general.takeover_sign
        return cls(*table[:, :5].T, table[:, 5:])  # type: ignore[call-arg]

    @classmethod
    def joined(cls, traces: Sequence["Trace"]) -> "Trace":
        return cls(*(np.concatenate(arrays) for arrays in zip(*traces, strict=True)))


def _records(
    mission: Mission, general: GeneralModel, period: float
) -> Iterator[tuple[float, float, Record]]:
    """The record that the observer would hold at each report, without the cost of idle steps."""
    rates, record, held = general.rates, Record(), Step(0.0, ())
    first = following = mission.steps(period).start
    for at, samples in groupby(mission.samples, lambda sample: step_from(sample.time, period)):
        quiet = at - following
        done = 0
        while done < quiet:
            steps = min(stride(done), quiet - done)
            earlier, record = record, record.after_estimate(held, period, rates, steps)
            done = quiet if record is earlier else done + steps
        step = _step(list(samples), held)
        record = record.before_estimate(step, rates)
        if step.report is not None:
            yield step.report, (at - first) * period, record
        record = record.after_estimate(step, period, rates)
        following, held = at + 1, Step(0.0, (), status=step.status, performance=step.performance)


def _step(samples: list[Sample], held: Step) -> Step:
    latest = {signal: value for _, signal, value in samples}
    ended = [sample for sample in samples if sample.signal is Signal.OUTCOME]
    reported = max((s.time for s in samples if s.signal is Signal.REPORT), default=-np.inf)
    return Step(
        0.0,
        (),
        latest.get(Signal.REPORT),
        latest.get(Signal.INTERVENTION),
        [outcome.value for outcome in ended],
        sum(outcome.time < reported for outcome in ended),
        latest.get(Signal.STATUS, held.status),
        latest.get(Signal.PERFORMANCE, held.performance),
    )
