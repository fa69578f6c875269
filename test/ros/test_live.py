"""The nodes give what the core gives."""

import signal
import time
from collections import Counter

import pytest

from support.data import chess
from support.missions import INTERVENTION, REPORT, STATUS, run, with_interventions
from swarm_sim.world import TICK
from trust_observer.core import Sample
from trust_observer.formats import load_model
from trust_observer.formats.model_file import save_model
from trust_observer.recordings.options import ReadOptions
from trust_observer.recordings.tables.reader import read_table
from trust_observer.wiring.topics import FLAGS, RAW, REQUEST, SAMPLED

NODES = ("swarm_sim", "status_sampler", "intervention_sampler", "observer", "sim_supervisor")


def await_delivery(graph, samples):
    for kind, number in Counter(sample.signal for sample in samples).items():
        graph.await_count(f"/observer: {FLAGS[kind]}", number)


@pytest.mark.parametrize("estimator", ["switched", "adaptive"])
def test_five_processes_publish_the_cores_estimates(graph, published, estimator):
    save_model(graph.folder / "m.yaml", model := with_interventions(published))
    # The observer waits out the mission, so that no estimate can be ahead of a sample in transit.
    parameters = {"model": "m.yaml", "estimator": estimator, "step_delay": 200, "sim.duration": 90}
    processes = [graph.start(f"{name}_node", parameters) for name in NODES]
    heard = [graph.samples(kind) for kind in (STATUS, INTERVENTION, REPORT)]
    raw, estimates = graph.samples(STATUS, RAW[STATUS]), graph.estimates()
    graph.sync(1000.0, "/observer", "/status_sampler", "/intervention_sampler")
    graph.wait(
        lambda: (
            graph.node.count_subscribers("/clock") == 5
            and graph.node.count_publishers("swarm/state")
        )
    )
    while not raw:
        graph.sync(graph.time + TICK)
    while "the mission is over" not in processes[0].log:
        graph.set_clock(graph.time + 1)
        graph.wait(lambda: raw[-1].time > graph.time - 2 * TICK or "is over" in processes[0].log)
    graph.sync(graph.time + 1, "/status_sampler", "/intervention_sampler")
    for process in (processes[0], processes[4], processes[1], processes[2]):
        assert process.stop() == 0
    for name, samples in zip(("status", "intervention", "reports"), heard, strict=True):
        finding = graph.await_message(f"/observer: {name}", "vanished")
        graph.wait(lambda: len(samples) == int(finding["received"]) > 1)  # noqa: B023
    expected = run(model, [sample for samples in heard for sample in samples], estimator)
    for estimate in expected:
        graph.step_to(estimate.time, estimates, delay=200)
    assert len(expected) > 60
    assert repr(estimates) == repr(expected)


def test_a_real_persons_mission_gives_the_same_estimates_live(graph, observed):
    table, model = chess()
    mission = read_table(table, ReadOptions())[5]
    reports = [s for s in mission.samples if s.signal is REPORT]
    given = [s for s in mission.samples if s.signal is not REPORT] + reports[::5]
    given = [sample._replace(time=sample.time + 101) for sample in given]
    outputs = [graph.publisher(topic) for topic in SAMPLED.values()]
    _, estimates = observed(model=str(model), estimator="switched")
    graph.wait(lambda: all(output.get_subscription_count() for output in outputs))
    graph.send(*given)
    await_delivery(graph, given)
    expected = run(load_model(model), mission.samples, "switched", report_every=5)
    for estimate in expected:
        assert graph.step_to(estimate.time + 101, estimates)[1:4] == estimate[1:4]


def test_on_the_real_clock_samples_that_wait_for_their_step_still_count(graph, general):
    estimates, samples = graph.estimates(), []
    graph.start("observer_node", {"use_sim_time": False})
    graph.wait(graph.publisher(SAMPLED[STATUS]).get_subscription_count)
    for value in (10, 30, 60):
        samples.append(Sample(round(time.time(), 3), STATUS, value))
        graph.send(samples[-1])
        graph.await_count("/observer: status", len(samples))
    heard = time.time()
    graph.wait(lambda: estimates and estimates[-1].time > heard)
    last = estimates[-1]
    assert last == run(general, [*samples, samples[-1]._replace(time=last.time)])[-1]


def test_a_late_sample_is_folded_in_at_its_stamp(graph, observed, general):
    _, estimates = observed(initial_trust=40)
    samples = [Sample(100, STATUS, 0), Sample(103, STATUS, 20), Sample(105.5, REPORT, 80)]
    graph.send(samples[0])
    assert graph.step_to(120, estimates).trust < 60
    graph.send(*samples[1:])
    await_delivery(graph, samples)
    expected = run(general, [*samples, Sample(121, STATUS, 20)], initial_trust=40)
    assert graph.step_to(121, estimates) == expected[-1]
    assert graph.finding("/observer: reports")["late"] == "1"


@pytest.mark.parametrize("model", ["", "published"])
def test_the_observer_asks_until_it_is_told(graph, observed, model):
    requests = graph.listen(REQUEST)
    process, estimates = observed(model=model)
    graph.send(Sample(100, STATUS, 0))
    while not requests:
        graph.step_to(graph.time + 15, estimates)
    assert requests[0].interval_width > 20
    assert process.log.count("interventions are not used") == bool(model)


@pytest.mark.parametrize(
    "signals",
    [[signal.SIGINT], [signal.SIGINT] * 2, [signal.SIGTERM]],
    ids=["int", "twice", "term"],
)
def test_signals_stop_every_node_cleanly(graph, signals):
    parameters = {"sim.publish_clock": True, "console.port": 0}
    processes = [graph.start(f"{name}_node", parameters) for name in (*NODES, "console")]
    graph.wait(lambda: all("settings:" in process.log for process in processes))
    assert [process.stop(*signals) for process in processes] == [0] * 6


@pytest.mark.parametrize(
    ("name", "parameters", "message"),
    [
        ("observer", {"profile": "glad"}, "unknown profile 'glad'; use one of: population"),
        ("observer", {"initial_trust": 150}, "initial_trust must be from 0 to 100"),
        ("observer", {"model": "gone.yaml"}, "gone.yaml: No such file"),
        ("status_sampler", {"status.type": "a/msg/B"}, "unknown message type"),
        ("console", {"console.host": "0.0.0.0"}, "needs a token"),
    ],
)
def test_a_bad_setting_ends_the_node_with_one_line(graph, name, parameters, message):
    process = graph.start(f"{name}_node", parameters)
    assert process.child.wait(30) == 2
    assert message in process.log
    assert process.log.count("\n") == 1


def test_no_estimate_is_lost_when_the_clock_moves_many_steps_at_once(graph, observed):
    _, estimates = observed()
    graph.send(Sample(100, STATUS, 0))
    graph.step_to(101, estimates)
    first = len(estimates)
    for now in range(121, 302, 20):
        graph.step_to(now, estimates)
    assert [estimate.time for estimate in estimates[first:]] == list(range(102, 302))
