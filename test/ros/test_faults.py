"""Faults of clocks, stamps, samples and processes."""

import math
import time

import pytest

from support.command import CASES
from support.missions import PERFORMANCE, REPORT, STATUS, busy_samples, run
from trust_observer.core import Sample, Signal
from trust_observer.core.estimate import TrustState
from trust_observer.recordings.options import ReadOptions
from trust_observer.recordings.tables.reader import read_table
from trust_observer.ros.messages import to_calibration
from trust_observer.wiring.topics import CALIBRATION, RAW, TRUTH

BOTH = "/observer", "/status_sampler"


@pytest.fixture
def chain(graph, observed):
    """A status sampler and an observer, at 100 s."""

    def start(**parameters):
        graph.publisher(RAW[STATUS])
        sampler = graph.start("status_sampler_node", parameters)
        observer, estimates = observed(**parameters)
        graph.sync(100.0, *BOTH)
        graph.wait(lambda: subscription_kinds(graph) == ["TRANSIENT_LOCAL"])
        return sampler, observer, estimates

    return start


def subscription_kinds(graph):
    """While a sampler changes over to its publisher's QoS, it has two and hears things twice."""
    found = graph.node.get_subscriptions_info_by_topic("/status")
    return [info.qos_profile.durability.name for info in found]


def feed(graph, stamp, value, received):
    """Publish a raw status, and wait until the observer has had `received` samples."""
    graph.send(Sample(stamp, STATUS, value), topics=RAW)
    graph.await_count("/observer: status", received)


def test_a_clock_that_goes_back_starts_a_new_mission(graph, chain, general):
    _, _, estimates = chain()
    passes = []
    for lap in range(2):
        graph.sync(100.0, *BOTH)
        feed(graph, 100, 10, 2 * lap + 1)
        graph.sync(110.0, *BOTH)
        feed(graph, 110, 40, 2 * lap + 2)
        passes.append(graph.step_to(120, estimates))
        graph.send(Sample(121, REPORT, 5))
        graph.await_count("/observer: reports", lap + 1)
        graph.step_to(125, estimates)
        graph.sync(125.0, *BOTH)
    assert passes[0] == passes[1]
    samples = [Sample(time, STATUS, value) for time, value in ((100, 10), (110, 40), (120, 40))]
    assert passes[0] == run(general, samples)[-1]


def test_the_simulated_nodes_start_again_too(graph):
    processes = [
        graph.start(f"{name}_node") for name in ("swarm_sim", "status_sampler", "sim_supervisor")
    ]
    truth, states = graph.samples(STATUS, TRUTH), graph.listen("swarm/state")

    def fly_until(condition):
        while not condition():
            graph.sync(graph.time + 10, "/status_sampler")

    graph.set_clock(1000.0)
    fly_until(lambda: truth and states and states[-1].elapsed > 30 and truth[-1].value > 51)
    graph.sync(10.0, "/status_sampler")
    graph.wait(lambda: all("a new mission starts" in process.log for process in processes))
    fly_until(lambda: truth[-1].time < 1000 and states[-1].header.stamp.sec < 1000)
    assert next(s for s in states if 0 < s.header.stamp.sec < 1000).elapsed < 11
    assert next(s for s in truth if s.time < 1000).value < 51


def test_one_old_message_does_not_start_a_new_mission(graph, observed):
    process, estimates = observed(late_window=10)
    graph.send(Sample(100, STATUS, 10), Sample(100, REPORT, 90))
    graph.await_count("/observer: reports", 1)
    graph.step_to(200, estimates)
    graph.send(Sample(101, STATUS, 0), Sample(101, REPORT, 5))
    graph.await_count("/observer: reports", 1, "dropped as too late")
    assert graph.step_to(201, estimates).trust > 60
    assert "new mission" not in process.log


def test_a_leap_of_hours_is_a_bounded_gap_and_one_warning(graph, observed):
    process, estimates = observed()
    graph.send(Sample(100, STATUS, 10))
    graph.step_to(101, estimates)
    assert math.isfinite(graph.step_to(1e5, estimates).trust)
    graph.step_to(1e5 + 1, estimates)
    assert len(estimates) <= 4
    assert process.log.count("[WARN]") == process.log.count("leapt") == 1


