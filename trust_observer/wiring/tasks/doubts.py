"""Notices, from how an action's goals keep ending, that its settings are likely to be wrong."""

from collections.abc import Iterable

from trust_observer.core.facts import REFUSED
from trust_observer.wiring.tasks.record import Ruling, TaskRecord
from trust_observer.wiring.tasks.settings import PER_ACTION

IN_A_ROW = 3
"""So many refusals draw a warning, and so do so many goals of another action that hold its own."""


class Doubts:
    """Each of its tables is by an action's name in events."""

    def __init__(self) -> None:
        self._refusals: dict[str, int] = {}
        self._holders: dict[str, tuple[str, set[str]]] = {}
        """The action inside whose goals all its last ones ran, and the ids of a few of those."""

    def note(self, record: TaskRecord, ruling: Ruling, under_way: Iterable[TaskRecord]) -> None:
        rules, source = record.rules, record.rules.source
        if ruling.cause == REFUSED:
            self._refusals[source] = self._refusals.get(source, 0) + 1
        if ruling.score is None:
            return
        self._refusals.pop(source, None)
        name, ids = self._holders.pop(source, ("", set()))
        for other in (
            under_way if rules.is_action and not (ruling.is_part or rules.knows_callers) else ()
        ):
            if other.rules is not rules and other.rules.is_action and other.began <= record.began:
                known = list(ids)[:IN_A_ROW] if name == other.rules.source else []
                self._holders[source] = other.rules.source, {*known, other.id}
                return

    def warning(self, source: str) -> str:
        """It is empty if there is none."""
        if (count := self._refusals.get(source, 0)) >= IN_A_ROW:
            return (
                f"{count} goals in a row were refused, so the robot may be unable to work. They do "
                f"not count, unless you set {PER_ACTION}.{source}.min_duration to 0"
            )
        name, ids = self._holders.get(source, ("", set()))
        if len(ids) >= IN_A_ROW:
            return (
                f"its goals keep running inside those of {name}, and both count as tasks. Set "
                f"{PER_ACTION}.{source}.callers to [{name}] if they are parts, or else to [none]"
            )
        return ""
