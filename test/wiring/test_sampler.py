import random
from itertools import pairwise

import pytest

from trust_observer.core import Sampler, Trigger


def sample(stream, trigger=None):
    sampler = Sampler(trigger)
    sent = [item for time, value in stream for item in sampler.offer(time, value)]
    return sent + sampler.flush(1e12)


def test_sends_each_of_thirty_survivors_and_nothing_else():
    stream = [(t / 4, 100 * (t // 8) / 30) for t in range(8 * 31)]
    assert [value for _, value in sample(stream)] == [100 * n / 30 for n in range(31)]


def test_a_change_during_the_wait_goes_out_when_the_wait_ends():
    sampler = Sampler()
    assert sampler.offer(10.0, 1) == [(10.0, 1)]
    assert sampler.offer(10.1, 2) == sampler.offer(10.2, 3) == sampler.flush(10.4) == []
    assert (sampler.deadline, sampler.flush(10.7)) == (10.5, [(10.5, 3)])


def test_a_change_that_is_undone_during_the_wait_is_not_sent():
    assert sample([(0, 5), (0.1, 9), (0.2, 5)]) == [(0, 5)]


def test_the_threshold_is_where_w_meets_v():
    assert sample([(0, 100), (1, 97)]) == [(0, 100)]
    assert sample([(0, 100), (1, 96.9)]) == [(0, 100), (1, 96.9)]
    assert len(sample([(0, 100), (1, 99.99)], Trigger(v_signal=0))) == 2


@pytest.mark.parametrize("seed", range(20))
def test_samples_are_spaced_and_the_held_value_ends_near_the_signal(seed):
    draw, time, value, stream = random.Random(seed), 1.7e9 * (seed % 2), 50.0, []
    trigger = Trigger(min_interval=draw.uniform(0.1, 2), w_error=draw.uniform(100, 5000))
    for _ in range(500):
        time, value = time + draw.expovariate(5), value + draw.gauss(0, 1)
        stream.append((time, value))
    sent = sample(stream, trigger)
    assert len(sent) > 10
    assert all(b - a >= trigger.min_interval - 1e-5 for (a, _), (b, _) in pairwise(sent))
    error = sent[-1][1] - value
    assert trigger.w_error * error**2 < value**2 + error**2 / 100
