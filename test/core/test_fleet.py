"""One supervisor with several robots."""

import pytest

from benchmarks.two_robots import rmse_by_arrangement
from support.data import public
from support.missions import OUTCOME, REPORT, busy_samples, run
from trust_observer.core import InputError, Observer, make_estimator
from trust_observer.core.facts import fact_of
from trust_observer.formats.state_file import load_state, save_state
from trust_observer.wiring.fleet import MAX_ROBOTS, on_robot, robot_names, values_by_robot
from trust_observer.wiring.settings_file import read_params


def of_robot(robot, items):
    return [item for item in items if item.robot == robot]


def test_what_one_robot_teaches_of_the_person_holds_for_a_robot_never_rated(general):
    def fall(reports):
        results = [fact_of(10 * n, OUTCOME, (-1) ** n, "a") for n in range(len(reports))]
        ratings = [fact_of(10 * n + 5, REPORT, value, "a") for n, value in enumerate(reports)]
        *_, before, after = of_robot(
            "b", run(general, [*results, *ratings, fact_of(200, OUTCOME, -1, "b")])
        )
        return before.trust - after.trust

    assert fall([70] * 12) < 5 < 15 < fall([90, 30] * 6)


def test_a_report_that_names_no_robot_is_about_them_all(general):
    samples = [fact_of(0, OUTCOME, 1, "a"), fact_of(0, OUTCOME, -1, "b")]
    estimates = run(general, [*samples, fact_of(5, REPORT, 90)])
    assert [(e.robot, e.trust > 75) for e in estimates[-2:]] == [("a", True), ("b", True)]


def test_the_papers_estimators_run_once_for_each_robot(published):
    alone = {robot: busy_samples(seed, 60) for seed, robot in enumerate("ab")}
    fleet = run(published, [fact_of(*s, robot) for robot in alone for s in alone[robot]])
    for robot, samples in alone.items():
        assert of_robot(robot, fleet) == run(published, samples)


def test_a_fleet_resumes_from_its_state_file_and_a_new_robot_starts_afresh(general, tmp_path):
    estimator = make_estimator(general)
    observer = Observer(estimator, robots=["a", "b"])
    for time, robot, result in ((0, "a", 1), (5, "b", -1), (9, "b", -1)):
        observer.add(fact_of(time, OUTCOME, result, robot))
    observer.advance(10)
    save_state(tmp_path / "state.json", estimator, observer.checkpoint)
    resumed = Observer(estimator, robots=["b", "c"])
    resumed.resume(load_state(tmp_path / "state.json", estimator).checkpoint)
    went_on, after = observer.advance(200), resumed.advance(200)
    assert of_robot("b", after) == of_robot("b", went_on)
    assert of_robot("c", after)[-1].trust == pytest.approx(50)


def test_sharing_the_person_helps_on_people_who_watched_two_drones():
    rmse = rmse_by_arrangement(public("data/two_drones.csv"))
    assert rmse["one observer for the fleet"] <= 0.98 * rmse["an observer for each drone"]


def test_a_robots_exceptions_and_names(tmp_path):
    (path := tmp_path / "fleet.yaml").write_text(
        "/**:\n  ros__parameters:\n    robots: [r1, /hall/r2]\n    outcome: {actions: [go]}\n"
        "    per_robot: {r1: {outcome: {actions: [dock]}}}\n"
    )
    actions = {r: v["outcome.actions"] for r, v in values_by_robot(read_params(path)).items()}
    assert actions == {"r1": ["dock"], "hall/r2": ["go"]}
    assert [on_robot("r1", name) for name in ("go", "/joy")] == ["r1/go", "/joy"]
    for old, new, message in (("{r1:", "{r11:", "did you mean r1"), ("[dock]", "3", "a list")):
        (bad := tmp_path / "bad.yaml").write_text(path.read_text().replace(old, new))
        with pytest.raises(InputError, match=message):
            read_params(bad)


@pytest.mark.parametrize(
    ("names", "message"),
    [
        ([f"r{n}" for n in range(MAX_ROBOTS + 1)], "past the limit"),
        (["r-1"], "not a ROS namespace"),
    ],
)
def test_a_bad_list_of_robots_is_refused(names, message):
    with pytest.raises(InputError, match=message):
        robot_names({"robots": names})
