"""The settings by which tasks are judged: for all actions, for each one, and from its stack."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from typing import Any

from trust_observer.core.errors import InputError, suggest
from trust_observer.wiring.parameters import Param, Values, under
from trust_observer.wiring.stacks import action_facts, known_lists
from trust_observer.wiring.tasks.action_result import NONE, ResultReader
from trust_observer.wiring.tasks.task_list import LIST_PARAMS, TaskList

PER_ACTION, LISTS = "outcome.per_action", "outcome.lists"
ANY = "*"
_DAY = 86400.0
_NO_RESULTS = ResultReader(NONE)
ACTION_PARAMS = [
    Param("min_duration", 0.0, "Seconds within which a goal that ends is no task.", 0, _DAY),
    Param("recoveries", [], "Actions that show its goals in trouble."),
    Param("motions", [], "Actions that show that its goals moved the robot."),
    Param("callers", [], "Actions whose goals can hold its goals as parts."),
    Param("result", "", "Short for result.field."),
    Param("result.field", "", "Path of the result's field that says whether it worked, or none."),
    Param("result.states", "", "Scores for that field's values, as in 0=1,*=-1."),
    Param("retry_window", 0.0, "Seconds after a failure in which a goal retries it.", 0, 3600),
    Param("timeout", 0.0, "Seconds after which a goal has failed. 0: never.", 0, _DAY),
]
"""Each is named `outcome.per_action.NAME.KEY`."""


@dataclass(frozen=True, kw_only=True)
class GoalSettings:
    """The fields are the parameters under `outcome` that config/params.yaml explains."""

    min_duration: float = -1.0
    recoveries: tuple[str, ...] = ()
    motions: tuple[str, ...] = ()
    callers: tuple[str, ...] = ()
    result: str = ""
    recovery_cost: float = 0.5
    recovery_limit: int = 3
    rescue_window: float = 10.0
    per_action: Mapping[str, Values] = field(default_factory=dict)
    lists: tuple[TaskList, ...] = ()

    @classmethod
    def of(cls, values: Values) -> "GoalSettings":
        """From parameters by their dotted names. Raises `InputError` at one that is wrong."""
        common: dict[str, Any] = {
            key: tuple(value) if isinstance(value, list) else value
            for key, value in under("outcome", values).items()
            if key in cls.__dataclass_fields__
        }
        lists = []
        for name, own in _by_name(LISTS, values).items():
            known = known_lists().get(name)
            settings = (known.as_settings() if known else {}) | own
            lists.append(TaskList.of(name, settings, f"{LISTS}.{name}"))
            if not lists[-1].topics:
                raise InputError(f"{LISTS}.{name}.topic is missing; name the topic to read")
        goals = cls(**common, per_action=_by_name(PER_ACTION, values), lists=tuple(lists))
        for name in ("", *goals.per_action):
            ActionRules.of(name, name, goals, str)
        return goals


@dataclass(frozen=True, kw_only=True, eq=False)
class ActionRules:
    """How the goals of one action, or the tasks on one topic, are judged."""

    action: str
    """Its absolute name, as are those of the other actions here."""
    source: str
    """Its name in events."""
    is_action: bool = True
    min_duration: float = 0.0
    recoveries: tuple[str, ...] = ()
    motions: tuple[str, ...] = ()
    """Patterns of the actions that have a goal whenever this one moves the robot."""
    callers: tuple[str, ...] = ()
    knows_callers: bool = False
    """Whether the settings have said which its callers are."""
    result: ResultReader = _NO_RESULTS
    keeps_codes_of_recoveries: bool = False
    retry_window: float = 0.0
    timeout: float = 0.0
    recovery_cost: float = 0.0
    recovery_limit: int = 0

    @classmethod
    def of(
        cls, action: str, source: str, settings: GoalSettings, resolve: Callable[[str], str]
    ) -> "ActionRules":
        """Its own settings come first, then those for all actions, and then its stack's.

        `resolve` makes a name in the settings absolute.
        """
        facts, own, setting = action_facts(action), dict[str, Any](), "outcome"
        for name in sorted(settings.per_action, key=len):
            if is_named(action, name) or action == resolve(name):
                own, setting = own | dict(settings.per_action[name]), f"{PER_ACTION}.{name}"

        def actions(
            key: str, stack: tuple[str, ...], name_of: Callable[[str], str]
        ) -> tuple[str, ...]:
            given = own.get(key, getattr(settings, key))
            named = tuple(name_of(name) for name in given if name != NONE)
            # A list for all actions adds to each one's stack, unless it chooses among the stack's.
            replaces = key in own or NONE in given or (key == "motions" and given)
            return named if replaces or set(named) & set(stack) else (*stack, *named)

        result = own.get("result.field", own.get("result", settings.result))
        least = facts.min_duration if settings.min_duration < 0 else settings.min_duration
        return cls(
            action=action,
            source=source,
            min_duration=own.get("min_duration", least),
            recoveries=actions("recoveries", facts.recoveries, resolve),
            motions=actions("motions", facts.motions, resolve),
            callers=actions("callers", facts.callers, lambda n: resolve(n) if n[0] == "/" else n),
            knows_callers="callers" in own or bool(settings.callers),
            result=ResultReader(result, own.get("result.states", ""), f"{setting}.result"),
            keeps_codes_of_recoveries=facts.keeps_codes_of_recoveries and not result,
            retry_window=own.get("retry_window", facts.retry_window),
            timeout=own.get("timeout", facts.timeout),
            recovery_cost=settings.recovery_cost,
            recovery_limit=settings.recovery_limit,
        )

    def is_moved_by(self, action: str) -> bool:
        return any(fnmatchcase(action, pattern) for pattern in self.motions)

    def is_beside(self, other: "ActionRules") -> bool:
        """Whether both can be one robot's. `/r1/dock` and `/r2/drive` cannot."""
        one, two = (rules.action.rpartition("/")[0] + "/" for rules in (self, other))
        return one.startswith(two) or two.startswith(one)

    def is_called_by(self, other: "ActionRules") -> bool:
        """Whether a goal of this action can be a part of one of the other's."""
        return other is not self and any(
            self.is_beside(other) if name == ANY else is_named(other.action, name)
            for name in self.callers
        )


def is_named(action: str, name: str) -> bool:
    """An action goes by its absolute name, or by that name's last parts."""
    return action == name or (not name.startswith("/") and action.endswith(f"/{name}"))


def named_param(name: str) -> Param | None:
    """The parameter `name`, if it stands under an action's or a list's name. It must be known."""
    for prefix, table in ((PER_ACTION, ACTION_PARAMS), (LISTS, LIST_PARAMS)):
        if name == prefix or name.startswith(f"{prefix}."):
            key, params = name[len(prefix) + 1 :].partition(".")[2], {p.name: p for p in table}
            if not key:
                raise InputError(f"parameter {name} must have the form {prefix}.NAME.SETTING")
            if key not in params:
                raise InputError(f"unknown parameter {name}; {suggest(key, params)}")
            return params[key]._replace(name=name)
    return None


def _by_name(prefix: str, values: Values) -> dict[str, dict[str, Any]]:
    grouped: dict[str, dict[str, Any]] = {}
    for rest, value in under(prefix, values).items():
        param, (name, _, key) = named_param(f"{prefix}.{rest}"), rest.partition(".")
        assert param
        grouped.setdefault(name, {})[key] = param.check(value)
    return grouped
