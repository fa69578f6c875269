"""Learns the general model's constants from the four studies, and writes config/general.yaml.

./run bench learn_general
"""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from trust_observer.core.kinds import Bank
from trust_observer.core.mission import Mission
from trust_observer.core.model import INITIAL_TRUST, GeneralModel, Model, Rates
from trust_observer.fitting.arrays import Array
from trust_observer.fitting.descent import Family, Problem
from trust_observer.fitting.lanes import Lanes
from trust_observer.fitting.traces import Trace
from trust_observer.formats import load_model

RATES = Rates(recent=1.0, lasting=0.25, first_impression=0.65)
CLUSTER_SHARE = 0.6
STUDY_WEIGHT = 1000.0
"""Each study counts as this many reports, whatever its size."""

# Where the search starts and the prior is centred: mild, moderate and strong reactions, each in a
# careful and an erratic reporter.
GAINS, NOISES = (4.0, 10.0, 20.0), (2.0, 4.0)
WIDTH = 0.7
SHARED = 1.0


def bank(theta: Array) -> Bank:
    """Good work never lowers trust, and takeovers never raise it. A first impression is at most
    half of what outcomes can do, so the first failures cannot raise trust as it wears off."""
    recent, lasting, takeovers, _, *rest = np.moveaxis(np.exp(theta), -1, 0)
    level, first, of_recent, of_lasting, of_takeovers, mood, wander, noise, stretch = np.square(
        rest
    )
    settling = (recent + lasting) / 2 * np.tanh(theta[..., 3])
    means = INITIAL_TRUST + settling, -settling, recent, lasting, recent + lasting, -takeovers
    spreads = level, first, of_recent, of_lasting, of_recent + of_lasting, of_takeovers, mood
    return Bank(np.stack([*means, 0 * mood], -1), np.stack(spreads, -1), wander, noise, stretch)


def family() -> Family:
    rows = [(g, g, 8, 1.5, 4, 30, 2, 3, 4, 2, 1, noise, 2, 1) for g in GAINS for noise in NOISES]
    centre = np.log(rows)
    kinds, columns = centre.shape
    among_kinds = WIDTH**2 * np.eye(kinds) + SHARED**2
    precision = np.kron(np.linalg.inv(among_kinds), np.eye(columns))
    return Family(bank, np.ones((2, kinds)), centre, precision)


def learn(groups: Iterable[list[Mission]], steps: int = 40) -> Model:
    published = load_model()
    general = GeneralModel((), RATES, published, CLUSTER_SHARE)
    by_study = [[Trace.of(mission, general, 1.0) for mission in group] for group in groups]
    sizes = np.array([sum(len(trace.reports) for trace in traces) for traces in by_study])
    study = np.repeat(np.arange(len(sizes)), sizes)
    lanes = [Lanes([trace for traces in by_study for trace in traces], n) for n in (5, 2)]
    models = family()
    problem = Problem(models, lanes, (STUDY_WEIGHT / sizes)[study], study)
    theta = problem.solve(models.centre, steps, lambda: None)
    names = [f"kind_{k}" for k in range(len(theta))]
    kinds = models.kinds(theta, names)
    return replace(published, general=replace(general, kinds=kinds))
