"""A recorded mission, and its replay through the observer."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import tzinfo
from operator import attrgetter
from typing import Any

from trust_observer.core.errors import InputError
from trust_observer.core.estimate import BAND, INITIAL_TRUST, Estimate
from trust_observer.core.estimator import Estimator
from trust_observer.core.events import Event
from trust_observer.core.facts import Fact, Handover, Report, TaskResult, as_fact, bounds_a_mission
from trust_observer.core.observer import Observer
from trust_observer.core.order import around_the_estimate
from trust_observer.core.samples import Sample
from trust_observer.core.signals import Signal
from trust_observer.core.steps import slack, step_from, step_time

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
    """One run with a robot or a fleet, by one supervisor or by several who take turns."""

    supervisor: str
    name: str
    samples: Iterable[Fact]
    """Its facts, in time order. It can be iterated more than once."""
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
    ignored: Sequence[Fact] = ()
    """The goals and samples that did not count, in time order, each with a note that says why."""
    is_history: bool = False
    """Whether it was joined from shifts or from an observer's bags, and so may last for months."""
    zone: tzinfo | None = None
    """Where its times are dates, or times of day, the zone in which to show them."""

    @classmethod
    def of(
        cls, supervisor: str, name: str, samples: Iterable[Sample | Fact], source: str = ""
    ) -> "Mission":
        """A mission of samples in any order. Those with equal stamps keep their order."""
        ordered = sorted(map(as_fact, samples), key=attrgetter("time"))
        robots = tuple(sorted({sample.robot for sample in ordered} - {""}))
        times = [fact.time for fact in ordered if bounds_a_mission(fact)]
        return cls(supervisor, name, ordered, times[0], times[-1], source, robots=robots)

    @property
    def simulated(self) -> bool:
        return self.supervisor.startswith(SIMULATED)

    def steps(self, period: float) -> range:
        """The mission's steps. Refuses a span that only a stray stamp would explain."""
        span = self.end - self.start
        if not self.is_history and (span > MAX_SPAN or span / period > MAX_STEPS):
            raise InputError(
                f"{self.source}: mission '{self.name}' of '{self.supervisor}' runs from "
                f"{self.start:.15g} to {self.end:.15g} s, past the limit of 31 days or "
                f"{MAX_STEPS:,} steps; look for a stray stamp, or pass --time-unit if the times "
                "are not seconds, --column mission=NAME if a column parts the rows, "
                "--column time=row to count them as trials, or --shifts for one long history"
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
    begins, ends = _limit(last - 1, period), _limit(last, period)
    own = [fact for fact in mission.samples if begins < fact.time <= ends]
    return last + _has_unshown_outcome(own)


def is_given(index: int, report_every: int) -> bool:
    """Whether the estimator gets a mission's report number `index`: 0, N, 2N, … or only 0."""
    return index % report_every == 0 if report_every else index == 0


def marked_samples(mission: Mission, report_every: int) -> Iterator[tuple[Fact, bool]]:
    """Each fact, and whether the estimator gets it. Each pair's reports are counted apart."""
    counts: Counter[tuple[str, str]] = Counter()
    supervisor = ""
    for fact in mission.samples:
        if isinstance(fact, Report):
            yield fact, is_given(counts[supervisor, fact.robot], report_every)
            counts[supervisor, fact.robot] += 1
        else:
            supervisor = fact.supervisor if isinstance(fact, Handover) else supervisor
            yield fact, True


class Playback:
    """Feeds one mission to an observer, in memory that does not grow with the mission.

    Its steps are taken in order, and only those that are asked for are sampled. So with the
    default estimator, all but `every_step` cost as much as the facts do, however long they last.
    """

    def __init__(
        self,
        mission: Mission,
        estimator: Estimator,
        *,
        report_every: int = 1,
        initial_trust: float = INITIAL_TRUST,
        band: float = BAND,
        on_event: Callable[[Event], object] | None = None,
    ) -> None:
        self.observer = Observer(
            estimator,
            initial_trust=initial_trust,
            band=band,
            robots=mission.robots,
            on_event=on_event,
        )
        self._period, self._steps = estimator.period, mission.steps(estimator.period)
        self.observer.start_at(self._steps[0])
        given = (fact for fact, is_kept in marked_samples(mission, report_every) if is_kept)
        self._facts = heapq.merge(given, mission.ignored, key=attrgetter("time"))
        self._next = next(self._facts, None)
        self._last_step_begins = _limit(self._steps[-1] - 1, self._period)
        self._in_last_step: list[Fact] = []

    def at(self, step: int, robots: Sequence[str] = ()) -> list[Estimate]:
        """One step's estimates, for these robots or for all. It must follow the last one given."""
        self._feed(step)
        self.observer.skip_to(step)
        return self.observer.sample(robots or self.observer.state.robots)

    def every_step(self) -> Iterator[Estimate]:
        """Every step's estimates, and one more step's if the last outcome shows only then."""
        for step in self._steps:
            yield from self.at(step)
        if _has_unshown_outcome(self._in_last_step):
            yield from self.at(self._steps[-1] + 1)
        self.finish()

    def finish(self) -> Observer:
        """Run the rest with no estimates. The observer then has the last state and forecasts."""
        self._feed(self._steps[-1])
        self.observer.skip_to(self._steps[-1] + 1)
        while (fact := self._next) is not None:
            self.observer.add_at_end(fact)
            self._next = next(self._facts, None)
        return self.observer

    def _feed(self, step: int) -> None:
        """Give the observer the facts up to this step, and let it run those before in batches."""
        limit, count = _limit(step, self._period), 0
        while (fact := self._next) is not None and fact.time <= limit:
            if (count := count + 1) % _BATCH == 0:
                self.observer.skip_to(step_from(fact.time, self._period))
            self.observer.add(fact)
            if fact.time > self._last_step_begins:
                self._in_last_step.append(fact)
            self._next = next(self._facts, None)


def replay(mission: Mission, estimator: Estimator, **options: Any) -> Iterator[Estimate]:
    """Every step's estimate for each robot. `options` are those of `Playback`."""
    return Playback(mission, estimator, **options).every_step()


def events_of(mission: Mission, estimator: Estimator, **options: Any) -> list[Event]:
    """The mission's events, with no step sampled. `options` are those of `Playback`."""
    found: list[Event] = []
    Playback(mission, estimator, on_event=found.append, **options).finish()
    return found


def withheld_reports(
    mission: Mission, estimator: Estimator, report_every: int
) -> Iterator[tuple[float, Estimate]]:
    """Each report that the estimator does not get, with its robot's estimate at that step."""
    withheld = defaultdict(list)
    for fact, given in marked_samples(mission, report_every):
        if not given:
            withheld[step_from(fact.time, estimator.period)].append(fact)
    playback = Playback(mission, estimator, report_every=report_every)
    for step, reports in withheld.items():
        named = [report.robot for report in reports]
        for estimate in playback.at(step, named if all(named) else ()):
            yield from (
                (own.value, estimate) for own in reports if own.robot in ("", estimate.robot)
            )


def _limit(step: int, period: float) -> float:
    """The latest stamp that falls in this step."""
    time = step_time(step, period)
    return time + slack(time)


def _has_unshown_outcome(facts: Sequence[Fact]) -> bool:
    """Whether one of a step's outcomes shows only in the next step's estimate."""
    _, after = around_the_estimate(facts, stepwise=False)
    return any(isinstance(fact, TaskResult) for fact in after)
