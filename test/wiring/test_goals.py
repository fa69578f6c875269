import math

import pytest

from support.robot_messages import goals
from trust_observer.recordings.bags.types import known_types
from trust_observer.wiring.tasks.action_status import ABORTED as FAILED
from trust_observer.wiring.tasks.action_status import ACCEPTED as NEW
from trust_observer.wiring.tasks.action_status import CANCELED as OFF
from trust_observer.wiring.tasks.action_status import CANCELING, STATUS_TYPE, StatusReader
from trust_observer.wiring.tasks.action_status import EXECUTING as ON
from trust_observer.wiring.tasks.action_status import SUCCEEDED as DONE
from trust_observer.wiring.tasks.feedback import FeedbackProgress
from trust_observer.wiring.tasks.ledger import Ledger
from trust_observer.wiring.tasks.settings import ActionRules, GoalSettings


def outcomes(*messages, gap=0.1):
    found, reader, settings = [], StatusReader(), GoalSettings()
    tracker = Ledger(
        "", [ActionRules.of("/job", "job", settings, str)], found.append, rescue_window=10
    )
    for number, codes in enumerate(messages):
        tracker.on_action("/job", reader.read(goals(codes)), 100 + number * gap)
    return [outcome.value for outcome in found if not math.isnan(outcome.value)]


@pytest.mark.parametrize(
    ("messages", "expected"),
    [
        pytest.param([[ON], [DONE], [DONE], [DONE, ON], [DONE, FAILED]], [1, -1], id="once each"),
        pytest.param([[ON], [CANCELING], [OFF]], [], id="cancelled"),
        pytest.param([[ON], [CANCELING], [FAILED]], [], id="cancelled, then aborted"),
        pytest.param([[ON], [CANCELING], [DONE]], [1], id="done before the cancel"),
        pytest.param([[ON], [0, ON], [0, DONE]], [-1, 1], id="vanished"),
        pytest.param([[ON], [ON, NEW], [FAILED, ON], [FAILED, DONE]], [1], id="replaced"),
        pytest.param([[ON], [FAILED, NEW], [FAILED, FAILED]], [-1], id="replaced at once"),
        pytest.param([[ON], [ON, ON], [ON, FAILED, ON], [FAILED, FAILED, ON]], [], id="twice"),
        pytest.param([[ON], [FAILED], [FAILED, ON]], [-1], id="tried again"),
        pytest.param([[ON, ON], [ON, FAILED], [DONE, FAILED]], [-1, 1], id="the newer fails"),
        pytest.param([[DONE, FAILED, ON], [DONE, FAILED, DONE]], [1], id="ended before"),
        pytest.param([[], [DONE, DONE, FAILED]], [1, 1, -1], id="never seen under way"),
        pytest.param([[ON], [DONE], [0, ON], [DONE, DONE]], [1, 1], id="expired and back"),
    ],
)
def test_how_goals_count(messages, expected):
    assert outcomes(*messages) == expected


def test_a_goal_that_fails_long_after_another_was_queued_counts():
    assert outcomes([ON], [ON, NEW], [FAILED, NEW], gap=30) == [-1]


def test_feedback_adds_up_over_goals():
    """A zero distance is 100%. A goal that replaces another shows the old plan's for a moment."""
    progress = FeedbackProgress(countdown=True)
    feedback = [(1, 100), (1, 70), (1, 80), (2, 80.1), (2, 20), (2, 30), (3, 100), (3, 90), (3, 95)]
    heard = [progress.update(bytes([goal]), status) for goal, status in feedback]
    assert heard == [None, 0, 10, 10, 10, 20, None, 20, 25]


def test_a_zero_distance_in_mid_goal_is_no_arrival():
    """Nav2 says so when planning fails."""
    progress = FeedbackProgress(countdown=True)
    heard = [progress.update(b"a", status) for status in (40, 41, 100, 100, 42)]
    assert heard == [0, 1, None, None, 2]


@pytest.mark.parametrize("little_endian", [True, False])
@pytest.mark.parametrize("codes", [[], [ON], [DONE, FAILED, OFF, ON]])
def test_a_status_reads_the_same_from_its_bytes(codes, little_endian):
    message = goals(codes)
    data = bytes(known_types().serialize_cdr(message, STATUS_TYPE, little_endian=little_endian))
    assert StatusReader().read(data) == StatusReader().read(message)
    with pytest.raises(ValueError, match="cut short"):
        StatusReader().read(data[:-1])
