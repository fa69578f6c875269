"""Reads missions as one history, in which supervisors take turns with the same robots."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import groupby
from operator import attrgetter

from trust_observer.core.facts import Handover
from trust_observer.core.mission import SIMULATED, Mission
from trust_observer.recordings.joining import Merged, merged


def in_turns(missions: Sequence[Mission], listed: Iterable[Handover]) -> Mission:
    """All the missions as one, with a handover wherever the supervisor changes.

    `listed` are the handovers of tables. With none at all, each mission is its supervisor's shift.
    """
    whole, changes = merged(missions), list(listed)
    recorded = {fact.supervisor for fact in whole.samples if isinstance(fact, Handover)}
    if not (changes or recorded) and len({mission.supervisor for mission in missions}) > 1:
        changes = [Handover(fact.time, m.supervisor) for m in missions for fact in m.samples]
    turns = groupby(sorted(changes, key=attrgetter("time")), key=attrgetter("supervisor"))
    handovers = [next(own) for _, own in turns]
    names = recorded | {handover.supervisor for handover in handovers} or {whole.supervisor}
    team = f"{SIMULATED} team" if all(name.startswith(SIMULATED) for name in names) else "team"
    return replace(
        whole,
        supervisor=team if len(names) > 1 else names.pop() or team,
        samples=Merged([handovers, whole.samples]),
        start=min([whole.start, *(handover.time for handover in handovers[:1])]),
        end=max([whole.end, *(handover.time for handover in handovers[-1:])]),
        source=_common_source(missions),
        is_history=True,
    )


def _common_source(missions: Sequence[Mission]) -> str:
    sources = list(dict.fromkeys(mission.source for mission in missions))
    if len(sources) == 1:
        return sources[0]
    folder = os.path.commonpath([os.path.abspath(source) for source in sources])
    return folder if os.path.isabs(sources[0]) else os.path.relpath(folder)
