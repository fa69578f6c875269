"""All that `fit` learns from missions: the paper's profiles, and the default estimator's kinds."""

from collections.abc import Callable, Sequence
from dataclasses import fields, replace
from typing import NamedTuple

from trust_observer.core.mission import Mission
from trust_observer.estimators.histogram.kinds import GROUPS
from trust_observer.estimators.model import Model
from trust_observer.estimators.paper.model import PaperModel
from trust_observer.fitting.learning import Learner
from trust_observer.fitting.paper.groups import FitOptions, Groups, check_enough, fit_groups
from trust_observer.fitting.paper.profiles import paper_model
from trust_observer.fitting.paper.series import Data

ENOUGH_REPORTS = 5
"""With this many, the kinds can learn something even where the paper's method cannot."""


class Fitted(NamedTuple):
    model: Model
    data: Data
    groups: Groups
    learner: Learner | None
    """It can cross-validate the model's kinds, if it has any."""


def fit(
    missions: Sequence[Mission],
    default: Model | None,
    options: FitOptions,
    *,
    period: float = 1.0,
    individuals: bool = False,
    progress: Callable[[], object] = lambda: None,
) -> Fitted:
    """With no `default` to start from, it is the paper's method alone."""
    data = Data.of(missions, period)
    if not (default and data.reports >= ENOUGH_REPORTS):
        check_enough(data, options.order)
    groups = fit_groups(data, options, progress)
    model = paper_model(groups, data, individuals=individuals, taken=GROUPS if default else ())
    if default is None:
        return Fitted(model, data, groups, None)
    learner = Learner(missions, replace(default, sample_period=period), progress)
    paper = {field.name: getattr(model, field.name) for field in fields(PaperModel)}
    learned = replace(default, **paper, general=learner.learn(), fitted_on={})
    return Fitted(learned, data, groups, learner)
