"""Runs the histogram filter as an estimator: which equation each kind of evidence calls for."""

import math
from collections.abc import Mapping, Sequence
from typing import Any
from zlib import crc32

import numpy as np

from trust_observer.core.estimate import Estimate
from trust_observer.core.estimator import Belief, CueEffect, Evidence
from trust_observer.core.facts import HeldSample, Report, TaskResult
from trust_observer.core.signals import TAKEOVER_SIGNS
from trust_observer.core.steps import Step, step_from
from trust_observer.core.takeovers import DialTurn, Takeover
from trust_observer.estimators.histogram.belief import (
    Histogram,
    Level,
    Summary,
    Traits,
    dump_belief,
    read_belief,
)
from trust_observer.estimators.histogram.dial import DialResponse
from trust_observer.estimators.histogram.filter import (
    HistogramFilter,
    ReportPrediction,
    Table,
    after_cue,
    after_push,
    after_takeover,
)
from trust_observer.estimators.histogram.kinds import GROUPS, Kind
from trust_observer.estimators.histogram.levels import LEVELS, ReportCdf, moments
from trust_observer.estimators.histogram.work import WorkState, ticks
from trust_observer.estimators.model import Model
from trust_observer.estimators.paper.performance import PerformanceSignal
from trust_observer.estimators.progress import Work

_KINDS_OF_0_2 = (2252253996, 3799476206, 2720927080, 2489288723)
"""The checksums of the kinds of `general-0.2`, which was the default: of all, and of each group."""


