"""Scores the forecasts of success and of a takeover, which needs no reports."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from statistics import fmean
from typing import Any

import numpy as np

from trust_observer.core.events import OUTCOME
from trust_observer.evaluation.intervals import Interval, mean_interval
from trust_observer.evaluation.runs import Run


@dataclass
class BrierScore:
    """The squared errors of a forecast chance, and those of the running rate.

    After k of n, the running rate is (k + 1)/(n + 2), whatever the kinds of task.
    """

    errors: list[float] = field(default_factory=list)
    running_errors: list[float] = field(default_factory=list)
    people: list[str] = field(default_factory=list)
    _counts: defaultdict[object, list[float]] = field(
        default_factory=lambda: defaultdict(lambda: [1.0, 2.0])
    )

    def add(self, person: str, series: object, chance: float, result: float) -> None:
        """Both `chance` and `result` run from 0 to 1. Each `series` has its own running rate."""
        counts = self._counts[series]
        self.errors.append((chance - result) ** 2)
        self.running_errors.append((counts[0] / counts[1] - result) ** 2)
        self.people.append(person)
        counts[:] = counts[0] + result, counts[1] + 1

    def against_running_rate(self) -> Interval:
        """Below 0 is better."""
        return mean_interval(self.people, np.subtract(self.errors, self.running_errors))

    def summary(self) -> dict[str, Any]:
        """The figures by their names in `evaluate --json`."""
        keys = (f"minus_running_rate{suffix}" for suffix in ("", "_low", "_high"))
        return {
            "brier": fmean(self.errors),
            "running_rate": fmean(self.running_errors),
            "count": len(self.errors),
            **dict(zip(keys, self.against_running_rate(), strict=True)),
        }


def score_forecasts(runs: Sequence[Run]) -> dict[str, BrierScore]:
    """`success` if any task showed the robot's own result, and `takeover` if any was taken over."""
    success, takeover, any_takeover = BrierScore(), BrierScore(), False
    for index, run in enumerate(runs):
        for task in (event for event in run.events if event.event == OUTCOME):
            person, robot = task.supervisor or run.mission.supervisor, (index, task.robot)
            # Nobody knows how an assisted success would have gone.
            if task.is_trouble or not task.assisted:
                success.add(person, robot, task.success_chance / 100, (task.value + 1) / 2)
            takeover.add(person, (robot, person), task.takeover_chance / 100, task.taken_over)
            any_takeover |= task.taken_over
    scores = {"success": success} if success.errors else {}
    return scores | {"takeover": takeover} if any_takeover else scores
