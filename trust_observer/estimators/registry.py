"""The estimators by name."""

import logging
from collections.abc import Callable

from trust_observer.core.errors import InputError
from trust_observer.core.estimator import DEFAULT_ESTIMATOR, POPULATION, Estimator
from trust_observer.core.signals import TAKEOVER_SIGNS
from trust_observer.estimators.histogram.estimator import HistogramEstimator
from trust_observer.estimators.histogram.kinds import Kinds
from trust_observer.estimators.model import Model
from trust_observer.estimators.paper.clusters import Clusters
from trust_observer.estimators.paper.stepped import StepFilter, SteppedEstimator
from trust_observer.estimators.paper.switched import Switched
from trust_observer.estimators.terms.filter import TermsFilter
from trust_observer.estimators.terms.model import TermsModel

log = logging.getLogger(__name__)

_KINDS_OF_FORMAT_2 = ("steady", *(f"learned_{number}" for number in range(1, 7)))
"""Launch files and recordings may still pin one of these, which the default model once had."""


def _stepped(rule: StepFilter, model: Model) -> Estimator:
    return SteppedEstimator(rule, model, TAKEOVER_SIGNS[model.intervention_means], model.tuning)


def _adaptive(model: Model, profile: str) -> Estimator:
    """One of the paper's profiles, pinned, runs alone whatever else the model holds."""
    general = model.general
    if isinstance(general, TermsModel):
        if profile in (POPULATION, *(kind.name for kind in general.kinds)):
            return _stepped(TermsFilter(model, profile), model)
    elif general and (kinds := [kind for kind in general if kind.group == profile]):
        return HistogramEstimator(model, kinds, (profile,))
    elif general and (profile == POPULATION or profile not in model.profiles):
        _check_population(profile, model, general)
        return HistogramEstimator(model, general)
    return _stepped(Clusters(model, profile), model)


def _check_population(profile: str, model: Model, kinds: Kinds) -> None:
    if profile in _KINDS_OF_FORMAT_2:
        log.warning("the model has no kind '%s' now, so all its kinds are weighed", profile)
    elif profile != POPULATION:
        names = dict.fromkeys([POPULATION, *sorted(k.group for k in kinds), *model.profiles])
        raise InputError(f"unknown profile '{profile}'; use one of: {', '.join(names)}")


def _switched(model: Model, profile: str) -> Estimator:
    return _stepped(Switched(model, profile), model)


ESTIMATORS: dict[str, Callable[[Model, str], Estimator]] = {
    "adaptive": _adaptive,
    "switched": _switched,
}


def build(model: Model, name: str, profile: str) -> Estimator:
    if name not in ESTIMATORS:
        raise InputError(f"unknown estimator '{name}'; use one of: {', '.join(ESTIMATORS)}")
    return ESTIMATORS[name](model, profile)


def follows_the_paper(estimator: Estimator) -> bool:
    """Whether its trust follows the paper's profiles, so that the paper's modes explain it."""
    return isinstance(getattr(estimator, "filter", None), (Clusters, Switched))


def ignores_interventions(estimator: Estimator) -> bool:
    """Whether it would use interventions, if only its profiles had C and H."""
    is_filter = follows_the_paper(estimator) and estimator.name == DEFAULT_ESTIMATOR
    return is_filter and not estimator.uses_interventions
