"""The actions and the lists in a bag that one robot's tasks come from."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import replace

from trust_observer.core.signals import Signal
from trust_observer.recordings.bags.catalog import Catalog
from trust_observer.recordings.bags.channels import Channel
from trust_observer.wiring.input import Input
from trust_observer.wiring.routes import Wiring, source_name
from trust_observer.wiring.tasks.settings import ActionRules


class TaskChoice:
    """`find` gives the absolute name that a name of the settings has among those of the bag."""

    def __init__(
        self,
        catalog: Catalog,
        robot: str,
        wiring: Wiring,
        find: Callable[[str, Collection[str]], str],
    ) -> None:
        self._catalog, self._robot, self._goals = catalog, robot, catalog.goals
        self.names = [*wiring.actions, *(topic for own in wiring.lists for topic in own.topics)]
        self.actions: dict[str, ActionRules] = {}
        for name in wiring.actions:
            if (action := find(name, self._goals)) in self._goals and action not in self.actions:
                self.actions[action] = ActionRules.of(
                    action, source_name(robot, name), wiring.goals, lambda n: find(n, self._goals)
                )
        self.lists: list[tuple[Input, Channel]] = []
        for shape in wiring.lists:
            found = catalog.lists[replace(shape, topics=())]
            for name in shape.topics:
                if channel := found.get(find(name, found)):
                    source = Input(Signal.OUTCOME, source_name(robot, name), robot=robot)
                    self.lists.append((source, channel))

    @property
    def channels(self) -> list[Channel]:
        """Those that give the tasks' ends."""
        return [*(self._goals[action] for action in self.actions), *(own for _, own in self.lists)]

    @property
    def sources(self) -> set[str]:
        """The names that its facts have."""
        return {own.source for own in self.actions.values()} | {own.name for own, _ in self.lists}

    def inputs(self) -> Iterator[tuple[Input, Channel]]:
        """The lists, and each action that is a task, a recovery or a motion."""
        yield from self.lists
        catalog, tasks = self._catalog, self.actions.values()
        for action, channel in self._goals.items():
            rules = self.actions.get(action)
            if not (rules or any(action in t.recoveries or t.is_moved_by(action) for t in tasks)):
                continue
            source = Input(Signal.OUTCOME, action, robot=self._robot, action=action)
            yield source, channel
            feedback, results = catalog.feedback.get(action), catalog.results.get(action)
            if feedback and feedback.rows and channel.rows:
                yield source, feedback.before(channel)
            if rules and rules.result.is_used and results and results is not channel:
                yield source, results.beside_status()
