"""Runs the histogram filter as an estimator: which equation each kind of evidence calls for."""

import math
from collections.abc import Mapping, Sequence
from typing import Any
from zlib import crc32

import numpy as np

from trust_observer.core.estimate import Estimate
from trust_observer.core.estimator import Belief as Whole
from trust_observer.core.estimator import CueEffect, Evidence
from trust_observer.core.facts import HeldSample, Report, TaskResult
from trust_observer.core.steps import Step
from trust_observer.core.takeovers import DialTurn, Takeover
from trust_observer.core.tuning import Tuning
from trust_observer.estimators.histogram.belief import (
    Belief,
    Posterior,
    Summary,
    dump_belief,
    read_belief,
)
from trust_observer.estimators.histogram.dial import DialResponse
from trust_observer.estimators.histogram.filter import (
    HistogramFilter,
    Table,
    level_variance,
    mean,
)
from trust_observer.estimators.histogram.kinds import GROUPS, Kind
from trust_observer.estimators.histogram.levels import LEVELS, by_kind, by_level, interval
from trust_observer.estimators.paper.model import PaperModel
from trust_observer.estimators.paper.performance import PerformanceSignal
from trust_observer.estimators.progress import Work

TAKEOVER_SLOPE = 1.5
"""A takeover is exp(this) times as likely at no trust as at full trust."""
TAKEOVER_MEMORY = 0.7
"""Takeovers say less once they are a habit. This share of their count outlasts one task."""
ASSISTED_CREDIT = 0.3
"""The share of a success that the robot is given credit for, if the supervisor took over."""
IDLE_TASK = 1800.0
"""Seconds in which trust wanders as far, with nothing happening, as it does in one task."""
TICK, TICKS_TO_NOISE = 5.0, 12
"""The status is looked at once in so many seconds, and the noise of time is added once in so many
ticks. Every other step in which nothing happens leaves the belief as it is."""
BREAK_TASKS = 5.0
"""Trust wanders between two missions as far as in this many tasks."""


