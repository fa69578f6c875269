"""Deserved trust from outcomes: the robot's chance of success, which may change at any task.

It is an exact Bayesian filter on a grid of chances. Before each task the chance either stays or is
drawn anew, and how often that happens is learned too. So a steady robot earns a steady figure, and
one that has changed loses its old record within a few tasks. Nothing here is fitted to data.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

CHANCES = (np.arange(40) + 0.5) / 40
CHANGE_RATES = np.array([[1 / 250], [1 / 50], [1 / 10]])
"""The chances of a change at each task. The filter weighs these against each other."""
RATE_SWITCH = 0.002
"""The chance, at each task, that the robot becomes more or less changeable."""
BREAK_CHANGE = 0.3
"""The chance of a change between two missions."""
RECENT = 5
"""How many of the last tasks a cue may cite."""
SCATTER_TASKS = 50
"""About how many tasks tell how widely graded outcomes scatter."""

_EVEN = np.ones((len(CHANGE_RATES), len(CHANCES)))
_LOG_CHANCES = np.log([CHANCES, 1 - CHANCES])
_MOMENTS = np.array([CHANCES, CHANCES**2]).T
_ANY_CHANCE = np.full((len(CHANCES), 1), 1 / len(CHANCES))
_NEXT_RATE = (1 - RATE_SWITCH) * np.eye(len(CHANGE_RATES)) + RATE_SWITCH / len(CHANGE_RATES)


class TaskRecord(NamedTuple):
    """What the outcomes so far say. Successes run from 0 to 1 here."""

    weights: NDArray[np.float64] = _EVEN / _EVEN.size
    """The probability of each rate of change with each chance, at the next task."""
    recent: tuple[float, ...] = ()
    tasks: int = 0
    success: float = 0.5
    """The average success."""
    grading: float = 0.0
    """The average of success · (1 − success), which is 0 if tasks simply succeed or fail."""

    def after(self, outcome: float) -> "TaskRecord":
        success, rate = (outcome + 1) / 2, 1 / min(self.tasks + 2, SCATTER_TASKS)
        mean = self.success + rate * (success - self.success)
        grading = self.grading + rate * (success * (1 - success) - self.grading)
        # A grade scatters less than a coin with the same mean, so it counts as several tosses.
        tosses = 1 / max(1 - grading / max(mean * (1 - mean), 1e-9), 0.1)
        weights = self.weights * np.exp((tosses * success, tosses * (1 - success)) @ _LOG_CHANCES)
        weights = _NEXT_RATE @ _changed(weights / weights.sum(), CHANGE_RATES)
        return TaskRecord(weights, (*self.recent, outcome)[-RECENT:], self.tasks + 1, mean, grading)

    def after_break(self) -> "TaskRecord":
        return self._replace(weights=_changed(self.weights, BREAK_CHANGE))

    def deserved(self) -> tuple[float, float]:
        """The expected success on the next task, from 0 to 100, and its standard deviation."""
        mean, square = map(sum, (self.weights @ _MOMENTS).T.tolist())
        return 100 * mean, 100 * math.sqrt(square - mean * mean)


def _changed(
    weights: NDArray[np.float64], chance: float | NDArray[np.float64]
) -> NDArray[np.float64]:
    """The weights once the chance of success has been drawn anew, with this probability."""
    changed: NDArray[np.float64] = weights + chance * (weights @ _ANY_CHANCE - weights)
    return changed
