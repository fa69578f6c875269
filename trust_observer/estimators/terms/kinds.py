"""A bank of Kalman filters, one for each kind of person, whose state is the terms of trust.

    trust = features · terms, with the terms of `model.TERMS` and the features of a `Record`

At this size a numpy call costs more than its arithmetic. So all the kinds' means and covariances
share one array, and what is one number a kind is plain Python. `fitting.bank` is the same filter
for many people at once, and the easier one to read.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from trust_observer.estimators.terms.model import TERMS, Kind

Array = NDArray[np.float64]
LEVEL, MOOD = TERMS.index("level"), TERMS.index("mood")

MOOD_KEEP = 0.6
"""The share of a mood that outlasts one task."""
MAX_TASKS = 100.0
"""Tasks without a report after which the level is as uncertain as it gets."""
PRIOR_REPORTS = 8.0
"""Reports after which a person's own noise counts as much as their kind's."""
KEEP_EVIDENCE = 0.98
"""People change, so at each report what the earlier ones said of kind and noise counts less."""
MAX_SURPRISE = 16.0
"""The most, in squared standard deviations, that one report says about a person's noise."""
TAILS = 4.0
"""Kinds are weighed by Student's t with these degrees of freedom, so no one report decides."""
JUMP = 9.0
"""Squared standard deviations beyond which a report means that the level has jumped."""

_MEAN = len(TERMS)
_SIZE = _MEAN + 1
_PICK = np.eye(_SIZE)[[LEVEL, MOOD, _MEAN]]
_DIAGONAL = slice(LEVEL * (_SIZE + 1), MOOD * (_SIZE + 1) + 1, (MOOD - LEVEL) * (_SIZE + 1))
"""Of a flattened matrix: the variances of the level and of the mood."""


class Person(NamedTuple):
    """What is known of one person just after a report. Each part has an entry for each kind."""

    moments: Array
    """The covariance of the terms, bordered by their means as a last row and column."""
    evidence: Sequence[float]
    """The log-likelihood of the reports."""
    surprise: Sequence[float]
    """The sum of the reports' squared errors, each over its expected variance."""
    reports: float
    """How many reports those sums are over."""

    @classmethod
    def of(
        cls,
        terms: Any,
        covariance: Any,
        evidence: Sequence[float],
        surprise: Sequence[float],
        reports: float,
    ) -> "Person":
        moments = np.zeros((len(terms), _SIZE, _SIZE))
        moments[:, :_MEAN, :_MEAN] = covariance
        moments[:, _MEAN, :_MEAN] = moments[:, :_MEAN, _MEAN] = terms
        return cls(moments, evidence, surprise, reports)

    def parts(self) -> dict[str, Any]:
        """The arguments of `of`, as lists and numbers."""
        return {
            "terms": self.moments[:, _MEAN, :_MEAN].tolist(),
            "covariance": self.moments[:, :_MEAN, :_MEAN].tolist(),
            "evidence": list(self.evidence),
            "surprise": list(self.surprise),
            "reports": self.reports,
        }

    def with_levels(self, moves: Any, variances: Any = 0.0) -> "Person":
        """With each kind's level moved, and its variance raised."""
        moments = self.moments.copy()
        moments[:, _MEAN, LEVEL] += moves
        moments[:, LEVEL, _MEAN] += moves
        moments[:, LEVEL, LEVEL] += variances
        return self._replace(moments=moments)


class Forecast(NamedTuple):
    """What each kind expects a report to be."""

    means: list[float]
    variances: list[float]

    def mixture(self, weights: Sequence[float]) -> tuple[float, float]:
        """The mean and the variance."""
        overall = square = 0.0
        for weight, mean, variance in zip(weights, *self, strict=True):
            overall += weight * mean
            square += weight * (variance + mean * mean)
        return overall, square - overall * overall

    def density(self, weights: Sequence[float], report: float) -> float:
        total = 0.0
        for weight, mean, variance in zip(weights, *self, strict=True):
            error = report - mean
            total += weight * math.exp(-0.5 * error * error / variance) / math.sqrt(variance)
        return total / math.sqrt(math.tau)


