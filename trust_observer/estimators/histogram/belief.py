"""All that the histogram estimator knows at one moment, and its form in the state file."""

from base64 import b64decode, b64encode
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from trust_observer.estimators.histogram.dial import DialResponse
from trust_observer.estimators.histogram.filter import Table
from trust_observer.estimators.histogram.levels import LEVELS
from trust_observer.estimators.histogram.work import WorkState
from trust_observer.estimators.paper.performance import PerformanceSignal
from trust_observer.estimators.progress import Performance, Progress, Work


class Summary(NamedTuple):
    """The numbers of an estimate."""

    reports: Table
    """The chance that a report now would be nearest to each level."""
    trust: float
    stddev: float
    lower: float
    upper: float
    groups: tuple[float, ...]
    variance: float
    """The variance of the level."""


class Posterior:
    """A table, with its summary once that has been asked for. Most steps change neither."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.summary: Summary | None = None


class Belief(NamedTuple):
    posterior: Posterior
    signal: PerformanceSignal = PerformanceSignal()
    work: WorkState = WorkState()
    dial: DialResponse = DialResponse()
    done: float = 0.0
    """How many tasks the person has seen."""
    takeovers: float = 0.0
    """How many takeovers there have been lately."""
    assisted: bool = False
    """Whether the supervisor has taken over in the task under way."""
    rated: bool = False
    """Whether there has been a report since the last outcome."""
    variance_at_report: float = 0.0
    """The variance of the level just after the last report."""
    first_step: int | None = None
    """The mission's first step, from which the ticks are counted."""

    @property
    def table(self) -> Table:
        return self.posterior.table

    def with_table(self, table: Table, **changes: Any) -> "Belief":
        return self._replace(posterior=Posterior(table), **changes)


_PLAIN = ("done", "takeovers", "assisted", "rated", "variance_at_report", "first_step")


def dump_belief(belief: Belief) -> dict[str, Any]:
    """The table is in base64, as a fleet's tables would take too long to write as numbers."""
    job, performance, waiting, stall_left = belief.work
    return {
        "table": b64encode(belief.table.astype("<f8").tobytes()).decode(),
        "job": job and job._asdict(),
        "performance": performance._asdict(),
        "waiting": waiting._asdict(),
        "stall_left": stall_left,
        "dial": belief.dial._asdict(),
        **{key: getattr(belief, key) for key in _PLAIN},
    }


def read_belief(data: Mapping[str, Any], signal: PerformanceSignal) -> Belief:
    work = WorkState(
        job=data["job"] and Progress(**data["job"]),
        performance=Performance(**data["performance"]),
        waiting=Work(**data["waiting"]),
        stall_left=data["stall_left"],
    )
    plain = {key: data[key] for key in _PLAIN}
    table = np.frombuffer(b64decode(data["table"]), "<f8").reshape(-1, len(LEVELS))
    return Belief(Posterior(table), signal, work, DialResponse(**data["dial"]), **plain)
