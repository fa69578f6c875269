"""k-means++ with many restarts, run side by side as arrays.

scikit-learn runs restarts one by one, which for a few dozen points is nearly all overhead.
"""

from typing import NamedTuple

import numpy as np

from trust_observer.fitting.arrays import Array

RESTARTS = 1000
_TRIALS = 4
"""Candidates drawn for each new centre, of which the best is kept."""
_BATCH = 40_000
"""Restarts times points in one batch: small enough to stay in the processor's cache."""


class Partition(NamedTuple):
    labels: Array
    inertia: float
    """The sum of squared distances to the centres."""


def kmeans(points: Array, most: int, seed: int, restarts: int = RESTARTS) -> dict[int, Partition]:
    """The best partition for each k from 1 to `most`, or to the number of distinct points."""
    points = points - points.mean(axis=0)
    most = min(most, len(np.unique(points.round(9), axis=0)))
    best = {1: Partition(np.zeros(len(points), int), float((points**2).sum()))}
    if most < 2:
        return best
    random, batch = np.random.default_rng(seed), max(_BATCH // len(points), 1)
    for done in range(0, restarts, batch):
        # The first k centres of a longer seeding are themselves a k-means++ seeding.
        seeds = _seed(points, most, min(batch, restarts - done), random)
        for k in range(2, most + 1):
            found = _lloyd(points, seeds[:k])
            if k not in best or found.inertia < best[k].inertia:
                best[k] = found
    return best


def _seed(points: Array, count: int, restarts: int, random: np.random.Generator) -> Array:
    """Centres, indexed by centre, restart and coordinate."""
    every, squares = np.arange(restarts), (points**2).sum(axis=1)

    def distances(chosen: Array) -> Array:
        result: Array = squares[chosen][..., None] - 2 * points[chosen] @ points.T + squares
        return result.clip(min=0)

    chosen = [random.integers(len(points), size=restarts)]
    nearest = distances(chosen[0])
    for _ in range(count - 1):
        total = nearest.cumsum(axis=1)
        draws = random.random((_TRIALS, restarts, 1)) * total[:, -1:]
        trials = (total < draws).sum(axis=2)
        outcomes = np.minimum(distances(trials), nearest)
        winner = outcomes.sum(axis=2).argmin(axis=0)
        chosen.append(trials[winner, every])
        nearest = outcomes[winner, every]
    return points[np.array(chosen)]


def _lloyd(points: Array, centres: Array) -> Partition:
    """Run every restart until no label changes, and return the best."""
    k, size = len(centres), points.shape[1]
    extended = np.column_stack([points, np.ones(len(points))])
    best, most_explained = None, -np.inf
    for _ in range(1000):
        # A point's nearest centre c has the largest x·c − ½|c|².
        lines = np.concatenate([centres, -0.5 * (centres**2).sum(axis=2, keepdims=True)], axis=2)
        scores = (lines.reshape(-1, size + 1) @ extended.T).reshape(k, -1, len(points))
        members = scores == scores.max(axis=0)
        if np.count_nonzero(members) > members[0].size:  # A tie goes to the first centre.
            members &= members.cumsum(axis=0) == 1
        totals = (members.reshape(-1, len(points)).astype(float) @ extended).reshape(
            k, -1, size + 1
        )
        counts = totals[..., size:]
        moved = np.where(counts > 0, totals[..., :size] / np.maximum(counts, 1), centres)
        explained = (counts * moved**2).sum(axis=(0, 2))
        if explained.max() > most_explained:
            most_explained, best = explained.max(), members[:, explained.argmax()].argmax(axis=0)
        centres = moved[:, (abs(moved - centres) > 1e-14).any(axis=(0, 2))]
        if not centres.size:
            break
    assert best is not None
    groups = (points[best == label] for label in np.unique(best))
    return Partition(best, float(sum(((g - g.mean(axis=0)) ** 2).sum() for g in groups)))
