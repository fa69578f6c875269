"""The filter of `core.kinds`, for many missions and many sets of constants at once.

Every array may have further axes in front. K is the number of kinds, and n that of the terms.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from trust_observer.estimators.terms.kinds import (
    JUMP,
    KEEP_EVIDENCE,
    LEVEL,
    MAX_SURPRISE,
    MAX_TASKS,
    MOOD,
    MOOD_KEEP,
    PRIOR_REPORTS,
    TAILS,
)
from trust_observer.estimators.terms.model import TERMS, Kind
from trust_observer.fitting.arrays import Array


class Person(NamedTuple):
    """What is known of one person just after a report, under each kind."""

    terms: Array
    """K × n means."""
    covariance: Array
    """K × n × n."""
    evidence: Array
    """K log-likelihoods of the reports."""
    surprise: Array
    """K sums of the reports' squared errors, each over its expected variance."""
    reports: Any
    """How many reports those sums are over."""


class Forecast(NamedTuple):
    """What each kind expects a report to be."""

    mean: Array
    variance: Array


class Bank(NamedTuple):
    """The kinds' constants as arrays. Spreads are variances here."""

    terms: Array
    spreads: Array
    wander: Array
    report_noise: Array
    stretch: Array

    @classmethod
    def of(cls, kinds: Sequence[Kind]) -> "Bank":
        return cls(
            np.array([[term.mean for term in kind.terms] for kind in kinds]),
            np.array([[term.spread**2 for term in kind.terms] for kind in kinds]),
            np.array([kind.wander**2 for kind in kinds]),
            np.array([kind.report_noise**2 for kind in kinds]),
            np.array([kind.stretch**2 for kind in kinds]),
        )

    def prior(self) -> Person:
        """Someone who has made no report."""
        covariance, zero = self.spreads[..., None] * np.eye(len(TERMS)), np.zeros_like(self.wander)
        return Person(self.terms, covariance, zero, zero, 0.0)

    def age(self, person: Person, tasks: Any) -> Person:
        """Over `tasks` with no report, the level wanders and the mood fades."""
        terms, covariance = person.terms.copy(), person.covariance.copy()
        keep = np.asarray(MOOD_KEEP**tasks)
        terms[..., MOOD] *= keep
        covariance[..., MOOD] *= keep[..., None]
        covariance[..., MOOD, :] *= keep[..., None]
        covariance[..., MOOD, MOOD] += (1 - keep * keep) * self.spreads[..., MOOD]
        covariance[..., LEVEL, LEVEL] += np.minimum(tasks, MAX_TASKS) * self.wander
        return Person(terms, covariance, person.evidence, person.surprise, person.reports)

    def forecast(self, person: Person, features: Array, tasks: Any) -> Forecast:
        """For `tasks` after the last report. The same as `age` would give, without its cost.

        `features` is n × T for T moments, and the result is K × T.
        """
        keep = MOOD_KEEP**tasks
        faded = features.copy()
        faded[..., MOOD, :] *= keep
        mean = person.terms @ faded
        faded = faded[..., None, :, :]
        known = ((person.covariance @ faded) * faded).sum(axis=-2)
        keep, tasks = (np.asarray(value)[..., None, :] for value in (keep, tasks))
        unseen = (1 - keep * keep) * self.spreads[..., MOOD, None]
        unseen = unseen + np.minimum(tasks, MAX_TASKS) * self.wander[..., None]
        variance = known + unseen + self.report_noise[..., None]
        return Forecast(mean, variance * self.scale(person)[..., None])

    def scale(self, person: Person) -> Array:
        """How much wider than its kind's filter this person's reports scatter, in variance."""
        return self.stretch * (PRIOR_REPORTS + person.surprise) / (PRIOR_REPORTS + person.reports)  # type: ignore[no-any-return]

    def hear(self, person: Person, features: Array, report: Any) -> Person:
        """The Kalman update of a person who has been aged to the report's moment."""
        column = features[..., None]
        gain = (person.covariance @ column[..., None, :, :])[..., 0]
        variance = (gain @ column)[..., 0] + self.report_noise
        error = report - (person.terms @ column)[..., 0]
        surprise = error * error / variance
        evidence = -0.5 * ((TAILS + 1) * np.log1p(surprise / TAILS) + np.log(variance))
        # The level's variance grows by just enough to put the report at the limit of JUMP.
        jump = variance * np.maximum(surprise / (JUMP * self.scale(person)) - 1, 0.0)
        gain[..., LEVEL] += jump
        weighted = gain / (variance + jump)[..., None]
        covariance = person.covariance - weighted[..., None] * gain[..., None, :]
        covariance[..., LEVEL, LEVEL] += jump
        return Person(
            person.terms + weighted * error[..., None],
            covariance,
            KEEP_EVIDENCE * person.evidence + evidence,
            KEEP_EVIDENCE * person.surprise + np.minimum(surprise, MAX_SURPRISE),
            KEEP_EVIDENCE * person.reports + 1,
        )


def probabilities(shares: Array, evidence: Array) -> Array:
    """Of each kind, along the last axis."""
    scores = evidence + np.log(shares + 1e-300)
    weights = np.exp(np.maximum(scores - scores.max(axis=-1, keepdims=True), -50))
    return weights / weights.sum(axis=-1, keepdims=True)  # type: ignore[no-any-return]
