"""The contents of a model file."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from trust_observer.core.estimator import Estimator
from trust_observer.core.tuning import Tuning
from trust_observer.estimators.histogram.constants import FilterConstants
from trust_observer.estimators.histogram.kinds import Kinds
from trust_observer.estimators.paper.model import PaperModel
from trust_observer.estimators.progress import PACE, Pace
from trust_observer.estimators.terms.model import TermsModel


@dataclass(frozen=True)
class Model(PaperModel):
    """The paper's profiles, and the kinds of people that the adaptive estimator weighs, if any."""

    fitted_on: Mapping[str, Any] = field(default_factory=dict)
    general: Kinds | TermsModel | None = None
    """The default estimator's kinds, or the terms of a file of format 2."""
    intervention_means: str = "less_trust"
    """A key of `TAKEOVER_SIGNS`."""
    filter_constants: FilterConstants = field(default_factory=FilterConstants)
    pace: Pace = PACE
    tuning: Tuning = field(default_factory=Tuning)

    def where_intervention_means(self, meaning: str) -> "Model":
        """This model with a key of `TAKEOVER_SIGNS` in place of its own. '' changes nothing."""
        return replace(self, intervention_means=meaning) if meaning else self

    def estimator(self, name: str, profile: str) -> Estimator:
        # Imported here because the registry builds on this class.
        from trust_observer.estimators.registry import build

        return build(self, name, profile)
