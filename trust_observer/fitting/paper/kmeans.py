"""The best k-means partition for each k, from scipy's k-means with many restarts."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from trust_observer.fitting.arrays import Array

RESTARTS = 100


class Partition(NamedTuple):
    labels: Array
    inertia: float
    """The sum of squared distances to the centres."""


def kmeans(points: Array, most: int, seed: int, restarts: int = RESTARTS) -> dict[int, Partition]:
    """The best partition for each k from 1 to `most`, or to the number of distinct points."""
    # Imported here because scipy is slow to load, and only `fit` needs it.
    from scipy.cluster import vq

    distinct, random = np.unique(points.round(9), axis=0), np.random.default_rng(seed)
    best = {1: Partition(np.zeros(len(points), int), float(points.var(axis=0).sum() * len(points)))}
    for k in range(2, min(most, len(distinct)) + 1):
        found = []
        for _ in range(restarts):
            with suppress(vq.ClusterError):  # A start that leaves a cluster empty is of no use.
                centres, _ = vq.kmeans2(
                    points, k, minit="++", missing="raise", check_finite=False, seed=random
                )
                labels, distances = vq.vq(points, centres, check_finite=False)
                found.append(Partition(labels.astype(int), float(distances @ distances)))
        best[k] = min(found, key=lambda partition: partition.inertia)
    return best
