"""The channels of every topic that may be needed. The choice among them waits for the last file."""

from collections import defaultdict
from collections.abc import Callable
from fnmatch import fnmatchcase
from functools import partial
from typing import Any

from trust_observer.core.signals import Signal
from trust_observer.recordings.bags.channels import (
    Channel,
    FeedbackChannel,
    GoalChannel,
    OwnChannel,
    SignalChannel,
)
from trust_observer.recordings.bags.flags import wiring_of, with_details
from trust_observer.recordings.bags.observed import EventChannel, FactChannel, SettingsChannel
from trust_observer.recordings.bags.topic import Topic
from trust_observer.recordings.options import ReadOptions
from trust_observer.wiring.input_settings import InputSettings
from trust_observer.wiring.own_messages import read_supervisor, read_task_result
from trust_observer.wiring.routes import absolute
from trust_observer.wiring.tasks.action_status import action_name
from trust_observer.wiring.tasks.feedback import FEEDBACK_TOPIC
from trust_observer.wiring.tasks.settings import ActionRules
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
        """By action, as is `feedback`."""
        self.feedback: dict[str, FeedbackChannel] = {}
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
        tasks = {
            ActionRules.of(absolute("", action), "", own.goals, partial(absolute, ""))
            for own in wirings
            for action in own.actions
        }
        helpers = (name for task in tasks for name in (*task.recoveries, *task.motions))
        self._helpers = {"*/" + name.rpartition("/")[2] for name in helpers}
        for signal, settings in self.inputs:  # A bad setting is refused before the long read.
            SignalChannel("", signal, settings, ours=False)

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
        action = action_name(name, kind)
        if self._is_task(action) or any(fnmatchcase(action, own) for own in self._helpers):
            channels.append(self.statuses.setdefault(action, GoalChannel(name)))
        action = name.removesuffix(FEEDBACK_TOPIC)
        if action != name and topic.encoding == "cdr" and self._is_task(action):
            channels.append(self.feedback.setdefault(action, FeedbackChannel(name)))
        return channels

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
