"""What the observer needs of an estimator. `estimators/registry.py` lists those that exist."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, Protocol

from trust_observer.core.estimate import Estimate
from trust_observer.core.interventions import Intervention
from trust_observer.core.samples import Observation
from trust_observer.core.steps import Step

Belief = Any
"""All that an estimator knows at one moment. Each has its own immutable type for it."""


class Cue(NamedTuple):
    """The supervisor was told a figure, and their trust moves a share of the way to it."""

    figure: float
    share: float
    variance: float
    """The variance of that move, as the share is uncertain."""


class OtherReport(NamedTuple):
    """The supervisor rated another robot of the fleet, which says something of the person."""

    report: float
    belief: Belief
    """The belief about that robot, just before the report."""


Evidence = Observation | Intervention | Cue | OtherReport
"""An observation here is an outcome, a report, a status or a performance."""


class Estimator(Protocol):
    """A rule from one belief to the next. It holds no state, so any step can be run again."""

    name: str
    model: Any
    """The model that it was made from. The observer does not read it."""
    period: float
    """Seconds in a step."""
    profile_names: tuple[str, ...]
    takeover_sign: float
    """The value in `TAKEOVER_SIGNS` for what more intervention means."""
    uses_interventions: bool

    def start(self, trust: float, learned: Belief | None = None) -> Belief:
        """The belief at a mission's start, keeping what `learned` says of the person."""

    def update(self, belief: Belief, evidence: Evidence) -> Belief:
        """The belief once this has happened."""

    def predict(self, belief: Belief, step: Step) -> Belief:
        """The belief once this step's time has passed."""

    def estimate(self, belief: Belief, step: Step) -> Estimate:
        """The estimate at this step, before its time has passed."""

    def trust(self, belief: Belief) -> float:
        """The trust that a belief expects."""

    def dump(self, belief: Belief) -> dict[str, Any]:
        """The state file's keys `trust`, `belief` and `history`, as lists, mappings and numbers."""

    def restore(self, saved: Mapping[str, Any], profile_names: Sequence[str]) -> Belief | None:
        """The belief that was dumped with these profiles, or None if it means nothing here.

        Where `belief` is None, it goes on from `trust` and `history`, which any estimator can read.
        """