class HistogramEstimator:
    """`model` gives the step, and the paper's P and mode that are shown beside the estimate."""

    name, stepwise, tuning = "adaptive", False, Tuning()

    def __init__(
        self,
        model: PaperModel,
        kinds: Sequence[Kind],
        takeover_sign: float,
        *,
        profile_names: tuple[str, ...] = GROUPS,
        kinds_alone: bool = False,
    ) -> None:
        self.model, self.period, self.profile_names = model, model.sample_period, profile_names
        self.takeover_sign, self.uses_interventions = takeover_sign, bool(takeover_sign)
        self._filter = HistogramFilter(kinds, kinds_alone=kinds_alone)
        self._groups = np.array([[k.group == name for k in kinds] for name in profile_names], float)
        self._memory = model.memory_steps(model.profile(model.main_profile).memory)
        self._horizon, self._tick = model.horizon, model.memory_steps(TICK)
        self._checksum = crc32(np.array(kinds, "<f8").tobytes())

    def start(self, trust: float, learned: Whole | None = None) -> Whole:
        return Whole(None, self._start(trust, learned and learned.level))

    def update(self, belief: Whole, evidence: Evidence) -> Whole:
        return Whole(None, self._update(belief.level, evidence))

    def predict(self, belief: Whole, step: Step) -> Whole:
        return Whole(None, self._predict(belief.level, step))

    def _start(self, trust: float, learned: Belief | None = None) -> Belief:
        if learned is None:
            return Belief(Posterior(self._filter.prior(trust)))
        table = self._filter.after_time(learned.table, BREAK_TASKS)
        dial = learned.dial._replace(turned=0.0)
        return Belief(Posterior(table), dial=dial, done=learned.done, takeovers=learned.takeovers)

    def _update(self, belief: Belief, evidence: Evidence) -> Belief:
        table = belief.table
        match evidence:
            case TaskResult(score=outcome, assisted=assisted):
                belief = belief._replace(assisted=assisted)
                work = belief.work.after_outcome()
                return self._after_task(belief, Work(1.0, outcome), work=work, rated=False)
            case Report(value=report):
                return self._after_report(belief, report)
            case HeldSample():
                signal = belief.signal.after(evidence, self.period, self._horizon)
                return belief._replace(signal=signal)
            case Takeover() if self.takeover_sign:
                return self._after_takeover(belief)
            case DialTurn(change) if self.takeover_sign * change:
                return self._after_turn(belief, -self.takeover_sign * change)
            case CueEffect(figure, share, variance):
                return belief.with_table(self._filter.after_cue(table, figure, share, variance))
        return belief

    def _predict(self, belief: Belief, step: Step) -> Belief:
        if belief.first_step is None:
            belief = belief._replace(first_step=step.number)
        assert belief.first_step is not None
        # A held performance counts in steps, so it is looked at in each one.
        stride = self._tick if belief.signal.direct is None else 1
        age, noise_steps = step.number - belief.first_step, TICKS_TO_NOISE * self._tick
        for steps in range(age - age % stride + stride, age + step.length + 1, stride):
            state, work = belief.work.after(belief.signal, stride * self.period)
            if state is not belief.work:
                belief = belief._replace(work=state)
            if work.tasks:
                belief = self._after_task(belief, work)
            if steps % noise_steps == 0:
                tasks = noise_steps * self.period / IDLE_TASK
                belief = belief.with_table(self._filter.after_time(belief.table, tasks))
        return belief

    def estimate(self, whole: Whole, step: Step) -> Estimate:
        belief = whole.level
        posterior = belief.posterior
        posterior.summary = posterior.summary or self._summarise(posterior.table)
        _, trust, stddev, lower, upper, groups, variance = posterior.summary
        performance, names = belief.signal.at(step, self._memory), self.profile_names
        return Estimate(
            time=step.time,
            trust=trust,
            mode=self.model.constants.mode(trust, performance),
            performance=performance,
            profile=names[groups.index(max(groups))],
            stddev=stddev,
            lower=lower,
            upper=upper,
            profile_names=names,
            profile_probabilities=groups,
            stddev_since_report=math.sqrt(max(variance - belief.variance_at_report, 0.0)),
        )

    def trust(self, belief: Whole) -> float:
        return mean(belief.level.table)

    def dump(self, whole: Whole) -> dict[str, Any]:
        belief = whole.level
        return {
            "trust": mean(belief.table),
            "belief": {"kinds": self._checksum, **dump_belief(belief)},
            "history": belief.signal.history._asdict(),
        }

    def restore(
        self, saved: Mapping[str, Any], profile_names: Sequence[str], traits: Any = None
    ) -> Whole | None:
        level = self._restore(saved)
        return level and Whole(None, level)

    def _restore(self, saved: Mapping[str, Any]) -> Belief | None:
        data, signal = saved["belief"], PerformanceSignal.restore(saved["history"])
        if not (isinstance(data, dict) and "table" in data):
            # An earlier default wrote it, or another estimator. The mission goes on from its trust.
            return Belief(Posterior(self._filter.prior(saved["trust"])), signal)
        return read_belief(data, signal) if data["kinds"] == self._checksum else None

    def _after_task(self, belief: Belief, task: Work, **changes: Any) -> Belief:
        size, credit = task.tasks, ASSISTED_CREDIT if belief.assisted else 1.0
        return belief.with_table(
            self._filter.after_task(
                belief.table, task.quality, done=belief.done, size=size, credit=credit
            ),
            done=belief.done + size,
            takeovers=belief.takeovers * TAKEOVER_MEMORY**size,
            assisted=False,
            **changes,
        )

    def _before_report(self, belief: Belief) -> Table:
        return self._filter.after_unseen(belief.table) if belief.rated else belief.table

    def _after_report(self, belief: Belief, report: float) -> Belief:
        table, dial = self._before_report(belief), belief.dial
        if dial.turned:
            expected = self._summarise(table)
            dial = dial.after_report(report - expected.trust, expected.stddev)
        table = self._filter.after_report(table, report)
        return belief.with_table(
            table, dial=dial, rated=True, variance_at_report=level_variance(table)
        )

    def _after_takeover(self, belief: Belief) -> Belief:
        slope = self.takeover_sign * TAKEOVER_SLOPE * math.exp(-belief.takeovers)
        return belief.with_table(
            self._filter.after_takeover(belief.table, slope),
            takeovers=belief.takeovers + 1,
            assisted=self.takeover_sign > 0,
        )

    def _after_turn(self, belief: Belief, turn: float) -> Belief:
        gain, variance, turned = belief.dial
        table = self._filter.after_push(belief.table, gain * turn)
        return belief.with_table(table, dial=DialResponse(gain, variance, turned + turn))

    def _summarise(self, table: Table) -> Summary:
        """The spread and the interval are those of what the person would report now."""
        levels, reports = by_level(table), self._filter.forecast(table)
        trust = float(levels @ LEVELS)
        squares = (LEVELS - trust) ** 2
        stddev = math.sqrt(reports @ squares)
        lower, upper = interval(reports)
        return Summary(
            reports=reports,
            trust=trust,
            stddev=stddev,
            lower=lower,
            upper=upper,
            groups=tuple((self._groups @ by_kind(table)).tolist()),
            variance=float(levels @ squares),
        )
