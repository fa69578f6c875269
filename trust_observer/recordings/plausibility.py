"""Asks whether what was read from any input is plausible, and names the likely cure."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations, groupby, islice
from operator import attrgetter

from trust_observer.core.facts import (
    REFUSED,
    REPEAT,
    Fact,
    Handover,
    Ignored,
    Report,
    TaskResult,
)
from trust_observer.core.mission import Mission
from trust_observer.core.signals import Signal

_FEWEST = 3
"""Fewer cases than this may well be chance."""
_NEARLY_ALL = 0.8
_TOGETHER = 0.25
"""Seconds within which a relay passes a goal on, or its end."""
_REFUSALS = 5
_SHORTEST_SHIFT = 5
"""The fewest tasks and reports in a usual shift."""


class _Digest:
    """The tasks, reports and handovers of a mission, from one pass over its facts."""

    def __init__(self, mission: Mission) -> None:
        self.mission = mission
        self.results: list[TaskResult] = []
        self.reports: list[Report] = []
        self.handovers, self.has_progress = 0, False
        for fact in mission.samples:
            if isinstance(fact, TaskResult):
                self.results.append(fact)
            elif isinstance(fact, Report):
                self.reports.append(fact)
            elif isinstance(fact, Handover):
                self.handovers += 1
            elif fact.signal in (Signal.STATUS, Signal.PERFORMANCE):
                self.has_progress = True

    @property
    def ignored(self) -> list[Ignored]:
        return [fact for fact in self.mission.ignored if isinstance(fact, Ignored)]


def doubts(missions: Sequence[Mission], time_columns: Mapping[str, str]) -> Iterator[str]:
    """One warning for each kind of doubt. `time_columns` has the header of each table's times."""
    digests = list(map(_Digest, missions))
    yield from islice(_one_stamp(digests, time_columns), 1)
    yield from _missions_of_one_task(digests, time_columns)
    yield from _turns(digests)
    for check in (_same_spans, _merged, _refusals):
        found = (f"{own.mission.source}: {doubt}" for own in digests for doubt in check(own))
        yield from islice(found, 1)


def _one_stamp(digests: Sequence[_Digest], time_columns: Mapping[str, str]) -> Iterator[str]:
    """Rows with one stamp lose their order, as reports then come before all the outcomes."""
    for own in digests:
        source = own.mission.source
        if own.mission.start == own.mission.end:
            lists: list[Sequence[Fact]] = [own.results, own.reports]
            which = "all rows"
        else:
            lists, which = [own.reports], "most ratings"
        for facts in lists:
            stamps = {(fact.robot, fact.time) for fact in facts}
            if len(facts) >= max(_FEWEST, 2 * len(stamps) + 1):
                where, cure = "", "look at the clock of whatever stamped them"
                if source in time_columns:
                    where = f" in '{time_columns[source]}'"
                    cure = "if the rows are trials in order, pass --column time=row"
                shared = "have one time" if which == "all rows" else "share their times"
                yield f"{source}: {which} of a mission {shared}{where}; {cure}"


def _missions_of_one_task(digests: Sequence[_Digest], tables: Mapping[str, str]) -> Iterator[str]:
    """A study may give each person one task, so only one person's many missions are in doubt."""
    short = [own.mission for own in digests if len(own.results) == 1 and not own.has_progress]
    people = {mission.supervisor for mission in short}
    sources = {mission.source for mission in short}
    is_file_each = len(sources) == len(short) and not any(own.reports for own in digests)
    if len(short) >= max(
        _NEARLY_ALL * len(digests), _FEWEST * (1 if is_file_each else len(people))
    ):
        is_column = len(sources) < len(short) and short[0].source in tables
        cure = "--column mission=none" if is_column else "--shifts"
        yield (
            f"{len(short)} of {len(digests)} missions have only one task, and each starts afresh; "
            f"if they follow one another, pass {cure}"
        )


