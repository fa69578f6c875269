"""A mission as arrays over its steps, which is the form that identification needs."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

import numpy as np

from trust_observer.core.mission import Mission
from trust_observer.core.robots import robot_parts
from trust_observer.core.signals import Signal
from trust_observer.core.steps import EXACT_STEPS, step_from
from trust_observer.fitting.arrays import Array
from trust_observer.formats.text import natural_key

_DATED = 1e9
"""Times beyond this are dates, not seconds into a mission."""
MEMORIES = (5.0, 10.0, 15.0, 20.0, 30.0, 45.0, 60.0, 75.0, 90.0, 120.0)
"""The paper's candidates for n_q, in seconds."""
_AROUND = np.arange(-3, 3)
"""The steps around a sample that have rows of their own: as far as any dynamics look."""
_GROWTH = 1.01
"""While a status holds, P fades as 1/k. A row stands for the steps in which k grows so much."""


@dataclass(frozen=True)
class Series:
    """The steps of one mission from its first report on.

    One row stands for a run of steps that are alike, so its size follows the samples.
    """

    supervisor: str
    steps: Array
    trust: Array
    """The last report, held."""
    reported: Array
    """Whether each step has a new report."""
    performance: Array
    """A row for each candidate memory."""
    intervention: Array
    """The last sample, held. NaN before the first."""

    def __len__(self) -> int:
        return len(self.trust)

    @property
    def weights(self) -> Array:
        """How many steps each row stands for."""
        return np.diff(self.steps, append=self.steps[-1] + 1)

    def step_by_step(self) -> "Series":
        """With a row for each step, or in a long run for as many as any dynamics need to settle."""
        counts = np.minimum(self.weights, EXACT_STEPS)
        rows = np.repeat(np.arange(len(self)), counts)
        steps = self.steps[rows] + np.arange(len(rows)) - (counts.cumsum() - counts)[rows]
        arrays = self.trust, self.reported, self.performance, self.intervention
        return Series(self.supervisor, steps, *(array[..., rows] for array in arrays))

    def cut(self, start: int, stop: int | None = None) -> "Series":
        arrays = self.steps, self.trust, self.reported, self.performance, self.intervention
        return Series(self.supervisor, *(array[..., start:stop] for array in arrays))


@dataclass(frozen=True)
class Data:
    """Each person's missions, first to last."""

    people: dict[str, list[Series]]
    memories: tuple[float, ...]
    period: float

    @classmethod
    def of(cls, missions: Sequence[Mission], period: float) -> "Data":
        """Missions with fewer than two reports say nothing of how trust moves, and are left out."""
        missions = robot_parts(missions)
        steps = sorted({max(1, round(memory / period)) for memory in MEMORIES})
        if not any(s.signal is Signal.STATUS for mission in missions for s in mission.samples):
            steps = [1]  # Performance is given directly, so memory plays no part.
        people: dict[str, list[Series]] = {}
        for mission in in_order(missions):
            taken, values = _per_step(mission, period, steps[-1])
            reported = ~np.isnan(values[Signal.REPORT])
            if reported.sum() > 1:
                series = Series(
                    mission.supervisor,
                    taken,
                    _hold(values[Signal.REPORT]),
                    reported,
                    _performance(taken, values, steps),
                    _hold(values[Signal.INTERVENTION]),
                )
                people.setdefault(mission.supervisor, []).append(series.cut(int(reported.argmax())))
        return cls(people, tuple(round(count * period, 9) for count in steps), period)

    @property
    def reports(self) -> int:
        return sum(int(series.reported.sum()) for series in self.missions())

    def missions(self, names: Sequence[str] | None = None) -> list[Series]:
        return [series for name in names or self.people for series in self.people[name]]


def in_order(missions: Sequence[Mission]) -> list[Mission]:
    """Sorts by person, then by date or number. Missions with neither keep the input's order."""

    def key(mission: Mission) -> tuple[object, ...]:
        date = mission.start if mission.start > _DATED else 0
        numbers = [int(digits) for digits in re.findall(r"\d+", mission.name.partition(" (")[0])]
        return natural_key(mission.supervisor), date, numbers

    return sorted(missions, key=key)


def _per_step(mission: Mission, period: float, memory: int) -> tuple[Array, dict[Signal, Array]]:
    """The steps that get a row, and each signal's new sample at each, or NaN.

    For outcomes that is their mean. `memory` is the longest, in steps.
    """
    span = mission.steps(period)
    numbers = np.array([step_from(fact.time, period) - span.start for fact in mission.samples], int)
    wanted = [(np.append(numbers, [0, len(span) - 1])[:, None] + _AROUND).ravel()]
    if len(statuses := numbers[[fact.signal is Signal.STATUS for fact in mission.samples]]):
        reach = np.minimum(np.diff(statuses, append=len(span)), memory + 2)
        wanted += map(np.arange, statuses, statuses + reach)
        fading = _GROWTH ** np.arange(math.log(len(span), _GROWTH))
        wanted += [statuses[0] + np.arange(EXACT_STEPS), statuses[0] + fading.astype(int)]
    steps = np.unique(np.concatenate(wanted).clip(0, len(span) - 1))
    values = {signal: np.full(len(steps), np.nan) for signal in Signal}
    outcomes: dict[int, list[float]] = {}
    for at, fact in zip(steps.searchsorted(numbers), mission.samples, strict=True):
        if fact.signal is Signal.OUTCOME:
            outcomes.setdefault(at, []).append(fact.value)
        elif fact.signal and at < len(steps):
            values[fact.signal][at] = fact.value
    values[Signal.OUTCOME][list(outcomes)] = [fmean(ended) for ended in outcomes.values()]
    return steps, values


def _hold(values: Array) -> Array:
    """Each NaN replaced by the last value before it."""
    latest = np.maximum.accumulate(np.where(np.isnan(values), 0, np.arange(len(values))))
    held: Array = values[latest]
    return held


def _performance(steps: Array, values: dict[Signal, Array], memories: Sequence[int]) -> Array:
    """What `PerformanceSignal.at` gives, for all steps and memories at once."""
    status, direct = _hold(values[Signal.STATUS]) / 100, _hold(values[Signal.PERFORMANCE])
    first = int(np.isnan(status).sum())
    result = np.zeros((len(memories), len(status)))
    result[:, :first] = np.nan_to_num(values[Signal.OUTCOME][:first])
    if len(status) > first + 1:
        status, k = status[first:], steps[first:] - steps[first]
        for row, memory in zip(result, memories, strict=True):
            then = status[k.searchsorted(np.maximum(k[1:] - memory, 0), "right") - 1]
            row[first + 1 :] = (status[1:] - then) / memory - (status[1:] - status[0]) / (2 * k[1:])
    return np.where(np.isnan(direct), result, direct)
