"""Takes the general estimator through a mission, and stops only at reports and cues.

The robot's record and the paper's clusters do not depend on the kinds' constants. So one walk
serves every model that `fit` tries.
"""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from trust_observer.core.estimate import BAND, Estimate, Step
from trust_observer.core.idle import stride
from trust_observer.core.mission import Mission, is_given
from trust_observer.core.observer import split_events
from trust_observer.core.samples import INITIAL_TRUST, Sample, Signal, step_from
from trust_observer.estimators.paper.performance import StatusHistory
from trust_observer.estimators.terms.filter import Belief, TermsFilter
from trust_observer.guidance.calibration import CalibrationState, Calibrator

EVERY = 5
"""The estimator gets reports 0, 5, 10, …, as in `evaluate`."""

Cues = tuple[Sequence[float], Sequence[float]]
"""The figures stated before a step's report, and after it."""


class Stop(NamedTuple):
    step: Step
    """Its time counts from the mission's first step."""
    cues: Cues
    before: Belief
    withheld: Estimate | None
    """The estimate, if the step has a report that the estimator did not get."""


class _Listener:
    """Runs the steps at which a walk stops, and withholds most of their reports."""

    def __init__(self, estimator: TermsFilter) -> None:
        self._estimator, self._calibrator = estimator, Calibrator(estimator, BAND)
        self._standing, self._reports, self._is_cued = CalibrationState(), 0, False

    def step(self, belief: Belief, step: Step, cues: Cues) -> tuple[Estimate | None, Belief]:
        withhold = step.report is not None and not is_given(self._reports, EVERY)
        self._reports += step.report is not None
        self._is_cued |= any(cues)
        if withhold:
            step = step._replace(report=None, outcomes_before_report=0)
            cues = (*cues[0], *cues[1]), ()
        if self._is_cued:
            after = self._calibrator.step(belief, self._standing, step, None, cues)
            estimate, belief, self._standing = after
        else:
            estimate, belief = self._estimator.step(belief, step)
        return estimate if withhold else None, belief


def walk(mission: Mission, estimator: TermsFilter) -> list[Stop]:
    period, memories = estimator.model.sample_period, estimator.memories
    belief, history, stops = estimator.start(INITIAL_TRUST), StatusHistory(), []
    held, listener = Step(0.0, [0.0] * len(memories)), _Listener(estimator)
    first = following = mission.steps(period).start

    def at(number: int) -> Step:
        if held.status is None or belief.record.judged:  # The clusters, which need P, are out.
            return held
        performances = [history.performance(number, memory) for memory in memories]
        return Step(0.0, performances, None, None, (), 0, held.status, held.performance)

    for number, group in groupby(mission.samples, lambda sample: step_from(sample.time, period)):
        done, quiet = 0, number - following
        is_working = held.status is not None or held.performance is not None
        while done < quiet:
            count = min(stride(done), quiet - done) if is_working else quiet
            belief, done = estimator.skip(belief, at(following + done), count), done + count
        step, cues = _step(list(group), held, (number - first) * period)
        held = held._replace(status=step.status, performance=step.performance)
        if step.status is not None:
            history = history.with_status(number, step.status, max(memories))
        step, following = step._replace(performances=at(number).performances), number + 1
        if step.report is None and not any(cues):
            belief = estimator.skip(belief, step, 1)
        else:
            withheld, after = listener.step(belief, step, cues)
            stops.append(Stop(step, cues, belief, withheld))
            belief = after
    return stops


def withheld_reports(
    stops: Sequence[Stop], other: TermsFilter
) -> Iterator[tuple[float, Estimate, Estimate]]:
    """Each, with the walk's estimate and that of an estimator with other kinds."""
    belief, listener = other.start(INITIAL_TRUST), _Listener(other)
    for step, cues, before, estimate in stops:
        shared = {"record": before.record, "members": before.members, "silence": before.silence}
        own, belief = listener.step(belief._replace(**shared), step, cues)  # type: ignore[arg-type]
        if estimate and own and step.report is not None:
            yield step.report, estimate, own


def _step(samples: list[Sample], held: Step, time: float) -> tuple[Step, Cues]:
    latest = {sample.signal: sample for sample in samples}
    values = {signal: sample.value for signal, sample in latest.items()}
    outcomes, before, cues = split_events(samples, latest.get(Signal.REPORT))
    return Step(
        time,
        (),
        values.get(Signal.REPORT),
        values.get(Signal.INTERVENTION),
        outcomes,
        before,
        values.get(Signal.STATUS, held.status),
        values.get(Signal.PERFORMANCE, held.performance),
    ), cues