def _turns(digests: Sequence[_Digest]) -> Iterator[str]:
    """Supervisors who come back for long turns work shifts, and those who mingle do not."""
    for own in digests:
        facts = len(own.results) + len(own.reports)
        if own.handovers > max(4 * _FEWEST, facts / _SHORTEST_SHIFT) and not own.has_progress:
            yield (
                f"{own.mission.source}: the supervisor changes {own.handovers} times in {facts} "
                "tasks and reports; --shifts is for people who take turns on one clock, so leave "
                "it out if each has a robot or a clock of their own"
            )
    dated = [own for own in digests if own.mission.zone and not own.mission.is_history]
    duty = sorted((fact.time, own.mission.supervisor) for own in dated for fact in own.results)
    turns = Counter(name for name, _ in groupby(name for _, name in duty))
    returns = turns.total() - len(turns)
    if returns >= _FEWEST and len(duty) >= 4 * _SHORTEST_SHIFT * turns.total():
        yield (
            f"{len(turns)} supervisors seem to take turns, but each is read as having robots of "
            "their own; if they share them, pass --shifts"
        )


def _same_spans(digest: _Digest) -> Iterator[str]:
    """Two sources may tell of the same tasks. Two robots' tasks must also begin together."""
    by_source = defaultdict(list)
    for result in digest.results:
        by_source[result.source, result.robot].append(result)
    if len({source for source, _ in by_source}) < 2:
        return
    busy = sorted((own for own in by_source.values() if len(own) >= _FEWEST), key=len)
    for few, many in combinations(busy, 2):
        one, other = few[0], many[0]
        is_comparable = one.robot == other.robot or None not in (one.start, other.start)
        if one.source != other.source and is_comparable and _have_twins(few, many):
            yield (
                f"the tasks of {one.source} and {other.source} come at the same times, and both "
                "count; if one only passes on the other's, leave it out, or name its caller in "
                "outcome.per_action.NAME.callers"
            )


def _have_twins(few: Sequence[TaskResult], many: Sequence[TaskResult]) -> bool:
    allowed = (1 - _NEARLY_ALL) * len(few)
    for result in few:
        place = bisect_left(many, result.time - _TOGETHER, key=attrgetter("time"))
        allowed -= not any(_are_twins(result, other) for other in many[place : place + 2])
        if allowed < 0:
            return False
    return True


def _are_twins(one: TaskResult, other: TaskResult) -> bool:
    starts = 0.0 if one.start is None or other.start is None else one.start - other.start
    return max(abs(starts), abs(one.time - other.time)) <= _TOGETHER


def _merged(digest: _Digest) -> Iterator[str]:
    """A state that is sent again looks much the same as quick tasks do."""
    counted = Counter(result.source for result in digest.results)
    for source, merged in _sources(digest.ignored, REPEAT).items():
        if merged >= max(_FEWEST, (1 - _NEARLY_ALL) * counted[source]):
            yield (
                f"{merged} messages on {source} were merged with the one before, as repeats of one "
                "task; if each is a task of its own, pass --outcome-repeat-gap 0"
            )


def _refusals(digest: _Digest) -> Iterator[str]:
    """A robot that refuses goal after goal is failing, though each refusal alone is not."""
    for source, count in _sources(digest.ignored, REFUSED).items():
        if count < _REFUSALS:
            continue
        ends = [fact.time for fact in digest.results if fact.source == source]
        refused = (own for own in digest.ignored if (own.source, own.cause) == (source, REFUSED))
        longest = max(Counter(bisect_left(ends, own.time) for own in refused).values())
        if longest >= _REFUSALS:
            yield (
                f"{longest} goals of {source} in a row were aborted at once, and are ignored as "
                "refusals; to count them as failures, set outcome.min_duration to 0"
            )


def _sources(ignored: Iterable[Ignored], cause: str) -> Counter[str]:
    return Counter(fact.source for fact in ignored if fact.cause == cause)