@pytest.mark.parametrize("leap", [290_339_700, -290_339_700], ids=["ahead", "back"])
def test_no_time_passes_when_the_clock_is_corrected_by_years(graph, general, leap):
    (mission,) = read_table(CASES / "time-sync-leap/clean.csv", ReadOptions())
    samples, estimates = list(mission.samples), graph.estimates()
    process = graph.start("observer_node")
    graph.sync(mission.start - 1)
    expected = []
    for estimate in run(general, samples):
        shift = leap * (estimate.time > mission.start + 40)
        expected.append(estimate._replace(time=estimate.time + shift))
    early, late = samples[:12], samples[12:]
    graph.send(*early)
    for name, kind in (("status", STATUS), ("reports", REPORT)):
        graph.await_count(f"/observer: {name}", sum(s.signal is kind for s in early))
    graph.step_to(mission.start + 40, estimates)
    graph.step_to(mission.start + 41 + leap, estimates)
    graph.send(*(sample._replace(time=sample.time + leap) for sample in late))
    for name, kind in (("status", STATUS), ("reports", REPORT)):
        graph.await_count(f"/observer: {name}", sum(s.signal is kind for s in samples))
    graph.step_to(expected[-1].time, estimates)
    assert [e[:2] for e in estimates] == [pytest.approx(e[:2], abs=1e-9) for e in expected]
    assert process.log.count("[WARN]") == process.log.count("leapt 9.2 years") == 1


def test_calibration_goes_on_after_the_clock_is_corrected(graph, observed):
    heard = graph.listen(CALIBRATION, to_calibration)
    _, estimates = observed()
    graph.send(Sample(100, Signal.RELIABILITY, 30), Sample(100, REPORT, 95))
    for name in ("reliability", "reports"):
        graph.await_count(f"/observer: {name}", 1)
    graph.step_to(101, estimates)
    graph.step_to(3e8, estimates)
    graph.step_to(3e8 + 2, estimates)
    graph.wait(lambda: len(heard) == len(estimates))
    assert (heard[-1].state, heard[-1].deserved) == (TrustState.OVER_TRUST, 30)


def test_no_clock_and_a_paused_clock_give_no_steps_and_say_why(graph):
    estimates = graph.estimates()
    graph.start("observer_node")
    graph.send(Sample(5, STATUS, 10))
    graph.await_count("/observer: status", 1)
    assert graph.await_message("/observer: clock", "/clock has not begun")["level"] == 1
    assert not estimates
    graph.step_to(5, estimates)
    assert graph.await_message("/observer: clock", "paused")["level"] == 1
    assert len(estimates) == 1


@pytest.mark.parametrize("stamp", [0, 1.7e9], ids=["zero", "another clock"])
def test_unusable_stamps_get_the_nodes_time_and_one_warning(graph, chain, stamp):
    sampled = graph.samples(STATUS)
    sampler, observer, estimates = chain(estimator="switched")
    feed(graph, stamp, 10, 1)
    graph.sync(105.0, *BOTH)
    feed(graph, stamp, 20, 2)
    graph.send(Sample(stamp, REPORT, 90))
    graph.await_count("/observer: reports", 1, "restamped")
    assert graph.step_to(106, estimates).trust == pytest.approx(90, abs=1)
    assert graph.wait(lambda: len(sampled) == 2 and [s.time for s in sampled]) == [100, 105]
    assert sampler.log.count("[WARN]") == observer.log.count("[WARN]") == 1


def test_bad_samples_are_counted_and_reordered_ones_are_folded_in(graph, observed, general):
    _, estimates = observed()
    good = [Sample(t, STATUS, v) for t, v in ((100, 0), (108, 30), (104, 10))]
    bad = [Sample(105, STATUS, value) for value in (math.nan, math.inf, -5, 1e9)]
    graph.send(*good, *bad, good[1])
    finding = graph.await_count("/observer: status", 8)
    assert (finding["dropped as invalid"], finding["dropped as repeated"]) == ("4", "1")
    assert graph.step_to(110, estimates) == run(general, [*good, Sample(110, STATUS, 30)])[-1]


