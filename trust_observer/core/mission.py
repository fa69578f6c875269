"""A recorded mission, and its replay through the observer."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from trust_observer.core.errors import InputError
from trust_observer.core.estimate import BAND, Estimate, Estimator
from trust_observer.core.observer import Observer
from trust_observer.core.samples import INITIAL_TRUST, Sample, Signal, slack, step_from, step_time

MAX_SPAN = 31 * 86400.0
MAX_TIME = 1e11
MAX_STEPS = 5_000_000
SIMULATED = "simulated"
"""A supervisor whose name starts with this is not a person."""

_BATCH = 256


@dataclass(frozen=True)
class Mission:
    """One supervisor's one run with the robot."""

    supervisor: str
    name: str
    samples: Iterable[Sample]
    """In time order. It can be iterated more than once."""
    start: float
    end: float
    source: str = ""
    raw_counts: Mapping[Signal, int] = field(default_factory=dict)
    """How many messages each sampler was offered, where that is known."""
    intervention_means: str = ""
    """The setting of the observer that ran, where the recording has it."""
    settings: Mapping[str, Any] = field(default_factory=dict)
    """The parameters of the observer that ran, where the recording has them."""

    @classmethod
    def of(
        cls, supervisor: str, name: str, samples: Iterable[Sample], source: str = ""
    ) -> "Mission":
        """A mission of samples in any order. Those with equal stamps keep their order."""
        ordered = sorted(samples, key=lambda sample: sample.time)
        return cls(supervisor, name, ordered, ordered[0].time, ordered[-1].time, source)

    @property
    def simulated(self) -> bool:
        return self.supervisor.startswith(SIMULATED)

    def steps(self, period: float) -> range:
        """The mission's steps. Refuses a span that only a stray stamp would explain."""
        span = self.end - self.start
        if span > MAX_SPAN or span / period > MAX_STEPS:
            raise InputError(
                f"{self.source}: mission '{self.name}' of '{self.supervisor}' runs from "
                f"{self.start:.15g} to {self.end:.15g} s, past the limit of 31 days or "
                f"{MAX_STEPS:,} steps; look for a stray stamp, or if the times are not seconds, "
                "pass --time-unit"
            )
        if max(abs(self.start), abs(self.end)) > MAX_TIME:
            raise InputError(
                f"{self.source}: the time {self.start:.15g} is too large to be seconds; give its "
                "unit in the header, as in 'time (ms)', or pass --time-unit"
            )
        return range(step_from(self.start, period), step_from(self.end, period) + 1)


def report_steps(mission: Mission, period: float) -> list[tuple[int, float]]:
    """Each report's value, with the first step at or after it."""
    reports = (sample for sample in mission.samples if sample.signal is Signal.REPORT)
    return [(step_from(report.time, period), report.value) for report in reports]


def is_given(index: int, report_every: int) -> bool:
    """Whether the estimator gets a mission's report number `index`: 0, N, 2N, … or only 0."""
    return index % report_every == 0 if report_every else index == 0


def replay(
    mission: Mission,
    estimator: Estimator,
    *,
    report_every: int = 1,
    initial_trust: float = INITIAL_TRUST,
    band: float = BAND,
    only: Sequence[range] = (),
) -> Iterator[Estimate]:
    """Every step's estimate, in memory that does not grow with the mission.

    `only` limits it to the runs of steps that `idle.taken_steps` gives.
    """
    period = estimator.model.sample_period
    steps = mission.steps(period)
    observer = Observer(estimator, initial_trust=initial_trust, band=band)
    observer.start_at(steps[0])
    samples = iter(mission.samples)
    sample, reports = next(samples, None), 0
    for batch in (
        run[i : i + _BATCH] for run in only or [steps] for i in range(0, len(run), _BATCH)
    ):
        observer.skip_to(batch[0])
        until = step_time(batch[-1], period)
        limit = until + slack(until)
        while sample is not None and sample.time <= limit:
            if sample.signal is not Signal.REPORT:
                observer.add(sample)
            else:
                if is_given(reports, report_every):
                    observer.add(sample)
                reports += 1
            sample = next(samples, None)
        yield from observer.advance(until)
