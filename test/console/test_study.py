"""The protocol's rules, without ROS or a browser."""

from dataclasses import replace

import pytest

from trust_observer.console.commands import Command
from trust_observer.console.operator_panel import OperatorPanel, Scene
from trust_observer.console.study import Study
from trust_observer.console.study_file import load_protocol
from trust_observer.console.subtractions import Subtractions
from trust_observer.core import Estimate, InputError, Sample
from trust_observer.formats.resources import resource


@pytest.fixture
def protocol(tmp_path):
    return replace(load_protocol(resource("config/study.yaml")), folder=tmp_path / "study")


def show(study, elapsed=0.0):
    mission = study.order.mission if study.order else 0
    study.see(Scene(mission, elapsed, 100 - elapsed, 50, 5.5, 30, (0, 0), [], [], []))
    study.tick(attended=True)


def ready(protocol, code="P1"):
    study = Study(lambda signal, value: Sample(study.scene.elapsed, signal, value), protocol)
    show(study)
    study.obey(Command("enrol", code))
    show(study)
    study.obey(Command("answers", [None] * 4))
    return study


def test_the_shipped_file_is_the_papers_protocol(protocol):
    times = protocol.practice, protocol.missions, protocol.rest, protocol.report_interval
    assert (*times, protocol.subtraction_gap) == (60, (600, 600), 30, 45, 10)
    assert protocol.initial_trust([90, None, 60, 40]) == 70
    assert protocol.initial_trust([None] * 4) == 50


def test_it_pauses_for_a_report_and_for_an_absent_browser(protocol):
    study = ready(protocol)
    study.obey(Command("start"))
    show(study, 44.75)
    assert study.order.running
    show(study, 45)
    assert (study.phase, study.order.running) == ("paused", False)
    study.obey(Command("report", 0))
    show(study, 45)
    assert study.order.running
    study.tick(attended=False)
    assert not study.order.running
    study.close()


def test_subtractions_are_two_digit_and_spaced():
    task = Subtractions(10, seed=1)
    task.advance(10)
    large, small = task.question
    assert 10 <= small < large <= 99
    task.answer(14, large - small)
    task.advance(23.9)
    with pytest.raises(InputError):
        task.answer(23.9, 1)
    task.advance(24)
    assert (task.correct, bool(task.question)) == (1, True)


def test_a_finished_code_is_refused_and_an_unfinished_one_goes_on(protocol):
    (folder := protocol.folder / "P1").mkdir(parents=True)
    for name in ("practice", "mission_1"):
        (folder / f"{name}.csv").write_text("kept")
    assert ready(protocol).view()["study"]["number"] == 2
    (folder / "mission_2_3.csv").write_text("kept")
    with pytest.raises(InputError, match="finished"):
        ready(protocol)


def test_a_mission_that_cannot_be_saved_does_not_start(protocol):
    study = ready(protocol)
    (protocol.folder / "P1").write_text("a file in the way")
    study.obey(Command("start"))
    assert (study.phase, study.order.running) == ("questionnaire", False)
    assert "could not be saved" in study.view()["study"]["problem"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("questionnaire: {items: []}", "list of 1 to 100"),
        ("questionnaire: {items: [{text: a, reversed: true}]}", "did you mean 'reverse'"),
        ("questionnaire: {items: [a]}\nrest: -1", "rest must be from 0"),
    ],
)
def test_a_bad_study_file(tmp_path, text, message):
    (tmp_path / "s.yaml").write_text(f"format: 1\n{text}")
    with pytest.raises(InputError, match=message):
        load_protocol(tmp_path / "s.yaml")


def test_leaving_keeps_the_recording_and_frees_the_console(protocol):
    study = ready(protocol)
    study.obey(Command("start"))
    study.obey(Command("leave"))
    show(study, 3)
    assert (study.phase, study.order.running) == ("enrol", False)
    assert "P1,practice,0.0,,,,50.0" in (protocol.folder / "P1/practice.incomplete.csv").read_text()


def test_on_a_robot_the_first_report_counts_from_the_estimate():
    sent = []
    panel = OperatorPanel(lambda *report: sent.append(report[1]) or Sample(0, *report), 50)
    for _ in range(2):
        panel.hear_estimate(Estimate(1, 88.7, 5, 0, ""))
        panel.obey(Command("report", 1))
    assert sent == [95, 100]
