"""What is known of Nav2, MoveIt and other robot software. config/stacks.yaml holds the facts."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from enum import Enum
from fnmatch import fnmatchcase
from functools import cache
from pathlib import Path

from trust_observer.core.errors import InputError
from trust_observer.core.section import Section
from trust_observer.formats.resources import resource
from trust_observer.formats.yaml_file import check_format, read_yaml
from trust_observer.wiring.field_path import parse_path
from trust_observer.wiring.tasks.task_list import LIST_PARAMS, TaskList

_STACK_KEYS = (
    *("tasks", "helpers", "signals", "signal_words"),
    *("modes", "manual_words", "driving_words", "countdowns", "lists", "rosters"),
)
_TASK_KEYS = (
    *("recoveries", "min_duration", "motions", "callers"),
    *("retry_window", "timeout", "keeps_codes_of_recoveries"),
)


class Role(Enum):
    TASK = "task"
    HELPER = "helper"
    RECOVERY = "recovery"
    SIGNAL = "signal"
    UNKNOWN = "unknown"


@dataclass(frozen=True, kw_only=True)
class ActionFacts:
    """What is known of one action. The actions that it names lie in the same namespace."""

    stack: str = ""
    role: Role = Role.UNKNOWN
    recoveries: tuple[str, ...] = ()
    min_duration: float = 0.0
    motions: tuple[str, ...] = ()
    """`fnmatch` patterns of actions, one of which has a goal whenever this one moves the robot."""
    callers: tuple[str, ...] = ()
    """Actions that send this one goals as a part of their own."""
    retry_window: float = 0.0
    timeout: float = 0.0
    keeps_codes_of_recoveries: bool = False


@dataclass(frozen=True, kw_only=True)
class ModeFacts:
    """Where a type of message says who is in control."""

    stack: str
    field: str
    manual: tuple[str, ...]


@dataclass
class Stacks:
    """The facts of all stacks. Where two stacks name the same action or type, the later wins."""

    actions: dict[str, ActionFacts] = field(default_factory=dict)
    signal_words: dict[str, str] = field(default_factory=dict)
    """The stack that each word belongs to."""
    modes: dict[str, ModeFacts] = field(default_factory=dict)
    """By message type."""
    manual_words: set[str] = field(default_factory=set)
    driving_words: set[str] = field(default_factory=set)
    countdowns: set[str] = field(default_factory=set)
    lists: dict[str, TaskList] = field(default_factory=dict)
    rosters: dict[str, str] = field(default_factory=dict)
    """By the type of a message that lists a fleet's robots, its array and their field of names."""

    def action_facts(self, name: str, action_type: str = "") -> ActionFacts:
        """The facts of `name`. If it is `/r1/navigate_to_pose`, a recovery is `/r1/spin`."""
        namespace, slash, last = name.rpartition("/")
        type_name = action_type.rpartition("/")[2]
        if facts := self.actions.get(_key(last)) or self.actions.get(_key(type_name)):

            def beside(names: tuple[str, ...]) -> tuple[str, ...]:
                return tuple(namespace + slash + other for other in names)

            return replace(
                facts,
                recoveries=beside(facts.recoveries),
                motions=beside(facts.motions),
                callers=beside(facts.callers),
            )
        if words := (words_of(last) | words_of(type_name)) & self.signal_words.keys():
            return ActionFacts(stack=self.signal_words[min(words)], role=Role.SIGNAL)
        return ActionFacts()

    def namespace_of(self, action: str) -> str:
        """The namespace of the stack that an action is in. A controller's name is no namespace."""
        motions = {motion for facts in self.actions.values() for motion in facts.motions}
        own = (motion for motion in motions if fnmatchcase(action, motion))
        depth = max((motion.count("/") for motion in own), default=0) + 1
        return "/".join(action.split("/")[:-depth])

    def add(self, name: str, stack: Section) -> None:
        """Check one stack's entry in a file, and take in its facts."""
        self._add_actions(name, stack)
        self._add_modes(name, stack)
        self._add_lists(stack.section("lists", None, {}))
        rosters = stack.section("rosters", None, {})
        self.rosters |= {kind: str(path) for kind, path in rosters.data.items()}
        self.signal_words |= {word.lower(): name for word in _names(stack, "signal_words")}
        self.manual_words |= {word.lower() for word in _names(stack, "manual_words")}
        self.driving_words |= {word.lower() for word in _names(stack, "driving_words")}
        self.countdowns |= set(_names(stack, "countdowns"))

    def _add_actions(self, name: str, stack: Section) -> None:
        tasks, known = stack.section("tasks", None, {}), {}
        for action in tasks.data:
            task = Section(tasks.data[action] or {}, _TASK_KEYS, tasks.name(action))
            known[action] = ActionFacts(
                stack=name,
                role=Role.TASK,
                recoveries=_names(task, "recoveries"),
                min_duration=task.number("min_duration", 0, 3600, 0.0),
                motions=_names(task, "motions"),
                callers=_names(task, "callers"),
                retry_window=task.number("retry_window", 0, 3600, 0.0),
                timeout=task.number("timeout", 0, 86400, 0.0),
                keeps_codes_of_recoveries=task.get("keeps_codes_of_recoveries", False) is True,
            )
        roles = {
            Role.RECOVERY: [other for facts in known.values() for other in facts.recoveries],
            Role.HELPER: [
                *_names(stack, "helpers"),
                *(other for facts in known.values() for other in facts.motions),
            ],
            Role.SIGNAL: [*_names(stack, "signals")],
        }
        for role, actions in roles.items():
            for action in actions:
                if known.setdefault(action, ActionFacts(stack=name, role=role)).role is not role:
                    both = f"a {known[action].role.value} and a {role.value}"
                    raise InputError(f"the stack {name} has {action} as both {both}; choose one")
        self.actions |= {_key(action): facts for action, facts in known.items()}

    def _add_lists(self, lists: Section) -> None:
        for name in lists.data:
            own = lists.section(name, ("types", *(param.name for param in LIST_PARAMS)))
            self.lists[name] = TaskList.of(name, own.data, lists.name(name), _names(own, "types"))

    def _add_modes(self, name: str, stack: Section) -> None:
        modes = stack.get("modes", [])
        for entry in modes if isinstance(modes, list) else [modes]:
            mode = Section(entry, ("type", "field", "manual"), stack.name("modes"))
            kind, path, manual = str(mode.get("type")), str(mode.get("field")), mode.get("manual")
            if not re.fullmatch(r"\w+/msg/\w+", kind):
                raise InputError(f"{mode.name('type')} must be as in pkg/msg/Name, not '{kind}'")
            parse_path(path)
            if not manual:
                raise InputError(f"{mode.name('manual')} must name at least one mode")
            self.modes[kind] = ModeFacts(stack=name, field=path, manual=_names(mode, "manual"))


