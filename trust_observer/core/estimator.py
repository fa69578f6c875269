"""What the observer needs of an estimator. `estimators/registry.py` lists those that exist."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, Protocol

from trust_observer.core.estimate import Estimate
from trust_observer.core.facts import HeldSample, Intervention, Report, TaskResult
from trust_observer.core.steps import Step
from trust_observer.core.takeovers import DialTurn, Takeover
from trust_observer.core.tuning import Tuning

POPULATION = "population"
"""The profile that stands for all people."""
DEFAULT_ESTIMATOR = "adaptive"


class Belief(NamedTuple):
    """All that an estimator knows of one person's trust in one robot. Both parts are immutable."""

    traits: Any
    """What it has learned of the person, which holds for all their robots. It may be None."""
    level: Any
    """Their trust in this robot, given those traits."""


class CueEffect(NamedTuple):
    """The supervisor was told a figure, and their trust moves a share of the way to it."""

    figure: float
    share: float
    variance: float
    """The variance of that move, as the share is uncertain."""


Evidence = TaskResult | Report | HeldSample | Intervention | Takeover | DialTurn | CueEffect
"""Each intervention comes as it is, and then as the takeover or the turn that it is, if any."""


class Estimator(Protocol):
    """A rule from one belief to the next. It holds no state, so any step can be run again."""

    name: str
    model: Any
    """The model that it was made from. The observer does not read it."""
    tuning: Tuning
    period: float
    """Seconds in a step."""
    stepwise: bool
    """Whether it takes each step's evidence as a whole, as the paper's model does. Otherwise it
    takes facts in the order of their stamps, and `predict` crosses any number of steps at once."""
    profile_names: tuple[str, ...]
    takeover_sign: float
    """The value in `TAKEOVER_SIGNS` for what more intervention means."""
    uses_interventions: bool

    def start(self, trust: float, learned: Belief | None = None) -> Belief:
        """A newcomer's belief, or that of a person who comes back after `learned`."""

    def update(self, belief: Belief, evidence: Evidence) -> Belief:
        """The belief once this has happened."""

    def predict(self, belief: Belief, step: Step) -> Belief:
        """The belief once this step's time has passed. The traits stay as they are."""

    def estimate(self, belief: Belief, step: Step) -> Estimate:
        """The estimate at this step, before its time has passed."""

    def trust(self, belief: Belief) -> float:
        """The trust that a belief expects."""

    def dump(self, belief: Belief) -> dict[str, Any]:
        """The state file's keys `trust`, `belief` and `history`, as lists, mappings and numbers."""

    def restore(
        self, saved: Mapping[str, Any], profile_names: Sequence[str], traits: Any = None
    ) -> Belief | None:
        """The belief that was dumped with these profiles, or None if it means nothing here.

        Where `belief` is None, it goes on from `trust` and `history`, which any estimator can read.
        `traits` are those that another robot of the same person was restored with. They are kept.
        """


class Model(Protocol):
    """What `load_model` gives."""

    def estimator(self, name: str, profile: str) -> Estimator: ...


def make_estimator(
    model: Model, name: str = DEFAULT_ESTIMATOR, profile: str = POPULATION
) -> Estimator:
    """Build the estimator called `name`, for an `Observer` to run."""
    return model.estimator(name, profile)
