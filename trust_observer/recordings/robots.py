"""The names of the robots in missions that come from several files."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from trust_observer.core.errors import InputError
from trust_observer.core.facts import Fact
from trust_observer.core.mission import Mission
from trust_observer.wiring.fleet import MAX_ROBOTS


def check_fleet_size(count: int) -> None:
    """Refuse a mission with more robots than one observer may have."""
    if count > MAX_ROBOTS:
        raise InputError(
            f"a mission has {count} robots, past the limit of {MAX_ROBOTS}; give each part of the "
            "fleet a mission of its own, or if these are not robots, pass --column robot=none"
        )


@dataclass(frozen=True)
class _Renamed:
    samples: Iterable[Fact]
    names: Mapping[str, str]

    def __iter__(self) -> Iterator[Fact]:
        return (s._replace(robot=self.names.get(s.robot, s.robot)) for s in self.samples)


def with_robots_renamed(mission: Mission, names: Mapping[str, str]) -> Mission:
    """The mission with a new name for each robot in `names`. An empty name means them all."""
    if all(old == new for old, new in names.items()):
        return mission
    return replace(
        mission,
        samples=_Renamed(mission.samples, names),
        ignored=list(_Renamed(mission.ignored, names)),
        robots=tuple(dict.fromkeys(filter(None, (names.get(r, r) for r in mission.robots)))),
    )


def without_lone_robots(missions: Sequence[Mission], keep: Collection[str] = ()) -> list[Mission]:
    """Where no mission has two robots there is no fleet, and robots have no names but `keep`."""
    has_fleet = any(len(mission.robots) > 1 for mission in missions)
    result = []
    for mission in missions:
        check_fleet_size(len(mission.robots))
        if len(mission.robots) == 1:
            (name,) = mission.robots
            is_kept = has_fleet or name in keep
            mission = with_robots_renamed(mission, {"": name} if is_kept else {name: ""})
        result.append(mission)
    return result