class Kinds:
    def __init__(self, kinds: Sequence[Kind]) -> None:
        self._kinds = kinds
        self._variances = [
            (kind.wander**2, kind.terms[MOOD].spread ** 2, kind.report_noise**2, kind.stretch**2)
            for kind in kinds
        ]

    def prior(self) -> Person:
        """Someone who has made no report."""
        terms, spreads = np.array([kind.terms for kind in self._kinds]).transpose(2, 0, 1)
        zeros = [0.0] * len(terms)
        return Person.of(terms, spreads[..., None] ** 2 * np.eye(_MEAN), zeros, zeros, 0.0)

    def age(self, person: Person, tasks: float) -> Person:
        """Over `tasks` with no report, the level wanders and the mood fades."""
        keep, tasks = MOOD_KEEP**tasks, min(tasks, MAX_TASKS)
        moments = person.moments * _fading(keep)
        added = [(tasks * wander, (1 - keep * keep) * mood) for wander, mood, *_ in self._variances]
        moments.reshape(len(moments), -1)[:, _DIAGONAL] += added
        return person._replace(moments=moments)

    def shift(self, person: Person, move: float, doubt: float) -> Person:
        """The level jumps by `move`, give or take the variance `doubt`."""
        scales = [
            stretch * (PRIOR_REPORTS + surprise) / (PRIOR_REPORTS + person.reports)
            for (*_, stretch), surprise in zip(self._variances, person.surprise, strict=True)
        ]
        return person.with_levels(move, doubt / np.array(scales))

    def forecast(self, person: Person, features: Sequence[float], tasks: float) -> Forecast:
        """For `tasks` after the last report. The same as `age` would give, without its cost."""
        keep, tasks = MOOD_KEEP**tasks, min(tasks, MAX_TASKS)
        faded = np.array((*features, 0.0))
        faded[MOOD] = keep
        gains = person.moments.reshape(-1, _SIZE).dot(faded).reshape(-1, _SIZE)
        fresh, count = 1 - keep * keep, PRIOR_REPORTS + person.reports
        rows = zip(self._variances, gains.dot(faded).tolist(), person.surprise, strict=True)
        variances = [
            (known + tasks * wander + fresh * mood + noise)
            * stretch
            * (PRIOR_REPORTS + own)
            / count
            for (wander, mood, noise, stretch), known, own in rows
        ]
        return Forecast(gains[:, _MEAN].tolist(), variances)

    def hear(
        self, person: Person, features: Sequence[float], tasks: float, report: float
    ) -> tuple[Person, Forecast, Forecast]:
        """`age`, then the Kalman update. Also gives the forecasts before the report and after."""
        keep, tasks = MOOD_KEEP**tasks, min(tasks, MAX_TASKS)
        moments, row = person.moments * _fading(keep), np.array((*features, 0.0))
        gains = moments.reshape(-1, _SIZE).dot(row).reshape(-1, _SIZE)
        reports, fresh = KEEP_EVIDENCE * person.reports + 1, 1 - keep * keep
        before, after = Forecast(gains[:, _MEAN].tolist(), []), Forecast([], [])
        count_before, count = PRIOR_REPORTS + person.reports, PRIOR_REPORTS + reports
        evidence, surprises = [], []
        flat: list[float] = []
        rows = self._variances, before.means, gains.dot(row).tolist(), *person[1:3]
        for (wander, mood, noise, stretch), mean, known, seen, surprises_so_far in zip(
            *rows, strict=True
        ):
            to_level, to_mood, error = tasks * wander, fresh * mood, report - mean
            variance = known + to_level + to_mood + noise
            surprise = error * error / variance
            scale = stretch * (PRIOR_REPORTS + surprises_so_far) / count_before
            before.variances.append(variance * scale)
            misfit = (TAILS + 1) * math.log1p(surprise / TAILS) + math.log(variance)
            evidence.append(KEEP_EVIDENCE * seen - 0.5 * misfit)
            if surprise > JUMP * scale:
                # The level's variance grows by just enough to put the report at the limit.
                jump = variance * (surprise / (JUMP * scale) - 1)
                to_level, variance = to_level + jump, variance + jump
            total = KEEP_EVIDENCE * surprises_so_far + (
                surprise if surprise < MAX_SURPRISE else MAX_SURPRISE
            )
            surprises.append(total)
            unmoved = noise / variance
            after.means.append(report - unmoved * error)
            after.variances.append(
                noise * (2 - unmoved) * stretch * (PRIOR_REPORTS + total) / count
            )
            flat += to_level, to_mood, -report, variance**-0.5
        table = np.array(flat).reshape(-1, 4)
        # With −error as the gain's last entry, one product updates covariances and means alike.
        gains = (gains + table[:, :3].dot(_PICK)) * table[:, 3:]
        moments -= gains[:, :, None] @ gains[:, None]
        moments.reshape(len(moments), -1)[:, _DIAGONAL] += table[:, :2]
        return Person(moments, evidence, surprises, reports), before, after


@lru_cache(maxsize=16)
def _fading(keep: float) -> Array:
    """Times a person's moments, it fades the mood. It also clears the unused corner."""
    factors = np.ones((_SIZE, _SIZE))
    factors[MOOD] = factors[:, MOOD] = keep
    factors[MOOD, MOOD], factors[_MEAN, _MEAN] = keep * keep, 0.0
    return factors


def probabilities(log_shares: Sequence[float], evidence: Sequence[float]) -> list[float]:
    scores = [share + seen for share, seen in zip(log_shares, evidence, strict=True)]
    best = max(scores)
    weights = [math.exp(score - best) for score in scores]
    total = sum(weights)
    return [weight / total for weight in weights]
