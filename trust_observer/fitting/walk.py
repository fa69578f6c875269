"""Takes the general estimator through a mission, and stops only at reports.

The robot's record and the paper's clusters do not depend on the kinds' constants. So one walk
serves every model that `fit` tries. Cues are left out.
"""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from trust_observer.core.estimate import Estimate, Step
from trust_observer.core.general import Belief, General
from trust_observer.core.idle import stride
from trust_observer.core.mission import Mission, is_given
from trust_observer.core.model import INITIAL_TRUST
from trust_observer.core.performance import StatusHistory
from trust_observer.core.samples import Sample, Signal, step_from

EVERY = 5
"""The estimator gets reports 0, 5, 10, …, as in `evaluate`."""


class Stop(NamedTuple):
    """A step with a report. Its time counts from the mission's first step."""

    step: Step
    before: Belief
    estimate: Estimate


def walk(mission: Mission, estimator: General) -> list[Stop]:
    period, memories = estimator.model.sample_period, estimator.memories
    belief, history, stops = estimator.start(INITIAL_TRUST), StatusHistory(), list[Stop]()
    held = Step(0.0, [0.0] * len(memories))
    first = following = mission.steps(period).start

    def at(number: int) -> Step:
        if held.status is None or belief.record.judged:
            return held
        performances = [history.performance(number, memory) for memory in memories]
        return Step(0.0, performances, None, None, (), 0, held.status, held.performance)

    for number, group in groupby(mission.samples, lambda sample: step_from(sample.time, period)):
        done, quiet = 0, number - following
        is_working = held.status is not None or held.performance is not None
        while done < quiet:
            count = min(stride(done), quiet - done) if is_working else quiet
            belief, done = estimator.skip(belief, at(following + done), count), done + count
        step = _step(list(group), held, (number - first) * period)
        held, following = (
            held._replace(status=step.status, performance=step.performance),
            number + 1,
        )
        if step.status is not None:
            history = history.with_status(number, step.status, max(memories))
        step = step._replace(performances=at(number).performances)
        if step.report is None:
            belief = estimator.skip(belief, step, 1)
        else:
            estimate, after = estimator.step(belief, _as_given(step, len(stops)))
            stops.append(Stop(step, belief, estimate))
            belief = after
    return stops


def estimates(stops: Sequence[Stop], other: General) -> Iterator[Estimate]:
    """What an estimator with other kinds gives at the stops of a walk."""
    belief = other.start(INITIAL_TRUST)
    for index, (step, before, _) in enumerate(stops):
        belief = belief._replace(
            record=before.record, members=before.members, silence=before.silence
        )
        estimate, belief = other.step(belief, _as_given(step, index))
        yield estimate


def _as_given(step: Step, index: int) -> Step:
    return step if is_given(index, EVERY) else step._replace(report=None, outcomes_before_report=0)


def _step(samples: list[Sample], held: Step, time: float) -> Step:
    latest = {sample.signal: sample.value for sample in samples}
    ended = [sample for sample in samples if sample.signal is Signal.OUTCOME]
    reported = [sample.time for sample in samples if sample.signal is Signal.REPORT]
    return Step(
        time,
        (),
        latest.get(Signal.REPORT),
        latest.get(Signal.INTERVENTION),
        [outcome.value for outcome in ended],
        sum(outcome.time < reported[-1] for outcome in ended) if reported else 0,
        latest.get(Signal.STATUS, held.status),
        latest.get(Signal.PERFORMANCE, held.performance),
    )
