"""Subscribes to the actions and the lists that the observer's tasks come from."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from rclpy.node import Node

from trust_observer.core.signals import Signal
from trust_observer.ros.action_input import ActionInput
from trust_observer.ros.list_input import ListInput
from trust_observer.ros.timeline import Timeline
from trust_observer.wiring.fleet import on_robot
from trust_observer.wiring.input import Input
from trust_observer.wiring.input_settings import InputSettings
from trust_observer.wiring.routes import Wiring, absolute, source_name
from trust_observer.wiring.tasks.action_result import ResultReader
from trust_observer.wiring.tasks.action_status import ACTIONLIB_TYPE, STATUS_TYPE, action_name
from trust_observer.wiring.tasks.feedback import FEEDBACK_TOPIC
from trust_observer.wiring.tasks.ledger import Ledger
from trust_observer.wiring.tasks.settings import ActionRules


class TaskInputs:
    """Gives each new input to `keep`, with the name of its diagnostic."""

    def __init__(
        self, node: Node, live: Timeline, keep: Callable[[str, ActionInput | ListInput], object]
    ) -> None:
        self._node, self._live, self._keep = node, live, keep
        self._ledgers: dict[str, Ledger] = {}
        """Those of the robots that have actions."""
        self._statuses_seen: set[str] = set()
        self._untyped: list[tuple[ActionInput, ResultReader]] = []
        """The actions whose results are wanted, and whose types the graph has yet to show."""

    @property
    def follows_the_graph(self) -> bool:
        return bool(self._ledgers)

    def add(self, robot: str, wiring: Wiring) -> None:
        def resolve(name: str) -> str:
            return absolute(self._node.get_namespace(), on_robot(robot, name))

        names: dict[str, str] = {}
        for name in wiring.actions:
            names.setdefault(resolve(name), name)
        actions = [
            ActionRules.of(action, source_name(robot, name), wiring.goals, resolve)
            for action, name in names.items()
        ]
        ledger = self._live.pipeline.add_tasks(robot, actions, wiring)
        for rules in actions:
            self._ledgers[robot], name = ledger, names[rules.action]
            settings, trouble = InputSettings.of_action(name), partial(ledger.warning, rules.source)
            new = self._add(robot, f"action {name}", rules.action, settings, trouble=trouble)
            if rules.result.is_used:
                new.expect_results()
                self._untyped.append((new, rules.result))
        for action in dict.fromkeys(action for rules in actions for action in rules.recoveries):
            name = f"recovery {action.rpartition('/')[2]}"
            self._add(robot, name, action, InputSettings.of_action(action), eager=not robot)
        for shape in wiring.lists:
            for topic in shape.topics:
                source = Input(Signal.OUTCOME, source_name(robot, topic), robot=robot)
                listed = ListInput(self._node, source, topic, shape, self._live.receive)
                self._keep(f"tasks {topic}", listed)

    def poll(self, topics: Mapping[str, Sequence[str]]) -> None:
        """`topics` are the graph's, with their types."""
        for topic, types in topics.items():
            if types[0] in (STATUS_TYPE, ACTIONLIB_TYPE) and topic not in self._statuses_seen:
                self._statuses_seen.add(topic)
                self._add_found(topic, types[0])
        untyped, self._untyped = self._untyped, []
        for own, reader in untyped:
            if types := topics.get(own.source.action + FEEDBACK_TOPIC, ()):
                own.read_results(types[0].removesuffix("_FeedbackMessage"), reader)
            else:
                self._untyped.append((own, reader))

    def _add_found(self, topic: str, kind: str) -> None:
        """Controllers' names vary, and a bridge from ROS 1 gives an action another topic."""
        action, is_bridged = action_name(topic, kind), kind == ACTIONLIB_TYPE
        settings = InputSettings(topic, "" if is_bridged else STATUS_TYPE, action=action)
        for robot, ledger in self._ledgers.items() if action else ():
            if ledger.add_motion(action):
                self._add(robot, f"motion {action}", action, settings)
            elif is_bridged and action in ledger.actions:
                self._add(robot, f"action {topic}", action, settings)

    def _add(
        self,
        robot: str,
        name: str,
        action: str,
        settings: InputSettings,
        *,
        eager: bool = True,
        trouble: Callable[[], str] = str,
    ) -> ActionInput:
        events_name = source_name(robot, settings.action)
        source = Input(Signal.OUTCOME, events_name, robot=robot, action=action)
        receive = self._live.receive
        new = ActionInput(self._node, source, settings, receive, eager=eager, trouble=trouble)
        self._keep(name, new)
        return new
