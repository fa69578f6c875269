"""The facts of the steps that are still open, each held once, however often it is heard."""

from collections.abc import Hashable, Iterator

from trust_observer.core.facts import Fact, HeldSample, Report, TaskEnd, TaskResult, TaskStart

MAX_CLOSED = 1024
"""So many tasks are remembered after their steps have closed, so that they cannot count again."""
OLD_ID = "has the id of a task that ended more than late_window before; give each task its own"


class FactWindow:
    """Facts by the step in which they count. One with the identity of another replaces it."""

    def __init__(self) -> None:
        self._steps: dict[int, dict[Hashable, Fact]] = {}
        self._step_of: dict[Hashable, int] = {}
        self._closed: dict[Hashable, float] = {}
        """When each of those tasks ended."""
        self.unlogged: set[int] = set()
        """The `id` of each fact whose events are still to be given."""

    def __iter__(self) -> Iterator[Fact]:
        return (fact for step in self.steps() for fact in self._steps[step].values())

    def steps(self) -> list[int]:
        return sorted(self._steps)

    def at(self, step: int) -> list[Fact]:
        return list(self._steps[step].values()) if step in self._steps else []

    def put(self, fact: Fact, step: int) -> int | None:
        """Returns the first step that this changes, or None if the fact is nothing new."""
        key = _identity(fact, step)
        earlier = self._step_of.get(key)
        if key in self._closed or (
            earlier is not None and _covers(self._steps[earlier][key], fact)
        ):
            return None
        if earlier is not None:
            self.unlogged.discard(id(self._steps[earlier].pop(key)))
        self._steps.setdefault(step, {})[key], self._step_of[key] = fact, step
        return step if earlier is None else min(step, earlier)

    def has_old_id(self, result: TaskResult) -> bool:
        """Whether this is no mere repeat, but has the id of a task that is past revising."""
        return self._closed.get(_identity(result, 0), result.time) != result.time

    def remove(self, fact: Fact, step: int) -> None:
        key = _identity(fact, step)
        if key in self._step_of:
            self.unlogged.discard(id(self._steps[self._step_of.pop(key)].pop(key)))

    def close(self, step: int) -> None:
        for key, fact in self._steps.pop(step, {}).items():
            del self._step_of[key]
            self.unlogged.discard(id(fact))
            if isinstance(fact, TaskResult) and fact.id:
                self._closed[key] = fact.time
                if len(self._closed) > MAX_CLOSED:
                    del self._closed[next(iter(self._closed))]


def _identity(fact: Fact, step: int) -> Hashable:
    if isinstance(fact, TaskEnd | TaskStart):
        # With no id, a task cannot be told from another that ended alike, so each one counts.
        return (
            (isinstance(fact, TaskStart), fact.robot, fact.source, fact.id) if fact.id else object()
        )
    if isinstance(fact, HeldSample):  # Such a signal may be fast, and only a step's last counts.
        return fact.signal, fact.robot, step
    if isinstance(fact, Report):
        return fact.signal, fact.robot, fact.time
    return type(fact).__name__, fact._replace(source="", note="")


def _covers(known: Fact, new: Fact) -> bool:
    """Whether a fact with the identity of a known one adds nothing to it."""
    if isinstance(new, TaskEnd | TaskStart):
        return type(known) is type(new) and known == new
    if isinstance(new, HeldSample | Report):
        return known.time > new.time or (known.time, known.value) == (new.time, new.value)
    return True
