"""How used to a robot a person is, which sets how far its next task moves their trust.

It is a reduced change-point filter over the robot's rate of success. Each task counts for less than
the last, until a result is so surprising that the robot may have changed.
"""

from typing import NamedTuple

from trust_observer.estimators.histogram.constants import FilterConstants


class Familiarity(NamedTuple):
    rate: float = 0.5
    """The rate of success that the person has come to expect."""
    tasks: float = 0.0
    """About how many tasks that rate rests on. A surprise cuts it."""
    done: float = 0.0
    """How many tasks the person has seen in all."""

    def usual_size(self, constants: FilterConstants) -> float:
        """The size, from 0 to 1, of a task that is no surprise."""
        return 1 / (1 + constants.settling * self.tasks)

    def sizes(self, constants: FilterConstants) -> tuple[float, float]:
        """The sizes that a success and a failure would have."""
        usual, (success, failure) = self.usual_size(constants), self._surprises(constants.hazard)
        return usual + success * (1 - usual), usual + failure * (1 - usual)

    def after(self, success: float, part: float, constants: FilterConstants) -> "Familiarity":
        """After this part of a task, whose success is from 0 to 1."""
        (rate, tasks, done), surprises = self, self._surprises(constants.hazard)
        surprise = success * surprises[0] + (1 - success) * surprises[1]
        gain, share = surprise / 3 + (1 - surprise) / (tasks + 3), min(part, 1.0)
        return Familiarity(
            rate + share * gain * (success - rate),
            tasks + share * (1 / gain - 2 - tasks),
            done + part,
        )

    def _surprises(self, hazard: float) -> tuple[float, float]:
        """The chance that the robot has changed, given a success and given a failure."""
        if not hazard:
            return 0.0, 0.0
        changed, same = hazard / 2, 1 - hazard
        return changed / (changed + same * self.rate), changed / (changed + same * (1 - self.rate))
