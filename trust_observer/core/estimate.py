"""What the observer gives at each step: an estimate of trust, and its calibration."""

import math
from collections.abc import Callable
from enum import Enum, IntEnum
from typing import NamedTuple

from trust_observer.core.by_name import ByName

Z90 = 1.6448536269514722
"""Standard deviations to either end of a 90% interval."""

INITIAL_TRUST = 50.0
"""The estimate before any evidence, unless the user gives another."""

BAND = 15.0
"""Trust further than this from deserved trust is over- or under-trust."""


class TrustState(IntEnum):
    """The states of `TrustCalibration`."""

    UNKNOWN = 0
    CALIBRATED = 1
    OVER_TRUST = 2
    UNDER_TRUST = 3


class Verdict(str, Enum):
    """Whether trust fits a chance of success. `TaskForecast` explains each."""

    UNKNOWN = "unknown"
    UNSURE = "unsure"
    CALIBRATED = "calibrated"
    OVER_TRUST = "over_trust"
    UNDER_TRUST = "under_trust"


class Calibration(NamedTuple):
    """How trust compares with deserved trust. `TrustCalibration` explains the fields."""

    state: TrustState = TrustState.UNKNOWN
    trust: float = math.nan
    trust_stddev: float = math.nan
    deserved: float = math.nan
    deserved_stddev: float = math.nan
    self_assessed: bool = False
    over_probability: float = math.nan
    under_probability: float = math.nan
    band: float = BAND
    cue_response: float = math.nan
    cue_response_stddev: float = math.nan
    recent_tasks: int = 0
    recent_failures: int = 0


class _MessageFields(NamedTuple):
    time: float
    trust: float
    mode: int
    performance: float
    profile: str
    stddev: float = math.nan
    lower: float = math.nan
    upper: float = math.nan
    profile_names: tuple[str, ...] = ()
    profile_probabilities: tuple[float, ...] = ()


class Estimate(ByName, _MessageFields):
    """One robot's estimate at one step. What an estimator does not know is NaN or empty.

    It unpacks as the fields of `TrustEstimate`. The fields below are read by name alone.
    """

    stddev_since_report: float = math.nan
    """How many points trust may have moved unseen since the last report: what one would teach."""
    report_cdf: Callable[[float], float] | None = None
    """The chance that a report now would be at most this. With None, it is taken to be normal."""
    calibration: Calibration = Calibration()
    verdict: Verdict = Verdict.UNKNOWN
    robot: str = ""
    """Its name in a fleet."""
    supervisor: str = ""
    """Who is on duty, once there has been a handover."""

    @property
    def news(self) -> float:
        """The name that 0.2 gave to `stddev_since_report`."""
        return float(vars(self).get("news", self.stddev_since_report))


Estimate._by_name.add("news")
