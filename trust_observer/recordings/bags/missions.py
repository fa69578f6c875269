"""From one supervisor's channels to missions: one for each run of the clock, and for each reset."""

import logging
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from trust_observer.core.errors import InputError
from trust_observer.core.facts import CANCELLED
from trust_observer.core.mission import Mission
from trust_observer.core.signals import Signal
from trust_observer.core.steps import JUST_AFTER
from trust_observer.formats.run_settings import RecordedSettings
from trust_observer.recordings.bags.channels import SignalChannel
from trust_observer.recordings.bags.group import Group
from trust_observer.recordings.bags.observed import FactChannel
from trust_observer.recordings.bags.recorded_run import RecordedRun
from trust_observer.recordings.bags.sample_log import SampleLog
from trust_observer.recordings.bags.task_channels import ListChannel, ResultChannel
from trust_observer.recordings.bags.timing import find_runs

log = logging.getLogger(__name__)


class NothingCounted(InputError):
    """A supervisor's topics have messages, and none of them gave a sample."""


def to_missions(supervisor: str, name: str, group: Group, source: str) -> list[Mission]:
    channels = list({id(own.rows): own for _, own in group.inputs if own.rows}.values())
    signals = [channel for channel in channels if isinstance(channel, SignalChannel)]
    runs = [RecordedRun(group, run, source) for run in find_runs([*channels, *group.unsampled])]
    logs = [own for run in runs for own in run.logs]
    if not any(own.signals - {None} for own in logs):
        raise NothingCounted(f"{source}: {_why_nothing(logs, signals)}")
    for channel in signals:
        _mention_values(channel, source)
    _mention_goals(group, logs, source)
    _mention_settings(group.recorded, source)
    runs = [run for run in runs if any(own.signals for own in run.logs)]
    if len(runs) > 1:
        log.info("%s: the clock went back, so it holds %d missions", source, len(runs))
    missions = [part for run in runs for part in _missions(supervisor, name, group, run, source)]
    if len(missions) == 1:
        return missions
    return [replace(own, name=f"{name}.{number}") for number, own in enumerate(missions, 1)]


def _missions(
    supervisor: str, name: str, group: Group, run: RecordedRun, source: str
) -> Iterator[Mission]:
    """The run as one mission, or as one for each reset of the observer."""
    raw_counts: Counter[Signal] = Counter()
    for own, channel in group.inputs:
        if own.raw:
            raw_counts[own.signal] += run.count(channel)
    for channel in group.unsampled:
        raw_counts[channel.signal] += run.count(channel)
    logs = [own for own in run.logs if own.signals]
    for facts in logs:
        start, end = facts.span
        # An observer that was under way goes on from a reset without waiting for a fact.
        if facts is not logs[0] and facts in run.resets:
            start = min(start, run.resets[facts] + JUST_AFTER)
        yield Mission(
            supervisor,
            name,
            facts,
            start=start,
            end=max(end, run.end) if facts is logs[-1] else end,
            source=source,
            raw_counts=dict(+raw_counts) if len(logs) == 1 else {},
            settings=group.recorded.settings,
            robots=group.robots,
            ignored=facts.ignored,
            is_history=any(isinstance(channel, FactChannel) for _, channel in group.inputs),
        )


def _why_nothing(logs: Sequence[SampleLog], signals: Sequence[SignalChannel]) -> str:
    if signals:
        channel = signals[0]
        if channel.decoder.unreadable:
            return f"{channel.topic} has no numeric field there: {channel.decoder.complaint}"
        return f"no value on {channel.topic} is usable: {channel.decoder.complaint}"
    return _why_no_goal(logs)


def _why_no_goal(logs: Sequence[SampleLog]) -> str:
    ignored = [own for facts in logs for own in facts.ignored if own.signal is Signal.OUTCOME]
    actions = ", ".join(dict.fromkeys(own.source for own in ignored)) or "the actions"
    reasons = Counter(own.note for own in ignored).most_common()
    return f"no goal of {actions} succeeded or failed" + "".join(
        f"; {n} {why}" for why, n in reasons
    )


def _mention_values(channel: SignalChannel, source: str) -> None:
    decoder, count = channel.decoder, len(channel.rows)
    if decoder.unreadable and channel.dropped == count and not decoder.has_other_states:
        raise InputError(
            f"{source}: {channel.topic} has no numeric field there: {decoder.complaint}"
        )
    if channel.dropped == count or (channel.dropped and not decoder.has_other_states):
        log.warning(
            "%s: dropped %d of %d values on %s: %s",
            *(source, channel.dropped, count, channel.topic, decoder.complaint),
        )
    for warning in filter(None, (*channel.warnings, decoder.scale_warning)):
        log.warning("%s: %s: %s", source, channel.topic, warning)


def _mention_goals(group: Group, logs: Sequence[SampleLog], source: str) -> None:
    for _, channel in group.inputs:
        for warning in channel.reader.warnings if isinstance(channel, ListChannel) else ():
            log.warning("%s: %s: %s", source, channel.topic, warning)
        if isinstance(channel, ResultChannel) and channel.problem and not channel.rows:
            log.warning("%s: goals count by their status alone, as %s", source, channel.problem)
    if any(group.tasks.values()) and not any(Signal.OUTCOME in own.signals for own in logs):
        log.warning("%s has no outcome: %s", source, _why_no_goal(logs))
    cancelled = sum(own.note == CANCELLED for facts in logs for own in facts.ignored)
    if cancelled and not any(Signal.INTERVENTION in own.signals for own in logs):
        log.info(
            "%s: cancelled goals did not count (%d); a rescue counts as a failure only if its "
            "takeover is read, as with --intervention TOPIC",
            *(source, cancelled),
        )
    actions = {own.action for own, _ in group.inputs}
    tasks = (task for own in group.tasks.values() for task in own)
    if unsure := [t.source for t in tasks if t.motions and not any(map(t.is_moved_by, actions))]:
        log.info(
            "%s has no controller's goals, so a goal of %s that only planned counts as a task",
            *(source, " or ".join(dict.fromkeys(unsure))),
        )


def _mention_settings(recorded: RecordedSettings, source: str) -> None:
    if recorded.unreadable:
        log.warning("%s: the observer's recorded settings cannot be read", source)
    if recorded.changed:
        log.warning("%s: the observer's settings changed as it ran; using its last ones", source)
