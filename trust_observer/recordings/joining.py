"""Makes one mission of files that each hold a part of it, such as the robot and the ratings.

A part with the robot's work is a base. Other parts, such as ratings, are added to a base.
"""

import heapq
import logging
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import combinations, pairwise
from operator import attrgetter
from pathlib import Path

from trust_observer.core.errors import InputError
from trust_observer.core.facts import Fact
from trust_observer.core.mission import Mission
from trust_observer.core.signals import Signal
from trust_observer.recordings.names import fold

log = logging.getLogger(__name__)

WORK = (Signal.STATUS, Signal.PERFORMANCE, Signal.OUTCOME)
NEAR = 900.0
"""Seconds that may lie between files that name the same mission."""
REACH = 3600.0
"""Seconds before or after a mission within which a report may still be about it."""


@dataclass(eq=False)
class Part:
    """One file's share of a mission."""

    mission: Mission
    supervisor: str | None = None
    """The supervisor, if a column names one."""
    name: str | None = None
    """The mission's name, if a column gives one."""
    participant: str = ""
    """Another name of the person, which only chooses between missions that fit equally."""
    alone: bool = True
    """Whether it stands as a mission if it joins none."""
    needed: bool = False
    """Whether the user named its file, so that it may not be passed over."""
    additions: list["Part"] = field(default_factory=list)
    """The parts of other files that have joined this one."""
    whole: "Part | None" = None
    """The part that this is a share of, where one file's values go to several missions."""
    joined: bool = False

    @cached_property
    def has_work(self) -> bool:
        return any(sample.signal in WORK for sample in self.mission.samples)

    @cached_property
    def signals(self) -> set[tuple[Signal, str]]:
        """Each signal that it has, with the robot that it is about."""
        return {(own.signal, own.robot) for own in self.mission.samples if own.signal}

    @property
    def robots(self) -> set[str]:
        """The robots whose work it holds, with its additions."""
        return {r for part in (self, *self.additions) if part.has_work for r in part.mission.robots}

    def shares_a_signal(self, other: "Part") -> bool:
        """Whether both have one signal of one robot. A signal with no robot is about each."""
        return any(
            signal is its_signal and (robot == its_robot or not (robot and its_robot))
            for signal, robot in self.signals
            for its_signal, its_robot in other.signals
        )

    def distance(self, other: "Part") -> float:
        """The seconds between the two parts, which are not positive if they overlap."""
        one, two = self.mission, other.mission
        return max(one.start, two.start) - min(one.end, two.end)

    def __str__(self) -> str:
        names = " ".join(filter(None, (self.supervisor, self.name)))
        return f"{self.mission.source} ({names})" if names else self.mission.source


@dataclass(frozen=True)
class Merged:
    """The facts of several streams, in time order."""

    streams: Sequence[Iterable[Fact]]

    def __iter__(self) -> Iterator[Fact]:
        return iter(heapq.merge(*self.streams, key=attrgetter("time")))


def merged(missions: Sequence[Mission]) -> Mission:
    """The first mission, with the facts and the robots of them all."""
    if len(missions) == 1:
        return missions[0]
    return replace(
        missions[0],
        samples=Merged([mission.samples for mission in missions]),
        start=min(mission.start for mission in missions),
        end=max(mission.end for mission in missions),
        robots=tuple(dict.fromkeys(robot for mission in missions for robot in mission.robots)),
        ignored=list(Merged([mission.ignored for mission in missions])),
    )


def join(parts: Sequence[Part]) -> list[Mission]:
    """The missions, in the order of the parts that hold the robot's work."""
    if len({part.mission.source for part in parts}) == 1:
        return [part.mission for part in parts]
    _join_namesakes(parts)
    _join_fleets(parts)
    bases = [part for part in parts if part.has_work and not part.joined]
    by_supervisor = defaultdict(list)
    for base in bases:
        by_supervisor[base.supervisor].append(base)
    problems = {}
    for addition in (part for part in parts if bases and not part.has_work):
        own = (
            by_supervisor[addition.supervisor] + by_supervisor[None]
            if addition.supervisor
            else bases
        )
        problems[addition] = _place(addition, own)
    for base in bases:
        problems |= _remove_conflicts(base)
    for addition, problem in problems.items():
        if problem:
            _report_unjoined(addition, problem, parts)
    kept = (part for part in parts if not part.joined and (part.alone or not bases))
    return [mission for part in kept for mission in _missions(part)]


