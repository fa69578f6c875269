"""The actions whose goals are tasks, and the settings by which their goals are judged."""

from collections.abc import Callable
from dataclasses import dataclass
from fnmatch import fnmatchcase

from trust_observer.wiring.stacks import ActionFacts, Role, action_facts

NONE = "none"
"""As the only entry of a list of actions, it means that there are none, whatever the stack has."""


@dataclass(frozen=True, kw_only=True)
class GoalSettings:
    """The fields are the parameters under `outcome` that config/params.yaml explains."""

    min_duration: float = -1.0
    recoveries: tuple[str, ...] = ()
    motions: tuple[str, ...] = ()
    recovery_cost: float = 0.5
    recovery_limit: int = 3
    rescue_window: float = 10.0


@dataclass(frozen=True, kw_only=True)
class Task:
    """An action whose goals are outcomes. Actions go by their absolute names."""

    action: str
    source: str
    """Its name in events."""
    min_duration: float
    recoveries: tuple[str, ...]
    motions: tuple[str, ...]
    """Patterns of the actions that have a goal whenever this one moves the robot."""
    facts: ActionFacts

    @classmethod
    def of(
        cls, action: str, source: str, settings: GoalSettings, resolve: Callable[[str], str]
    ) -> "Task":
        """What the settings leave open comes from the action's stack.

        `resolve` makes a name in the settings absolute.
        """
        facts = action_facts(action)

        def actions(given: tuple[str, ...], known: tuple[str, ...]) -> tuple[str, ...]:
            return tuple(resolve(name) for name in given if name != NONE) if given else known

        return cls(
            action=action,
            source=source,
            min_duration=facts.min_duration if settings.min_duration < 0 else settings.min_duration,
            recoveries=actions(settings.recoveries, facts.recoveries),
            motions=actions(settings.motions, facts.motions),
            facts=facts,
        )

    def is_moved_by(self, action: str) -> bool:
        return any(fnmatchcase(action, pattern) for pattern in self.motions)

    def is_beside(self, other: "Task") -> bool:
        """Whether both can be one robot's. `/r1/dock` and `/r2/drive` cannot."""
        one, two = (task.action.rpartition("/")[0] + "/" for task in (self, other))
        return one.startswith(two) or two.startswith(one)

    def may_call(self, inner: "Task") -> bool:
        """Whether a goal of `inner` can be a part of a goal of this action.

        Among the tasks of one stack, it is known which call which.
        """
        if inner.action == self.action or not self.is_beside(inner):
            return False
        ours, theirs = self.facts, inner.facts
        if ours.stack == theirs.stack and ours.role is theirs.role is Role.TASK:
            return self.action in theirs.callers
        return True
