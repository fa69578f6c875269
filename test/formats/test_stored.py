"""Files in every released format still open whole. Never regenerate those in `stored/`."""

import json
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from support.command import read_csv
from support.desk import Desk
from trust_observer.console.study.study_file import load_protocol
from trust_observer.core import Observer, Signal, make_estimator
from trust_observer.core.facts import Handover, TaskResult
from trust_observer.estimators.histogram.kinds import GROUPS
from trust_observer.formats import load_model
from trust_observer.formats.model_file import dump_model
from trust_observer.formats.state_file import load_state
from trust_observer.formats.yaml_file import parse_yaml, read_yaml
from trust_observer.guidance.requests import Requester, RequestRule
from trust_observer.recordings.bags.reader import read_bag
from trust_observer.recordings.options import ReadOptions
from trust_observer.recordings.tables.reader import read_table
from trust_observer.wiring.input import Arrival, Input
from trust_observer.wiring.pipeline import Pipeline
from trust_observer.wiring.routes import Wiring
from trust_observer.wiring.settings_file import recorded_settings
from trust_observer.wiring.tasks.news import News, TaskState
from trust_observer.wiring.tasks.settings import ActionRules

STORED = Path(__file__).with_name("stored")


def test_model_format_1():
    path = STORED / "model_1.yaml"
    assert parse_yaml(dump_model(load_model(path))) == read_yaml(path)


def test_model_format_2(cli):
    path = STORED / "model_2.yaml"
    assert parse_yaml(dump_model(load_model(path))) == read_yaml(path)
    assert float(cli.replay(STORED / "bag_1", "--model", path)[-1]["trust"]) == pytest.approx(
        53.223987
    )


def test_model_format_3(cli):
    path = STORED / "model_3.yaml"
    assert parse_yaml(dump_model(load_model(path))) == read_yaml(path)
    assert float(cli.replay(STORED / "bag_1", "--model", path)[-1]["trust"]) == pytest.approx(
        50.124690
    )


def test_a_simulated_demos_bag(cli):
    rows = cli.replay(
        STORED / "bag_1", "--model", STORED / "model_1.yaml", "--estimator", "switched"
    )
    assert (len(rows), float(rows[-1]["trust"])) == (40, pytest.approx(52.624121856))


def test_state_format_1():
    (estimate,) = first_after("state_1.json", "published", 11)
    assert estimate.trust == pytest.approx(78.7, abs=0.5)
    assert estimate.performance == pytest.approx(0.1 / 90 - 0.1 / 22)


def first_after(state, model, step, robots=()):
    estimator = make_estimator(load_model(model))
    saved, observer = load_state(STORED / state, estimator), Observer(estimator, robots=robots)
    assert saved.is_exact
    observer.resume(saved.checkpoint)
    return observer.advance(step)


def test_state_format_1_resumes_under_the_default_from_its_last_trust():
    (estimate,) = first_after("state_1.json", "general", 11)
    assert estimate.trust == pytest.approx(78.7, abs=0.5)


@pytest.mark.parametrize(("model", "trust"), [("general", 54.2), (STORED / "model_2.yaml", 56.9)])
def test_state_format_2(model, trust):
    (estimate,) = first_after("state_2.json", model, 21)
    now = estimate.calibration
    assert estimate.trust == pytest.approx(trust, abs=1)
    assert (now.state.name, now.deserved) == ("OVER_TRUST", 40)
    assert (now.recent_tasks, now.recent_failures) == (3, 2)
    assert (now.cue_response, now.cue_response_stddev) == pytest.approx((0.279, 0.226), abs=0.001)


def test_state_format_3():
    (alone,) = first_after("state_3.json", STORED / "model_3.yaml", 21)
    first, second = first_after("state_3_fleet.json", STORED / "model_3.yaml", 21, ["r1", "r2"])
    assert (alone.trust, first.trust, second.trust) == pytest.approx((42.01521, 42.01521, 62.56438))
    assert (alone.calibration.deserved, first.calibration.deserved) == pytest.approx([39.16504] * 2)
    assert second.calibration.cue_response == pytest.approx(0.2480595)


