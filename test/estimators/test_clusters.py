import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import norm

from support.missions import (
    INTERVENTION,
    REPORT,
    STATUS,
    noiseless,
    run,
    simple_model,
    with_interventions,
)
from trust_observer.core import Sample
from trust_observer.estimators.paper import kalman


def reports(values, gap=20):
    return [Sample(0, STATUS, 0), *(Sample(gap * i, REPORT, v) for i, v in enumerate(values))]


def as_matrices(state):
    covariance = np.zeros((4, 4))
    covariance[np.triu_indices(4)] = state.covariance
    return np.array(state.mean), covariance + np.triu(covariance, 1).T


def test_the_written_out_filter_is_the_textbook_one(monkeypatch):
    monkeypatch.setattr(kalman, "STRAY_SHARE", 0)
    root = np.random.default_rng(0).normal(size=(4, 4))
    x, p = np.array([50.0, 48.0, 0.3, 0.5]), root @ root.T
    state = kalman.State(kalman.Mean(*x), kalman.Covariance(*p[np.triu_indices(4)]))
    f = np.array([[1.2, -0.3, 1, 0], [1, 0, 0, 0], [0, 0, 0.9, 0], [0, 0, 0, 0.9]])
    mean, covariance = as_matrices(
        kalman.predict(state, 1.2, -0.3, 4, kalman.ProcessNoise(2, 0.9, 3, 5))
    )
    assert mean == pytest.approx(f @ x + [4, 0, 0, 0])
    assert covariance == pytest.approx(f @ p @ f.T + np.diag([2, 0, 3 * 0.19, 5 * 0.19]))
    for h, z, (heard, likelihood) in (
        ([1, 0, 0, 0], 52, kalman.update_report(state, 52, 4, 0)),
        ([0.1, 0, 0, 1], 6, kalman.update_intervention(state, 6, 0.1, 4)),
    ):
        s, error = h @ p @ h + 4, z - h @ x
        mean, covariance = as_matrices(heard)
        assert mean == pytest.approx(x + p @ h * error / s)
        assert covariance == pytest.approx(p - np.outer(p @ h, p @ h) / s)
        assert likelihood == pytest.approx(math.exp(-(error**2) / 2 / s) / math.sqrt(math.tau * s))


@pytest.mark.parametrize("report", [52, 65, 80])
def test_a_report_gives_the_moments_of_the_exact_posterior(monkeypatch, report):
    monkeypatch.setattr(kalman, "JUMP_SHARE", 0)
    trust = np.linspace(-100, 200, 30001)
    usual, strayed = 0.9 * norm.pdf(trust, 50, 3), 0.1 * norm.pdf(trust, 50, 12)
    density = 0.98 * (usual + strayed) * norm.pdf(report, trust, 2) + 0.02 / 100 * usual / 0.9
    mean = np.average(trust, weights=density)
    state, likelihood = kalman.update_report(kalman.start(50, 9, 1, 1), report, 4, 0.02)
    assert (state.mean.trust, state.covariance.tt) == pytest.approx(
        (mean, np.average((trust - mean) ** 2, weights=density))
    )
    assert likelihood == pytest.approx(density.sum() * 0.01)


def test_starts_from_the_shares(published):
    first = run(published, [Sample(0, STATUS, 0)])[0]
    assert first.profile_names == ("ambivalent", "pessimistic", "optimistic")
    assert first.profile_probabilities == pytest.approx((0.592, 0.326, 0.082))
    assert 0 <= first.lower < 50 < first.upper <= 100
    assert first.trust == pytest.approx(50)


def test_finds_the_cluster_and_can_change_its_mind(published):
    optimist = noiseless(published, "optimistic", "1", 1, 20).samples
    assert run(published, optimist, report_every=10)[-1].profile == "optimistic"
    later = noiseless(published, "ambivalent", "1", 1, 20).samples
    later = [s._replace(time=s.time + 601) for s in later if s.signal is REPORT]
    estimates = run(published, [*optimist, *later], report_every=10)
    assert estimates[-1].profile != "optimistic"
    assert min(min(e.profile_probabilities) for e in estimates[:600:7]) > 0


def test_tracks_someone_who_fits_no_cluster(published):
    """Every cluster would carry this person from 20 up to about 80."""
    adapted = run(published, reports([20] * 16, 45))[-2].trust
    pinned = run(published, reports([20] * 16, 45), "switched", "ambivalent")[-2].trust
    assert abs(adapted - 20) < 0.5 * abs(pinned - 20)


def test_a_slip_is_shrugged_off_and_a_lasting_change_is_followed(published):
    slipped = run(published, reports([80] * 10 + [10, 80]))
    assert slipped[200].trust > 65
    assert slipped[220].trust == pytest.approx(80, abs=4)
    changed = run(published, reports([80] * 10 + [30] * 3))
    assert changed[220].trust < 40
    assert changed[240].trust == pytest.approx(30, abs=6)


def test_an_intervention_counts_once_and_only_with_c_and_h():
    noise = {"intervention_noise": 0.3, "intervention_spread": 0.1}
    model = simple_model((1.0,), g=0.0, noise=noise)
    samples = [Sample(0, STATUS, 0), Sample(5, INTERVENTION, 2 + 0.06 * 80), Sample(30, STATUS, 0)]
    assert run(model, samples)[-1].trust == 50
    heard = run(with_interventions(model), samples)
    assert heard[4].trust == 50
    assert heard[5].trust == pytest.approx(80, abs=3)
    assert heard[5].stddev < heard[6].stddev < heard[30].stddev


def test_a_file_with_one_profile_of_any_name_works(published):
    model = replace(published, profiles={"pessimistic": published.profile("pessimistic")})
    last = run(model, reports([70, 70]))[-1]
    assert (last.profile, last.profile_probabilities) == ("pessimistic", (1.0,))
