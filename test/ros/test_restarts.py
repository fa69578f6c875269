"""What a real observer knows after it has been killed and started again."""

import time

import pytest
from std_msgs.msg import String
from trust_msgs.srv import Forget, GetForecast

from support.missions import OUTCOME, REPORT, run
from trust_observer.core import Sample
from trust_observer.ros.messages import to_forecast
from trust_observer.wiring.topics import EVENT, FORECAST, SUPERVISOR

KEPT = {"state_file": "state.json"}
NIGHT = 16 * 3600


def fail_three_tasks(graph, estimates):
    samples = [Sample(100, REPORT, 90), *(Sample(at, OUTCOME, -1) for at in (101, 102, 103))]
    graph.wait(graph.publisher("outcome").get_subscription_count)
    graph.send(*samples)
    graph.await_count("/observer: reports", 1)
    graph.await_count("/observer: outcome", 3)
    return samples, graph.step_to(104, estimates)


def test_shown_failures_outlast_kill_9_and_a_latched_rating_counts_once(graph, observed, general):
    events = graph.listen(EVENT, lambda message: message.event)
    process, estimates = observed(**KEPT)
    samples, shown = fail_three_tasks(graph, estimates)
    graph.wait(lambda: len(events) == 4)
    process.kill()
    graph.start("observer_node", KEPT)
    graph.sync(1304.0)
    graph.await_count("/observer: reports", 1, "dropped as repeated")
    after = graph.step_to(1305, estimates)
    uncut = run(general, [*samples, Sample(1306, REPORT, 50)])[-2]
    assert shown.trust < 60
    assert after[:5] == pytest.approx(uncut[:5])
    graph.send(Sample(1305.5, REPORT, 50))
    graph.set_clock(1306)
    graph.wait(lambda: events.count("report") == 2)
    assert events.count("outcome") == 3


class Shift:
    """Puts people on duty, and has them rate."""

    def __init__(self, graph, estimates):
        self.graph, self.estimates = graph, estimates
        self.forecasts = graph.listen(FORECAST, to_forecast)

    def tick(self):
        return self.graph.step_to(self.graph.time + 1, self.estimates)

    def until(self, condition):
        """The clock moves on a second at a time, as the test cannot see when a message is in."""
        self.graph.wait(lambda: self.tick() and self.forecasts and condition(self.forecasts[-1]))
        return self.tick()

    def hand_over(self, name):
        self.graph.wait(self.graph.publisher(SUPERVISOR).get_subscription_count)
        self.graph.publisher(SUPERVISOR).publish(String(data=name))
        return self.until(lambda forecast: forecast.supervisor == name)

    def rate(self, value):
        self.graph.send(Sample(self.graph.time + 0.5, REPORT, value))
        return self.until(lambda forecast: forecast.last_report == value)


def test_people_find_their_own_trust_after_a_night_until_they_are_forgotten(graph, observed):
    (graph.folder / "state.json.damaged-1").write_text('{"people": [{"name": "ann-7')
    process, estimates = observed(**KEPT)
    fail_three_tasks(graph, estimates)
    shift, left = Shift(graph, estimates), {}
    for name, rating in (("ann-7", 20), ("bo-2", 90)):
        assert shift.hand_over(name).trust == pytest.approx(50, abs=1)
        left[name] = shift.rate(rating).trust
    assert left["ann-7"] < 35 < 75 < left["bo-2"]
    process.kill()

    graph.start("observer_node", KEPT)
    graph.sync(graph.time + NIGHT)
    assert shift.tick().trust == pytest.approx(left["bo-2"], abs=8)
    assert shift.hand_over("ann-7").trust == pytest.approx(left["ann-7"], abs=8)
    pooled = graph.call(GetForecast, "/trust/get_forecast", task="never done").forecast
    assert (pooled.tasks, pooled.recent_failures) == (3, 3)

    refused = graph.call(Forget, "/observer/forget", supervisor="an-7")
    assert (refused.success, "ann-7" in refused.message) == (False, True)
    assert graph.call(Forget, "/observer/forget", supervisor="ann-7").success
    assert shift.until(lambda now: now.known_supervisors == ("bo-2",)).trust == pytest.approx(
        50, abs=1
    )
    kept = {path.name: path.read_text() for path in graph.folder.glob("*state.json*")}
    assert list(kept) == ["state.json"]
    assert ("ann-7" in kept["state.json"], "bo-2" in kept["state.json"]) == (False, True)


def test_a_damaged_state_file_that_cannot_be_moved_gets_a_warning(graph, observed):
    # No user, not even root, can give this file a longer name, as on a disk that is read-only.
    path = graph.folder / ("s" * 250 + ".json")
    path.write_text('{"format": 1, "cr')
    process, estimates = observed(state_file=str(path))
    assert fail_three_tasks(graph, estimates)[1].trust < 60
    assert graph.await_message("/observer: model", "aside")["level"] == 2
    assert ("damaged" in process.log, process.stop()) == (True, 0)
    assert path.read_text() == '{"format": 1, "cr'


def test_a_handover_while_the_observer_is_down_counts_from_when_it_was_published(graph):
    """This is on the wall clock, which alone dates a message that has no stamp."""
    forecasts = graph.listen(FORECAST, to_forecast)

    def shows(name, rating):
        graph.wait(
            lambda: (name, rating) in [(f.supervisor, f.last_report) for f in forecasts[-1:]]
        )

    for name, rating in ("S1", 20), ("S2", 90):
        graph.publisher(SUPERVISOR).publish(String(data=name))
        graph.send(Sample(time.time(), REPORT, rating))
        process = graph.start("observer_node", KEPT | {"use_sim_time": False})
        shows(name, rating)
        if name == "S1":
            process.kill()
    graph.publisher(SUPERVISOR).publish(String(data="S1"))
    shows("S1", 20)
