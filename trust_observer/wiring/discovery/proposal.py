"""Proposes the wiring of a robot or of a fleet, from what is known of its topics."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from posixpath import commonpath
from typing import Any

from trust_observer.core.errors import InputError, suggest
from trust_observer.core.signals import Signal
from trust_observer.formats.text import natural_key
from trust_observer.wiring.discovery.actions import action_settings, find_actions, skipped_actions
from trust_observer.wiring.discovery.calls import relays
from trust_observer.wiring.discovery.candidates import Candidate, Rank, find_candidates
from trust_observer.wiring.discovery.own_topics import is_input, is_ours, tells_of_work
from trust_observer.wiring.discovery.robots import ROOT, find_robots, lone_namespace, owner_of
from trust_observer.wiring.discovery.topic_info import Action, TopicInfo
from trust_observer.wiring.fleet import ROBOTS, robot_names
from trust_observer.wiring.stacks import Stacks, known_lists
from trust_observer.wiring.tasks.task_list import TaskList
from trust_observer.wiring.topics import TASK_RESULT

SIGNALS = (Signal.OUTCOME, Signal.STATUS, Signal.INTERVENTION, Signal.REPORT)
ROOT_ROBOT = "main"
"""The name that a fleet's robot gets if it has no namespace."""


@dataclass
class Choice:
    """Where one signal of one robot comes from."""

    tasks: list[Action] = field(default_factory=list)
    """The actions whose goals count, as tasks or as their parts."""
    per_action: dict[str, dict[str, Any]] = field(default_factory=dict)
    lists: dict[str, dict[str, Any]] = field(default_factory=dict)
    skipped_actions: dict[str, str] = field(default_factory=dict)
    """Each with the reason for leaving it out."""
    chosen: list[Candidate] = field(default_factory=list)
    """Topics that share their settings."""
    others: list[Candidate] = field(default_factory=list)

    @property
    def actions(self) -> list[str]:
        return [task.name for task in self.tasks]

    @property
    def settings(self) -> dict[str, Any]:
        """The signal's parameters, without their prefix."""
        named = {"actions": self.actions, "per_action": self.per_action, "lists": self.lists}
        settings: dict[str, Any] = {key: value for key, value in named.items() if value}
        if topics := [candidate.topic for candidate in self.chosen]:
            settings |= {"topic": topics if topics[1:] else topics[0], **self.chosen[0].settings}
        return settings


@dataclass(frozen=True, kw_only=True)
class Proposal:
    robots: dict[str, dict[Signal, Choice]]
    """A lone robot's name is empty. A fleet's topics are named relative to their robot."""
    outside: list[str]
    """Actions that lie in no robot's namespace."""
    own_topics: list[str]
    """This package's topics that are in use, which need no wiring."""
    unheard: list[str]
    """Topics of task results that the observer would not hear under their names."""
    namespace: str
    """Where the nodes must run for the relative names to hold."""

    @property
    def is_fleet(self) -> bool:
        return "" not in self.robots

    def groups(self, signal: Signal) -> list[tuple[list[str], Choice]]:
        """The robots that share a signal's settings, with their choice. The most come first."""
        groups: dict[str, tuple[list[str], Choice]] = {}
        for robot, choices in self.robots.items():
            choice = choices[signal]
            groups.setdefault(repr(choice.settings), ([], choice))[0].append(robot)
        return sorted(groups.values(), key=lambda group: (-len(group[0]), bool(group[1].settings)))


def propose(
    topics: Mapping[str, TopicInfo],
    stacks: Stacks,
    robots: Sequence[str] | None = None,
    *,
    is_absolute: bool = False,
) -> Proposal:
    """`robots` names the fleet, and is empty for a lone robot. By default they are found."""
    ordered = [topics[name] for name in sorted(topics)]
    inputs = [own.name for own in ordered if is_input(own) and own.is_published]
    work = [name for name in inputs if tells_of_work(name)]
    theirs = {own.name: own for own in ordered if not is_ours(own)}
    relayed = relays(find_actions(theirs, stacks))
    # A fleet manager names each task's robot, so its topic lies under no robot's name.
    managers = {n: own for n, own in theirs.items() if any(s.robot for s in own.lists(stacks)[:1])}
    if robots is None:
        direct = {name: own for name, own in theirs.items() if own.action not in relayed}
        namespaces = _with_listed(find_robots(direct, stacks, work), managers.values(), stacks)
    else:
        namespaces = _named(robots, topics, must_show=not managers)
    members: dict[str | None, list[TopicInfo]] = {name: [] for name in (*namespaces, None)}
    for name, topic in theirs.items():
        members[owner_of(name, namespaces)].append(topic)
    shared = [*members[None], *members.get(ROOT, ())]
    # A rating that names no robot is about them all.
    ratings = [c for t in shared for c in find_candidates(t, stacks) if c.signal is Signal.REPORT]

    def choose(
        namespace: str | None, own: list[TopicInfo], root: str | None
    ) -> dict[Signal, Choice]:
        """Names under `namespace` are made relative, and the managers' if under `root`."""
        skipped = {
            _relative(name, namespace): _relative(to, namespace) for name, to in relayed.items()
        }
        return _choose(
            [_renamed(topic, namespace) for topic in own if topic.name not in managers]
            + [_renamed(topic, root) for topic in managers.values()],
            stacks,
            {name: f"it carries out the goals of {outer}" for name, outer in skipped.items()},
            ratings if namespaces and namespace else (),
            has_results=f"{namespace or ROOT}/{TASK_RESULT}" in work,
        )

    root = None if is_absolute else ROOT
    fleet = {
        name[1:] or ROOT_ROBOT: choose(name or None, members[name], root) for name in namespaces
    }
    robot_names({ROBOTS.name: list(fleet)})  # It refuses too many.
    namespace = ROOT
    if not (fleet or is_absolute):
        tasks = choose(None, shared, None)[Signal.OUTCOME].tasks
        root = namespace = lone_namespace(tasks, work, topics, stacks)
    heard = {f"{name}/{TASK_RESULT}" for name in namespaces or [namespace]}
    results = (own for own in ordered if own.type.endswith("/TaskResult") and is_ours(own))
    return Proposal(
        robots=fleet or {"": choose(root, shared, root)},
        outside=sorted({t.action for t in members[None] if fleet and t.action and t.is_published}),
        own_topics=inputs,
        unheard=[own.name for own in results if own.is_published and own.name not in heard],
        namespace=namespace,
    )


