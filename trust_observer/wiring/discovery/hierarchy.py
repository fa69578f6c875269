"""Which of a robot's actions are whole tasks, and which only serve another."""

from collections.abc import Mapping
from typing import NamedTuple

from trust_observer.wiring.discovery.topic_info import FEEDBACK_TOPIC, TopicInfo

LAG = 0.5
"""Seconds by which a callee's status may be heard out of order with its caller's."""
MOSTLY = 0.8


class _Stack(NamedTuple):
    tasks: set[str]
    parts: set[str]


def _names(text: str) -> set[str]:
    return {_plain(name) for name in text.split()}


def _plain(name: str) -> str:
    """The same for the action `/r1/follow_path` and the type `nav2_msgs/action/FollowPath`."""
    return name.removesuffix("_FeedbackMessage").rpartition("/")[2].replace("_", "").lower()


_STACKS = (
    _Stack(  # Nav2
        _names("navigate_to_pose navigate_through_poses dock_robot undock_robot"),
        _names(
            "compute_path_to_pose compute_path_through_poses compute_route smooth_path "
            "compute_and_track_route follow_path spin backup wait drive_on_heading assisted_teleop"
        ),
    ),
    _Stack(  # MoveIt, over ros2_control
        _names("move_action MoveGroup execute_trajectory sequence_move_group MoveGroupSequence"),
        _names("follow_joint_trajectory gripper_cmd GripperCommand ParallelGripperCommand"),
    ),
)
_WAYPOINTS = _names("follow_waypoints follow_gps_waypoints")
"""By default these succeed however many waypoints they miss, so their legs say more."""


def lesser_actions(topics: Mapping[str, TopicInfo]) -> dict[str, str]:
    """The actions that should not count, each with the reason."""
    actions = {topic.action: topic for topic in topics.values() if topic.action}
    feedback = {name: topics.get(name + FEEDBACK_TOPIC) or TopicInfo("", "") for name in actions}
    names = {name: {_plain(name), _plain(feedback[name].type)} for name in actions}
    lesser: dict[str, str] = {}
    if any(topic.publishers for topic in actions.values()):  # A client alone shows the topics too.
        lesser = {name: "it has no server" for name in actions if not actions[name].publishers}
    for stack in _STACKS:
        if tasks := [name for name in actions if names[name] & stack.tasks and name not in lesser]:
            parts = (name for name in actions if names[name] & stack.parts)
            lesser |= dict.fromkeys(parts, f"it serves {min(tasks, key=_is_docking)}")
            waypoints = (name for name in actions if names[name] & _WAYPOINTS)
            lesser |= dict.fromkeys(waypoints, "each of its legs counts already")
    known = {name for name in actions if any(names[name] & stack.tasks for stack in _STACKS)}

    def serves(part: str, whole: str) -> bool:
        return not (part in known and whole in known) and (
            _calls(actions[whole], actions[part], feedback[part])
            or _encloses(actions[whole], actions[part])
        )

    rest = [name for name in actions if name not in lesser]
    callers = {a: [b for b in rest if a != b and serves(a, b) and not serves(b, a)] for a in rest}
    if not all(callers.values()):  # Or else they call one another in a ring.
        lesser |= {name: f"it serves {above[0]}" for name, above in callers.items() if above}
    return lesser


def _is_docking(name: str) -> bool:
    return "dock" in name


def _calls(whole: TopicInfo, part: TopicInfo, feedback: TopicInfo) -> bool:
    """Whether a server of `whole` is a client of `part`, itself or through a helper node."""
    servers = whole.publishers - part.publishers
    return any(
        client == server or (client.startswith(f"{server}_") and client.endswith("_node"))
        for client in (feedback.subscribers & part.subscribers) - part.publishers
        for server in servers
    )


def _encloses(whole: TopicInfo, part: TopicInfo) -> bool:
    """Whether the goals of `part` begin and end within those of `whole`."""
    outer = list(whole.goals.values())
    ended = [span for span in part.goals.values() if span[1] < float("inf")][:100]
    inside = sum(
        any(first - LAG <= began <= end <= last + LAG and began < last for first, last in outer)
        for began, end in ended
    )
    return inside > 0 and inside >= MOSTLY * len(ended)
