"""Runs the kinds' filters over many missions at once, each given only some of its reports."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from trust_observer.estimators.terms.record import idle_tasks
from trust_observer.fitting.arrays import Array
from trust_observer.fitting.bank import Bank, Person
from trust_observer.fitting.traces import Trace


class Forecasts(NamedTuple):
    """What each kind made of each target before it came: arrays of … × targets × K."""

    mean: Array
    variance: Array
    evidence: Array


class _Round(NamedTuple):
    """One given report of each lane that is still running, and the reports up to the next."""

    report: Array
    features: Array
    tasks: Array
    target_features: Array
    target_tasks: Array
    real: Array
    """Which of the targets exist, as the rest only pad the arrays."""


class Lanes:
    """A lane is a trace whose reports 0, `every`, 2·`every`, … are given.

    Each later report is a target, which is forecast from the given reports before it.
    """

    def __init__(self, traces: Sequence[Trace], every: int) -> None:
        sizes = np.array([len(trace.reports) for trace in traces])
        self.all = every_report = Trace.joined(traces)
        order = np.argsort(-sizes, kind="stable")
        starts, sizes = (np.cumsum(sizes) - sizes)[order], sizes[order]
        self._rounds, targets, sources = [], [], []
        for given in range(0, sizes[0] - 1, every):
            at = starts[sizes > given + 1] + given
            ahead = np.arange(1, every + 1)
            real = given + ahead < sizes[: len(at), None]
            later = at[:, None] + ahead * real
            real &= every_report.cues[later] == every_report.cues[at, None]
            since = self._tasks(at - every, at).clip(1) if given else self._tasks(None, at)
            self._rounds.append(
                _Round(
                    every_report.reports[at, None],
                    every_report.features[at],
                    since[:, None],
                    every_report.features[later].transpose(0, 2, 1).copy(),
                    self._tasks(at[:, None], later),
                    real,
                )
            )
            targets.append(later[real])
            sources.append(np.broadcast_to(at[:, None], later.shape)[real])
        self.targets = np.concatenate(targets)
        """Each target's index among all the traces' reports."""
        self.sources = np.concatenate(sources)
        """The index of the last given report before each."""

    def forecast(self, bank: Bank) -> Forecasts:
        """`bank` has one axis in front of the kinds, for several sets of constants."""
        parts = zip(*self._run(Bank(*(array[:, None] for array in bank))), strict=True)
        return Forecasts(*(np.concatenate(part, axis=1) for part in parts))

    def _run(self, bank: Bank) -> Iterator[tuple[Array, Array, Array]]:
        *arrays, reports = bank.prior()
        count = len(self._rounds[0].report)
        person = Person(*(np.repeat(array, count, axis=1) for array in arrays), reports)  # type: ignore[call-arg]
        for now in self._rounds:
            *arrays, reports = person
            person = Person(*(array[:, : len(now.report)] for array in arrays), reports)  # type: ignore[call-arg]
            person = bank.hear(bank.age(person, now.tasks), now.features, now.report)
            mean, variance = bank.forecast(person, now.target_features, now.target_tasks)
            lane = now.real.nonzero()[0]
            mean, variance = (array.swapaxes(2, 3)[:, now.real] for array in (mean, variance))
            yield mean, variance, person.evidence[:, lane]

    def _tasks(self, earlier: Any, later: Any) -> Array:
        tasks, seconds = self.all.tasks[later], self.all.seconds[later]
        if earlier is not None:
            tasks, seconds = tasks - self.all.tasks[earlier], seconds - self.all.seconds[earlier]
        return np.asarray(tasks + idle_tasks(seconds))
