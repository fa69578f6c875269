"""A simulated supervisor, whose hidden trust follows a profile plus noise.

The paper gives the 5-point steps and the 45 s rule. The rest of `Habits` is our assumption.
"""

import math
import random
from collections import deque
from dataclasses import dataclass
from typing import NamedTuple

from swarm_sim.world import MAX_RADIUS, MIN_RADIUS
from trust_observer.core.steps import step_from, step_time
from trust_observer.estimators.model import Model
from trust_observer.estimators.paper.model import Profile
from trust_observer.estimators.paper.performance import StatusHistory

REPORT_STEP = 5.0
WEARY = 60.0
"""Seconds after a cue in which the next has half its effect."""


@dataclass(frozen=True)
class Habits:
    initial_trust: float = 50.0
    process_noise: float = 0.2
    report_noise: float = 2.0
    report_interval: float = 45.0
    report_change: float = 10.0
    """Report unasked when trust has moved this far since the last report. 0 turns that off."""
    intervention_interval: float = 10.0
    """Mean seconds between changes of the radius."""
    radius_at_no_trust: float = 2.0
    radius_at_full_trust: float = 8.0
    radius_noise: float = 0.3
    cue_response: float = 0.3
    """The share of the way to its figure that a cue moves trust."""


class Act(NamedTuple):
    """What the supervisor feels and does at one step."""

    time: float
    truth: float
    report: float | None
    radius: float | None


class Supervisor:
    """Acts on the stamps of what it hears, so its acts do not depend on the simulation's speed."""

    def __init__(self, model: Model, profile: Profile, habits: Habits, seed: int) -> None:
        self._model, self._profile, self._habits = model, profile, habits
        self._random = random.Random(seed)
        self._trust = self._previous = self._reported = habits.initial_trust
        self._history = StatusHistory()
        self._statuses: deque[tuple[int, float]] = deque()
        self._cues: deque[tuple[float, float]] = deque()
        self._last_cue = -math.inf
        self._step: int | None = None
        self._asked = math.inf
        self._due = -math.inf

    @property
    def next_time(self) -> float:
        """When the next act is due: never, until there is a status to watch."""
        return math.inf if self._step is None else step_time(self._step, self._model.sample_period)

    @property
    def trust(self) -> float:
        """The hidden trust at the next step, before any cue that is on its way."""
        return self._trust

    def on_status(self, time: float, value: float) -> None:
        step = step_from(time, self._model.sample_period)
        self._statuses.append((step, value))
        if self._step is None:
            self._step = step

    def on_request(self, time: float) -> None:
        self._asked = min(self._asked, time)

    def on_cue(self, time: float, figure: float) -> None:
        self._cues.append((time, figure))

    def skip_to(self, time: float) -> None:
        """Pass over the steps before `time` without acting."""
        if self._step is not None:
            self._step = max(self._step, step_from(time, self._model.sample_period))

    def act(self) -> Act:
        assert self._step is not None
        habits, period, time = self._habits, self._model.sample_period, self.next_time
        memory = self._model.memory_steps(self._profile.memory)
        while self._statuses and self._statuses[0][0] <= self._step:
            self._history = self._history.with_status(*self._statuses.popleft(), memory)
        while self._cues and self._cues[0][0] <= time:
            self._heed(*self._cues.popleft())
        # Every step draws the same numbers, so asking for a report does not change the person.
        drift, slip, tremor = (self._random.gauss(0, 1) for _ in range(3))
        moves = self._random.random() * habits.intervention_interval < period
        trust, report, radius = self._trust, None, None
        if moves or self._due == -math.inf:
            span = habits.radius_at_full_trust - habits.radius_at_no_trust
            radius = habits.radius_at_no_trust + span * trust / 100 + habits.radius_noise * tremor
            radius = round(min(max(radius, MIN_RADIUS), MAX_RADIUS), 1)
        changed = 0 < habits.report_change <= abs(trust - self._reported)
        if changed or time + period > self._due or time > self._asked:
            steps = round((trust + habits.report_noise * slip) / REPORT_STEP)
            report = min(max(REPORT_STEP * steps, 0.0), 100.0)
            self._reported, self._due, self._asked = trust, time + habits.report_interval, math.inf
        following = self.respond(trust, self._history.performance(self._step, memory))
        following += habits.process_noise * drift
        self._previous, self._trust = trust, min(max(following, 0.0), 100.0)
        self._step += 1
        return Act(time, trust, report, radius)

    def respond(self, trust: float, performance: float) -> float:
        """The next step's trust, before noise."""
        return self._profile.step(trust, self._previous, performance, self._model.constants)

    def _heed(self, time: float, figure: float) -> None:
        share = self._habits.cue_response / (2 if time - self._last_cue < WEARY else 1)
        trust = min(max(self._trust + share * (figure - self._trust), 0.0), 100.0)
        self._previous += trust - self._trust
        self._trust, self._last_cue = trust, time
