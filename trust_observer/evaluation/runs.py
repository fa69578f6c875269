"""A mission replayed at the cost of its facts: its events, and the estimates at chosen steps."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from trust_observer.core.errors import InputError
from trust_observer.core.estimator import Estimator
from trust_observer.core.events import Event
from trust_observer.core.facts import Fact, Intervention, TaskResult
from trust_observer.core.forecast import Forecast
from trust_observer.core.mission import Mission, Playback
from trust_observer.core.robots import robot_parts
from trust_observer.core.signals import Signal
from trust_observer.core.steps import EXACT_STEPS
from trust_observer.fitting.arrays import Array

Steps = NDArray[np.int64]
Wanted = Mapping[str, Steps]
"""The steps at which each robot's estimate is wanted."""

MAX_WORK = 10_000_000
"""Steps that may be taken one by one."""
_FIELDS = ("step", "time", "trust", "lower", "upper", "mode", "performance", "deserved", "state")
_ESTIMATE = np.dtype([(name, float) for name in _FIELDS])


class Run(NamedTuple):
    mission: Mission
    events: list[Event]
    forecasts: list[Forecast]
    """Each robot's, at the mission's end."""
    estimates: Mapping[str, Array] = {}
    """By robot, a record with `_FIELDS` for each step that was wanted."""

    def at(self, robot: str, steps: Steps) -> Array:
        own = self.estimates[robot]
        return own[own["step"].searchsorted(steps)]


def run(mission: Mission, estimator: Estimator, *wanted: Wanted, **options: Any) -> Run:
    """`options` are those of `Playback`."""
    events: list[Event] = []
    playback = Playback(mission, estimator, on_event=events.append, **options)
    estimates = _sample(playback, wanted)
    return Run(mission, events, last_forecasts(playback), estimates)


def run_for_trust(mission: Mission, estimator: Estimator, wanted: Wanted, **options: Any) -> Run:
    """A run with no events and no forecasts. It saves time by leaving out what moves no trust."""

    def needed(facts: Iterable[Fact]) -> Iterable[Fact]:
        at_rest: set[str] = set()
        for fact in facts:
            if isinstance(fact, TaskResult):
                yield fact._replace(task="")
            elif not isinstance(fact, Intervention):
                yield fact
            elif estimator.uses_interventions:
                # A table repeats on every row that nobody took over, and once is enough.
                if estimator.stepwise or fact.value or fact.robot not in at_rest:
                    yield fact
                if fact.value:
                    at_rest = at_rest - {fact.robot, ""} if fact.robot else set()
                else:
                    at_rest.add(fact.robot)

    bare = replace(mission, samples=needed(mission.samples))
    return Run(mission, [], [], _sample(Playback(bare, estimator, **options), [wanted]))


def check_size(missions: Iterable[Mission], estimator: Estimator) -> None:
    """Refuse too much work. Only a status or a stepwise estimator makes it follow the seconds."""

    def has_status(mission: Mission) -> bool:
        return any(fact.signal is Signal.STATUS for fact in mission.samples)

    slow = (mission for mission in missions if estimator.stepwise or has_status(mission))
    gaps = (np.diff([fact.time for fact in part.samples]) for part in robot_parts(slow))
    steps = round(sum(np.minimum(own / estimator.period, EXACT_STEPS).sum() for own in gaps))
    if steps > MAX_WORK:
        raise InputError(
            f"the missions have {steps:,} steps of {estimator.period:g} s outside idle stretches, "
            f"past the limit of {MAX_WORK:,}; pass fewer"
        )


def last_forecasts(playback: Playback) -> list[Forecast]:
    """Runs the rest of the mission."""
    observer = playback.finish()
    return [observer.forecast(robot) for robot in observer.state.robots]


def robots_of(mission: Mission) -> tuple[str, ...]:
    """The names that its estimates have."""
    return mission.robots or ("",)


def even_steps(steps: range, most: int) -> Steps:
    """All of the steps, or `most` that are evenly spread over them."""
    count = min(len(steps), most)
    return steps.start + ((np.arange(count) + 0.5) * len(steps) / count).astype(np.int64)


def _sample(playback: Playback, wanted: Iterable[Wanted]) -> dict[str, Array]:
    robots: defaultdict[int, dict[str, None]] = defaultdict(dict)
    rows: dict[str, list[float]] = {}
    for own in wanted:
        for robot, steps in own.items():
            rows[robot] = []
            for step in steps.tolist():
                robots[step][robot] = None
    for step in sorted(robots):
        for e in playback.at(step, list(robots[step])):
            rows[e.robot] += step, e.time, e.trust, e.lower, e.upper, e.mode, e.performance
            rows[e.robot] += e.calibration.deserved, e.calibration.state
    return {robot: np.array(own, float).view(_ESTIMATE) for robot, own in rows.items()}
