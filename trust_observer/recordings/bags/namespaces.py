"""Whose a bag's topics are: each supervisor's namespace, and where a relative name is found."""

import logging
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress

from trust_observer.core.errors import InputError
from trust_observer.recordings.bags.catalog import Catalog, namespace_of
from trust_observer.recordings.bags.channels import Channel
from trust_observer.wiring.fleet import robot_names
from trust_observer.wiring.routes import absolute, default_input

log = logging.getLogger(__name__)


class Namespaces:
    """A supervisor is where our own topics are. With none, it is where an input first matches."""

    def __init__(self, catalog: Catalog, source: str) -> None:
        self._catalog, self._source = catalog, source
        self._recorded_fleets: dict[str, tuple[str, ...]] = {}
        for namespace, channel in catalog.settings.items():
            with suppress(InputError):
                self._recorded_fleets[namespace] = robot_names(channel.recorded.settings)
        own, wired = set[str](), set[str]()
        for (signal, settings), channels in catalog.signals.items():
            if (signal, settings) in catalog.our_inputs:
                own |= self._homes(settings.topic, {n: t for n, t in channels.items() if t.ours})
            elif settings != catalog.our_input(signal, default_input(signal).topic):
                wired |= self._homes(settings.topic, channels)
        for found in (catalog.facts, catalog.task_results):
            own |= {self._supervisor_of(place) for place, channel in found.items() if channel.rows}
        for action in catalog.actions:
            wired |= self._homes(action, catalog.goals)
        for shape, topic in catalog.list_topics:
            wired |= self._homes(topic, catalog.lists[shape])
        shallowest = _shallowest(wired)
        if not wired & own and not len(own) == len(shallowest) == 1:
            own.update(shallowest)
        self._wired = wired
        self.supervisors = sorted(own) or [""]

    def robots(self, supervisor: str) -> tuple[str, ...]:
        return tuple(self._catalog.wiring.robots) or self._recorded_fleets.get(supervisor, ())

    def find(self, name: str, supervisor: str, robot: str, among: Collection[str]) -> str:
        """The absolute name that `name` has for a robot.

        If its own namespace has none such, the shallowest that is not another's does.
        """
        home = join(supervisor, robot)
        usual = absolute(home, name)
        if usual in among or name.startswith("/"):
            return usual
        found = {place for other in among if (place := namespace_of(other, name)) is not None}
        places = _shallowest(p for p in found if self._may_lend(p, supervisor, robot))
        if len(places) > 1:
            log.warning(
                "%s: %s is in each of the namespaces %s, so none is read; list them in the "
                "parameter robots, or give the name in full",
                *(self._source, name, ", ".join(places)),
            )
        return absolute(places[0], name) if len(places) == 1 else usual

    def _may_lend(self, place: str, supervisor: str, robot: str) -> bool:
        home = join(supervisor, robot)
        if robot:
            others = (
                join(supervisor, other) for other in self.robots(supervisor) if other != robot
            )
            return _is_within(place, home) and not any(_is_within(place, own) for own in others)
        others = (other for other in self.supervisors if other != supervisor)
        if any(place == own or (_is_within(place, own) and own > home) for own in others):
            return False
        is_related = _is_within(place, home) or _is_within(home, place)
        return is_related or (len(self.supervisors) == 1 and home not in self._wired)

    def _homes(self, name: str, channels: Mapping[str, Channel]) -> set[str]:
        """The supervisors' namespaces in which a relative name has messages."""
        heard = (full for full, channel in channels.items() if channel.rows or channel.problem)
        places = () if name.startswith("/") else (namespace_of(full, name) for full in heard)
        return {self._supervisor_of(place) for place in places if place is not None}

    def _supervisor_of(self, namespace: str) -> str:
        for robot in self._catalog.wiring.robots:
            if (found := namespace_of(f"/{namespace}", robot)) is not None:
                return found
        for supervisor, robots in self._recorded_fleets.items():
            if any(namespace == join(supervisor, robot) for robot in robots):
                return supervisor
        return namespace


def join(supervisor: str, robot: str) -> str:
    return "/".join(filter(None, (supervisor, robot)))


def _is_within(namespace: str, outer: str) -> bool:
    return not outer or f"{namespace}/".startswith(f"{outer}/")


def _shallowest(namespaces: Iterable[str]) -> list[str]:
    depths = {namespace: namespace.count("/") + bool(namespace) for namespace in namespaces}
    return sorted(name for name, depth in depths.items() if depth == min(depths.values()))
