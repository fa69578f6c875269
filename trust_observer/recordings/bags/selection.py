"""Which of a bag's topics carry which signal, for each supervisor and robot."""

import logging
from collections.abc import Iterable, Iterator, Mapping, Sequence

from trust_observer.core.errors import InputError
from trust_observer.core.signals import HELD, Signal
from trust_observer.formats.run_settings import RecordedSettings
from trust_observer.recordings.bags.catalog import Catalog, namespace_of
from trust_observer.recordings.bags.channels import Channel, SignalChannel
from trust_observer.recordings.bags.group import Group
from trust_observer.recordings.bags.namespaces import Namespaces, join
from trust_observer.recordings.bags.observed import FactChannel
from trust_observer.recordings.bags.task_channels import ListChannel
from trust_observer.recordings.bags.task_choice import TaskChoice
from trust_observer.wiring.input import Input
from trust_observer.wiring.input_settings import InputSettings
from trust_observer.wiring.routes import Wiring, absolute, default_input, source_name
from trust_observer.wiring.tasks.action_status import action_name, actionlib_action
from trust_observer.wiring.topics import (
    FLAGS,
    RAW,
    SAMPLED,
    SUPERVISOR,
    TASK_RESULT,
    USED,
    USED_FACT,
)

log = logging.getLogger(__name__)

_WORK = {Signal.OUTCOME, Signal.STATUS, Signal.PERFORMANCE}


def by_supervisor(catalog: Catalog, source: str, advice: str) -> dict[str, Group]:
    """Each namespace's inputs. Raises `InputError` if a flag finds nothing, or nothing is found.

    `advice` says how to record actions.
    """
    _check_flags(catalog, advice)
    namespaces, groups, gaps = Namespaces(catalog, source), {}, list[tuple[Signal, str]]()
    for supervisor in namespaces.supervisors:
        channel, robots = catalog.settings.get(supervisor), namespaces.robots(supervisor)
        group = Group(
            channel.recorded if channel else RecordedSettings(),
            robots,
            catalog.wiring.by_robot(robots),
        )
        choices: list[_Choice] = []
        recorded = _recorded_wiring(group.recorded).by_robot(robots)
        for robot in group.wirings:  # The first has a fleet's lists, which feed the others.
            shared = choices[0].tasks.channels if choices else []
            choices.append(_Choice(catalog, namespaces, group, supervisor, robot, recorded, shared))
        if (facts := catalog.facts.get(supervisor)) and facts.rows:
            _add_facts(group, facts, choices, source)
        elif group.heard and (on_duty := catalog.on_duty.get(supervisor)):
            group.inputs.append((Input(Signal.REPORT, SUPERVISOR), on_duty))
        gaps += _gaps(group, choices, source, advice)
        if group.heard:
            groups[supervisor] = group
    if groups:
        for signal, lack in gaps:
            log.warning("%s has no %s: %s", source, FLAGS[signal], lack)
        _mention_unread_actions(catalog, groups.values(), source)
        return groups
    if gaps:
        raise InputError(f"{'; '.join(lack for _, lack in gaps)}; the bag has {_listing(catalog)}")
    raise InputError(
        "no messages on trust_observer's topics; run 'trust-observer init' on the bag, or choose a "
        f"signal with --actions NAME or --status TOPIC:FIELD from {_listing(catalog)}"
    )


class _Choice:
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


def _add_facts(group: Group, facts: FactChannel, choices: Sequence[_Choice], source: str) -> None:
    subjects = {(choice.robot, signal) for choice in choices for signal in choice.from_facts}
    group.inputs.append((Input(Signal.OUTCOME, USED_FACT), facts.about({("", None), *subjects})))
    if facts.missing:
        log.warning(
            "%s lacks %d of the facts that the observer took, so its estimates differ from the "
            "live ones; start the recorder with the observer",
            *(source, facts.missing),
        )


def _with_rows(channels: Iterable[SignalChannel]) -> list[SignalChannel]:
    return [channel for channel in channels if channel.rows]


def _is_raw(channel: SignalChannel) -> bool:
    return channel.signal in RAW and channel.settings.topic != SAMPLED[channel.signal]


