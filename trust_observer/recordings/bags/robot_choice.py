"""Which of a bag's topics carry each signal of one robot."""

from collections.abc import Iterable, Mapping, Sequence

from trust_observer.core.errors import InputError
from trust_observer.core.signals import HELD, Signal
from trust_observer.recordings.bags.catalog import Catalog
from trust_observer.recordings.bags.channels import Channel, SignalChannel
from trust_observer.recordings.bags.group import Group
from trust_observer.recordings.bags.namespaces import Namespaces, join
from trust_observer.recordings.bags.task_choice import TaskChoice
from trust_observer.wiring.input import Input
from trust_observer.wiring.input_settings import InputSettings
from trust_observer.wiring.routes import Wiring, absolute, default_input, source_name
from trust_observer.wiring.topics import (
    FLAGS,
    RAW,
    SAMPLED,
    TASK_RESULT,
    USED,
)


class RobotChoice:
    """Adds one robot's inputs to its group.

    Args:
        recorded: each robot's wiring in the observer that ran.
        shared: the fleet's lists of tasks, which name their robots.
    """

    def __init__(
        self,
        catalog: Catalog,
        namespaces: Namespaces,
        group: Group,
        supervisor: str,
        robot: str,
        recorded: Mapping[str, Wiring],
        shared: Sequence[Channel],
    ) -> None:
        self._catalog, self._namespaces, self._group = catalog, namespaces, group
        self._supervisor, self.robot, self._recorded = supervisor, robot, recorded
        self._wiring, self._home = group.wirings[robot], join(supervisor, robot)
        self.tasks, self._shared = TaskChoice(catalog, robot, self._wiring, self._find), shared
        self._facts = facts if (facts := catalog.facts.get(supervisor)) and facts.rows else None
        self._events = None if self._facts else catalog.events.get(self._home)
        self.from_facts: dict[Signal, int] = {}
        """The signals that are read from the observer's facts, and how many each has."""
        self._read_anew: set[str] = set()
        self.chosen: dict[Signal, list[Channel]] = {}
        """The channels of each signal, also those that turned out to be empty."""
        self.asked: dict[Signal, list[str]] = {}
        """The topics and actions that the user named."""
        for signal in FLAGS:
            self._choose(signal)
        if self._events and self._events.rows:
            own = (pair for pair in group.inputs if pair[0].robot == robot)
            reports = [(one.name, channel) for one, channel in own if one.signal is Signal.REPORT]
            ignored = self._events.ignored(self._read_anew, reports)
            group.inputs.append((Input(Signal.OUTCOME, "", robot=robot), ignored))

    def ours(self, signal: Signal, topics: dict[Signal, str]) -> list[SignalChannel]:
        """The channel of one of our own topics, if the bag lists that, and no flag replaces it."""
        if signal not in topics or signal in self._catalog.options.topics:
            return []
        channels = self._catalog.signals[signal, self._catalog.our_input(signal, topics[signal])]
        channel = channels.get(absolute(self._home, topics[signal]))
        return [channel] if channel and channel.ours else []

    def _choose(self, signal: Signal) -> None:
        """What the observer used is exact, so it wins unless the wiring has changed since."""
        catalog, options = self._catalog, self._catalog.options
        usual = catalog.our_input(signal, default_input(signal).topic)
        inputs = [settings for settings in self._wiring.inputs.get(signal, ()) if settings != usual]
        named = [channel for settings in inputs if (channel := self._find_topic(signal, settings))]
        is_outcome = signal is Signal.OUTCOME
        actions, tasks = (self.tasks.names, self.tasks.channels) if is_outcome else ([], [])
        used, sampled, raw = (self.ours(signal, topics) for topics in (USED, SAMPLED, RAW))
        kept = _with_rows(used) or _with_rows(sampled if signal in RAW else [])
        if is_outcome and self._group.recorded.settings and self._is_unchanged(signal):
            kept = used if inputs or actions else kept  # It may have counted none of the goals.
        is_flagged = signal in options.topics or bool(
            is_outcome and self._wiring.actions and options.actions
        )
        is_readable = any(
            own.rows or (own.problem and not own.undefined)
            for own in (*named, *tasks, *(self._shared if is_outcome else ()))
        )
        is_as_used = not is_flagged and (not is_readable or self._is_unchanged(signal))
        is_rescaled = signal in options.ranges or options.details.get(signal)
        if self._facts and is_as_used and signal not in HELD and not is_rescaled:
            self.from_facts[signal] = self._facts.counts[self.robot, signal]
            self.asked[signal], self.chosen[signal] = [], []
            self._group.unsampled += _with_rows(raw)
            return
        if kept and is_as_used:
            named, tasks, is_outcome = kept, [], False
        elif not named or signal is Signal.REPORT:
            # The usual name may also have a type of the robot's own.
            other = catalog.signals[signal, usual].get(absolute(self._home, usual.topic))
            has_usual = other and usual in self._wiring.inputs.get(signal, ())
            own = (
                _with_rows(sampled)
                or _with_rows(raw)
                or _with_rows([other] if other and has_usual else [])
            )
            named += [channel for channel in own if all(channel.topic != t.topic for t in named)]
        self.asked[signal] = [*(settings.topic for settings in inputs), *actions]
        self.chosen[signal] = [*named, *tasks]
        for chosen in self.chosen[signal]:
            if chosen.problem and not chosen.undefined:
                raise InputError(chosen.problem)
        for channel in _with_rows(named):
            self._add_signal(channel)
        if is_outcome:
            self._add_tasks()
        if named and not _is_raw(named[0]):
            self._group.unsampled += _with_rows(raw)

    def _is_unchanged(self, signal: Signal) -> bool:
        wirings, recorded = self._group.wirings, self._recorded
        if signal is Signal.OUTCOME and self._facts and Signal.INTERVENTION not in self.from_facts:
            return False  # Takeovers bear on how goals are judged.
        # A fleet's list is read for all its robots or for none.
        robots = wirings if signal is Signal.OUTCOME and wirings[""].lists else [self.robot]
        return all(
            own in recorded
            and _bearing_on(signal, own, wirings[own]) == _bearing_on(signal, own, recorded[own])
            for own in robots
        )

    def _find(self, name: str, among: Iterable[str]) -> str:
        return self._namespaces.find(name, self._supervisor, self.robot, set(among))

    def _find_topic(self, signal: Signal, settings: InputSettings) -> SignalChannel | None:
        channels = self._catalog.signals[signal, settings]
        return channels.get(self._find(settings.topic, channels))

    def _add_signal(self, channel: SignalChannel) -> None:
        signal, topic, robot = channel.signal, channel.settings.topic, self.robot
        name = source_name(robot, topic)
        read: Channel = channel
        if topic == USED.get(signal) or (signal in RAW and not _is_raw(channel)):
            known = (
                self._recorded.get(robot, Wiring())
                if self._group.recorded.settings
                else self._wiring
            )
            name = known.source_of(signal, robot)
            if self._events:
                read = channel.relabelled(self._events.as_announced(signal))
        else:
            self._read_anew.add(name)
        source = Input(signal, name, channel.decoder, robot=robot, raw=_is_raw(channel))
        self._group.inputs.append((source, read))

    def _add_tasks(self) -> None:
        catalog, group = self._catalog, self._group
        group.tasks[self.robot] = list(self.tasks.actions.values())
        group.inputs += self.tasks.inputs()
        self._read_anew |= self.tasks.sources
        results = catalog.task_results.get(self._home)
        if results and Signal.OUTCOME not in catalog.options.topics:
            source = Input(Signal.OUTCOME, TASK_RESULT, robot=self.robot)
            group.inputs.append((source, results.of_robot(self.robot)))


def _bearing_on(signal: Signal, robot: str, wiring: Wiring) -> list[object]:
    """All of a robot's wiring that this signal's facts depend on."""
    own: list[object] = [
        wiring.inputs.get(signal, (default_input(signal),)),
        wiring.triggers.get(signal),
    ]
    if signal is Signal.OUTCOME:
        own += {source_name(robot, name) for name in wiring.actions}, wiring.goals, wiring.lists
    return own


def _with_rows(channels: Iterable[SignalChannel]) -> list[SignalChannel]:
    return [channel for channel in channels if channel.rows]


def _is_raw(channel: SignalChannel) -> bool:
    return channel.signal in RAW and channel.settings.topic != SAMPLED[channel.signal]