def _relative(name: str, namespace: str | None) -> str:
    return name if namespace is None else name.removeprefix(f"{namespace}/")


def _renamed(topic: TopicInfo, namespace: str | None) -> TopicInfo:
    return replace(topic, name=_relative(topic.name, namespace))


def _with_listed(found: list[str], managers: Iterable[TopicInfo], stacks: Stacks) -> list[str]:
    """The namespaces, with the robots that fleet managers name. One vehicle's list is no fleet."""
    shapes = [(topic, topic.lists(stacks)[0]) for topic in managers]
    listed = {f"/{name}" for own, shape in shapes for name in own.listed_robots.get(shape.name, ())}
    if len(listed) < 2 and not found and all(shape.entries for _, shape in shapes):
        return []
    return sorted(listed.union(found), key=natural_key)


def _named(robots: Sequence[str], topics: Collection[str], *, must_show: bool) -> list[str]:
    names = robot_names({ROBOTS.name: list(robots)})
    for name in names if must_show else ():
        if not any(topic.startswith(f"/{name}/") for topic in topics):
            found = sorted({topic.split("/")[1] for topic in topics if topic.count("/") > 1})
            hint = suggest(name, found) if found else "no topic has a namespace"
            raise InputError(f"no topic lies under the robot '{name}'; {hint}")
    return [f"/{name}" for name in names]


def _choose(
    topics: Sequence[TopicInfo],
    stacks: Stacks,
    relayed: Mapping[str, str],
    shared: Iterable[Candidate],
    *,
    has_results: bool,
) -> dict[Signal, Choice]:
    """One robot's signals. `shared` are candidates that rank after its own."""
    choices = {signal: Choice() for signal in SIGNALS}
    choices[Signal.OUTCOME] = outcomes = _tasks(topics, stacks, relayed, has_results=has_results)
    namespaces = [stacks.namespace_of(name).lstrip("/") for name in outcomes.actions]
    namespace, by_use = commonpath(namespaces or [""]), sorted(topics, key=lambda own: -own.count)
    found = [c for topic in by_use for c in find_candidates(topic, stacks, namespace)]
    found = sorted([*found, *shared], key=lambda candidate: -candidate.rank)
    for signal, choice in choices.items():
        candidates = [candidate for candidate in found if candidate.signal is signal]
        # A guess at how the work goes is worse than none, if the robot says so already.
        is_needless = signal in (Signal.OUTCOME, Signal.STATUS) and (
            has_results or outcomes.settings
        )
        if candidates and candidates[0].rank and not is_needless:
            drivers = [c for c in candidates if c.rank is candidates[0].rank is Rank.TELEOPERATION]
            choice.chosen = sorted(drivers, key=lambda c: c.topic) or candidates[:1]
        choice.others = [candidate for candidate in candidates if candidate not in choice.chosen]
    return choices


def _tasks(
    topics: Sequence[TopicInfo], stacks: Stacks, relayed: Mapping[str, str], *, has_results: bool
) -> Choice:
    """The outermost source tells of the tasks: a fleet manager, a mission layer, or the actions."""
    listing: defaultdict[TaskList, list[str]] = defaultdict(list)
    for topic in topics:
        for shape in topic.lists(stacks)[:1]:
            listing[shape].append(topic.name)
    actions = find_actions({topic.name: topic for topic in topics}, stacks)
    direct = [action for action in actions if action.name not in relayed]
    skipped = {own.name: relayed[own.name] for own in actions if own.name in relayed}
    skipped |= skipped_actions(direct)
    above = [names[0] for shape, names in listing.items() if not shape.has_other_work]
    for source in [*above, *[TASK_RESULT] * has_results][:1]:
        why = f"{source} tells of whole tasks; add it if its goals are no parts of those"
        skipped = dict.fromkeys((action.name for action in actions), why) | skipped
    tasks = [action for action in actions if action.name not in skipped]
    settings = {task.name.lstrip("/"): action_settings(task, tasks, actions) for task in tasks}
    lists = {
        # The nodes know the shipped lists' paths.
        shape.name: ({} if known_lists().get(shape.name) == shape else shape.as_settings())
        | {"topic": names if names[1:] else names[0]}
        for shape, names in listing.items()
    }
    return Choice(tasks, {name: own for name, own in settings.items() if own}, lists, skipped)
