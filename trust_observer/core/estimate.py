"""What an estimator is, what it takes, and what it gives."""

import math
from collections.abc import Sequence
from enum import IntEnum
from typing import Any, NamedTuple, Protocol

Z90 = 1.6448536269514722
"""Standard deviations to either end of a 90% interval."""

BAND = 15.0
"""Trust further than this from deserved trust is over- or under-trust."""

Belief = Any
"""All that an estimator knows before a step. Each has its own immutable type for it."""


class TrustState(IntEnum):
    """The states of `TrustCalibration`."""

    UNKNOWN = 0
    CALIBRATED = 1
    OVER_TRUST = 2
    UNDER_TRUST = 3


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


class _Columns(NamedTuple):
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


class Estimate(_Columns):
    """T[k], σ[k] and P[k] at one step. What an estimator does not know is NaN or empty.

    As a tuple it has the fields of `TrustEstimate`. Further facts are attributes only, as in
    `os.stat_result`, so that code that unpacks it keeps working.
    """

    news: float = math.nan
    """How far trust may have moved unseen since the last report: what a report would teach."""
    calibration: Calibration = Calibration()


class Step(NamedTuple):
    """What an estimator hears at one step."""

    time: float
    performances: Sequence[float]
    """The paper's P[k], for each of the estimator's `memories`."""
    report: float | None = None
    intervention: float | None = None
    """A new sample, not the one held."""
    outcomes: Sequence[float] = ()
    outcomes_before_report: int = 0
    """How many of the outcomes were stamped before the report. The rest move T[k+1]."""
    status: float | None = None
    """Held from the latest sample."""
    performance: float | None = None
    """Held from the latest sample, where a source gives it directly."""


class Estimator(Protocol):
    """A rule from one belief to the next. It holds no state, so any step can be run again."""

    name: str
    period: float
    """Seconds in a step."""
    model: Any
    profile_names: tuple[str, ...]
    memories: tuple[int, ...]
    """The memories, in steps, of the performance signals that it needs."""
    uses_interventions: bool

    def start(self, trust: float, learned: Belief | None = None) -> Belief:
        """The belief at a mission's start, keeping what `learned` says of the person."""

    def step(self, belief: Belief, step: Step) -> tuple[Estimate, Belief]:
        """Give this step's estimate, and the belief before the next step."""

    def skip(self, belief: Belief, step: Step, count: int) -> Belief:
        """The belief after `count` more steps like `step`, deep in a stretch with no sample."""

    def shift(self, belief: Belief, move: float, doubt: float) -> Belief:
        """The belief once trust has jumped by `move`, give or take the variance `doubt`."""

    def trust(self, belief: Belief) -> float:
        """The trust that a belief expects."""

    def dump(self, belief: Belief) -> Any:
        """A belief as lists, mappings and numbers."""

    def restore(self, profile_names: Sequence[str], data: Any) -> Belief | None:
        """The belief that was dumped with these profiles, or None if it means nothing here."""
