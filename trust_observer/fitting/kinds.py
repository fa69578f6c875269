"""Learns the shares of the kinds of people. It needs no optimiser.

Candidate kinds are drawn evenly from wide ranges. The observer's own filter gives each person's
likelihood under each candidate, and EM finds the shares.
"""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from trust_observer.core.mission import Mission, Playback
from trust_observer.estimators.histogram.estimator import HistogramEstimator
from trust_observer.estimators.histogram.kinds import Kind, Kinds
from trust_observer.estimators.model import Model
from trust_observer.fitting.arrays import Array

KEPT = 64
"""How many kinds a model keeps."""
ROUNDS = 30


def candidates(count: int, *, wide: bool = False) -> Kinds:
    """From a Sobol sequence, with equal shares.

    Most lose trust faster than they gain it, and those who begin low also end low. The `wide` ones
    do neither, and some swing all the way on one task. A study may need those, but the default
    predicts new people better without them.
    """
    # Imported here because scipy.stats is slow to load.
    from scipy.stats import qmc

    initial, speed, lean, high, low, bend, task_noise, report_noise = (
        qmc.Sobol(8, seed=0).random(count).T
    )
    initial = _between(10, 95, initial)
    if wide:
        odds, lean = _in_logarithms(0.01, 300, speed), _in_logarithms(0.1, 10, lean)
        high, low, most_noise = _between(30, 130, high), _between(-30, 70, low), 30
    else:
        odds, lean = _in_logarithms(0.064, 9, speed), _in_logarithms(1 / 3, 8, lean)
        offset, most_noise = 0.7 * (initial - 52), 24
        high, low = _between(10, 120, high) + offset, _between(-20, 55, low) + offset
    up, down = odds / np.sqrt(lean), odds * np.sqrt(lean)
    columns = {
        "share": np.full(count, 1 / count),
        "initial": initial,
        "up": up / (1 + up),
        "down": down / (1 + down),
        # Many people's trust would go all the way, so these two ranges pile up at the ends.
        "high": high.clip(0, 100),
        "low": low.clip(0, 100),
        "bend": _in_logarithms(0.55, 1.8, bend),
        "task_noise": _in_logarithms(2, 20, task_noise),
        "report_noise": _in_logarithms(2, most_noise, report_noise),
    }
    return tuple(
        Kind(**{name: _rounded(column[row]) for name, column in columns.items()})
        for row in range(count)
    )


class Likelihoods:
    """How well each of these kinds explains people. It runs the observer itself."""

    def __init__(self, kinds: Kinds, model: Model) -> None:
        self._estimator = HistogramEstimator(model, [kind._replace(share=1.0) for kind in kinds])

    def of(self, mission: Mission) -> dict[str, Array]:
        """The log-likelihood of each kind, for each of the mission's supervisors who reported."""
        state = Playback(mission, self._estimator).finish().state
        people = {name: person for name, (person, _) in state.off_duty.items()}
        people[state.supervisor or mission.supervisor] = state.person
        return {name: own.traits.evidence for name, own in people.items() if own.has_reported}


def by_person(missions: Iterable[Mapping[str, Array]]) -> Array:
    """Adds up what `Likelihoods.of` gave for these missions, into a row for each person."""
    people: dict[str, Array] = {}
    for mission in missions:
        people |= {name: people.get(name, 0.0) + row for name, row in mission.items()}
    return np.array(list(people.values()))


def count_people(log_likelihoods: Array, weights: Array, prior: Array) -> Array:
    """EM for how many people are of each kind, with a row of log-likelihoods for each person.

    `weights` says how much each person counts, and `prior` how many people of each kind to imagine.
    A person is judged by the shares of everyone else. Otherwise each would vouch for themselves,
    and come to own the one kind that fits their noise best.
    """
    likelihoods = np.exp(log_likelihoods - log_likelihoods.max(axis=1, keepdims=True))
    counts = np.zeros_like(likelihoods)
    for _ in range(ROUNDS):
        joint = likelihoods * (prior + counts.sum(axis=0) - counts)
        counts = weights[:, None] * joint / joint.sum(axis=1, keepdims=True)
    totals: Array = counts.sum(axis=0)
    return totals


def largest(kinds: Sequence[Kind], shares: Array, count: int = KEPT) -> Kinds:
    """The kinds with the largest of these shares, the largest first."""
    kept = np.argsort(-shares, kind="stable")[:count]
    total = shares[kept].sum()
    return tuple(kinds[i]._replace(share=_rounded(max(shares[i] / total, 1e-9))) for i in kept)


def _between(low: float, high: float, parts: Array) -> Array:
    return low + parts * (high - low)


def _in_logarithms(low: float, high: float, parts: Array) -> Array:
    values: Array = low * (high / low) ** parts
    return values


def _rounded(value: float) -> float:
    return float(f"{value:.3g}")