def read_stacks(paths: Iterable[Path] = ()) -> Stacks:
    """The shipped stacks, and those in the user's files. One of the same name replaces ours."""
    entries: dict[str, tuple[Path, Section]] = {}
    for path in (resource("config/stacks.yaml"), *paths):
        data = read_yaml(path)
        try:
            check_format(data, 1)
            listed = Section(data, ("format", "stacks")).section("stacks", None)
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
        entries |= dict.fromkeys(listed.data, (path, listed))
    stacks = Stacks()
    for name, (path, listed) in entries.items():
        try:
            stacks.add(name, listed.section(name, _STACK_KEYS))
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
    return stacks


@cache
def _shipped() -> Stacks:
    return read_stacks()


def action_facts(name: str, action_type: str = "") -> ActionFacts:
    """What the shipped stacks say of an action, in whichever namespace."""
    return _shipped().action_facts(name, action_type)


def known_lists() -> dict[str, TaskList]:
    """The shipped stacks' lists of tasks, by their names."""
    return _shipped().lists


def words_of(name: str) -> set[str]:
    """The words of `/ui/trustRating_2`. Whole words, as `operating` holds `rating`."""
    return {word.lower() for word in re.findall(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])", name)}


def _key(name: str) -> str:
    """The same for the action `follow_path` and the type `FollowPath`."""
    return name.rpartition("/")[2].replace("_", "").lower()


def _names(section: Section, key: str) -> tuple[str, ...]:
    given = section.get(key, [])
    names = given if isinstance(given, list) else [given]
    if not all(type(name) in (str, int) and name != "" for name in names):
        raise InputError(
            f"{section.name(key)} must be a list of names, as in [a, b], not {given!r}"
        )
    return tuple(map(str, names))
