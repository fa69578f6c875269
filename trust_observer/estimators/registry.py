"""The estimators by name."""

from collections.abc import Callable

from trust_observer.core.errors import InputError
from trust_observer.core.estimate import Estimator
from trust_observer.estimators.model import Model
from trust_observer.estimators.paper.clusters import Clusters
from trust_observer.estimators.paper.model import POPULATION
from trust_observer.estimators.paper.switched import Switched
from trust_observer.estimators.terms.filter import TermsFilter


def _adaptive(model: Model, profile: str) -> Estimator:
    """One of the paper's profiles, pinned, runs alone whatever else the model holds."""
    if model.general and profile in (POPULATION, *(kind.name for kind in model.general.kinds)):
        return TermsFilter(model, profile)
    return Clusters(model, profile)


ESTIMATORS: dict[str, Callable[[Model, str], Estimator]] = {
    "adaptive": _adaptive,
    "switched": Switched,
}
DEFAULT_ESTIMATOR = "adaptive"


def make_estimator(
    model: Model, name: str = DEFAULT_ESTIMATOR, profile: str = POPULATION
) -> Estimator:
    """Build the estimator called `name`, for an `Observer` to run."""
    if name not in ESTIMATORS:
        raise InputError(f"unknown estimator '{name}'; use one of: {', '.join(ESTIMATORS)}")
    return ESTIMATORS[name](model, profile)
