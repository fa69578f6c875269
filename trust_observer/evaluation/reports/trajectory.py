"""One robot's replayed mission as arrays and events, for drawing and summing up."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from trust_observer.core.estimate import TrustState
from trust_observer.core.events import Event
from trust_observer.core.facts import HeldSample, Intervention, Report
from trust_observer.core.mission import Mission, last_step, marked_samples
from trust_observer.core.robots import by_robot
from trust_observer.core.signals import Signal
from trust_observer.core.steps import step_from, step_time
from trust_observer.evaluation.clock import Clock
from trust_observer.evaluation.reports.axis import Axis, time_axis
from trust_observer.evaluation.runs import Run, Wanted
from trust_observer.fitting.arrays import Array

MAX_STEPS = 1000
"""A mission of up to so many steps is drawn at each of them."""
SPREAD_STEPS, MAX_EVENTS = 300, 300
"""A longer one is drawn at so many steps spread over its time, and around each report. It is also
drawn around each other event, unless a robot has more than so many."""


@dataclass(frozen=True)
class Trajectory:
    mission: Mission
    robot: str
    axis: Axis
    steps: Array
    """A record of `Run.estimates` for each step that is drawn."""
    states: Array
    """Each step's `TrustState`. It goes by all the reports, and with none it is unknown."""
    samples: dict[Signal, Array]
    """Each signal's rows of time and value."""
    given: Array
    """Whether the estimator got each report."""
    events: list[Event]

    @property
    def clock(self) -> Clock:
        return Clock.of([self.mission])

    @property
    def is_long(self) -> bool:
        """Whether it has too many tasks to mark each one."""
        return len(self.samples[Signal.OUTCOME]) > MAX_EVENTS

    def share(self, state: TrustState) -> float | None:
        """The share of time in this state while deserved trust was known, if it ever was."""
        places = self.axis.place(self.steps["time"])
        lengths = np.diff(places, append=places[-1]) * (self.states != TrustState.UNKNOWN)
        return float(lengths @ (self.states == state) / lengths.sum()) if lengths.any() else None


def drawn_steps(mission: Mission, period: float) -> Wanted:
    first, last, parts = mission.steps(period).start, last_step(mission, period), by_robot(mission)
    if last - first < MAX_STEPS:
        return dict.fromkeys(parts, np.arange(first, last + 1))
    spread = [step_from(time, period) for time in _axis(mission, period).spread(SPREAD_STEPS)]
    wanted = {}
    for robot, part in parts.items():
        facts = [f for f in part.samples if not isinstance(f, HeldSample | Intervention)]
        facts = facts if len(facts) <= MAX_EVENTS else [f for f in facts if isinstance(f, Report)]
        around = [step_from(fact.time, period) + near for fact in facts for near in (-1, 0, 1)]
        wanted[robot] = np.unique(np.clip([first, last, *spread, *around], first, last))
    return wanted


def trajectories(
    shown: Run, complete: Run, wanted: Wanted, period: float, report_every: int
) -> list[Trajectory]:
    """Each robot's. `shown` had one report in `report_every`, and `complete` had them all."""
    mission, axis = shown.mission, _axis(shown.mission, period)
    events: defaultdict[str, list[Event]] = defaultdict(list)
    for event in shown.events:
        events[event.robot].append(event)
    found = []
    for robot, part in by_robot(mission).items():
        rows: dict[Signal, list[float]] = {signal: [] for signal in Signal}
        given = []
        for fact, is_given in marked_samples(part, report_every):
            if fact.signal:
                rows[fact.signal] += fact.time, fact.value
            if isinstance(fact, Report):
                given.append(is_given)
        states = complete.at(robot, wanted[robot])["state"]
        trajectory = Trajectory(
            mission=mission,
            robot=robot,
            axis=axis,
            steps=shown.at(robot, wanted[robot]),
            states=states if given else np.full_like(states, TrustState.UNKNOWN),
            samples={signal: np.array(own).reshape(-1, 2) for signal, own in rows.items()},
            given=np.array(given, bool),
            events=events[robot],
        )
        found.append(trajectory)
    return found


def _axis(mission: Mission, period: float) -> Axis:
    times = [fact.time for facts in (mission.samples, mission.ignored) for fact in facts]
    end = step_time(last_step(mission, period), period)
    return time_axis(Clock.of([mission]), [mission.start, *times, end])
