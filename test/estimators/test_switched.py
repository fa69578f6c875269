import math
import random

import pytest

from support.command import column, read_csv
from support.data import public
from support.missions import OUTCOME, PERFORMANCE, REPORT, STATUS, run, simple_model
from trust_observer.core import Sample, make_estimator
from trust_observer.core.mission import Mission, Playback, replay
from trust_observer.estimators.paper.model import Constants, Dynamics, Output

QUIET = [Sample(0, STATUS, 0), Sample(50, STATUS, 0)]


@pytest.mark.parametrize("name", ["bounds", "joined_late", "steady"])
@pytest.mark.parametrize("profile", ["population", "ambivalent", "pessimistic", "optimistic"])
def test_matches_the_reference_vectors(cli, name, profile):
    rows = cli.replay(
        public(f"vectors/{name}.csv"), "--estimator", "switched", "--profile", profile
    )
    expected = read_csv(public(f"vectors/{name}.expected.csv"))
    expected = [row for row in expected if row["profile"] == profile]
    for key in ("time", "trust", "mode", "performance"):
        assert column(rows, key) == pytest.approx(column(expected, key), abs=1e-6)


def test_first_order_approaches_its_resting_trust():
    trusts = [e.trust for e in run(simple_model((0.9,), g=8.0), QUIET, "switched")]
    assert trusts == pytest.approx([80 - 30 * 0.9**k for k in range(51)])


def test_second_order_follows_its_two_poles():
    # Poles 0.9 and 0.5, resting at 80, from T[0] = T[-1] = 50.
    trusts = [e.trust for e in run(simple_model((1.4, -0.45), g=4.0), QUIET, "switched")]
    assert trusts == pytest.approx([80 - 33.75 * 0.9**k + 3.75 * 0.5**k for k in range(51)])


@pytest.mark.parametrize(
    ("trust", "performance", "mode", "following"),
    [
        (99.95, -1, 1, 0.99 * 99.95 - 2 * 0.5),
        (50, -1, 2, 0.9 * 50 - 2 + 5),
        (0.05, -0.01, 3, 1.01 * 0.05 - 0.02 * 0.5),
        (99.95, 0.1, 4, 0.99 * 99.95 + 0.3 * 0.5),
        (50, 0, 5, 0.8 * 50 + 1),
        (0.05, 1, 6, 1.01 * 0.05 + 3 * 0.5),
        (90, 100, 5, 100),
        (10, -100, 2, 0.1),
        (0, 1, 6, 0.1),
    ],
)
def test_each_mode_and_bound(trust, performance, mode, following):
    model = simple_model(b=2.0, above=Dynamics((0.8,), 3.0, 1.0))
    samples = [Sample(0, REPORT, trust), *(Sample(t, PERFORMANCE, performance) for t in (0, 1))]
    first, second = run(model, samples, "switched")
    assert (first.mode, second.trust) == (mode, pytest.approx(following))
    assert math.isnan(first.stddev)


def test_performance_counts_from_the_first_status():
    samples = [Sample(0, REPORT, 50), Sample(5, STATUS, 40), Sample(7, STATUS, 60)]
    signal = [e.performance for e in run(simple_model(), [*samples, Sample(25, STATUS, 60)])]
    assert signal[:7] == [0] * 7
    assert signal[7] == pytest.approx(0.2 / 10 - 0.2 / 4)
    assert signal[25] == pytest.approx(-0.2 / 40)


def test_intervention_output():
    output = Output((0, 0.1, 0, 0, 0.2, 0), (0, 1, 0, 0, 3, 0))
    assert output.value(50, Constants().mode(50, 1), w=2) == pytest.approx(16)


@pytest.mark.parametrize("estimator", ["switched", "adaptive"])
@pytest.mark.parametrize("seed", range(8))
def test_trust_stays_within_bounds(published, estimator, seed):
    draw = random.Random(seed)
    samples = [Sample(t, PERFORMANCE, draw.gauss(0, 10 ** draw.randint(-3, 9))) for t in range(400)]
    samples += [Sample(draw.uniform(0, 400), REPORT, draw.choice([0, 100])) for _ in range(20)]
    estimates = run(published, samples, estimator, draw.choice(list(published.profiles)))
    assert all(0 <= e.trust <= 100 for e in estimates)


@pytest.mark.parametrize("signal", [OUTCOME, PERFORMANCE, STATUS])
@pytest.mark.parametrize("profile", ["population", "optimistic"])
def test_crossing_quiet_steps_at_once_gives_what_every_step_does(published, signal, profile):
    samples = [Sample(0, REPORT, 95), Sample(0, signal, 0), Sample(7, signal, 1)]
    mission = Mission.of("", "", [*samples, Sample(900, signal, 1)])
    estimator = make_estimator(published, "switched", profile)
    assert Playback(mission, estimator).at(900)[0].trust == [*replay(mission, estimator)][900].trust
