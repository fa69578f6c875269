"""Which of a robot's topics carry which signal. The nodes and the bag reader both go by this."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any, TypeVar

from trust_observer.core.errors import suggest
from trust_observer.core.sampler import Trigger
from trust_observer.core.signals import TAKEOVER_SIGNS, Signal
from trust_observer.wiring.clock import TOLERANCE
from trust_observer.wiring.fleet import robot_names, values_by_robot
from trust_observer.wiring.input_settings import InputSettings
from trust_observer.wiring.parameters import Values
from trust_observer.wiring.tasks.settings import PER_ACTION, GoalSettings
from trust_observer.wiring.tasks.task_list import TaskList
from trust_observer.wiring.topics import FLAGS, RAW, SAMPLED, WIRED

_Settings = TypeVar("_Settings", InputSettings, Trigger)


def default_input(signal: Signal) -> InputSettings:
    return InputSettings(RAW.get(signal, SAMPLED[signal]))


def absolute(namespace: str, name: str) -> str:
    """A relative name lies in the namespace."""
    parts = [name] if name.startswith("/") else [namespace, name]
    return "/" + "/".join(filter(None, (part.strip("/") for part in parts)))


def source_name(robot: str, name: str) -> str:
    """What events call a topic or action. It is the same for each robot of a fleet."""
    name = name.strip("/")
    return f"/{name}".partition(f"/{robot}/")[2] or name if robot else name


@dataclass(frozen=True)
class Wiring:
    """What parameters say of a robot's topics. Relative names lie under each robot's name."""

    inputs: Mapping[Signal, tuple[InputSettings, ...]] = field(default_factory=dict)
    """One for each topic of a signal."""
    actions: tuple[str, ...] = ()
    triggers: Mapping[Signal, Trigger] = field(default_factory=dict)
    goals: GoalSettings = field(default_factory=GoalSettings)
    has_takeovers: bool = True
    """Whether an intervention shows that the robot needed help."""
    tolerance: float = TOLERANCE
    robots: Mapping[str, "Wiring"] = field(default_factory=dict)
    """Of a fleet, each robot's wiring with its exceptions."""
    lists: tuple[TaskList, ...] = ()
    """Those of `goals.lists` that are read under this robot's name."""

    @classmethod
    def of(cls, values: Values) -> "Wiring":
        """From parameters by their dotted names. Those left out have their defaults."""
        by_robot = values_by_robot(values) if robot_names(values) else {}
        return replace(_wiring(values), robots={r: _wiring(own) for r, own in by_robot.items()})

    @property
    def has_other_evidence(self) -> bool:
        """Whether outcomes or performance are wired, so that status is not needed."""
        others = Signal.OUTCOME, Signal.PERFORMANCE
        rewired = (
            settings.topic != SAMPLED[s] for s in others for settings in self.inputs.get(s, ())
        )
        return bool(self.actions or self.goals.lists) or any(rewired)

    @property
    def tasks_have_starts(self) -> bool:
        """Whether its actions and lists, if it has any, show all of the robot's work."""
        topics = {own.topic for own in self.inputs.get(Signal.OUTCOME, ())}
        has_other_work = any(own.has_other_work for own in self.goals.lists)
        return not has_other_work and topics <= {SAMPLED[Signal.OUTCOME]}

    def by_robot(self, names: Iterable[str] = ()) -> dict[str, "Wiring"]:
        """Each robot's own inputs. `names` are the fleet's, if this wiring does not know them.

        A lone robot's name is empty. In a fleet, that name has the reports about all the robots,
        and the lists of tasks that name their robots.
        """
        fleet = dict(self.robots) or dict.fromkeys(names, self)
        if not fleet:
            return {"": self}

        def owners(name: str) -> list[str]:
            return [robot for robot in fleet if f"/{robot}/" in name] if name[:1] == "/" else []

        common = self.inputs.get(Signal.REPORT, ())
        shared = tuple(
            settings
            for settings in common
            if settings.topic[:1] == "/" and not owners(settings.topic)
        )

        def own_part(robot: str, wiring: Wiring) -> Wiring:
            def is_own(name: str) -> bool:
                return robot in (owners(name) or [robot])

            inputs = {
                signal: tuple(
                    settings
                    for settings in inputs
                    if is_own(settings.topic) and settings not in shared
                )
                for signal, inputs in wiring.inputs.items()
            }
            lists = tuple(
                replace(own, topics=tuple(filter(is_own, own.topics)))
                for own in wiring.lists
                if not (own.robot and own in self.lists)
            )
            actions = tuple(filter(is_own, wiring.actions))
            return replace(wiring, inputs=inputs, actions=actions, lists=lists)

        naming = tuple(own for own in self.lists if own.robot)
        about_all = Wiring({Signal.REPORT: shared}, tolerance=self.tolerance, lists=naming)
        return {"": about_all} | {robot: own_part(robot, own) for robot, own in fleet.items()}

    def strays(self) -> list[str]:
        """A warning for each name under `outcome.per_action` that is none of the actions'."""
        wirings = list(self.robots.values()) or [self]
        actions = {name for own in wirings for name in own.actions}
        given = {name for own in wirings for name in own.goals.per_action}
        last_parts = {name.rpartition("/")[2] for name in actions}
        return [
            f"{PER_ACTION}.{name} is not used, as outcome.actions has no such action; "
            + suggest(name, sorted(last_parts))
            for name in sorted(given)
            if actions and name.rpartition("/")[2] not in last_parts
        ]

    def source_of(self, signal: Signal, robot: str) -> str:
        """The name in events for a sample that one of our nodes passed on with no name."""
        names = [settings.topic for settings in self.inputs.get(signal, ())]
        if signal is Signal.OUTCOME and self.actions:
            names = [name for name in names if name != SAMPLED[signal]] + list(self.actions)
        return source_name(robot, names[0]) if len(names) == 1 else default_input(signal).topic


def _wiring(values: Values) -> Wiring:
    def inputs(signal: Signal) -> tuple[InputSettings, ...]:
        settings = _filled(default_input(signal), FLAGS[signal], values)
        topics: Any = settings.topic
        return tuple(
            replace(settings, topic=t) for t in ([topics] if type(topics) is str else topics)
        )

    actions, goals = values.get("outcome.actions"), GoalSettings.of(values)
    names = filter(None, actions if isinstance(actions, list) else ())
    return Wiring(
        {signal: inputs(signal) for signal in WIRED},
        tuple(dict.fromkeys(InputSettings.of_action(name).action for name in names)),
        {signal: _filled(Trigger(), FLAGS[signal], values) for signal in RAW},
        goals,
        TAKEOVER_SIGNS.get(values.get("intervention.means", ""), 1.0) > 0,
        values.get("clock_tolerance", TOLERANCE),
        lists=goals.lists,
    )


def _filled(default: _Settings, prefix: str, values: Values) -> _Settings:
    """`default`, with each field for which there is a parameter `prefix.FIELD`."""
    names = {part.name: f"{prefix}.{part.name}" for part in fields(default)}
    given = {key: values[name] for key, name in names.items() if name in values}
    frozen: dict[str, Any] = {k: tuple(v) if isinstance(v, list) else v for k, v in given.items()}
    return replace(default, **frozen)
