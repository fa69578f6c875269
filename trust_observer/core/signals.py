"""The signals that the observer takes in, and how each behaves."""

from enum import Enum


class Signal(str, Enum):
    """The observer's inputs. Each value is also the column's name in a mission table."""

    STATUS = "status"
    PERFORMANCE = "performance"
    INTERVENTION = "intervention"
    REPORT = "trust"
    OUTCOME = "outcome"
    """One finished task, from −1 (failed) to +1 (succeeded). An event: it is not held."""
    RELIABILITY = "reliability"
    """The robot's own assessment of its chance of success, from 0 to 100."""
    CUE = "cue"
    """The supervisor was told that the robot's chance of success is this, 0–100. An event."""


EVENTS = (Signal.OUTCOME, Signal.CUE)
"""These signals are not held, and each sample of them counts once."""
HELD = (Signal.STATUS, Signal.PERFORMANCE, Signal.RELIABILITY)
"""These signals keep their value until the next sample, so only a step's last sample counts."""
LIMITS = {
    Signal.STATUS: (0.0, 100.0),
    Signal.REPORT: (0.0, 100.0),
    Signal.OUTCOME: (-1.0, 1.0),
    Signal.RELIABILITY: (0.0, 100.0),
    Signal.CUE: (0.0, 100.0),
    # These have no natural bounds. The limit only keeps their squares finite.
    Signal.PERFORMANCE: (-1e12, 1e12),
    Signal.INTERVENTION: (-1e12, 1e12),
}
"""The least and the greatest value of each signal."""
TAKEOVER_SIGNS = {"less_trust": 1.0, "more_trust": -1.0, "nothing": 0.0}
"""What more intervention can mean, and the sign with which it counts against trust."""
