"""One robot's replayed mission as arrays and events, for drawing and summing up."""

import math
from collections import defaultdict
from dataclasses import dataclass
from itertools import chain

import numpy as np

from trust_observer.core.estimate import TrustState
from trust_observer.core.estimator import Estimator
from trust_observer.core.events import Event
from trust_observer.core.idle import taken_steps
from trust_observer.core.mission import Mission, last_step, replay
from trust_observer.core.robots import by_robot
from trust_observer.core.signals import Signal
from trust_observer.evaluation.thinning import Report, thinned_reports
from trust_observer.fitting.arrays import Array

_STEP = np.dtype(
    [
        (name, float)
        for name in ("time", "trust", "lower", "upper", "mode", "performance", "deserved", "state")
    ]
)


@dataclass(frozen=True)
class Trajectory:
    mission: Mission
    robot: str
    steps: Array
    """A record for each step that was taken, with the fields of `_STEP`."""
    samples: dict[Signal, Array]
    """Each signal's rows of time and value."""
    reports: list[Report]
    events: list[Event]

    @property
    def origin(self) -> float:
        """The time that the report calls 0. Times that are dates count from the mission's start."""
        start = math.floor(self.mission.start)
        return start if abs(start) > 1000 else 0.0

    def share(self, state: TrustState) -> float | None:
        """The share of time in this state while deserved trust was known, if it ever was."""
        time, states = self.steps["time"], self.steps["state"]
        seconds = np.diff(time, append=time[-1]) * (states != TrustState.UNKNOWN)
        return float(seconds @ (states == state) / seconds.sum()) if seconds.any() else None


def trajectories(
    mission: Mission, estimator: Estimator, *, report_every: int, initial_trust: float, band: float
) -> list[Trajectory]:
    """Replays a mission, and gives each robot's trajectory."""
    parts, period = by_robot(mission), estimator.period
    events: defaultdict[str, list[Event]] = defaultdict(list)
    estimates = replay(
        mission,
        estimator,
        report_every=report_every,
        initial_trust=initial_trust,
        band=band,
        only=_steps_to_draw(mission, period),
        on_event=lambda event: events[event.robot].append(event),
    )
    numbers = chain.from_iterable(
        (e.time, e.trust, e.lower, e.upper, e.mode, e.performance, c.deserved, c.state)
        for e in estimates
        for c in (e.calibration,)
    )
    steps = np.fromiter(numbers, float).view(_STEP).reshape(-1, len(parts))
    return [
        Trajectory(
            mission=mission,
            robot=robot,
            steps=steps[:, column],
            samples=_samples_by_signal(part),
            reports=thinned_reports(part, period, report_every),
            events=events[robot],
        )
        for column, (robot, part) in enumerate(parts.items())
    ]


def _steps_to_draw(mission: Mission, period: float) -> list[range]:
    *runs, last = taken_steps(mission, period)
    return [*runs, range(last.start, last_step(mission, period) + 1)]


def _samples_by_signal(mission: Mission) -> dict[Signal, Array]:
    rows: dict[Signal, list[float]] = {signal: [] for signal in Signal}
    for fact in mission.samples:
        if fact.signal:
            rows[fact.signal] += fact.time, fact.value
    return {signal: np.array(own).reshape(-1, 2) for signal, own in rows.items()}