def _join_namesakes(parts: Sequence[Part]) -> None:
    """Join different signals under one mission's name. The same signal again is another attempt."""
    namesakes = defaultdict(list)
    for part in parts:
        if part.supervisor and part.name and part.has_work:
            namesakes[part.supervisor, part.name].append(part)
    for first, *others in namesakes.values():
        for other in others:
            apart = not any(other.shares_a_signal(part) for part in (first, *first.additions))
            if apart and first.distance(other) <= NEAR:
                first.additions.append(other)
                other.joined = True


def _join_fleets(parts: Sequence[Part]) -> None:
    """Join files that each hold other robots at one time, if one person watched them all."""
    rated = [set(part.mission.robots) for part in parts if not part.has_work]
    groups = defaultdict(list)
    for part in parts:
        if part.has_work and part.mission.robots and not part.joined:
            groups[part.supervisor, part.name, _folder(part)].append(part)
    for first, *others in groups.values():
        robots = [robot for part in (first, *others) for robot in part.robots]
        is_one_person = all(
            other.mission.supervisor == first.mission.supervisor for other in others
        )
        is_watched = is_one_person or any(names.issuperset(robots) for names in rated)
        are_apart = len(set(robots)) == len(robots)
        if is_watched and are_apart and all(first.distance(other) <= 0 for other in others):
            for other in others:
                first.additions += [other, *other.additions]
                other.joined = True


def _place(addition: Part, bases: Sequence[Part]) -> str:
    """Give the addition's samples to the missions that they are about, or say why that fails."""
    bases = [
        base
        for base in bases
        if base.mission.source != addition.mission.source
        and (None in (base.name, addition.name) or base.name == addition.name)
    ]
    if not bases:
        return "" if addition.alone else "names a supervisor or mission that no other input has"
    near = [
        h for h in bases if addition.distance(h) <= (NEAR if all(_likeness(addition, h)[:2]) else 0)
    ]
    if not near:
        nearest = min(bases, key=addition.distance)
        return (
            f"overlaps no mission in time, and is {_duration(addition.distance(nearest))} from "
            f"{nearest}; put them on one clock, or see --time-zone and --time-unit"
        )
    closest = max(_likeness(addition, base) for base in near)
    near = [base for base in near if _likeness(addition, base) == closest]
    near.sort(key=lambda base: base.mission.start)
    for one, two in pairwise(near):
        if one.distance(two) < 0 or addition.name:
            return (
                f"could belong to {one} or to {two}, which is ambiguous; name the supervisor and "
                "mission in each table, or give each pair a folder of its own"
            )
    _share_out(addition, near)
    return ""


def _likeness(addition: Part, base: Part) -> tuple[bool, bool, bool, bool]:
    """Whether the two have the same person, mission name, folder and robot, in order of weight."""
    return (
        not _people(addition).isdisjoint(_people(base)),
        addition.name == base.mission.name,
        _folder(addition) == _folder(base),
        not base.robots.isdisjoint(addition.mission.robots),
    )


def _people(part: Part) -> set[str]:
    return {fold(part.mission.supervisor), fold(part.participant)} - {""}


def _folder(part: Part) -> Path:
    return Path(part.mission.source).absolute().parent


