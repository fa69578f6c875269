import pytest

from support.robot_messages import goals
from trust_observer.wiring import goals as module
from trust_observer.wiring.goals import ABORTED as FAILED
from trust_observer.wiring.goals import ACCEPTED as NEW
from trust_observer.wiring.goals import CANCELED as OFF
from trust_observer.wiring.goals import CANCELING, Endings, FeedbackProgress
from trust_observer.wiring.goals import EXECUTING as ON
from trust_observer.wiring.goals import SUCCEEDED as DONE


def outcomes(*messages, gap=0.1):
    endings = Endings()
    return [x for at, codes in enumerate(messages) for x in endings.hear(goals(codes), at * gap)]


@pytest.mark.parametrize(
    ("messages", "expected"),
    [
        pytest.param([[ON], [DONE], [DONE], [DONE, ON], [DONE, FAILED]], [1, -1], id="once each"),
        pytest.param([[ON], [CANCELING], [OFF]], [], id="cancelled"),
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


def test_only_so_many_past_goals_are_remembered(monkeypatch):
    monkeypatch.setattr(module, "REMEMBERED", 3)
    endings = Endings()
    heard = [endings.hear(goals([0] * count + [DONE]), count) for count in range(50)]
    assert (heard[1:], len(endings._goals)) == ([[1]] * 49, 4)


def test_feedback_adds_up_over_goals():
    """A zero distance is 100%. A goal that replaces another shows the old plan's for a moment."""
    progress = FeedbackProgress(countdown=True)
    feedback = [(1, 100), (1, 70), (1, 80), (2, 80.1), (2, 20), (2, 30), (3, 100), (3, 90), (3, 95)]
    heard = [progress.hear(bytes([goal]), status) for goal, status in feedback]
    assert heard == [None, 0, 10, 10, 10, 20, None, 20, 25]
