"""Finds a fleet's robots among the namespaces of its topics."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from posixpath import commonpath

from trust_observer.core.signals import Signal
from trust_observer.formats.text import natural_key
from trust_observer.wiring.discovery.actions import find_actions
from trust_observer.wiring.discovery.candidates import find_candidates
from trust_observer.wiring.discovery.topic_info import Action, TopicInfo
from trust_observer.wiring.stacks import Role, Stacks

ROOT = ""
_EACH_ROBOT_HAS = ("odom", "cmd_vel", "tf")


def find_robots(
    topics: Mapping[str, TopicInfo], stacks: Stacks, inputs: Iterable[str]
) -> list[str]:
    """The robots' namespaces, such as `/r1`, or none if all the topics seem to be one robot's.

    Namespaces in which work is done are robots if they are alike: they have an action of the same
    name, or names that differ only in a number, or each its own odometry, velocity or transforms.
    `inputs` are this package's own topics on which work is told of.
    """
    actions = [
        action
        for action in find_actions(topics, stacks)
        if action.has_server and action.facts.role is not Role.SIGNAL
    ]
    alike: defaultdict[tuple[str, str], set[str]] = defaultdict(set)
    working: set[str] = set()
    for action in actions:
        for namespace in _with_parents(stacks.namespace_of(action.name)):
            working.add(namespace)
            if namespace or action.facts.role in (Role.TASK, Role.UNKNOWN):
                alike["action", action.name.removeprefix(namespace)].add(namespace)
    for name in _work_topics(topics.values(), stacks):
        working.update(_with_parents(name.rpartition("/")[0]))
    for name in inputs:
        working.update(_with_parents(namespace := name.rpartition("/")[0]))
        alike["input", name.removeprefix(namespace)].add(namespace)
    for namespace in working - {ROOT}:
        alike["name", re.sub(r"\d+", "0", namespace)].add(namespace)
        if any(f"{namespace}/{name}" in topics for name in _EACH_ROBOT_HAS):
            alike["body", ""].add(namespace)
    groups = [group for group in alike.values() if len(group) > 1]
    robots = _outermost(set().union(*groups), groups)
    if len(robots) < 2:
        return []
    # Beside a fleet, a known stack's task is one more robot's, however unlike the others.
    tasks = (action.name for action in actions if action.facts.role is Role.TASK)
    robots |= {stacks.namespace_of(name) for name in tasks if owner_of(name, robots) is None}
    return sorted(robots, key=natural_key)


def lone_namespace(
    tasks: Sequence[Action], homes: Sequence[str], topics: Collection[str], stacks: Stacks
) -> str:
    """The namespace of a robot that is in no fleet, where all its work is done in one.

    `/arm` may be only a part of a robot, so a namespace needs a body, or a known stack's task.
    `homes` are the namespaces of this package's own inputs, which the nodes must still hear.
    """
    working = [*homes, *(stacks.namespace_of(task.name) for task in tasks)]
    shared = commonpath([name or "/" for name in working] or ["/"]).rstrip("/")
    for namespace in _with_parents(shared):
        if any(f"{namespace}/{name}" in topics for name in _EACH_ROBOT_HAS) and not homes:
            return namespace
    return shared if homes or any(task.facts.role is Role.TASK for task in tasks) else ROOT


def owner_of(name: str, robots: Collection[str]) -> str | None:
    """The innermost robot's namespace that holds a topic or an action."""
    return next((n for n in _with_parents(name.rpartition("/")[0]) if n in robots), None)


def _work_topics(topics: Iterable[TopicInfo], stacks: Stacks) -> Iterator[str]:
    for topic in topics:
        for found in find_candidates(topic, stacks):
            is_work = found.signal in (Signal.OUTCOME, Signal.STATUS) or topic.type in stacks.modes
            if is_work and found.rank and "/_action/" not in topic.name:
                yield topic.name


def _outermost(namespaces: set[str], groups: list[set[str]]) -> set[str]:
    """Of `/hall`, `/hall/r1` and `/hall/r1/nav`, the robot is the first that holds no two alike."""

    def holds_several(outer: str) -> bool:
        return any(sum(name.startswith(f"{outer}/") for name in group) > 1 for group in groups)

    single = {name for name in namespaces - {ROOT} if not holds_several(name)}
    return {name for name in single if owner_of(name, single) is None} | (namespaces & {ROOT})


def _with_parents(namespace: str) -> Iterator[str]:
    """`/hall/r1`, `/hall` and `ROOT`."""
    while namespace:
        yield namespace
        namespace = namespace.rpartition("/")[0]
    yield ROOT