def _share_out(addition: Part, bases: list[Part]) -> None:
    """Each sample goes to the nearest of these missions, which follow one another."""
    borders = [(one.mission.end + two.mission.start) / 2 for one, two in pairwise(bases)]
    shares, strays = defaultdict(list), 0
    ignored = defaultdict(list)
    for sample in addition.mission.ignored:
        ignored[bases[bisect_right(borders, sample.time)]].append(sample)
    for sample in addition.mission.samples:
        base = bases[bisect_right(borders, sample.time)]
        if addition.name or base.mission.start - REACH <= sample.time <= base.mission.end + REACH:
            shares[base].append(sample)
        else:
            strays += 1
    for base in dict.fromkeys([*shares, *ignored]):
        samples = shares.get(base, [])
        span = (samples[0].time, samples[-1].time) if samples else (base.mission.start,) * 2
        robots = tuple(sorted({sample.robot for sample in (*samples, *ignored[base])} - {""}))
        mission = replace(addition.mission, samples=samples, ignored=ignored[base], robots=robots)
        mission = replace(mission, start=span[0], end=span[1])
        base.additions.append(replace(addition, mission=mission, additions=[], whole=addition))
    addition.joined = True
    if len(shares) > 1:
        listing = ", ".join(map(str, shares))[:300]
        log.warning("%s overlaps %s; each value goes to the nearest in time", addition, listing)
    if strays:
        log.warning(
            "%s: left out %d values that are over an hour from any mission", addition, strays
        )


def _remove_conflicts(base: Part) -> dict[Part, str]:
    """Take back files that give one signal at one time, as they are probably two people's.

    Returns each such part with the reason.
    """
    problems = {}
    for pair in combinations([addition for addition in base.additions if not addition.has_work], 2):
        one, two = pair
        distinct = one.supervisor and two.supervisor and one.supervisor != two.supervisor
        same = one.supervisor and one.supervisor == two.supervisor and one.name == two.name
        if distinct or same or one.distance(two) > 0 or not one.shares_a_signal(two):
            continue
        for addition, other in (pair, pair[::-1]):
            if _likeness(addition, base) <= _likeness(other, base):
                problems[addition] = (
                    f"and {other} could both belong to {base}, which is ambiguous; name the "
                    "supervisor in each"
                )
    base.additions = [addition for addition in base.additions if addition not in problems]
    wholes = {share.whole or share: problem for share, problem in problems.items()}
    for whole in wholes:
        whole.joined = False
    return wholes


def _report_unjoined(addition: Part, problem: str, parts: Sequence[Part]) -> None:
    if addition.alone:
        log.warning("%s %s; it stays a mission of its own", addition, problem)
    elif addition.needed and not any(
        part.joined for part in parts if part.mission.source == addition.mission.source
    ):
        raise InputError(f"{addition} {problem}")
    else:
        log.warning("passed over %s, as it %s", addition, problem)


def _missions(base: Part) -> Iterator[Mission]:
    """The joined mission, once for each supervisor who rated this run."""
    if not base.additions or not base.has_work:
        yield base.mission
        return
    people = dict.fromkeys(
        addition.supervisor for addition in base.additions if addition.supervisor
    )
    for person in people or [None]:
        additions = [
            addition for addition in base.additions if addition.supervisor in (person, None)
        ]
        missions = [part.mission for part in (base, *additions)]
        sources = ", ".join(dict.fromkeys(mission.source for mission in missions[1:]))
        log.info("%s: joined with %s", base.mission.source, sources)
        _check_robots(base, additions)
        yield replace(
            merged(missions),
            supervisor=person or base.mission.supervisor,
            name=next((p.name for p in (base, *additions) if p.name), base.mission.name),
        )


def _check_robots(base: Part, additions: Sequence[Part]) -> None:
    """Warn where ratings name robots that the robot's file does not tell apart or does not have."""
    for addition in additions:
        unknown = sorted(set(addition.mission.robots) - base.robots)
        if unknown and base.robots:
            log.warning(
                "%s names the robot %s, but %s has only %s; use the same names in both",
                *(addition, ", ".join(unknown), base, ", ".join(sorted(base.robots))),
            )
        elif len(unknown) > 1:
            log.warning(
                "%s names several robots, but %s names none, so its work counts for each",
                addition,
                base,
            )


def _duration(seconds: float) -> str:
    units = (("years", 365.25 * 86400), ("days", 86400), ("hours", 3600), ("minutes", 60))
    unit, size = next(((u, size) for u, size in units if seconds >= 1.5 * size), ("seconds", 1))
    return f"{seconds / size:.3g} {unit}"
