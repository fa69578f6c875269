"""Proposes the wiring of a robot or of a fleet, from what is known of its topics."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from posixpath import commonpath
from typing import Any

from trust_observer.core.errors import InputError, suggest
from trust_observer.core.signals import Signal
from trust_observer.wiring.discovery.actions import find_actions, goal_settings, skipped_actions
from trust_observer.wiring.discovery.candidates import Candidate, Rank, find_candidates
from trust_observer.wiring.discovery.robots import ROOT, find_robots, owner_of
from trust_observer.wiring.discovery.topic_info import TopicInfo
from trust_observer.wiring.fleet import ROBOTS, robot_names
from trust_observer.wiring.stacks import Stacks
from trust_observer.wiring.topics import SETTINGS, TO_RECORD

SIGNALS = (Signal.OUTCOME, Signal.STATUS, Signal.INTERVENTION, Signal.REPORT)
ROOT_ROBOT = "main"
"""The name that a fleet's robot gets if it has no namespace."""


@dataclass
class Choice:
    """Where one signal of one robot comes from."""

    actions: list[str] = field(default_factory=list)
    goal_settings: dict[str, Any] = field(default_factory=dict)
    skipped_actions: dict[str, str] = field(default_factory=dict)
    """Each with the reason for leaving it out."""
    chosen: list[Candidate] = field(default_factory=list)
    """Topics that share their settings."""
    others: list[Candidate] = field(default_factory=list)

    @property
    def settings(self) -> dict[str, Any]:
        """The signal's parameters, without their prefix."""
        settings = {"actions": self.actions, **self.goal_settings} if self.actions else {}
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
    topics: Mapping[str, TopicInfo], stacks: Stacks, robots: Sequence[str] | None = None
) -> Proposal:
    """`robots` names the fleet, and is empty for a lone robot. By default they are found."""
    own_topics = [name for name in sorted(topics) if _is_ours(topics[name])]
    theirs = {name: topics[name] for name in sorted(topics.keys() - own_topics)}
    namespaces = find_robots(theirs, stacks) if robots is None else _named(robots, topics)
    members: dict[str | None, list[TopicInfo]] = {name: [] for name in (*namespaces, None)}
    for name, topic in theirs.items():
        members[owner_of(name, namespaces)].append(topic)
    shared = [*members[None], *members.get(ROOT, ())]
    # A rating that names no robot is about them all.
    ratings = [c for t in shared for c in find_candidates(t, stacks) if c.signal is Signal.REPORT]
    fleet = {}
    for namespace in namespaces:
        prefix = namespace and f"{namespace}/"
        relative = [replace(t, name=t.name.removeprefix(prefix)) for t in members[namespace]]
        fleet[namespace[1:] or ROOT_ROBOT] = _choose(relative, stacks, ratings if prefix else ())
    robot_names({ROBOTS.name: list(fleet)})  # It refuses too many.
    return Proposal(
        robots=fleet or {"": _choose(shared, stacks)},
        outside=[t.action for t in members[None] if fleet and t.action and t.is_published],
        own_topics=[name for name in own_topics if topics[name].is_published],
    )


def _is_ours(topic: TopicInfo) -> bool:
    has_our_type = topic.type.startswith("trust_msgs/") or topic.name.endswith(f"/{SETTINGS}")
    return has_our_type and topic.name.endswith(tuple(f"/{name}" for name in TO_RECORD))


def _named(robots: Sequence[str], topics: Mapping[str, TopicInfo]) -> list[str]:
    names = robot_names({ROBOTS.name: list(robots)})
    for name in names:
        if not any(topic.startswith(f"/{name}/") for topic in topics):
            found = sorted({topic.split("/")[1] for topic in topics if topic.count("/") > 1})
            hint = suggest(name, found) if found else "no topic has a namespace"
            raise InputError(f"no topic lies under the robot '{name}'; {hint}")
    return [f"/{name}" for name in names]


def _choose(
    topics: Sequence[TopicInfo], stacks: Stacks, shared: Iterable[Candidate] = ()
) -> dict[Signal, Choice]:
    """One robot's signals. `shared` are candidates that rank after its own."""
    actions = find_actions({topic.name: topic for topic in topics}, stacks)
    skipped = skipped_actions(actions)
    tasks = [action for action in actions if action.name not in skipped]
    namespace = commonpath([stacks.namespace_of(t.name).lstrip("/") for t in tasks] or [""])
    by_use = sorted(topics, key=lambda topic: -topic.count)
    found = [c for topic in by_use for c in find_candidates(topic, stacks, f"/{namespace}")]
    found = sorted([*found, *shared], key=lambda candidate: -candidate.rank)
    choices = {signal: Choice() for signal in SIGNALS}
    choices[Signal.OUTCOME] = Choice([t.name for t in tasks], goal_settings(tasks), skipped)
    for signal, choice in choices.items():
        candidates = [candidate for candidate in found if candidate.signal is signal]
        # A guess at how the work goes is worse than none, if the robot says so already.
        is_needless = signal in (Signal.OUTCOME, Signal.STATUS) and choices[Signal.OUTCOME].settings
        if candidates and candidates[0].rank and not is_needless:
            drivers = [c for c in candidates if c.rank is candidates[0].rank is Rank.TELEOPERATION]
            choice.chosen = sorted(drivers, key=lambda c: c.topic) or candidates[:1]
        choice.others = [candidate for candidate in candidates if candidate not in choice.chosen]
    return choices
