"""A stored model file fixes every constant, so a change of any one in the code shows here."""

import random
from dataclasses import replace
from pathlib import Path

import pytest

from support.work import Played, takeover, tasks
from trust_observer.core import InputError, Sample, Signal
from trust_observer.core.facts import Cue, Handover, Intervention, Report, TaskResult, fact_of
from trust_observer.formats import load_model
from trust_observer.formats.model_file import dump_model, parse_model
from trust_observer.formats.yaml_file import parse_yaml, read_yaml

STORED = Path(__file__).with_name("stored")
MODELS = {number: load_model(STORED / f"model_{number}.yaml") for number in (3, 4)}
SECTIONS = ("filter_constants", "pace", "tuning")
UNUSED_IN_FORMAT_3 = (
    *("settling", "hazard", "kind_fade"),
    *("unseen_tasks", "assisted_outcome", "longest_idle"),
)


def held(signal, robot, values):
    return [fact_of(time, signal, value, robot) for time, value in values.items()]


STATUSES = {0: 0, 15: 1, 30: 2, 300: 12, 320: 9, 340: 30, 700: 60, 720: 98}
EVERYTHING = [
    Handover(0, "ann"),
    *tasks(0, [1, 1, -1, 1, 1], "drive", "a"),
    *tasks(150, [0.2, 0.3, 0.2, 0.25] * 14 + [-1], "dock", "a"),
    *takeover(35, 38, "a"),
    *takeover(53, 70, "a"),
    *takeover(95, 99, "a"),
    *held(Signal.STATUS, "b", STATUSES),
    *held(Signal.INTERVENTION, "b", {50: 1, 55: 0, 70: 1, 75: 0}),
    *held(Signal.PERFORMANCE, "c", {0: 1, 40: -1, 90: 1}),
    *held(Signal.INTERVENTION, "c", {5: 4, 25: 6, 125: 3}),
    *held(Signal.STATUS, "d", {10: 0, 30: 20}),
    *(TaskResult(5, 1, "d"), Intervention(100, 1, "d"), Intervention(105, 0, "d")),
    TaskResult(900, 1, "d"),
    *(
        Report(time, value, "a")
        for time, value in {1: 90, 2: 95, 102: 0, 1000: 60, 1002: 80}.items()
    ),
    *(Report(time, 70, robot) for time in (10, 110) for robot in "bc"),
    *(Cue(time, 100, "a") for time in (3, 101)),
    *(Handover(1900, "bo"), Handover(1910, "ann"), Report(20_000, 50, "e")),
]


def figures(model):
    played = Played(model, EVERYTHING)
    last, dock = played.last, played.forecast("a").of("dock")
    trusts = [estimate.trust for estimate in last.values()]
    return [*trusts, last["a"].stddev, last["a"].calibration.cue_response, dock.success_chance]


EXPECTED = {
    3: [48.71108, 68.97238, 87.35781, 67.55201, 51.42622, 23.85429, -0.05671, 19.17239],
    4: [60.94782, 66.08944, 75.38084, 71.38407, 52.43211, 19.6532, -0.08353, 19.17239],
}


@pytest.mark.parametrize("number", MODELS)
def test_a_stored_model_gives_its_figures_and_is_written_back_as_it_was(number):
    assert figures(MODELS[number]) == pytest.approx(EXPECTED[number], abs=1e-5)
    assert parse_yaml(dump_model(MODELS[number])) == read_yaml(STORED / f"model_{number}.yaml")


@pytest.mark.parametrize(
    ("section", "key"),
    [(name, key) for name in SECTIONS for key in getattr(MODELS[3], name)._fields],
)
def test_those_figures_notice_a_doubled_constant(section, key):
    number = 4 if key in UNUSED_IN_FORMAT_3 else 3
    constants = getattr(MODELS[number], section)
    doubled = constants._replace(**{key: 2 * getattr(constants, key)})
    changed = replace(MODELS[number], **{section: doubled})
    assert figures(changed) != pytest.approx(EXPECTED[number], abs=2e-5)


def test_format_4_needs_every_constant():
    text = (STORED / "model_4.yaml").read_text().replace("hazard: 0.0005,", "")
    with pytest.raises(InputError, match=r"filter_constants\.hazard"):
        parse_model(text, "m.yaml")


@pytest.mark.parametrize(
    ("model", "trust"), [(STORED / "model_3.yaml", 43.6525627283), ("general-0.2", 43.6082176699)]
)
def test_format_3_gives_the_trust_that_version_0_2_gave(model, trust):
    draw, samples = random.Random(0), []
    for time in range(0, 9000, 45):
        signal, values = draw.choice(
            [(Signal.REPORT, [20, 63, 90]), (Signal.OUTCOME, [1, -1, 0.3])]
        )
        samples.append(Sample(time, signal, draw.choice(values)))
    assert Played(load_model(model), samples).last[""].trust == pytest.approx(trust, abs=1e-9)
