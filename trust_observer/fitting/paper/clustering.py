"""Groups people by their poles: how many clusters, and what to call them."""

from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from trust_observer.fitting.arrays import Array
from trust_observer.fitting.paper.kmeans import Partition

MAX_CLUSTERS = 10
MIN_EXPLAINED = 0.8
MIN_SILHOUETTE = 0.6
"""One Gaussian cloud, or a uniform one, scores below this at every k."""
NEAR_BEST = 0.02
"""A silhouette within this of the best counts as just as good."""


def choose_count(points: Array, partitions: Mapping[int, Partition]) -> int:
    """The smallest good k, or 1 if there is none.

    A good k has tight, separate clusters, none of one person, and a silhouette near the best of
    all such k. Without that last test, one far cluster would hide the gap between two near ones.
    """
    scores = {
        k: silhouette(points, labels)
        for k, (labels, inertia) in partitions.items()
        if k > 1
        and inertia <= (1 - MIN_EXPLAINED) * partitions[1].inertia
        and np.bincount(labels, minlength=k).min() > 1
    }
    needed = max(MIN_SILHOUETTE, max(scores.values(), default=0.0) - NEAR_BEST)
    return min((k for k, score in scores.items() if score >= needed), default=1)


def silhouette(points: Array, labels: Array) -> float:
    """Rousseeuw's mean silhouette, for clusters of two or more."""
    sizes = np.bincount(labels)
    sums = np.array([np.bincount(labels, np.hypot(*(points - point).T)) for point in points])
    own = labels[:, None] == np.arange(len(sizes))
    inside = sums[own] / (sizes[labels] - 1)
    outside = np.where(own, np.inf, sums / sizes).min(axis=1)
    return float(np.mean((outside - inside) / np.maximum(inside, outside)))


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
