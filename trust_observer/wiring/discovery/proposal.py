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
from trust_observer.wiring.discovery.own_topics import home_of, is_input, is_ours, tells_of_work
from trust_observer.wiring.discovery.robots import ROOT, find_robots, lone_namespace, owner_of
from trust_observer.wiring.discovery.topic_info import Action, TopicInfo
from trust_observer.wiring.fleet import ROBOTS, robot_names
from trust_observer.wiring.stacks import Stacks, known_lists
from trust_observer.wiring.tasks.task_list import TaskList
from trust_observer.wiring.topics import SPECS, TASK_RESULT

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
    may_lack_robots: bool
    """Whether a fleet manager names only the robots that have tasks, and no roster the others."""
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
    survey = _Survey(topics, stacks)
    if robots is None:
        namespaces = survey.robots()
    else:
        namespaces = _named(robots, topics, must_show=not survey.managers)
    robot_names({ROBOTS.name: [name[1:] or ROOT_ROBOT for name in namespaces]})  # Refuses too many.
    members: dict[str | None, list[TopicInfo]] = {name: [] for name in (*namespaces, None)}
    for name, topic in survey.theirs.items():
        members[owner_of(name, namespaces)].append(topic)
    shared, root = [*members[None], *members.get(ROOT, ())], None if is_absolute else ROOT
    if namespaces:
        # A rating that names no robot is about them all.
        found = (candidate for topic in shared for candidate in find_candidates(topic, stacks))
        ratings = [candidate for candidate in found if candidate.signal is Signal.REPORT]
        chosen = {
            name[1:] or ROOT_ROBOT: survey.choose(
                members[name], name or None, root, ratings * bool(name)
            )
            for name in namespaces
        }
    else:
        if not is_absolute:
            tasks = survey.choose(shared, None, None)[Signal.OUTCOME].tasks
            root = lone_namespace(tasks, list(map(home_of, survey.inputs)), topics, stacks)
        chosen = {"": survey.choose(shared, root, root)}
    heard = {f"{name}/{TASK_RESULT}" for name in namespaces or [root or ROOT]}
    results = (own for own in topics.values() if own.type == SPECS[TASK_RESULT].full_type)
    strays = (own.action for own in members[None] if namespaces and own.is_published)
    has_roster = any(own.robots for name, own in topics.items() if name not in survey.managers)
    return Proposal(
        robots=chosen,
        outside=sorted(set(strays) - {""}),
        own_topics=survey.inputs,
        unheard=[own.name for own in results if own.is_published and own.name not in heard],
        may_lack_robots=survey.has_shared_list and not has_roster,
        namespace=root or ROOT,
    )


class _Survey:
    """What all the topics show together, before they are shared out among the robots."""

    def __init__(self, topics: Mapping[str, TopicInfo], stacks: Stacks) -> None:
        ordered, self._stacks = [topics[name] for name in sorted(topics)], stacks
        self.inputs = [own.name for own in ordered if is_input(own) and own.is_published]
        self.work = [name for name in self.inputs if tells_of_work(name)]
        self.theirs = {own.name: own for own in ordered if not is_ours(own)}
        self._relayed = relays(find_actions(self.theirs, stacks))
        shapes = {name: s for name, own in self.theirs.items() for s in own.lists(stacks)[:1]}
        self.managers = [name for name, shape in shapes.items() if shape.robot]
        """The lists that name each task's robot, and so lie under no robot's name."""
        self.has_shared_list = any(not shapes[name].entries for name in self.managers)
        """Whether one of those is for many robots, where others are each for one vehicle."""

    def robots(self) -> list[str]:
        """The namespaces that look alike, and the robots that a fleet manager names."""
        direct = {name: own for name, own in self.theirs.items() if own.action not in self._relayed}
        found = find_robots(direct, self._stacks, self.work)
        listed = {
            f"/{name}" for own in self.theirs.values() if self.managers for name in own.robots
        }
        is_fleet = found or self.has_shared_list or len(listed) > 1
        return sorted(listed.union(found), key=natural_key) if is_fleet else []

    def choose(
        self,
        topics: Sequence[TopicInfo],
        namespace: str | None,
        root: str | None,
        shared: Iterable[Candidate] = (),
    ) -> dict[Signal, Choice]:
        """One robot's signals. Its names are relative to `namespace`, and the managers' to `root`.

        `shared` are candidates that rank after its own.
        """
        own = [_renamed(topic, namespace) for topic in topics]
        listing = [
            new for new, old in zip(own, topics, strict=True) if old.name not in self.managers
        ]
        listing += (_renamed(self.theirs[name], root) for name in self.managers)
        relayed = {
            _relative(n, namespace): _relative(to, namespace) for n, to in self._relayed.items()
        }
        has_results = f"{namespace or ROOT}/{TASK_RESULT}" in self.work
        outcomes = _tasks(listing, self._stacks, relayed, has_results=has_results)
        return _with_topics(outcomes, own, self._stacks, shared, has_results=has_results)


def _relative(name: str, namespace: str | None) -> str:
    return name if namespace is None else name.removeprefix(f"{namespace}/")


def _renamed(topic: TopicInfo, namespace: str | None) -> TopicInfo:
    return replace(topic, name=_relative(topic.name, namespace))


def _named(robots: Sequence[str], topics: Collection[str], *, must_show: bool) -> list[str]:
    names = robot_names({ROBOTS.name: list(robots)})
    for name in names if must_show else ():
        if not any(topic.startswith(f"/{name}/") for topic in topics):
            found = sorted({topic.split("/")[1] for topic in topics if topic.count("/") > 1})
            hint = suggest(name, found) if found else "no topic has a namespace"
            raise InputError(f"no topic lies under the robot '{name}'; {hint}")
    return [f"/{name}" for name in names]


def _with_topics(
    outcomes: Choice,
    topics: Sequence[TopicInfo],
    stacks: Stacks,
    shared: Iterable[Candidate],
    *,
    has_results: bool,
) -> dict[Signal, Choice]:
    """Each signal's choice, with the best of the topics that could carry it."""
    choices = {signal: Choice() for signal in SIGNALS} | {Signal.OUTCOME: outcomes}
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
    inner = (action.name for action in actions if action.name in relayed)
    skipped = {name: f"it carries out the goals of {relayed[name]}" for name in inner}
    skipped |= skipped_actions(actions)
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
