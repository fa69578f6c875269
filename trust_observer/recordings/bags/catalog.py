"""The channels of every topic that may be needed. The choice among them waits for the last file."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from fnmatch import fnmatchcase
from functools import partial
from typing import Any

from trust_observer.core.signals import Signal
from trust_observer.recordings.bags.channels import (
    Channel,
    OwnChannel,
    SignalChannel,
)
from trust_observer.recordings.bags.flags import wiring_of, with_details
from trust_observer.recordings.bags.observed import EventChannel, FactChannel, SettingsChannel
from trust_observer.recordings.bags.task_channels import (
    SERVICE_EVENT,
    FeedbackChannel,
    GoalChannel,
    ListChannel,
    ResultChannel,
    ResultEventChannel,
)
from trust_observer.recordings.bags.topic import Topic
from trust_observer.recordings.options import ReadOptions
from trust_observer.wiring.input_settings import InputSettings
from trust_observer.wiring.own_messages import read_supervisor, read_task_result
from trust_observer.wiring.routes import absolute
from trust_observer.wiring.tasks.action_result import RESULT_SERVICE
from trust_observer.wiring.tasks.action_status import STATUS_TYPE, action_name, actionlib_action
from trust_observer.wiring.tasks.feedback import FEEDBACK_TOPIC
from trust_observer.wiring.tasks.settings import ActionRules
from trust_observer.wiring.tasks.task_list import TaskList
from trust_observer.wiring.topics import (
    EVENT,
    RAW,
    SAMPLED,
    SETTINGS,
    SPECS,
    SUPERVISOR,
    TASK_RESULT,
    USED,
    USED_FACT,
    message_type,
)


class Catalog:
    def __init__(self, options: ReadOptions) -> None:
        self.options, self.wiring = options, wiring_of(options)
        self.types: dict[str, str] = {}
        """Of all the bag's topics."""
        self.signals: dict[tuple[Signal, InputSettings], dict[str, SignalChannel]] = defaultdict(
            dict
        )
        """For each input, the topics that it matches in any namespace."""
        self.statuses: dict[str, GoalChannel] = {}
        """By action, as are `results` and `feedback`."""
        self.results: dict[str, ResultChannel] = {}
        self.feedback: dict[str, FeedbackChannel] = {}
        self.lists: dict[TaskList, dict[str, ListChannel]] = defaultdict(dict)
        """For each shape of list, its topics in any namespace."""
        self.settings: dict[str, SettingsChannel] = {}
        """By namespace, as are the four below."""
        self.events: dict[str, EventChannel] = {}
        self.facts: dict[str, FactChannel] = {}
        self.on_duty: dict[str, OwnChannel] = {}
        self.task_results: dict[str, OwnChannel] = {}
        self._own: dict[str, tuple[dict[str, Any], Callable[[str], Channel]]] = {
            SETTINGS: (self.settings, SettingsChannel),
            EVENT: (self.events, EventChannel),
            USED_FACT: (self.facts, FactChannel),
            SUPERVISOR: (self.on_duty, lambda at: OwnChannel(at, SUPERVISOR, read_supervisor)),
            TASK_RESULT: (
                self.task_results,
                lambda at: OwnChannel(at, TASK_RESULT, read_task_result),
            ),
        }
        wirings = [self.wiring, *self.wiring.robots.values()]
        self.inputs = dict.fromkeys(
            (signal, settings)
            for own in wirings
            for signal, inputs in own.inputs.items()
            for settings in inputs
        )
        self.our_inputs = dict.fromkeys(
            (signal, self.our_input(signal, topic))
            for topics in (USED, SAMPLED, RAW)
            for signal, topic in topics.items()
            if signal not in options.topics
        )
        self.actions = dict.fromkeys(action for own in wirings for action in own.actions)
        self.list_topics = dict.fromkeys(
            (replace(shape, topics=()), topic)
            for own in wirings
            for shape in own.lists
            for topic in shape.topics
        )
        tasks = {
            ActionRules.of(absolute("", action), "", own.goals, partial(absolute, ""))
            for own in wirings
            for action in own.actions
        }
        helpers = (name for task in tasks for name in (*task.recoveries, *task.motions))
        self._helpers = {"*/" + name.rpartition("/")[2] for name in helpers}
        for signal, settings in self.inputs:  # A bad setting is refused before the long read.
            SignalChannel("", signal, settings, ours=False)

    @property
    def goals(self) -> dict[str, Channel]:
        """By action, what tells how its goals ended: its status, or else ROS 1's results."""
        found: dict[str, Channel] = dict(self.statuses)
        for action, results in self.results.items():
            if type(results) is ResultChannel and not (action in found and found[action].rows):
                found[action] = results
        return found

    def our_input(self, signal: Signal, topic: str) -> InputSettings:
        return with_details(self.options, signal, InputSettings(topic))

    def channels_for(self, topic: Topic) -> list[Channel]:
        """The channels that read this topic's messages."""
        name, kind = absolute("", topic.name), topic.type
        self.types[name] = kind
        channels: list[Channel] = []
        for own, (found, make) in self._own.items():
            if kind == SPECS[own].full_type and (place := namespace_of(name, own)) is not None:
                channels.append(found.setdefault(place, make(name)))
        ours = [
            (signal, settings)
            for signal, settings in self.our_inputs
            if kind == message_type(signal)
        ]
        for signal, settings in dict.fromkeys([*self.inputs, *ours]):
            if namespace_of(name, settings.topic) is not None:
                new = SignalChannel(name, signal, settings, ours=kind == message_type(signal))
                new.required = signal in self.options.topics
                channels.append(self.signals[signal, settings].setdefault(name, new))
        return list(dict.fromkeys([*channels, *self._task_channels(name, topic)]))

    def _task_channels(self, name: str, topic: Topic) -> Iterator[Channel]:
        for shape, wanted in self.list_topics:
            if namespace_of(name, wanted) is not None:
                new = ListChannel(name, shape, latched=topic.latched)
                yield self.lists[shape].setdefault(name, new)
        is_cdr = topic.encoding == "cdr"
        if self._is_used(action := action_name(name, topic.type)):
            status = GoalChannel(name, reads_bytes=is_cdr and topic.type == STATUS_TYPE)
            yield self.statuses.setdefault(action, status)
        elif self._is_used(action := actionlib_action(name, topic.type)):
            yield self.results.setdefault(action, ResultChannel(name))
        elif is_cdr and self._is_task(action := name.rpartition("/_action/")[0]):
            if name == action + FEEDBACK_TOPIC:
                yield self.feedback.setdefault(action, FeedbackChannel(name))
            elif name == action + RESULT_SERVICE + SERVICE_EVENT:
                yield self.results.setdefault(action, ResultEventChannel(name))

    def _is_used(self, action: str) -> bool:
        return self._is_task(action) or any(fnmatchcase(action, own) for own in self._helpers)

    def _is_task(self, action: str) -> bool:
        return any(namespace_of(action, name) is not None for name in self.actions)


def namespace_of(name: str, wanted: str) -> str | None:
    """The namespace in which `wanted` means this absolute name, or None if there is none."""
    ending = absolute("", wanted)
    if wanted.startswith("/"):
        return "" if name == ending else None
    # `trust/used/outcome` is not `outcome` in a namespace.
    if name.endswith(ending) and not name.endswith(f"/trust/used{ending}"):
        return name.removesuffix(ending).strip("/")
    return None
