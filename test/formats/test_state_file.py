import pytest

from support.missions import OUTCOME, REPORT, busy_samples
from trust_observer.core import InputError, Observer, Sample, make_estimator
from trust_observer.formats import load_model
from trust_observer.formats.output import set_aside
from trust_observer.formats.state_file import load_state, save_state


@pytest.fixture
def saved(published, tmp_path):
    estimator = make_estimator(published)
    observer = Observer(estimator)
    for sample in busy_samples(0):
        observer.add(sample)
    observer.advance(300)
    save_state(tmp_path / "state.json", estimator, observer.checkpoint)
    return tmp_path / "state.json", estimator, observer


def test_a_resumed_observer_goes_on_exactly(saved):
    path, estimator, observer = saved
    resumed = Observer(estimator)
    resumed.resume(load_state(path, estimator).checkpoint)
    assert resumed.advance(400) == observer.advance(400)


def test_a_restart_does_not_let_failures_lift_a_low_report(tmp_path):
    estimator = make_estimator(load_model("general"))
    observer, resumed = Observer(estimator), Observer(estimator)
    observer.add(Sample(0, REPORT, 15))
    for time in (20, 40, 60):
        observer.add(Sample(time, OUTCOME, -1))
    reported = observer.advance(300)[0].trust
    save_state(tmp_path / "state.json", estimator, observer.checkpoint)
    resumed.resume(load_state(tmp_path / "state.json", estimator).checkpoint)
    after = resumed.advance(400)
    assert after == observer.advance(400)
    assert after[-1].trust <= reported + 0.5


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda text: text[:-30], "damaged"),
        (lambda text: text.replace('"step": 301', '"step": 302'), "checksum"),
        (lambda text: text.replace('"format": 4', '"format": 5'), "newer"),
        (lambda text: "[]", "must hold"),
    ],
)
def test_damage_is_noticed(saved, spoil, message):
    saved[0].write_text(spoil(saved[0].read_text()))
    with pytest.raises(InputError, match=message):
        load_state(saved[0], saved[1])


def test_setting_aside_never_replaces_an_earlier_one(tmp_path):
    for text in "ab":
        (tmp_path / "s").write_text(text)
        set_aside(tmp_path / "s", "damaged")
    assert sorted(path.read_text() for path in tmp_path.iterdir()) == ["a", "b"]
