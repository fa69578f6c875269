"""Files in every released format still open whole. Never regenerate those in `stored/`."""

from pathlib import Path

import pytest

from trust_observer.console.study_file import load_protocol
from trust_observer.core import Observer, make_estimator
from trust_observer.formats import load_model
from trust_observer.formats.model_file import dump_model
from trust_observer.formats.state_file import load_state
from trust_observer.formats.yaml_file import parse_yaml, read_yaml

STORED = Path(__file__).with_name("stored")


def test_model_format_1():
    path = STORED / "model_1.yaml"
    assert parse_yaml(dump_model(load_model(path))) == read_yaml(path)


def test_a_simulated_demos_bag(cli):
    rows = cli.replay(
        STORED / "bag_1", "--model", STORED / "model_1.yaml", "--estimator", "switched"
    )
    assert (len(rows), float(rows[-1]["trust"])) == (40, pytest.approx(52.624121856))


def test_state_format_1(published):
    saved, estimator = load_state(STORED / "state_1.json"), make_estimator(published)
    observer = Observer(estimator)
    observer.resume(saved.checkpoint_for(estimator))
    (estimate,) = observer.advance(11)
    assert estimate.trust == pytest.approx(78.7, abs=0.5)
    assert estimate.performance == pytest.approx(0.1 / 90 - 0.1 / 22)


def test_study_format_1():
    protocol = load_protocol(STORED / "study_1.yaml")
    assert (protocol.missions, protocol.initial_trust([80, 80, 80, 20])) == ((600, 600), 80)
