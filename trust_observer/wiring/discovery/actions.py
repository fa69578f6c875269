"""Which of one robot's actions count, and how the goals of each are to be judged."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace
from fnmatch import fnmatchcase
from typing import Any

from trust_observer.wiring.discovery.calls import callers_of
from trust_observer.wiring.discovery.topic_info import RESULT_EVENTS, Action, TopicInfo
from trust_observer.wiring.members import members
from trust_observer.wiring.stacks import Role, Stacks, words_of
from trust_observer.wiring.tasks.action_result import USUAL_FIELDS
from trust_observer.wiring.tasks.feedback import FEEDBACK_TOPIC
from trust_observer.wiring.tasks.settings import ACTION_PARAMS

_NO_TOPIC = TopicInfo("", "")
_SAYS_SUCCESS = {"success", "successful", "succeeded", "ok", "result", "completed", "reached"}
_MAY_SAY = {*_SAYS_SUCCESS, "status", "code", "error", "outcome", "failed", "failure"}


def find_actions(topics: Mapping[str, TopicInfo], stacks: Stacks) -> list[Action]:
    """A ROS 1 action is known by its status, or else by its results."""
    by_use = sorted(topics.values(), key=lambda topic: not topic.name.endswith("/result"))
    actions = []
    for name, status in sorted({own.action: own for own in by_use if own.action}.items()):
        feedback, *results = (
            topics.get(name + ending, _NO_TOPIC)
            for ending in (FEEDBACK_TOPIC, RESULT_EVENTS, "/result")
        )
        kind = feedback.type.removesuffix("_FeedbackMessage")
        for ending in ("/feedback", "/result"):  # ROS 1 has `NameActionResult`.
            kind = kind or topics.get(name + ending, _NO_TOPIC).type.rpartition("Action")[0]
        facts = stacks.action_facts(name, kind)
        is_controller = facts.role is not Role.TASK and _is_controller(name, kind, stacks)
        if is_controller:
            facts = replace(facts, role=Role.HELPER)
        result = next((own.result for own in (feedback, *results) if own.result is not None), None)
        actions.append(Action(name, status, feedback, facts, result, is_controller))
    return actions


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
    roles = {action.facts.role for action in rest if action.status.is_published}
    for action in rest:
        name, facts = action.name, action.facts
        if action.is_controller:
            if roles & {Role.TASK, Role.UNKNOWN}:
                skipped[name] = "it is a controller, whose goals are the motions of other tasks"
        elif facts.role is Role.RECOVERY and Role.TASK in roles:
            skipped[name] = f"it is a recovery of {facts.stack}, and lowers its task's outcome"
        elif facts.role is Role.HELPER and Role.TASK in roles:
            skipped[name] = f"it is a helper of {facts.stack}, whose tasks count already"
    return skipped


def action_settings(
    task: Action, tasks: Sequence[Action], every: Sequence[Action]
) -> dict[str, Any]:
    """The keys under `outcome.per_action.NAME`: its stack's facts, its callers and its result."""
    facts, counted = task.facts, {own.name for own in tasks}
    callers = counted.intersection([*facts.callers, *callers_of(task, every)])
    controllers = (own.name for own in every if own.is_controller and facts.motions)
    others = [name for name in controllers if not _matches(name, facts.motions)]
    values = asdict(facts) | {
        # A caller that is absent now may be started later.
        "callers": sorted(callers.union(facts.callers)),
        "motions": [*facts.motions, *others],
        "result": next(iter(_success_fields(task.result)), ""),
    }
    given = ((param.name, values.get(param.name)) for param in ACTION_PARAMS)
    return {key: list(own) if isinstance(own, tuple) else own for key, own in given if own}


def result_fields(action: Action) -> list[str]:
    """The fields of its result that are read, whether by default or by `action_settings`."""
    usual = [name for name in USUAL_FIELDS if name in members(action.result)]
    return usual or _success_fields(action.result)[:1]


def unread_result_fields(action: Action) -> list[str]:
    """Fields that may say whether a goal worked, but whose values only the user can score."""
    names = () if result_fields(action) else members(action.result)
    return [name for name in names if words_of(name) & _MAY_SAY]


def _success_fields(result: Any) -> list[str]:
    """Truths such as `is_successful`, in a result that has none of the usual fields."""
    names = members(result) if set(USUAL_FIELDS).isdisjoint(members(result)) else ()
    truths = (name for name in names if isinstance(getattr(result, name), bool))
    return [name for name in truths if words_of(name) - {"is", "was"} <= _SAYS_SUCCESS]


def _is_controller(name: str, kind: str, stacks: Stacks) -> bool:
    """By its name, or by a type such as `FollowJointTrajectory`."""
    motions = {motion for facts in stacks.actions.values() for motion in facts.motions}
    type_words = words_of(kind.rpartition("/")[2])
    return _matches(name, [*motions]) or any(
        type_words == words_of(own) != set() for own in motions
    )


def _matches(name: str, patterns: Sequence[str]) -> bool:
    return any(fnmatchcase(own, pattern) for pattern in patterns for own in (name, f"/{name}"))
