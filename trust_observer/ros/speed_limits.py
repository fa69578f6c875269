"""Combines speed limits, so that Nav2's controller never goes faster than any source allows."""

import json
import math
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import NamedTuple

from trust_observer.formats.output import whole_file


class Limit(NamedTuple):
    """The two fields of a `nav2_msgs/SpeedLimit`: percent of top speed, or else m/s."""

    speed_limit: float
    percentage: bool = True

    def __str__(self) -> str:
        unit = "%" if self.percentage else " m/s"
        return f"{self.speed_limit:.3g}{unit}" if self.speed_limit else "no limit"

    @property
    def is_valid(self) -> bool:
        return 0 <= self.speed_limit < math.inf


NO_LIMIT = Limit(0.0)
"""Nav2 reads a limit of 0 as none at all, in either unit."""


def lowest(limits: Iterable[Limit], top_speed: float) -> Limit:
    """One limit that is within all of these. A `top_speed` of 0 is unknown.

    If any is in m/s, so is the result, which then holds even if `top_speed` is wrong. Without a
    top speed, a percent is taken of the limit in m/s, as a limit lies below the top speed.
    """
    active = [limit for limit in limits if limit.speed_limit]
    percents = [limit.speed_limit for limit in active if limit.percentage]
    speeds = [limit.speed_limit for limit in active if not limit.percentage]
    if not speeds:
        return Limit(min(percents, default=0.0))
    top = top_speed or min(speeds)
    return Limit(min([*speeds, *(top * percent / 100 for percent in percents)]), percentage=False)


class SourceLimits:
    """The limit that each other source last asked for, by its topic.

    Nav2's sources speak only when their limit changes. So a limit never lapses, and a file keeps
    it over a restart, for as long as the process that asked for it still runs.
    """

    def __init__(self, path: Path) -> None:
        self._path = path
        self.present: dict[str, Limit] = {}
        self._lowest_ever: dict[tuple[str, bool], Limit] = {}
        self._saved: dict[str, tuple[Limit, list[str]]]
        try:
            self._saved = {
                topic: (Limit(float(value), bool(percentage)), list(processes))
                for topic, ((value, percentage), processes) in json.loads(path.read_text()).items()
            }
        except (AttributeError, OSError, TypeError, ValueError):
            self._saved = {}

    def hear(self, topic: str, limit: Limit) -> None:
        self.present[topic] = limit
        key = topic, limit.percentage
        self._lowest_ever[key] = lowest([limit, self._lowest_ever.get(key, NO_LIMIT)], 0.0)

    def see(self, topic: str, processes: Collection[str]) -> None:
        """Take note of the processes that publish on a topic, to restore or save its limit.

        Raises `InputError` if the file cannot be written.
        """
        limit, earlier = self._saved.get(topic, (NO_LIMIT, []))
        if topic not in self.present and limit.is_valid and not set(earlier).isdisjoint(processes):
            self.hear(topic, limit)
        if topic in self.present and processes:
            entry = self.present[topic], sorted(processes)
            if entry != (limit, earlier):
                self._saved[topic] = entry
                with whole_file(self._path) as file:
                    json.dump(self._saved, file)

    def while_running(self, own_percent: float, top_speed: float) -> Limit:
        """The lowest of all, with ours. Ours gives way where the units cannot be compared."""
        own = Limit(own_percent) if self.can_compare(top_speed) else NO_LIMIT
        return lowest([own, *self.present.values()], top_speed)

    def can_compare(self, top_speed: float) -> bool:
        return bool(top_speed) or lowest(self.present.values(), top_speed).percentage

    def at_exit(self, relayed: Collection[str], top_speed: float) -> Limit:
        """The limit to leave behind. A `relayed` topic can no longer reach the controller, so the
        lowest that it has ever asked for stays."""
        past = (limit for (topic, _), limit in self._lowest_ever.items() if topic in relayed)
        return lowest([*past, *self.present.values()], top_speed)
