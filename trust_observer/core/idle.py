"""Which of a mission's steps offline work takes, so that a long idle stretch costs little.

After `EXACT_STEPS` steps with no sample, any dynamics have settled and change only slowly. From
there one step stands for many, until the next sample is near.
"""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from trust_observer.core.errors import InputError
from trust_observer.core.mission import Mission
from trust_observer.core.steps import EXACT_STEPS, step_from

LEAD = 3
"""Steps before a sample that are always taken: as far as any dynamics look back."""
MAX_TAKEN = 10_000_000


def stride(quiet: int) -> int:
    """How many steps to take as one, once `quiet` steps have gone by with no sample."""
    return 1 if quiet < EXACT_STEPS else quiet // 20


def taken_steps(mission: Mission, period: float) -> list[range]:
    """Runs of consecutive steps. The last of a run stands for those up to the next run."""
    steps = mission.steps(period)
    if len(steps) <= EXACT_STEPS:
        return [steps]
    runs, first, last = [], steps.start, steps.start
    for following in _sampled(mission, period):
        at = last + EXACT_STEPS
        while at < following - LEAD:
            runs.append(range(first, at + 1))
            first = at = min(at + stride(at - last), following - LEAD)
        last = following
    return [*runs, range(first, steps.stop)]


def step_numbers(runs: Sequence[range]) -> NDArray[np.int64]:
    """Each step that is taken, counted from the mission's first."""
    return np.concatenate([np.arange(run.start, run.stop) for run in runs]) - runs[0].start


def weights(numbers: NDArray[np.int64]) -> NDArray[np.int64]:
    """How many steps each of those taken stands for."""
    return np.diff(numbers, append=numbers[-1] + 1)


def check_size(missions: Sequence[Mission], period: float) -> None:
    """Refuse, before the work begins, more than `fit` or `evaluate` can get through."""
    if sum(len(mission.steps(period)) for mission in missions) <= MAX_TAKEN:
        return
    total = sum(len(run) for mission in missions for run in taken_steps(mission, period))
    if total > MAX_TAKEN:
        raise InputError(
            f"the missions have {total:,} steps of {period:g} s outside idle stretches, past the "
            f"limit of {MAX_TAKEN:,}; pass fewer, or fit with a longer --sample-period"
        )


def _sampled(mission: Mission, period: float) -> Iterator[int]:
    for sample in mission.samples:
        yield step_from(sample.time, period)
    yield step_from(mission.end, period)
