"""A line of counts for each source, so that a wrong wiring or column shows at a glance."""

import sys
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

from trust_observer.core import events
from trust_observer.core.errors import printable
from trust_observer.core.estimator import make_estimator
from trust_observer.core.events import Event
from trust_observer.core.facts import Ignored, Report
from trust_observer.core.mission import Mission, events_of
from trust_observer.core.signals import HELD, Signal
from trust_observer.estimators.model import Model
from trust_observer.evaluation.runs import Run
from trust_observer.evaluation.wording import counted
from trust_observer.formats.model_file import load_model

_SUCCEEDED, _FAILED, _SAMPLE = "succeeded", "failed", "sample"
_NOUNS = (events.REPORT, events.CUE, events.TAKEOVER, _SAMPLE)
_COUNTED_AS_GIVEN = (*HELD, Signal.INTERVENTION, Signal.REPORT)
_SIGNALS = {
    events.OUTCOME: Signal.OUTCOME,
    events.IGNORED: Signal.OUTCOME,
    events.TAKEOVER: Signal.INTERVENTION,
    events.CUE: Signal.CUE,
}
"""The events that are counted, and whose name stands for a source that has none."""
_ROBOTS_APART = 5
"""A larger fleet gets one line for a column or a topic that its robots share."""


def count_lines(
    missions: Sequence[Mission], model: Model | None = None, runs: Sequence[Run] = ()
) -> list[str]:
    """Lines such as "navigate_to_pose: 14 succeeded, 7 failed, 17 ignored", over all missions.

    They count the events that `replay --events` writes, and the samples of the other signals.
    `model` gives the length of a step, and says whether an intervention is a takeover. `runs` save
    a replay, where the missions have had one.
    """
    if model is None:
        meanings = (mission.intervention_means for mission in missions)
        model = load_model().where_intervention_means(next(filter(None, meanings), ""))
    counts: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for index, mission in enumerate(missions):
        for fact in mission.samples:
            if fact.signal in _COUNTED_AS_GIVEN and not isinstance(fact, Ignored):
                for robot in [fact.robot] if fact.robot else mission.robots or [""]:
                    label = _label(mission, robot, fact.source or fact.signal.value)
                    counts[label][events.REPORT if isinstance(fact, Report) else _SAMPLE] += 1
        for event in runs[index].events if runs else _events(mission, model):
            if signal := _SIGNALS.get(event.event):
                counts[_label(mission, event.robot, event.source or signal.value)][
                    _kind(event)
                ] += 1
    ordered = sorted(counts, key=lambda label: (not _has_tasks(counts[label]), label))
    return [f"{printable(label)}: {_in_words(counts[label])}" for label in ordered]


def print_counts(
    missions: Sequence[Mission], model: Model, runs: Sequence[Run] = (), *, stdout_is_data: bool
) -> None:
    """The counts go to standard error where a program is meant to read standard output."""
    for line in count_lines(missions, model, runs):
        print(line, file=sys.stderr if stdout_is_data else sys.stdout)


def _events(mission: Mission, model: Model) -> list[Event]:
    """The estimator and the held signals change no count, so this replay is the cheapest one."""
    samples = [sample for sample in mission.samples if sample.signal not in HELD]
    mission = replace(mission, samples=samples)
    default = load_model("general").where_intervention_means(model.intervention_means)
    return events_of(mission, make_estimator(replace(default, sample_period=model.sample_period)))


def _label(mission: Mission, robot: str, source: str) -> str:
    source = source.lstrip("/")
    if not robot or f"/{robot.strip('/')}/" in f"/{source}":
        return source
    return f"{source} ({robot if len(mission.robots) <= _ROBOTS_APART else 'all robots'})"


def _kind(event: Event) -> str:
    if event.event != events.OUTCOME:
        return event.event
    return _FAILED if event.is_trouble else _SUCCEEDED


def _has_tasks(counts: Counter[str]) -> bool:
    return bool(counts[_SUCCEEDED] or counts[_FAILED])


def _in_words(counts: Counter[str]) -> str:
    words = [f"{counts[verb]:,} {verb}" for verb in (_SUCCEEDED, _FAILED) if _has_tasks(counts)]
    words += [counted(counts[noun], noun) for noun in _NOUNS if counts[noun]]
    if counts[events.IGNORED] or _has_tasks(counts):
        words.append(f"{counts[events.IGNORED]:,} ignored")
    return ", ".join(words)