def _recorded_wiring(recorded: RecordedSettings) -> Wiring:
    try:
        return Wiring.of(recorded.settings)
    except (InputError, TypeError):
        return Wiring()


def _mention_unread_actions(catalog: Catalog, groups: Iterable[Group], source: str) -> None:
    """Ratings alone give an estimate too, but not the one that the user is after."""
    signals = {own.signal for group in groups for own in group.heard}
    if not (catalog.actions or signals & _WORK) and (actions := _actions(catalog)):
        log.warning(
            "%s: nothing that the robot did was read, though it has %s; write a wiring file with "
            "the command init and pass it as --params, or pass --actions NAME",
            *(source, ", ".join(actions)),
        )


def _actions(catalog: Catalog) -> list[str]:
    names = {action_name(*own) or actionlib_action(*own) for own in catalog.types.items()}
    return sorted(filter(None, names))


def _check_flags(catalog: Catalog, advice: str) -> None:
    for name in catalog.wiring.actions if catalog.options.actions else ():
        if all(namespace_of(action, name) is None for action in catalog.goals):
            known = _actions(catalog)
            raise InputError(
                f"no action {name}; the bag has {', '.join(known) or f'none ({advice})'}"
            )
    for signal in catalog.options.topics:
        for settings in catalog.wiring.inputs[signal]:
            if not (channels := list(catalog.signals[signal, settings].values())):
                raise InputError(f"no topic {settings.topic}; the bag has {_listing(catalog)}")
            if not _with_rows(channels) and len(catalog.wiring.inputs[signal]) == 1:
                absence = channels[0].decoder.field.absence or "has no readable messages"
                raise InputError(f"{channels[0].topic} {absence}")


def _gaps(
    group: Group, choices: Sequence[_Choice], source: str, advice: str
) -> Iterator[tuple[Signal, str]]:
    """Each signal that was asked for and that no robot has, and why. It logs lesser gaps."""
    for signal in FLAGS:
        channels = [channel for choice in choices for channel in choice.chosen[signal]]
        names = list(dict.fromkeys(name for choice in choices for name in choice.asked[signal]))
        if names and not any(channel.rows for channel in channels):
            has_actions = signal is Signal.OUTCOME and any(
                w.actions for w in group.wirings.values()
            )
            has_actions |= any("/_action/" in name for name in names)
            yield signal, _lack(names, channels, f" ({advice})" * has_actions)
    for choice in choices:
        rows = sum(len(channel.rows) for channel in choice.chosen[Signal.REPORT])
        rows += choice.from_facts.get(Signal.REPORT, 0)
        for own in choice.ours(Signal.REPORT, SAMPLED):
            if rows < len(own.rows):
                log.warning(
                    "%s: the observer used %d of the %d reports on %s; --reports %s reads them all",
                    *(source, rows, len(own.rows), own.topic, own.topic),
                )
    heard = {own.robot for own in group.heard}
    heard |= {choice.robot for choice in choices if any(choice.from_facts.values())}
    is_listed = any(channel.rows for channel in choices[0].tasks.channels)  # A fleet's list.
    if (
        heard
        and not is_listed
        and (silent := [robot for robot in group.robots if robot not in heard])
    ):
        log.warning("%s has no messages of %s", source, ", ".join(silent))


def _lack(names: Sequence[str], channels: Sequence[Channel], advice: str) -> str:
    for channel in channels:
        if channel.problem:
            return channel.problem
        if isinstance(channel, ListChannel):
            return "; ".join([f"{channel.topic} lists no task", *channel.reader.warnings])
        if not isinstance(channel, SignalChannel):
            return f"{channel.topic} lists no goal"
        if channel.settings.topic in USED.values():
            return "the observer that ran counted none"
        if channel.decoder.field.absence:
            return f"{channel.topic} {channel.decoder.field.absence}"
    return f"no messages of {', '.join(names)}{advice}"


def _listing(catalog: Catalog) -> str:
    return ", ".join(f"{name} ({kind})" for name, kind in sorted(catalog.types.items())) or "none"
