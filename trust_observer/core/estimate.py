"""What the observer gives at each step: an estimate of trust, and its calibration."""

import math
from collections.abc import Callable
from enum import Enum, IntEnum
from typing import Any, NamedTuple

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


class Estimate(_MessageFields):
    """One robot's estimate at one step. What an estimator does not know is NaN or empty.

    It unpacks as the fields of `TrustEstimate`. The fields below are given by keyword and read by
    name alone, as in `os.stat_result`. They cannot be set later, and `_replace` keeps them.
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

    def __new__(cls, *values: Any, **named: Any) -> "Estimate":
        by_name = {name: named.pop(name) for name in _BY_NAME & named.keys()}
        estimate = super().__new__(cls, *values, **named)
        vars(estimate).update(by_name)
        return estimate

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError(f"an estimate cannot be changed; use _replace({name}=...)")

    def _replace(self, **changes: Any) -> "Estimate":
        by_name = vars(self) | {name: changes.pop(name) for name in _BY_NAME & changes.keys()}
        estimate = super()._replace(**changes) if changes else tuple.__new__(Estimate, self)
        vars(estimate).update(by_name)
        return estimate


_BY_NAME = set(Estimate.__annotations__)
