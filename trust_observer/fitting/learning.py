"""Fits the general model to missions, and finds out whether that beats the default."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from trust_observer.core.mission import Mission
from trust_observer.estimators.model import Model
from trust_observer.estimators.terms.filter import TermsFilter
from trust_observer.estimators.terms.model import TermsModel
from trust_observer.fitting.adapt import adapt
from trust_observer.fitting.folds import FOLDS, folds
from trust_observer.fitting.paper.series import in_order
from trust_observer.fitting.traces import Trace
from trust_observer.fitting.walk import EVERY, Stop, walk, withheld_reports

MANY = 30
"""From this many people on, half are enough to learn from, and two folds are used."""
LEAST_GAIN = 0.01


class Verdict(NamedTuple):
    """The RMSE of the default and of a fit, on reports that neither the filter nor the fit saw."""

    held_out: str
    """What was held out in turn: people or missions."""
    units: int
    folds: int
    reports: int
    default: float
    fitted: float
    coverage: float
    """Of the fit's 90% interval."""
    is_clear: bool
    """Whether they differ by `LEAST_GAIN`, and by two standard errors over three or more units."""

    def text(self) -> str:
        gain = 1 - self.fitted / self.default if self.default else 0.0
        if not self.is_clear:
            finding = "The new model does not clearly beat the default; more people may settle it."
        elif gain > 0:
            finding = f"The new model beats the default by {gain:.0%}."
        else:
            finding = f"The default beats the new model by {-gain:.0%}; keep the default."
        if self.is_clear and self.held_out == "missions":
            finding += " That holds for this one person."
        return (
            f"Cross-validated over {self.units} {self.held_out} in {self.folds} folds, given one "
            f"report in {EVERY} and scored on the other {self.reports:,}:\nRMSE {self.fitted:.1f} "
            f"against the default's {self.default:.1f}, with {self.coverage:.0%} of reports in "
            f"the 90% interval.\n{finding}"
        )


NO_VERDICT = (
    "One mission cannot be cross-validated, so it is not known whether the new model beats the "
    "default. It stays close to the default; add a second mission or person to find out."
)
NOTHING_LEARNED = (
    "The new model's kinds are the default's, as there was nothing to learn them from. That needs "
    "reports that follow one another with no cue between them."
)


class _Walked(NamedTuple):
    supervisor: str
    stops: list[Stop]
    trace: Trace


class Learner:
    """It starts from `default`. `progress` is called after each mission and each fit."""

    def __init__(
        self,
        missions: Sequence[Mission],
        default: Model,
        progress: Callable[[], object] = lambda: None,
    ) -> None:
        assert default.general
        self._default, self._general, self._progress = default, default.general, progress
        estimator, self._walked = TermsFilter(default), []
        for mission in in_order(missions):
            stops = walk(mission, estimator)
            if len((trace := Trace.of(stops, self._general)).reports) > 1:
                self._walked.append(_Walked(mission.supervisor, stops, trace))
            progress()

    def learn(self) -> TermsModel:
        return self._adapt(self._walked)

    def cross_validate(self) -> Verdict | None:
        """Over people, or over a lone person's missions. None for a lone mission."""
        units, held_out = [mission.supervisor for mission in self._walked], "people"
        if len(set(units)) < 2:
            units, held_out = [str(n) for n in range(len(units))], "missions"
        index = {unit: n for n, unit in enumerate(dict.fromkeys(units))}
        if len(index) < 2:
            return None
        rows, parts = [], folds(units, 2 if len(index) >= MANY else FOLDS)
        missions = list(zip(units, self._walked, strict=True))
        for part in parts:
            general = self._adapt([mission for unit, mission in missions if unit not in part])
            fitted = TermsFilter(replace(self._default, general=general))
            rows += [
                (index[unit], *row)
                for unit, mission in missions
                if unit in part
                for row in errors(mission.stops, fitted)
            ]
        owners, before, after, covered = np.array(rows).T
        gains = np.bincount(owners.astype(int), before - after)
        default, own = math.sqrt(before.mean()), math.sqrt(after.mean())
        is_clear = (
            len(gains) > 2
            and abs(default - own) > LEAST_GAIN * default
            and abs(gains.mean()) > 2 * gains.std(ddof=1) / math.sqrt(len(gains))
        )
        figures = default, own, float(covered.mean()), bool(is_clear)
        return Verdict(held_out, len(index), len(parts), len(rows), *figures)

    def _adapt(self, missions: Sequence[_Walked]) -> TermsModel:
        people: dict[str, list[Trace]] = {}
        for mission in missions:
            people.setdefault(mission.supervisor, []).append(mission.trace)
        general = adapt(self._general, people)
        self._progress()
        return general


def errors(stops: Sequence[Stop], fitted: TermsFilter) -> list[tuple[float, float, bool]]:
    """At each withheld report: both squared errors, and whether the fit's interval covers it."""
    return [
        ((default.trust - report) ** 2, (own.trust - report) ** 2, own.lower <= report <= own.upper)
        for report, default, own in withheld_reports(stops, fitted)
    ]
