"""How closely a graded intervention, such as a speed limit, follows one person's trust.

A turn of the dial moves the estimate by a gain times the turn. Dials differ too much for one gain
to suit them all, so this is a Kalman filter over the gain, and reports are its measurements. Its
prior is an assumption. It has the sign that the user gave, and leaves room for a dial that says
nothing, or the opposite.
"""

from typing import NamedTuple


class DialResponse(NamedTuple):
    gain: float
    """Trust points for a turn by the dial's whole size, in the direction that means more trust."""
    variance: float

    def after_report(self, error: float, stddev: float, turned: float) -> "DialResponse":
        """For a report that lay `error` above an estimate that had turns of this sum in it."""
        gain, variance = self
        weight = variance * turned / (stddev**2 + turned**2 * variance)
        return DialResponse(gain + weight * error, variance * (1 - weight * turned))
