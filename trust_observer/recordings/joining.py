"""Makes one mission of files that each hold a part of it, such as the robot and the ratings."""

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
from trust_observer.core.mission import Mission
from trust_observer.core.samples import Observation, Signal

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
    """As a column names it."""
    name: str | None = None
    alone: bool = True
    """Whether it stands as a mission if it joins none."""
    needed: bool = False
    """Whether the user named its file, so that it may not be passed over."""
    guests: list["Part"] = field(default_factory=list)
    joined: bool = False

    @cached_property
    def has_work(self) -> bool:
        return any(sample.signal in WORK for sample in self.mission.samples)

    @cached_property
    def signals(self) -> set[Signal]:
        return {sample.signal for sample in self.mission.samples}

    def distance(self, other: "Part") -> float:
        """Seconds from one to the other; not positive if they overlap."""
        one, two = self.mission, other.mission
        return max(one.start, two.start) - min(one.end, two.end)

    def __str__(self) -> str:
        names = " ".join(filter(None, (self.supervisor, self.name)))
        return f"{self.mission.source} ({names})" if names else self.mission.source


@dataclass(frozen=True)
class _Merged:
    streams: Sequence[Iterable[Observation]]

    def __iter__(self) -> Iterator[Observation]:
        return iter(heapq.merge(*self.streams, key=attrgetter("time")))


def join(parts: Sequence[Part]) -> list[Mission]:
    """The missions, in the order of the parts that hold the robot's work."""
    if len({part.mission.source for part in parts}) == 1:
        return [part.mission for part in parts]
    _join_namesakes(parts)
    hosts = [part for part in parts if part.has_work and not part.joined]
    by_supervisor = defaultdict(list)
    for host in hosts:
        by_supervisor[host.supervisor].append(host)
    troubles = {}
    for guest in (part for part in parts if hosts and not part.has_work):
        own = by_supervisor[guest.supervisor] + by_supervisor[None] if guest.supervisor else hosts
        troubles[guest] = _place(guest, own)
    for host in hosts:
        troubles |= _turn_away_rivals(host)
    for guest, trouble in troubles.items():
        if trouble:
            _leave(guest, trouble, parts)
    kept = (part for part in parts if not part.joined and (part.alone or not hosts))
    return [mission for part in kept for mission in _missions(part)]


def _join_namesakes(parts: Sequence[Part]) -> None:
    """Work of different kinds under one name. Of the same kind, it is a repeat of the mission."""
    namesakes = defaultdict(list)
    for part in parts:
        if part.supervisor and part.name and part.has_work:
            namesakes[part.supervisor, part.name].append(part)
    for first, *others in namesakes.values():
        for other in others:
            apart = all(other.signals.isdisjoint(p.signals) for p in (first, *first.guests))
            if apart and first.distance(other) <= NEAR:
                first.guests.append(other)
                other.joined = True


def _place(guest: Part, hosts: Sequence[Part]) -> str:
    """Give the guest's samples to the missions that they are about, or say why that fails."""
    hosts = [
        host
        for host in hosts
        if host.mission.source != guest.mission.source
        and (None in (host.name, guest.name) or host.name == guest.name)
    ]
    if not hosts:
        return "" if guest.alone else "names a supervisor or mission that no other input has"
    near = [h for h in hosts if guest.distance(h) <= (NEAR if all(_kinship(guest, h)[:2]) else 0)]
    if not near:
        nearest = min(hosts, key=guest.distance)
        return (
            f"overlaps no mission in time, and is {_duration(guest.distance(nearest))} from "
            f"{nearest}; put them on one clock, or see --time-zone and --time-unit"
        )
    closest = max(_kinship(guest, host) for host in near)
    near = [host for host in near if _kinship(guest, host) == closest]
    near.sort(key=lambda host: host.mission.start)
    for one, two in pairwise(near):
        if one.distance(two) < 0 or guest.name:
            return (
                f"could belong to {one} or to {two}, which is ambiguous; name the supervisor and "
                "mission in each table, or give each pair a folder of its own"
            )
    _share_out(guest, near)
    return ""


