"""Chooses each supervisor's inputs in a bag, and says what was asked for and is not there."""

import logging
from collections.abc import Iterable, Iterator, Sequence

from trust_observer.core.errors import InputError
from trust_observer.core.signals import Signal
from trust_observer.formats.run_settings import RecordedSettings
from trust_observer.recordings.bags.catalog import Catalog, namespace_of
from trust_observer.recordings.bags.channels import Channel, SignalChannel
from trust_observer.recordings.bags.group import Group
from trust_observer.recordings.bags.namespaces import Namespaces
from trust_observer.recordings.bags.observed import FactChannel
from trust_observer.recordings.bags.robot_choice import RobotChoice
from trust_observer.recordings.bags.task_channels import ListChannel
from trust_observer.wiring.input import Input
from trust_observer.wiring.routes import Wiring
from trust_observer.wiring.tasks.action_status import action_name, actionlib_action
from trust_observer.wiring.topics import (
    FLAGS,
    SAMPLED,
    SUPERVISOR,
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
        choices: list[RobotChoice] = []
        recorded = _recorded_wiring(group.recorded).by_robot(robots)
        for robot in group.wirings:  # The first has a fleet's lists, which feed the others.
            shared = choices[0].tasks.channels if choices else []
            choices.append(
                RobotChoice(catalog, namespaces, group, supervisor, robot, recorded, shared)
            )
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


def _add_facts(
    group: Group, facts: FactChannel, choices: Sequence[RobotChoice], source: str
) -> None:
    subjects = {(choice.robot, signal) for choice in choices for signal in choice.from_facts}
    group.inputs.append((Input(Signal.OUTCOME, USED_FACT), facts.about({("", None), *subjects})))
    if facts.missing:
        log.warning(
            "%s lacks %d of the facts that the observer took, so its estimates differ from the "
            "live ones; start the recorder with the observer",
            *(source, facts.missing),
        )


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
            if not any(own.rows for own in channels) and len(catalog.wiring.inputs[signal]) == 1:
                absence = channels[0].decoder.field.absence or "has no readable messages"
                raise InputError(f"{channels[0].topic} {absence}")


def _gaps(
    group: Group, choices: Sequence[RobotChoice], source: str, advice: str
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