@pytest.mark.parametrize("model", ["general", "general-0.2"])
def test_a_state_of_the_default_of_0_2_keeps_its_trust_and_its_robots_records(model):
    estimator = make_estimator(load_model(model))
    saved = load_state(STORED / "state_3_default.json", estimator)
    observer = Observer(estimator, robots=["r1", "r2"])
    observer.resume(saved.checkpoint)
    estimates = observer.advance(401)
    assert saved.is_exact  # So the node gives no warning, and sets no file aside.
    assert [e.trust for e in estimates] == pytest.approx([82.48627, 17.9005])
    assert [e.calibration.deserved for e in estimates] == pytest.approx([86.91716, 49.19415])


@pytest.mark.parametrize("profile", GROUPS)
def test_a_state_of_one_profile_of_the_default_of_0_2_is_not_for_another_model(profile):
    old, new = (make_estimator(load_model(m), profile=profile) for m in ("general-0.2", "general"))
    before = old.update(old.start(70), TaskResult(0, -1))
    after = new.restore(old.dump(before), old.profile_names)
    assert (new.trust(after), after.level.familiarity.done) == (pytest.approx(old.trust(before)), 1)


@pytest.fixture(scope="module")
def state_4():
    """An observer node of a stand-in fleet saved it at 1169.25 s, with B on duty after A.

    The supervisor has taken over from r1, which is docking, and r2's last task is still a fact.
    """
    estimator = make_estimator(load_model(STORED / "model_4.yaml"))
    saved = load_state(STORED / "state_4.json", estimator)
    assert saved.is_exact
    return estimator, saved


def test_state_format_4(state_4):
    """The figures are those that the node went on to publish."""
    (estimator, saved), facts, events = state_4, [], []
    observer = Observer(estimator, late_window=4, robots=["r1", "r2"], on_event=events.append)
    observer.resume(saved.checkpoint)
    wiring = Wiring.of({"outcome.actions": ["dock"]})
    pipeline = Pipeline(900, facts.append, warn=pytest.fail)
    pipeline.add_tasks("r1", [ActionRules.of("/r1/dock", "dock", wiring.goals, str)], wiring)
    pipeline.restore(saved.node["inputs"])
    pipeline.advance(1170.25)

    def trusts(time):
        return [estimate.trust for estimate in observer.advance(time)[-2:]]

    assert trusts(1170) == pytest.approx([41.239668, 67.537312])
    forecast = observer.forecast("r1")
    assert (forecast.supervisor, forecast.under_way) == ("B", ("dock",))
    assert {own.task: own.tasks for own in forecast.tasks} == {"pick": 1, "drop": 2, "dock": 3}

    source = Input(Signal.OUTCOME, "/r1/dock", robot="r1", action="/r1/dock")
    end = News("2f9185f628064a418f3b830d7e23c119", TaskState.SUCCEEDED, is_first=True)
    pipeline.receive(Arrival(source, None, 0.0, news=[end]))
    (result,) = facts
    observer.add(result)
    assert trusts(1172) == pytest.approx([46.470802, 67.537312])
    (event,) = events
    assert (result.start, event.task, event.assisted) == (1145.25, "dock", True)
    assert (event.success_chance, event.takeover_chance) == pytest.approx((46.431598, 21.678396))

    observer.add(Handover(1172.25, "A"))
    assert trusts(1174) == pytest.approx([84.849388, 37.431902])


def test_state_format_4_keeps_how_often_each_person_is_asked(state_4):
    requester, saved = Requester(RequestRule()), state_4[1].node["requests"]
    requester.restore(saved)
    assert (requester.dump(), set(saved["paces"])) == (saved, {"A", "B"})


