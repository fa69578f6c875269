"""Groups people by their poles: how many clusters, and what to call them."""

from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from trust_observer.analysis.arrays import Array
from trust_observer.analysis.kmeans import Partition

MAX_CLUSTERS = 10
MIN_EXPLAINED = 0.8
MIN_SILHOUETTE = 0.6
"""One Gaussian cloud, or a uniform one, scores below this at every k."""


def choose_count(points: Array, partitions: Mapping[int, Partition]) -> int:
    """The smallest k with tight, separate clusters and none of one person. 1 if there is none."""
    for k, (labels, inertia) in partitions.items():
        tight = k > 1 and inertia <= (1 - MIN_EXPLAINED) * partitions[1].inertia
        no_loner = np.bincount(labels, minlength=k).min() > 1
        if tight and no_loner and silhouette(points, labels) >= MIN_SILHOUETTE:
            return k
    return 1


def silhouette(points: Array, labels: Array) -> float:
    """Rousseeuw's mean silhouette, for clusters of two or more."""
    sizes, scores = np.bincount(labels), []
    for point, own in zip(points, labels, strict=True):
        sums = np.bincount(labels, np.linalg.norm(points - point, axis=1))
        inside, outside = sums[own] / (sizes[own] - 1), np.delete(sums / sizes, own).min()
        scores.append((outside - inside) / max(inside, outside))
    return float(np.mean(scores))


def name_clusters(poles: Sequence[tuple[float, float]]) -> list[str]:
    """Name each (below, above) by where it lies against the line of equal poles.

    Trust that fades over twice as fast under poor performance as under good is pessimistic, and
    the reverse is optimistic. This gives the paper's three clusters their own names.
    """
    names, seen = [], Counter[str]()
    for below, above in poles:
        name = "ambivalent"
        if 1 - below > 2 * (1 - above):
            name = "pessimistic"
        elif 1 - above > 2 * (1 - below):
            name = "optimistic"
        seen[name] += 1
        names.append(name if seen[name] == 1 else f"{name}_{seen[name]}")
    return names
