"""The estimators by name."""

from collections.abc import Callable

from trust_observer.core.adaptive import Adaptive
from trust_observer.core.errors import InputError
from trust_observer.core.estimate import Estimator
from trust_observer.core.model import POPULATION, Model
from trust_observer.core.switched import Switched

ESTIMATORS: dict[str, Callable[[Model, str], Estimator]] = {
    "adaptive": Adaptive,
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
