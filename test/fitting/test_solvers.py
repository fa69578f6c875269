import numpy as np
import pytest
from scipy.optimize import LinearConstraint, minimize

from trust_observer.estimators.paper.model import Dynamics
from trust_observer.fitting.paper.clustering import choose_count, name_clusters, silhouette
from trust_observer.fitting.paper.kmeans import kmeans
from trust_observer.fitting.paper.regression import residuals, solve


@pytest.mark.parametrize("censored", [False, True])
@pytest.mark.parametrize(
    "a", [(1.3,), (-1.4,), (0.5,), (1.0, 0.6), (-1.2, 0.4), (0.3, -1.5), (3.0, -1.2), (0.0, 2.0)]
)
def test_the_constrained_solver_agrees_with_a_general_one(a, censored):
    draw, lags = np.random.default_rng(1), len(a)
    x = draw.normal(size=(80, 2 + lags)) + draw.normal(size=(80, 1)) + 1
    y = x @ [0.5, -1.0, *a] + draw.normal(size=80) / 3
    ends = np.quantile(y, [0.2, 0.8]) if censored else (-np.inf, np.inf)
    y, bound = y.clip(*ends), (y > ends[1]).astype(int) - (y < ends[0])

    def cost(theta):
        return np.mean(residuals(x, y, bound, theta) ** 2)

    faces = [[0, 0, 1], [0, 0, -1]] if lags == 1 else [[0, 0, 1, 1], [0, 0, -1, 1], [0, 0, 0, -1]]
    stable = LinearConstraint(faces, -np.inf, 1)
    general = minimize(cost, np.zeros(2 + lags), method="SLSQP", constraints=stable, tol=1e-14)
    theta = solve(x, y, bound, lags)
    assert Dynamics(tuple(theta[2:]), 0, 0).stable
    assert theta == pytest.approx(general.x, abs=1e-5)
    assert cost(theta) <= general.fun + 1e-9


def blobs(sizes, seed=0):
    centres = [(0.998, 0.997), (0.988, 0.997), (0.996, 0.971), (0.9, 0.9)]
    draw = np.random.default_rng(seed)
    return np.vstack([draw.normal(c, 0.001, (n, 2)) for c, n in zip(centres, sizes, strict=False)])


@pytest.mark.parametrize("points", [blobs((30, 17, 4)), np.random.default_rng(3).random((60, 2))])
def test_clustering_reaches_scikit_learns_inertia(points):
    cluster = pytest.importorskip("sklearn.cluster")
    metrics = pytest.importorskip("sklearn.metrics")
    ours = kmeans(points, 10, seed=0)
    for k in range(2, 11):
        theirs = cluster.KMeans(k, n_init=100, random_state=0).fit(points)
        assert ours[k].inertia <= theirs.inertia_ * (1 + 1e-9 if k <= 3 else 1.02)
    labels = ours[3].labels
    assert silhouette(points, labels) == pytest.approx(metrics.silhouette_score(points, labels))


@pytest.mark.parametrize(
    ("points", "count"),
    [(blobs((30, 17, 4)), 3), (blobs((50,)), 1), (blobs((30, 0, 0, 1)), 1), (np.ones((9, 2)), 1)],
    ids=["three", "one cloud", "one outlier", "all alike"],
)
def test_the_automatic_count(points, count):
    assert choose_count(points, kmeans(points, 10, seed=0, restarts=50)) == count


def test_the_published_clusters_get_their_own_names(published):
    poles = [(p.below.a[0], p.above.a[0]) for p in published.clusters]
    names = [p.name for p in published.clusters]
    assert name_clusters([*poles, poles[0]]) == [*names, "ambivalent_2"]