def _kinship(guest: Part, host: Part) -> tuple[bool, bool, bool]:
    one, two = guest.mission, host.mission
    same_folder = Path(one.source).absolute().parent == Path(two.source).absolute().parent
    return one.supervisor == two.supervisor, guest.name == two.name, same_folder


def _share_out(guest: Part, hosts: list[Part]) -> None:
    """Each sample goes to the nearest of these missions, which follow one another."""
    borders = [(one.mission.end + two.mission.start) / 2 for one, two in pairwise(hosts)]
    shares, strays = defaultdict(list), 0
    for sample in guest.mission.samples:
        host = hosts[bisect_right(borders, sample.time)]
        if guest.name or host.mission.start - REACH <= sample.time <= host.mission.end + REACH:
            shares[host].append(sample)
        else:
            strays += 1
    for host, samples in shares.items():
        share = Mission.of("", "", samples, guest.mission.source)
        mission = replace(guest.mission, samples=samples, start=share.start, end=share.end)
        host.guests.append(replace(guest, mission=mission, guests=[guest]))
    guest.joined = True
    if len(shares) > 1:
        listing = ", ".join(map(str, shares))[:300]
        log.warning("%s overlaps %s; each value goes to the nearest in time", guest, listing)
    if strays:
        log.warning("%s: left out %d values that are over an hour from any mission", guest, strays)


def _turn_away_rivals(host: Part) -> dict[Part, str]:
    """Two files of one signal at one time are two people's, unless they say otherwise."""
    troubles = {}
    for pair in combinations([guest for guest in host.guests if not guest.has_work], 2):
        one, two = pair
        distinct = one.supervisor and two.supervisor and one.supervisor != two.supervisor
        same = one.supervisor and one.supervisor == two.supervisor and one.name == two.name
        if distinct or same or one.distance(two) > 0 or one.signals.isdisjoint(two.signals):
            continue
        for guest, rival in (pair, pair[::-1]):
            if _kinship(guest, host) <= _kinship(rival, host):
                troubles[guest] = (
                    f"and {rival} could both belong to {host}, which is ambiguous; name the "
                    "supervisor in each"
                )
    host.guests = [guest for guest in host.guests if guest not in troubles]
    for share in troubles:
        share.guests[0].joined = False
    return {share.guests[0]: trouble for share, trouble in troubles.items()}


def _leave(guest: Part, trouble: str, parts: Sequence[Part]) -> None:
    if guest.alone:
        log.warning("%s %s; it stays a mission of its own", guest, trouble)
    elif guest.needed and not any(
        part.joined for part in parts if part.mission.source == guest.mission.source
    ):
        raise InputError(f"{guest} {trouble}")
    else:
        log.warning("passed over %s, as it %s", guest, trouble)


def _missions(host: Part) -> Iterator[Mission]:
    """One for each supervisor who rated this run."""
    if not host.guests or not host.has_work:
        yield host.mission
        return
    people = dict.fromkeys(guest.supervisor for guest in host.guests if guest.supervisor)
    for person in people or [None]:
        guests = [guest for guest in host.guests if guest.supervisor in (person, None)]
        missions = [part.mission for part in (host, *guests)]
        sources = ", ".join(dict.fromkeys(mission.source for mission in missions[1:]))
        log.info("%s: joined with %s", host.mission.source, sources)
        yield replace(
            host.mission,
            supervisor=person or host.mission.supervisor,
            name=next((p.name for p in (host, *guests) if p.name), host.mission.name),
            samples=_Merged([mission.samples for mission in missions]),
            start=min(mission.start for mission in missions),
            end=max(mission.end for mission in missions),
        )


def _duration(seconds: float) -> str:
    units = (("years", 365.25 * 86400), ("days", 86400), ("hours", 3600), ("minutes", 60))
    unit, size = next(((u, size) for u, size in units if seconds >= 1.5 * size), ("seconds", 1))
    return f"{seconds / size:.3g} {unit}"