class HistogramEstimator:
    """The default estimator, for these kinds of people.

    `model` gives the constants, the step, and the paper's P and mode that go with an estimate.
    """

    name, stepwise = "adaptive", False

    def __init__(
        self, model: Model, kinds: Sequence[Kind], profile_names: tuple[str, ...] = GROUPS
    ) -> None:
        self.model, self.period, self.profile_names = model, model.sample_period, profile_names
        self.tuning, self.takeover_sign = model.tuning, TAKEOVER_SIGNS[model.intervention_means]
        self.uses_interventions = bool(self.takeover_sign)
        self._constants = constants = model.filter_constants
        self._filter = HistogramFilter(kinds, constants)
        self._newcomer = Traits(
            np.zeros(len(kinds)), DialResponse(constants.dial_gain, constants.dial_gain_stddev**2)
        )
        self._starts: dict[float, Belief] = {}
        self._groups = np.array([[k.group == name for k in kinds] for name in profile_names], float)
        self._memory = model.memory_steps(model.profile(model.main_profile).memory)
        self._horizon, self._tick = model.horizon, model.memory_steps(constants.status_tick)
        self._idle_tick = self._tick * max(round(constants.idle_tick / constants.status_tick), 1)
        self._checksum = crc32(np.array(kinds, "<f8").tobytes())

    def start(self, trust: float, learned: Belief | None = None) -> Belief:
        if learned is None:
            if trust not in self._starts:
                self._starts[trust] = self._from_trust(trust, self._newcomer)
            return self._starts[trust]
        traits, level = learned
        tasks = self._constants.break_tasks * level.familiarity.usual_size(self._constants)
        histogram = level.histogram.with_table(self._filter.after_time(self._table(level), tasks))
        work = WorkState(stall_left=level.work.stall_left)
        return Belief(
            traits,
            Level(histogram, work=work, familiarity=level.familiarity, takeovers=level.takeovers),
        )

    def update(self, belief: Belief, evidence: Evidence) -> Belief:
        traits, level = belief
        match evidence:
            case TaskResult():
                level = self._after_result(traits, level, evidence)
            case Report(value=report):
                traits, level = self._after_report(traits, level, report)
            case HeldSample():
                level = level._replace(
                    signal=level.signal.after(evidence, self.period, self._horizon),
                    held_step=max(level.held_step, step_from(evidence.time, self.period)),
                )
            case Takeover() if self.takeover_sign:
                level = self._after_takeover(level, evidence)
            case DialTurn(change) if turn := -self.takeover_sign * change:
                table = after_push(self._table(level), self.trust(belief), traits.dial.gain * turn)
                level = _with_table(level, table, turned=level.turned + turn)
            case CueEffect():
                table = after_cue(self._table(level), self.trust(belief), *evidence)
                level = _with_table(level, table)
        return Belief(traits, level)

    def predict(self, belief: Belief, step: Step) -> Belief:
        traits, level = belief
        if (first := level.first_step) is None:
            level = level._replace(first_step=(first := step.number))
        age, idle_tick = step.number - first, self._idle_tick
        end, counted, signal = age + step.length, age // idle_tick, level.signal
        if signal.direct is not None or signal.status is not None:
            # A held performance counts in steps, so it is looked at in each one.
            stride = self._tick if signal.direct is None else 1
            state = level.work
            for tick, steps in ticks(age, end, stride, max(level.held_step - first, 0)):
                state, work = state.after(signal, steps, self.model)
                if work.tasks:
                    passed = (tick - 1) // idle_tick
                    level = level._replace(idle=level.idle + passed - counted)
                    level, counted = self._after_task(traits, level, work), passed
            if state is not level.work:
                level = level._replace(work=state)
        if passed := end // idle_tick - counted:
            level = level._replace(idle=level.idle + passed)
        return belief if level is belief.level else Belief(traits, level)

    def estimate(self, belief: Belief, step: Step) -> Estimate:
        traits, level = belief
        trust, stddev, lower, upper, cdf, groups, variance = self._summary(traits, level)
        performance, names = level.signal.at(step, self._memory), self.profile_names
        return Estimate(
            step.time,
            trust,
            self.model.constants.mode(trust, performance),
            performance,
            names[groups.index(max(groups))],
            stddev,
            lower,
            upper,
            names,
            groups,
            stddev_since_report=math.sqrt(max(variance - level.variance_at_report, 0.0)),
            report_cdf=cdf,
        )

    def trust(self, belief: Belief) -> float:
        return float(belief.level.histogram.levels(belief.traits) @ LEVELS)

    def dump(self, belief: Belief) -> dict[str, Any]:
        return {
            "trust": self.trust(belief),
            "belief": {"kinds": self._checksum, **dump_belief(*belief)},
            "history": belief.level.signal.history._asdict(),
        }

    def restore(
        self, saved: Mapping[str, Any], profile_names: Sequence[str], traits: Any = None
    ) -> Belief | None:
        data, signal = saved["belief"], PerformanceSignal.restore(saved["history"])
        if not (isinstance(data, dict) and "table" in data):
            # An earlier default wrote it, or another estimator. The mission goes on from its trust.
            traits, level = self._from_trust(saved["trust"], traits or self._newcomer)
            return Belief(traits, level._replace(signal=signal))
        if data["kinds"] not in (self._checksum, *_KINDS_OF_0_2):
            return None
        own, level = read_belief(data, signal)
        if data["kinds"] != self._checksum:
            # Only the table is of the old kinds. The job and the count of tasks still hold.
            own, anew = self._from_trust(saved["trust"], traits or self._newcomer)
            level = level._replace(histogram=anew.histogram)
        return Belief(traits or own, level)

    def _from_trust(self, trust: float, traits: Traits) -> Belief:
        joint = self._filter.prior(trust, np.exp(traits.evidence - traits.evidence.max()))
        return Belief(traits, Level(Histogram.of(joint)))

    def _table(self, level: Level) -> Table:
        """The table with the noise of the time that has passed. Settled trust wanders less."""
        if not level.idle:
            return level.histogram.table
        constants = self._constants
        seconds = min(level.idle * self._idle_tick * self.period, constants.longest_idle)
        tasks = seconds / constants.idle_task * level.familiarity.usual_size(constants)
        return self._filter.after_time(level.histogram.table, tasks)

    def _after_result(self, traits: Traits, level: Level, result: TaskResult) -> Level:
        constants, outcome, credit = self._constants, result.score, 1.0
        if result.assisted:
            outcome, credit = min(outcome, constants.assisted_outcome), constants.assisted_credit
        work = level.work.after_outcome(constants)
        return self._after_task(traits, level, Work(1.0, outcome), credit, work=work, rated=False)

    def _after_task(
        self, traits: Traits, level: Level, task: Work, credit: float = 1.0, **changes: Any
    ) -> Level:
        constants, part, success = self._constants, task.tasks, (task.quality + 1) / 2
        histogram = level.histogram.with_table(
            self._filter.after_task(self._table(level), success, level.familiarity, part, credit)
        )
        if constants.kind_change:
            joint = self._filter.redrawn(histogram.table, histogram.kinds(traits), part)
            histogram = Histogram.of(joint, traits.evidence)
        return level._replace(
            histogram=histogram,
            idle=0,
            familiarity=level.familiarity.after(success, part, constants),
            takeovers=level.takeovers * constants.takeover_memory**part,
            **changes,
        )

    def _after_report(self, traits: Traits, level: Level, report: float) -> tuple[Traits, Level]:
        evidence, dial = traits
        if level.turned:
            expected = self._summary(traits, level)
            dial = dial.after_report(report - expected.trust, expected.stddev, level.turned)
        table, likelihoods = self._predict_report(self._table(level), level).given(report)
        traits = Traits((1 - self._constants.kind_fade) * evidence + np.log(likelihoods), dial)
        histogram = level.histogram.with_table(table)
        _, variance = moments(histogram.levels(traits))
        return traits, level._replace(
            histogram=histogram, idle=0, turned=0.0, rated=True, variance_at_report=variance
        )

    def _after_takeover(self, level: Level, takeover: Takeover) -> Level:
        constants = self._constants
        # A takeover that has ended as it begins is on a task's row.
        has_tasks = level.work.has_tasks or takeover.end == takeover.start
        slope = constants.task_takeover_slope if has_tasks else constants.takeover_slope
        if not slope:
            return level
        slope *= self.takeover_sign * math.exp(-level.takeovers)
        table = after_takeover(self._table(level), slope)
        return _with_table(level, table, takeovers=level.takeovers + 1)

    def _predict_report(self, table: Table, level: Level) -> ReportPrediction:
        tasks = 0.0 if level.work.has_tasks else self._constants.unseen_tasks
        tasks *= level.familiarity.usual_size(self._constants)
        return self._filter.predict_report(table, rated=level.rated, tasks=tasks)

    def _summary(self, traits: Traits, level: Level) -> Summary:
        """The spread and the interval are those of what the person would report now."""
        histogram = level.histogram
        if (known := histogram.summary) and known[0] is traits and known[1] == level.idle:
            return known[2]
        kinds, table = histogram.kinds(traits), self._table(level)
        trust, variance = moments(histogram.levels(traits))
        if level.idle:
            _, variance = moments(kinds @ table)
        reports = self._predict_report(table, level).chances(kinds)
        (mean, spread), cdf = moments(reports), ReportCdf.of(reports)
        summary = Summary(
            trust=trust,
            stddev=math.sqrt(spread + (mean - trust) ** 2),
            lower=cdf.quantile(0.05),
            upper=cdf.quantile(0.95),
            cdf=cdf,
            groups=tuple((self._groups @ kinds).tolist()),
            variance=variance,
        )
        histogram.summary = traits, level.idle, summary
        return summary


def _with_table(level: Level, table: Table, **changes: Any) -> Level:
    """`table` must have the noise of the idle ticks in it."""
    return level._replace(histogram=level.histogram.with_table(table), idle=0, **changes)
