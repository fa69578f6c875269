"""All that the histogram estimator knows at one moment, and its form in the state file."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from trust_observer.core.packed import pack, unpack
from trust_observer.estimators.histogram.dial import DialResponse
from trust_observer.estimators.histogram.familiarity import Familiarity
from trust_observer.estimators.histogram.filter import Table, given_kind
from trust_observer.estimators.histogram.levels import LEVELS, Array, ReportCdf
from trust_observer.estimators.histogram.work import WorkState
from trust_observer.estimators.paper.performance import PerformanceSignal
from trust_observer.estimators.progress import Performance, Progress, Work


class Traits(NamedTuple):
    """What is known of the person, whichever robot they watch."""

    evidence: Array
    """The log-likelihood of their reports for each kind, up to a constant."""
    dial: DialResponse


class Summary(NamedTuple):
    """The numbers of an estimate."""

    trust: float
    stddev: float
    lower: float
    upper: float
    cdf: ReportCdf
    groups: tuple[float, ...]
    variance: float
    """The variance of the level."""


@dataclass(eq=False, slots=True)
class Histogram:
    """A pair's probabilities. It keeps their last figures, as most steps change nothing."""

    table: Table
    log_prior: Array
    """The kinds' log-probabilities before the person's reports, up to a constant."""
    _kinds: tuple[Traits, Array] | None = None
    summary: tuple[Traits, int, Summary] | None = None
    """With the traits and the idle ticks for which it holds."""

    @classmethod
    def of(cls, joint: Array, evidence: Array | float = 0.0) -> "Histogram":
        """From p(kind, level), which has this evidence in it already."""
        table, kinds = given_kind(joint + np.finfo(float).tiny)
        return cls(table, np.log(kinds) - evidence)

    def with_table(self, table: Table) -> "Histogram":
        return Histogram(table, self.log_prior, self._kinds)

    def kinds(self, traits: Traits) -> Array:
        """The probability of each kind."""
        if self._kinds is None or self._kinds[0] is not traits:
            logarithms = self.log_prior + traits.evidence
            weights = np.exp(logarithms - logarithms.max())
            self._kinds = traits, weights / weights.sum()
        return self._kinds[1]

    def levels(self, traits: Traits) -> Array:
        """The probability of each level."""
        return self.kinds(traits) @ self.table


class Level(NamedTuple):
    """The person's trust in one robot."""

    histogram: Histogram
    signal: PerformanceSignal = PerformanceSignal()
    work: WorkState = WorkState()
    familiarity: Familiarity = Familiarity()
    idle: int = 0
    """The ticks of time whose noise is not in the table yet. So any number cost as much as one."""
    takeovers: float = 0.0
    """How many takeovers there have been lately."""
    turned: float = 0.0
    """The sum of the dial's turns that no report has followed yet."""
    rated: bool = False
    """Whether there has been a report since the last outcome."""
    variance_at_report: float = 0.0
    """The variance of the level just after the last report."""
    first_step: int | None = None
    """The mission's first step, from which the ticks are counted."""
    held_step: int = 0
    """The step of the last status or performance."""


_PLAIN = ("idle", "takeovers", "turned", "rated", "variance_at_report", "first_step")


def dump_belief(traits: Traits, level: Level) -> dict[str, Any]:
    job, performance, waiting, stall_left = level.work
    return {
        "table": pack(level.histogram.table),
        "log_prior": pack(level.histogram.log_prior),
        "evidence": pack(traits.evidence),
        "dial": traits.dial._asdict(),
        "familiarity": level.familiarity._asdict(),
        "job": job and job._asdict(),
        "performance": performance._asdict(),
        "waiting": waiting._asdict(),
        "stall_left": stall_left,
        **{key: getattr(level, key) for key in _PLAIN},
    }


def read_belief(data: Mapping[str, Any], signal: PerformanceSignal) -> tuple[Traits, Level]:
    table, dial = unpack(data["table"]).reshape(-1, len(LEVELS)), data["dial"]
    if "evidence" in data:
        histogram = Histogram(table, unpack(data["log_prior"]))
        evidence = unpack(data["evidence"])
    else:  # A state of format 3 has p(kind, level) for each robot.
        histogram, evidence = Histogram.of(table), np.zeros(len(table))
        data = {**data, "familiarity": {"done": data["done"]}, "idle": 0, "turned": dial["turned"]}
    work = WorkState(
        job=data["job"] and Progress(**data["job"]),
        performance=Performance(**data["performance"]),
        waiting=Work(**data["waiting"]),
        stall_left=data["stall_left"],
    )
    plain = {key: data[key] for key in _PLAIN}
    level = Level(histogram, signal, work, Familiarity(**data["familiarity"]), **plain)
    return Traits(evidence, DialResponse(dial["gain"], dial["variance"])), level
