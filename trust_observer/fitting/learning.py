"""Reweighs the default's kinds for a user's people, and says whether that beats the default."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from trust_observer.core.estimator import Estimator, make_estimator
from trust_observer.core.mission import DEFAULT_REPORT_EVERY as EVERY
from trust_observer.core.mission import Mission, withheld_reports
from trust_observer.core.signals import Signal
from trust_observer.estimators.histogram.kinds import Kinds
from trust_observer.estimators.model import Model
from trust_observer.fitting.folds import folds
from trust_observer.fitting.kinds import Likelihoods, by_person, candidates, count_people, largest
from trust_observer.fitting.paper.series import in_order

NEW_CANDIDATES = 256
PRIOR_PEOPLE = 12.0
"""The default's shares count as this many people, so that a few real ones cannot move them far.
That weight fades as real people come to outnumber it, so that a whole study stands on its own."""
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


class Learner:
    """It starts from `default`. `progress` is called after each mission and each fold."""

    def __init__(
        self,
        missions: Sequence[Mission],
        default: Model,
        progress: Callable[[], object] = lambda: None,
    ) -> None:
        assert isinstance(default.general, tuple)
        self._default, self._progress = default, progress
        self._kinds = (*default.general, *candidates(NEW_CANDIDATES, wide=True))
        self._is_default = np.arange(len(self._kinds)) < len(default.general)
        self._missions = [mission for mission in in_order(missions) if _has_two_reports(mission)]
        likelihoods, self._log_likelihoods = Likelihoods(self._kinds, default), []
        for mission in self._missions:
            self._log_likelihoods.append(likelihoods.of(mission))
            progress()

    def learn(self, among: Callable[[Mission], bool] = lambda mission: True) -> Kinds:
        """The kinds for the people of the chosen missions."""
        rows = zip(self._missions, self._log_likelihoods, strict=True)
        table = by_person(own for mission, own in rows if among(mission))
        table = table.reshape(-1, len(self._kinds))
        shares = np.array([kind.share for kind in self._kinds])
        prior = shares * PRIOR_PEOPLE / (1 + len(table) / PRIOR_PEOPLE)
        counts = count_people(table, np.ones(len(table)), prior)
        return largest(self._kinds, counts + prior * self._is_default)

    def cross_validate(self) -> Verdict | None:
        """Over people, or over a lone person's missions. None for a lone mission."""
        units, held_out = {id(m): m.supervisor for m in self._missions}, "people"
        if len(set(units.values())) < 2:
            units, held_out = {key: str(n) for n, key in enumerate(units)}, "missions"
        index = {unit: n for n, unit in enumerate(dict.fromkeys(units.values()))}
        if len(index) < 2:
            return None
        rows, parts, default = [], folds(index), make_estimator(self._default)
        for part in parts:
            unseen = [mission for mission in self._missions if units[id(mission)] in part]
            kinds = self.learn(lambda mission, part=part: units[id(mission)] not in part)  # type: ignore[misc]
            fitted = make_estimator(replace(self._default, general=kinds))
            rows += [
                (index[units[id(mission)]], *row)
                for mission in unseen
                for row in _errors(mission, default, fitted)
            ]
            self._progress()
        if not rows:
            return None
        owners, before, after, covered = np.array(rows).T
        gains = np.bincount(owners.astype(int), before - after)
        default_rmse, rmse = math.sqrt(before.mean()), math.sqrt(after.mean())
        is_clear = (
            len(gains) > 2
            and abs(default_rmse - rmse) > LEAST_GAIN * default_rmse
            and abs(gains.mean()) > 2 * gains.std(ddof=1) / math.sqrt(len(gains))
        )
        return Verdict(
            held_out=held_out,
            units=len(index),
            folds=len(parts),
            reports=len(rows),
            default=default_rmse,
            fitted=rmse,
            coverage=float(covered.mean()),
            is_clear=bool(is_clear),
        )


def _has_two_reports(mission: Mission) -> bool:
    """A lone report says nothing of how trust moves."""
    return sum(sample.signal is Signal.REPORT for sample in mission.samples) > 1


def _errors(
    mission: Mission, default: Estimator, fitted: Estimator
) -> Iterator[tuple[float, float, bool]]:
    """At each withheld report: both squared errors, and whether the fit's interval covers it."""
    both = (withheld_reports(mission, estimator, EVERY) for estimator in (default, fitted))
    for (report, before), (_, after) in zip(*both, strict=True):
        covered = after.lower <= report <= after.upper
        yield (before.trust - report) ** 2, (after.trust - report) ** 2, covered
