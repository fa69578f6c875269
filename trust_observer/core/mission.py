"""A recorded mission, and its replay through the observer."""

import heapq
from collections import Counter, defaultdict, deque
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain
from operator import attrgetter
from typing import Any

from trust_observer.core.errors import InputError
from trust_observer.core.estimate import BAND, INITIAL_TRUST, Estimate
from trust_observer.core.estimator import Estimator
from trust_observer.core.events import Event
from trust_observer.core.observer import Observer
from trust_observer.core.samples import Observation, Sample
from trust_observer.core.signals import HELD, Signal
from trust_observer.core.steps import slack, step_from, step_time
from trust_observer.core.tracker import Robots, has_outcome_after_estimate

MAX_SPAN = 31 * 86400.0
MAX_TIME = 1e11
MAX_STEPS = 5_000_000
SIMULATED = "simulated"
"""A supervisor whose name starts with this is not a person."""

DEFAULT_REPORT_EVERY = 5
"""Scoring gives the estimator one report in this many."""
_BATCH = 256


@dataclass(frozen=True)
class Mission:
    """One supervisor's one run with the robot."""

    supervisor: str
    name: str
    samples: Iterable[Observation]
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
    robots: tuple[str, ...] = ()
    """The names of a fleet's robots. A lone robot has none."""
    ignored: Sequence[Observation] = ()
    """The goals and samples that did not count, in time order, each with a note that says why."""

    @classmethod
    def of(
        cls, supervisor: str, name: str, samples: Iterable[Sample | Observation], source: str = ""
    ) -> "Mission":
        """A mission of samples in any order. Those with equal stamps keep their order."""
        ordered = sorted((Observation(*s) for s in samples), key=lambda sample: sample.time)
        robots = tuple(sorted({sample.robot for sample in ordered} - {""}))
        start, end = ordered[0].time, ordered[-1].time
        return cls(supervisor, name, ordered, start, end, source, robots=robots)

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


def last_step(mission: Mission, period: float) -> int:
    """The last step that `replay` gives: one past the mission's if an outcome shows only then."""
    last = mission.steps(period)[-1]
    own = [sample for sample in mission.samples if step_from(sample.time, period) == last]
    return last + has_outcome_after_estimate(own)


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
    on_event: Callable[[Event], object] | None = None,
) -> Iterator[Estimate]:
    """Every step's estimate for each robot, in memory that does not grow with the mission.

    `only` limits the estimates to these runs of steps, which saves time.
    """
    observer = Observer(
        estimator, initial_trust=initial_trust, band=band, robots=mission.robots, on_event=on_event
    )
    return _play(mission, observer, estimator.period, report_every, only)


def withheld_reports(
    mission: Mission, estimator: Estimator, report_every: int
) -> Iterator[tuple[float, Estimate]]:
    """Each report that the estimator does not get, with its robot's estimate at that step."""
    period, withheld = estimator.period, defaultdict(list)
    for sample, given in marked_samples(mission, report_every):
        if not given:
            withheld[step_from(sample.time, period)].append(sample)
    only = [range(step, step + 1) for step in withheld]
    for estimate in (
        replay(mission, estimator, report_every=report_every, only=only) if only else ()
    ):
        for report in withheld[step_from(estimate.time, period)]:
            if report.robot in ("", estimate.robot):
                yield report.value, estimate


def final_state(mission: Mission, estimator: Estimator) -> Robots:
    """What the observer knows of each robot once it has had all of a mission."""
    observer, period = Observer(estimator, robots=mission.robots), estimator.period
    deque(_play(mission, observer, period, 1, [mission.steps(period)[-1:]]), maxlen=0)
    assert observer.checkpoint
    return observer.checkpoint.robots


def _play(
    mission: Mission, observer: Observer, period: float, report_every: int, only: Sequence[range]
) -> Iterator[Estimate]:
    """With no `only`, it gives every step, and one more if the last outcome shows only then."""
    steps, in_last_step = mission.steps(period), []
    observer.start_at(steps[0])
    last_step_begins = step_time(steps[-1] - 1, period)
    given = (sample for sample, is_kept in marked_samples(mission, report_every) if is_kept)
    samples = heapq.merge(given, mission.ignored, key=attrgetter("time"))
    sample = next(samples, None)
    for run in only or [steps]:
        for last in (*run[_BATCH::_BATCH], run[-1]):
            until = step_time(last, period)
            limit = until + slack(until)
            while sample is not None and sample.time <= limit:
                (observer.add if sample.value == sample.value else observer.ignore)(sample)
                if sample.time > last_step_begins + slack(limit) and sample.signal not in HELD:
                    in_last_step.append(sample)
                sample = next(samples, None)
            observer.skip_to(run[0])
            yield from observer.advance(until)
    if not only and has_outcome_after_estimate(in_last_step):
        yield from observer.advance(step_time(steps[-1] + 1, period))
    for rest in chain([sample] if sample else (), samples):
        if rest.value != rest.value:
            observer.ignore(rest, now=True)


def marked_samples(mission: Mission, report_every: int) -> Iterator[tuple[Observation, bool]]:
    """Each sample, and whether the estimator gets it. Each robot's reports are counted apart."""
    counts: Counter[str] = Counter()
    for sample in mission.samples:
        if sample.signal is Signal.REPORT:
            yield sample, is_given(counts[sample.robot], report_every)
            counts[sample.robot] += 1
        else:
            yield sample, True