def test_study_format_1():
    protocol = load_protocol(STORED / "study_1.yaml")
    assert (protocol.missions, protocol.initial_trust([80, 80, 80, 20])) == ((600, 600), 80)


def resumed(number, code, tmp_path):
    """The stored study's participant comes back to the console."""
    folder = shutil.copytree(STORED / f"study_folder_{number}", tmp_path / "study")
    desk = Desk(replace(load_protocol(STORED / f"study_{number}.yaml"), folder=folder))
    desk.do("enrol", code)
    return desk


def test_a_simulated_study_folder_of_format_1(cli, tmp_path):
    result = json.loads(cli.ok("evaluate", STORED / "study_folder_1", "--json"))
    assert (result["missions"], "conditions" in result) == (2, False)
    assert result["estimators"]["hold_last"]["mae"] == pytest.approx(4.6875)
    panel = resumed(1, "SIMULATED-p1", tmp_path).panel
    study = panel.view()["study"]
    assert (panel.phase, study["number"]) == ("questionnaire", 2)
    assert [session["score"] for session in study["results"]] == [10, 140]


def test_a_simulated_study_of_format_2_and_its_folder(cli, tmp_path):
    result = json.loads(cli.ok("evaluate", STORED / "study_folder_2", "--json"))
    cues = [(condition["name"], condition["cues"]["mean"]) for condition in result["conditions"]]
    assert cues == [("no guide, clear", 0), ("guide, clear", 2)]
    desk = resumed(2, "simulated-1", tmp_path)
    desk.do("proceed")
    assert (desk.panel.view()["study"]["number"], desk.panel.levers.cues) == (3, True)
    assert 2 <= desk.panel.smoke_at <= 4


def test_an_observers_recording_of_a_stand_in_robot():
    (mission,) = read_bag(STORED / "observer_bag_1", ReadOptions())
    values = {signal: [s.value for s in mission.samples if s.signal is signal] for signal in Signal}
    assert values[Signal.OUTCOME] == [1, 1, -1, -1, -1, 1, 1, 1, 1]
    assert (values[Signal.REPORT], values[Signal.INTERVENTION]) == ([71, 79], [1, 0])
    assert mission.settings["outcome.actions"] == ["/navigate_to_pose"]
    assert recorded_settings([mission])["calibration.band"] == 15


def test_an_observers_two_bags_of_facts_from_a_stand_in_fleet(cli):
    """The figures are those that the observer published as it ran."""
    rows = cli.replay(STORED / "observer_history_2", "--events", "events.csv")
    trust = {(row["robot"], float(row["time"])): float(row["trust"]) for row in rows}
    assert (trust["r1", 1077], trust["r1", 1085]) == pytest.approx((30.7894876, 22.9562043))
    keys = "supervisor", "robot", "task", "value", "assisted"
    outcomes = (row for row in read_csv("events.csv") if row["event"] == "outcome")
    assert [" ".join(row[key] for key in keys) for row in outcomes] == [
        *("C r1 dock -1.0 0", "C r2 drop -1.0 0", "C r1 pick 1.0 1", "C r1 dock -1.0 0"),
        *("B r1 dock -1.0 1", "B r1 drop -1.0 0", "B r1 drop -1.0 0"),
    ]


def test_a_recording_of_a_simulated_fleet():
    (mission,) = read_bag(STORED / "fleet_bag_1", ReadOptions())
    outcomes = [(s.robot, s.source, s.value) for s in mission.samples if s.signal is Signal.OUTCOME]
    assert (mission.robots, len(outcomes)) == (("r1", "r2", "r3"), 6)
    assert [outcome for outcome in outcomes if outcome[-1] < 0] == [("r3", "dock", -1)]


def test_a_fleets_table():
    (mission,) = read_table(STORED / "fleet_table_1.csv", ReadOptions())
    values = [(sample.robot, sample.value) for sample in mission.samples]
    assert values == [("", 60), ("r1", 1), ("r2", -1), ("r2", 35)]
