"""One robot's reference, from −1 (cautious) to 1 (bold), and what the supervisor is told of it."""

import math
from typing import NamedTuple

from trust_observer.core.calibration import spread
from trust_observer.core.estimate import Calibration
from trust_observer.guidance.cues import Wording
from trust_observer.guidance.inputs import GuideInputs
from trust_observer.guidance.limits import GuideRule

DEAD_ZONE = 0.2
"""The share of the band that the reference leaves uncorrected."""
HALVING_STDDEV = 20.0
"""The standard deviation of the gap, in points, at which boldness is halved."""
NOTICEABLE = 0.2
"""An adjustment is announced from this size, and stays so until it is under half of it."""


class Adjustment(NamedTuple):
    """As `TrustAdjustment`. Its reference is 0 unless its reason tells of an adjustment."""

    reference: float
    reason: str
    enabled: bool


class Reference:
    """It makes up for the gap, so that the robot acts as it would if it were rightly trusted.

    Each kind of task has a level of its own, and the reference follows that of the task under way.
    """

    def __init__(self, rule: GuideRule, wording: Wording, inputs: GuideInputs) -> None:
        self._rule, self._wording, self._inputs = rule, wording, inputs
        self.value = 0.0
        self._levels: dict[str, float] = {}
        self._task: str | None = None
        """The task whose level it follows."""
        self._is_noticeable = False

    def move(self, seconds: float, *, enabled: bool) -> None:
        """Move toward the target for so long. Switched off or with no estimate, that is 0."""
        most = self._rule.rate * seconds
        tasks = self._inputs.latest if enabled and not self._inputs.problem else {}
        self._levels = {task: self._level(task, most) for task in tasks}
        self._task = self._followed_task() if tasks else None
        target = 0.0 if self._task is None else self._levels[self._task]
        self.value = min(max(target, self.value - most), self.value + most)
        self._is_noticeable = abs(self.value) >= NOTICEABLE / (2 if self._is_noticeable else 1)

    def hand_over(self) -> None:
        """Caution that was held for the supervisor before is let go."""
        self._levels = {"": 0.0}

    def adjustment(self, *, enabled: bool, followed: bool) -> Adjustment:
        """`followed` says whether anything on the robot takes the reference."""
        inputs, words, task = self._inputs, self._wording, self._task
        if not enabled:
            return Adjustment(0.0, words.switched_off, False)
        if inputs.problem:
            return Adjustment(0.0, words.unsure, True)
        if followed and self._is_noticeable and task is not None:
            direction = inputs.direction(inputs.latest.get(task))
            if direction * self.value > 0:
                return Adjustment(self.value, words.bold if direction > 0 else words.cautious, True)
            if self.value < 0 and inputs.history.in_trouble(task):
                return Adjustment(self.value, words.held, True)
        return Adjustment(0.0, words.steady, True)

    def _level(self, task: str, most_rise: float) -> float:
        """A rise waits for the step's events, as trouble with this task forbids it."""
        inputs = self._inputs
        last = self._levels.get(task, self._levels.get("", self.value))
        allowed = last if inputs.history.in_trouble(task) else self._for(inputs.settled.get(task))
        return min(self._for(inputs.latest[task]), max(allowed, last), last + most_rise)

    def _followed_task(self) -> str | None:
        """Of the tasks under way it is the most cautious. A robot's own assessment counts too."""
        inputs, levels = self._inputs, self._levels
        if not (inputs.forecast and inputs.has_starts and len(levels) > 1):
            return ""
        tasks = [task if task in levels else "" for task in inputs.forecast.under_way]
        if not tasks:  # Between tasks, it goes only as far as every kind of task would.
            kinds = sorted(filter(None, levels), key=lambda task: abs(levels[task]))
            if all(levels[task] * levels[kinds[0]] > 0 for task in kinds):
                tasks = kinds[:1]
        if inputs.latest[""].self_assessed and (tasks or levels[""] < 0):
            tasks.append("")
        return min(tasks, key=levels.__getitem__, default=None)

    def _for(self, calibration: Calibration | None) -> float:
        """The reference that a calibration calls for. Doubt is a reason only to be less bold."""
        rule, direction = self._rule, self._inputs.direction(calibration)
        if not (calibration and direction):
            return 0.0
        gap = direction * (calibration.deserved - calibration.trust)
        size = max(gap - DEAD_ZONE * calibration.band, 0.0) / rule.full_gap
        if direction < 0:
            return 0.0 - min(size, rule.max_caution)
        stddev = math.hypot(spread(calibration.trust_stddev), calibration.deserved_stddev)
        return min(size / (1 + (stddev / HALVING_STDDEV) ** 4), rule.max_boldness)
