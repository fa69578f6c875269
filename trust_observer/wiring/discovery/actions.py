"""Which of one robot's actions are whole tasks, and how their goals are to be judged."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from trust_observer.wiring.discovery.topic_info import TopicInfo
from trust_observer.wiring.stacks import ActionFacts, Role, Stacks, action_facts
from trust_observer.wiring.tasks.feedback import FEEDBACK_TOPIC

LAG = 0.5
"""Seconds by which a callee's status may arrive out of order with its caller's."""
MOST_GOALS = 0.8
"""The share of an action's goals that must lie within another's for it to serve that one."""
_NO_TOPIC = TopicInfo("", "")


class Action(NamedTuple):
    name: str
    status: TopicInfo
    feedback: TopicInfo
    facts: ActionFacts

    @property
    def has_server(self) -> bool:
        """A client alone makes an action's topics appear. A bag cannot tell."""
        return self.status.publishers is None or self.status.is_published


def find_actions(topics: Mapping[str, TopicInfo], stacks: Stacks) -> list[Action]:
    actions = []
    for status in topics.values():
        if name := status.action:
            feedback = topics.get(name + FEEDBACK_TOPIC, _NO_TOPIC)
            facts = stacks.action_facts(name, feedback.type.removesuffix("_FeedbackMessage"))
            actions.append(Action(name, status, feedback, facts))
    return sorted(actions, key=lambda action: action.name)


def skipped_actions(actions: Sequence[Action]) -> dict[str, str]:
    """The actions that should not count, each with the reason."""
    skipped = {
        action.name: f"it is no task ({action.facts.stack})"
        for action in actions
        if action.facts.role is Role.SIGNAL
    }
    if any(action.has_server for action in actions if action.name not in skipped):
        skipped |= {action.name: "it has no server" for action in actions if not action.has_server}
    rest = [action for action in actions if action.name not in skipped]
    tasks = [a for a in rest if a.facts.role is Role.TASK and a.status.is_published]
    if tasks:
        others = (action for action in rest if action.facts.role is not Role.TASK)
        return skipped | {other.name: _why_no_task(other, tasks) for other in others}
    callers = {
        part.name: whole.name
        for part in rest
        for whole in reversed(rest)
        if _serves(part, whole) and not _serves(whole, part)
    }
    if len(callers) < len(rest):  # Otherwise they call one another in a ring.
        skipped |= {name: f"it serves {caller}" for name, caller in callers.items()}
    return skipped


def goal_settings(tasks: Sequence[Action]) -> dict[str, Any]:
    """The `outcome` parameters for what replay and the nodes cannot tell from the tasks' names."""

    def settings(facts: Sequence[ActionFacts]) -> dict[str, Any]:
        return {
            "recoveries": sorted({name for own in facts for name in own.recoveries}),
            "motions": sorted({name for own in facts for name in own.motions}),
            "min_duration": min(
                (own.min_duration for own in facts if own.min_duration), default=0.0
            ),
        }

    wanted = settings([task.facts for task in tasks])
    shipped = settings([action_facts(task.name) for task in tasks])
    return {key: value for key, value in wanted.items() if value != shipped[key]}


def _why_no_task(action: Action, tasks: Sequence[Action]) -> str:
    facts = action.facts
    if facts.role is Role.RECOVERY:
        return f"it is a recovery of {facts.stack}, and lowers the outcome of the task around it"
    if facts.role is Role.HELPER:
        return f"it is a helper of {facts.stack}, whose tasks count already"
    if called := next((task for task in tasks if _serves(task, action)), None):
        return f"it calls {called.name}; if it is the whole task, name it in place of that"
    return f"it is no part of {tasks[0].facts.stack}; add it if its goals are whole tasks"


def _serves(part: Action, whole: Action) -> bool:
    """Two actions of the same name are peers, such as two robots' or two arms'."""
    if part.name.rpartition("/")[2] == whole.name.rpartition("/")[2]:
        return False
    return _is_client(whole, part) or _encloses(whole.status, part.status)


def _is_client(whole: Action, part: Action) -> bool:
    """Whether a server of `whole` is a client of `part`, itself or through a helper node."""
    part_servers = part.status.publishers or set()
    return any(
        client == server or (client.startswith(f"{server}_") and client.endswith("_node"))
        for client in (part.feedback.subscribers & part.status.subscribers) - part_servers
        for server in (whole.status.publishers or set()) - part_servers
    )


def _encloses(whole: TopicInfo, part: TopicInfo) -> bool:
    """Whether the goals of `part` begin and end within those of `whole`."""
    outer = list(whole.goals.values())
    ended = [span for span in part.goals.values() if span[1] < math.inf][:100]
    inside = sum(
        any(first - LAG <= began <= end <= last + LAG and began < last for first, last in outer)
        for began, end in ended
    )
    return inside > 0 and inside >= MOST_GOALS * len(ended)
