"""The best k-means partition for each k, from many restarts.

All the restarts run as one array. For a few dozen points, a library's call for each restart spends
most of its time on checking its arguments.
"""

from typing import NamedTuple

import numpy as np

from trust_observer.fitting.arrays import Array

RESTARTS = 200
_MOST_ROUNDS = 30


class Partition(NamedTuple):
    labels: Array
    inertia: float
    """The sum of squared distances to the centres."""


def kmeans(points: Array, most: int, seed: int, restarts: int = RESTARTS) -> dict[int, Partition]:
    """The best partition for each k from 1 to `most`, or to the number of distinct points."""
    distinct, random = np.unique(points.round(9), axis=0), np.random.default_rng(seed)
    best = {1: Partition(np.zeros(len(points), int), float(points.var(axis=0).sum() * len(points)))}
    for k in range(2, min(most, len(distinct)) + 1):
        best[k] = _lloyd(points, _spread_centres(points, k, restarts, random))
    return best


def _spread_centres(points: Array, k: int, restarts: int, random: np.random.Generator) -> Array:
    """k-means++: each centre is drawn by its squared distance from the nearest one so far."""
    centres = points[random.integers(len(points), size=(restarts, 1))]
    nearest = _distances(points, centres)[:, 0]
    for _ in range(k - 1):
        sums = nearest.cumsum(axis=1)
        drawn = points[(sums > sums[:, -1:] * random.random((restarts, 1))).argmax(axis=1), None]
        centres = np.hstack([centres, drawn])
        nearest = np.minimum(nearest, _distances(points, drawn)[:, 0])
    return centres


def _lloyd(points: Array, centres: Array) -> Partition:
    """The best partition that any of these starts leads to."""
    clusters, labels = np.arange(centres.shape[1])[:, None], np.zeros(1)
    for _ in range(_MOST_ROUNDS):
        distances, earlier = _distances(points, centres), labels
        labels = distances.argmin(axis=1)
        members = labels[:, None] == clusters
        sizes = members.sum(axis=2, keepdims=True)
        if np.array_equal(labels, earlier):
            break
        centres = np.where(sizes, members @ points / np.maximum(sizes, 1), centres)
    # A start that leaves a cluster empty is of no use.
    inertias = np.where(sizes.all(axis=(1, 2)), distances.min(axis=1).sum(axis=1), np.inf)
    return Partition(labels[inertias.argmin()], float(inertias.min()))


def _distances(points: Array, centres: Array) -> Array:
    """Squared, by restart, centre and point."""
    return np.asarray(sum((x - centres[..., axis, None]) ** 2 for axis, x in enumerate(points.T)))
