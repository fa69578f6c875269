"""The shipped facts give the right counts for what the real stacks do."""

import math

import pytest

from support.custom_messages import custom
from support.missions import INTERVENTION, OUTCOME
from support.robot_messages import goals
from trust_observer.wiring.discovery.proposal import propose
from trust_observer.wiring.discovery.topic_info import TopicInfo
from trust_observer.wiring.stacks import read_stacks
from trust_observer.wiring.tasks.action_status import ABORTED, EXECUTING, SUCCEEDED, StatusReader
from trust_observer.wiring.tasks.ledger import Ledger
from trust_observer.wiring.tasks.settings import ActionRules, GoalSettings

STACKS = read_stacks()
ARM = "/arm/follow_joint_trajectory"


def outcomes(task, seconds, end, mover=None):
    """What one goal counts as, on a robot with an arm. `mover` has a goal during it."""
    found, reader, settings = [], StatusReader(), GoalSettings()
    tracker = Ledger(
        "", [ActionRules.of(task, task, settings, str)], found.append, rescue_window=10
    )
    tracker.add_motion(ARM)
    tracker.on_action(task, reader.read(goals([EXECUTING])), 100.0)
    if mover:
        tracker.add_motion(mover)
        tracker.on_action(mover, StatusReader().read(goals([EXECUTING])), 100 + seconds / 2)
    tracker.on_action(task, reader.read(goals([end])), 100 + seconds)
    return [outcome.value for outcome in found if not math.isnan(outcome.value)]


@pytest.mark.parametrize(
    ("task", "end", "value"), [("/dock_robot", SUCCEEDED, 1), ("/undock_robot", ABORTED, -1)]
)
def test_docking_counts_only_if_there_was_something_to_do(task, end, value):
    assert outcomes(task, 0.01, end) == []
    assert outcomes(task, 5, end) == [value]


@pytest.mark.parametrize("gripper", ["/hand/gripper_cmd", "/panda_gripper/gripper_action"])
def test_a_goal_that_moves_only_the_gripper_counts(gripper):
    assert outcomes("/move_action", 2, SUCCEEDED, gripper) == [1]


def test_hybrid_planning_counts_though_no_controller_has_a_goal():
    assert outcomes("/run_hybrid_planning", 5, SUCCEEDED) == [1]


@pytest.mark.parametrize("task", ["/execute_task_solution", "/run_hybrid_planning"])
def test_moveits_other_tasks_are_chosen_beside_move_action(task):
    names = (task, "/move_action", "/global_planning_action", "/local_planning_action", ARM)
    topics = (
        TopicInfo(f"{name}/_action/status", "action_msgs/msg/GoalStatusArray", publishers={"/a"})
        for name in names
    )
    choice = propose({topic.name: topic for topic in topics}, STACKS).robots[""][OUTCOME]
    assert choice.actions == sorted([task[1:], "move_action"])


def test_a_rovers_simple_mode_is_a_takeover():
    kind = "mavros_msgs/msg/State"
    topic = TopicInfo("/mavros/state", kind, count=1)
    topic.set_example(custom(kind, "string mode", "AUTO"), STACKS)
    settings = propose({topic.name: topic}, STACKS).robots[""][INTERVENTION].settings
    assert "SIMPLE=1" in settings["states"].split(",")
