"""Takes a fleet's mission apart, for work that is done on one robot at a time."""

from collections.abc import Iterable
from dataclasses import replace
from typing import TypeVar

from trust_observer.core.facts import Fact
from trust_observer.core.mission import Mission

_Fact = TypeVar("_Fact", bound=Fact)


def by_robot(mission: Mission) -> dict[str, Mission]:
    """Each robot's part of a mission, by the name that its estimates have.

    A part spans the whole mission, and also has the samples that name no robot.
    """
    if not mission.robots:
        return {"": mission}
    samples, ignored = (
        _split(mission.samples, mission.robots),
        _split(mission.ignored, mission.robots),
    )
    return {
        name: replace(mission, samples=samples[name], ignored=ignored[name], robots=(name,))
        for name in mission.robots
    }


def robot_parts(missions: Iterable[Mission]) -> list[Mission]:
    """Every robot's part of every mission. A lone robot's mission is its own part."""
    return [part for mission in missions for part in by_robot(mission).values()]


def _split(samples: Iterable[_Fact], robots: tuple[str, ...]) -> dict[str, list[_Fact]]:
    own: dict[str, list[_Fact]] = {name: [] for name in robots}
    for sample in samples:
        for name in [sample.robot] if sample.robot else robots:
            own[name].append(sample)
    return own