def test_a_sampler_drops_and_counts_what_it_cannot_use(graph, chain):
    sampled = graph.samples(STATUS)
    chain()
    for number, sample in enumerate([(100, 10), (100, math.nan), (100, 10), (90, 50)], 1):
        graph.send(Sample(sample[0], STATUS, sample[1]), topics=RAW)
        finding = graph.await_count("/status_sampler: status", number)
    assert [finding[f"dropped as {why}"] for why in ("invalid", "repeated", "too late")] == [
        "1"
    ] * 3
    assert sampled == [Sample(100, STATUS, 10)]


def test_a_change_during_the_wait_goes_out_with_no_further_input(graph, chain):
    sampled = graph.samples(STATUS)
    chain()
    feed(graph, 100, 10, 1)
    graph.send(Sample(100.1, STATUS, 20), topics=RAW)
    graph.await_count("/status_sampler: status", 2)
    graph.set_clock(100.6)
    assert graph.wait(lambda: sampled[1:]) == [Sample(100.5, STATUS, 20)]


@pytest.mark.parametrize("victim", ["status_sampler", "observer"])
def test_a_restart_picks_up_the_last_values_with_no_spike(graph, chain, victim):
    sampler, observer, estimates = chain()
    graph.send(Sample(100, REPORT, 90))
    feed(graph, 100, 60, 1)
    for name in ("reports", "status"):
        graph.await_count(f"/observer: {name}", 1)
    graph.step_to(400, estimates)
    (observer if victim == "observer" else sampler).kill()
    graph.start(f"{victim}_node")
    graph.sync(405.0, *BOTH)
    graph.await_count("/observer: status", 1 if victim == "observer" else 2)
    graph.await_count("/observer: reports", 1)
    assert graph.step_to(410, estimates).trust > 55  # The rating of 90 still shows.
    assert {estimate.performance for estimate in estimates} == {0}


def test_what_was_learned_survives_kill_9(graph, observed, general):
    samples = [
        s._replace(time=s.time + 100) for s in busy_samples(3, 90) if s.signal in (STATUS, REPORT)
    ]
    samples.append(Sample(195, REPORT, 65))
    process, estimates = observed(state_file="state.json")
    graph.send(*samples)
    graph.await_count("/observer: reports", sum(s.signal is REPORT for s in samples))
    graph.await_count("/observer: status", sum(s.signal is STATUS for s in samples))
    graph.step_to(196, estimates)
    process.kill()
    for topic in ("status/sampled", "trust/report"):  # So that only the file can tell.
        graph.drop_publisher(topic)
    graph.start("observer_node", {"state_file": "state.json"})
    graph.sync(205.0)
    last = [s for s in samples if s.signal is STATUS][-1]
    assert graph.step_to(206, estimates) == run(general, [*samples, last._replace(time=206)])[-1]


def test_a_damaged_state_file_is_set_aside(graph, observed):
    (graph.folder / "state.json").write_text('{"format": 1, "cr')
    process, estimates = observed(state_file="state.json")
    graph.send(Sample(100, STATUS, 0))
    graph.step_to(101, estimates)
    assert (graph.folder / "state.json.damaged-1").read_text() == '{"format": 1, "cr'
    assert "moved it to" in process.log


def test_a_kilohertz_input_leaves_memory_and_logs_bounded_and_steps_on_time(graph, chain):
    sampler, observer, estimates = chain()
    graph.wait(graph.publisher("performance").get_subscription_count)
    sizes = []
    for second in range(100, 112):
        for tick in range(1000):
            stamp = second + tick / 1000
            graph.send(Sample(stamp, STATUS, math.nan if tick % 9 else tick / 10), topics=RAW)
            graph.send(Sample(stamp, PERFORMANCE, tick / 1e6))
            time.sleep(0.0005)
        # Each step comes out before the clock moves on to the next.
        graph.step_to(second + 1, estimates)
        sizes.append(sampler.megabytes() + observer.megabytes())
    graph.await_count("/observer: performance", 10_000)
    assert int(graph.finding("/observer: status")["received"]) <= 2 * 12 + 2
    assert sizes[-1] - sizes[3] < 8
    assert sampler.log.count("\n") + observer.log.count("\n") < 8
