"""Which of a bag's topics carry which signal, and for which supervisor."""

import logging
from collections import defaultdict
from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from trust_observer.core.errors import InputError
from trust_observer.core.samples import Signal
from trust_observer.formats.run_settings import History
from trust_observer.recordings.bags.topic import Topic
from trust_observer.recordings.bags.tracks import Track
from trust_observer.recordings.options import ReadOptions
from trust_observer.wiring.goals import STATUS_TOPIC
from trust_observer.wiring.routes import Wiring, default_wire
from trust_observer.wiring.topics import (
    FLAGS,
    RAW,
    SAMPLED,
    SETTINGS,
    SETTINGS_TYPE,
    USED,
    message_type,
)
from trust_observer.wiring.wire import Wire

log = logging.getLogger(__name__)

Taker = Track | History
HIDDEN = "to record actions, give 'ros2 bag record' --include-hidden-topics"


class Origin(Enum):
    FLAG = auto()
    FILE = auto()
    """A parameter file names it."""
    DEFAULT = auto()
    """It has the name that a parameter file leaves in place, and the robot's own type."""
    USED = auto()
    SAMPLED = auto()
    RAW = auto()


class Group(NamedTuple):
    """One supervisor's part of a bag."""

    used: list[Track]
    counted: list[Track]
    """A sampler's input that was recorded beside its output."""
    history: History


_OURS = ((Origin.USED, USED), (Origin.SAMPLED, SAMPLED), (Origin.RAW, RAW))
_Found = dict[tuple[Origin, Signal, str], Track]


class Selection:
    """Collects tracks over all files of one bag."""

    def __init__(self, options: ReadOptions, source: str) -> None:
        self._options, self._source = options, source
        self._types: dict[str, str] = {}
        self._wires = list(self._asked_for())
        # By namespace. Topics with absolute names, under None, belong to every supervisor.
        self._found: dict[str | None, _Found] = defaultdict(dict)
        self._histories: dict[str, History] = defaultdict(History)
        for _, signal, wire in self._wires:  # A bad setting is refused before the long read.
            Track(signal, "", wire, raw=False, ours=False)

    def takers(self, topic: Topic) -> list[Taker]:
        """What this topic's messages go to."""
        name = _absolute(topic.name)
        self._types[name] = topic.type
        if topic.type == SETTINGS_TYPE and (namespace := _namespace(name, SETTINGS)) is not None:
            return [self._histories[namespace]]
        takers: list[Taker] = []
        for origin, signal, wire in self._candidates(topic.type):
            shared, namespace = wire.topic.startswith("/"), _namespace(name, wire.topic)
            if name == _absolute(wire.topic) if shared else namespace is not None:
                raw = signal in RAW and origin is not Origin.SAMPLED
                track = Track(signal, name, wire, raw=raw, ours=topic.type == message_type(signal))
                track.required = origin is Origin.FLAG
                found = self._found[None if shared else namespace]
                takers.append(found.setdefault((origin, signal, name), track))
        return takers

    def by_supervisor(self) -> dict[str, Group]:
        for origin, signal, wire in self._wires:
            if origin is Origin.FLAG:
                self._require(signal, wire)
        groups = {namespace: self._group(namespace) for namespace in self._namespaces()}
        if not any(group.used for group in groups.values()):
            raise InputError(self._why_nothing())
        return {namespace: group for namespace, group in groups.items() if group.used}

    def _asked_for(self) -> Iterator[tuple[Origin, Signal, Wire]]:
        options = self._options
        for signal in FLAGS:
            base = options.wiring.wires.get(signal, default_wire(signal))
            wire = options.wire(signal, base)
            if signal in options.topics:
                yield Origin.FLAG, signal, wire
            elif signal in options.wiring.wires:
                yield Origin.DEFAULT if base == default_wire(signal) else Origin.FILE, signal, wire
        for name in options.actions:
            yield Origin.FLAG, Signal.OUTCOME, Wire.of_action(_absolute(name))
        for name in () if options.actions else options.wiring.actions:
            yield Origin.FILE, Signal.OUTCOME, Wire.of_action(name)

    def _candidates(self, kind: str) -> Iterator[tuple[Origin, Signal, Wire]]:
        for origin, signal, wire in self._wires:
            if origin is not Origin.DEFAULT or kind != message_type(signal):
                yield origin, signal, wire
        for origin, topics in _OURS:
            for signal, ending in topics.items():
                if kind == message_type(signal) and signal not in self._options.topics:
                    yield origin, signal, self._options.wire(signal, Wire(ending))

    def _require(self, signal: Signal, wire: Wire) -> None:
        track = self._found[None].get((Origin.FLAG, signal, _absolute(wire.topic)))
        if track is None and wire.action:
            known = [n.removesuffix(STATUS_TOPIC) for n in self._types if n.endswith(STATUS_TOPIC)]
            having = ", ".join(sorted(known)) or f"none ({HIDDEN})"
            raise InputError(f"no action {wire.action}; the bag has {having}")
        if track is None:
            raise InputError(f"no topic {wire.topic}; the bag has {self._listing()}")
        if not (track.rows or wire.action):
            absence = track.decoder.field.absence or "has no readable messages"
            raise InputError(f"{track.topic} {absence}")

    def _namespaces(self) -> list[str]:
        """Where our own topics are, and a relative name's shortest match if that is elsewhere."""
        own, wired = set(), set()
        for namespace, found in self._found.items():
            for (origin, _, _), track in found.items():
                if namespace is None or not (track.rows or track.problem):
                    continue
                if origin is Origin.FILE:
                    wired.add(namespace)
                elif origin is not Origin.DEFAULT:
                    own.add(namespace)
        if wired and not wired & own:
            depth = min(map(_depth, wired))
            own |= {namespace for namespace in wired if _depth(namespace) == depth}
        return sorted(own) or [""]

    def _group(self, namespace: str) -> Group:
        group = Group([], [], self._histories[namespace])
        found = self._found[None] | self._found[namespace]
        for signal in FLAGS:
            tracks = defaultdict(list)
            for (origin, own, _), track in found.items():
                if own is signal and (track.rows or origin in (Origin.FLAG, Origin.FILE)):
                    tracks[origin].append(track)
            chosen = self._choose(signal, tracks, group.history)
            for track in chosen:
                if track.problem and not track.undefined:
                    raise InputError(track.problem)
            group.used.extend(track for track in chosen if track.rows)
            if chosen and not chosen[0].raw:
                group.counted.extend(tracks[Origin.RAW])
            self._mention_gaps(signal, chosen, tracks[Origin.SAMPLED])
        return group

    def _choose(
        self, signal: Signal, tracks: dict[Origin, list[Track]], history: History
    ) -> list[Track]:
        """What the observer used is exact, so it wins unless the wiring has changed since."""
        flagged, wired = tracks[Origin.FLAG], tracks[Origin.FILE]
        kept = tracks[Origin.USED] or (tracks[Origin.SAMPLED] if signal in RAW else [])
        readable = any(track.rows or (track.problem and not track.undefined) for track in wired)
        if kept and not flagged and (not readable or self._is_as_recorded(signal, history)):
            return kept
        own = tracks[Origin.SAMPLED] or tracks[Origin.RAW] or tracks[Origin.DEFAULT]
        named = [*flagged, *wired]
        topics = {track.topic for track in named if not track.wire.action}
        if not topics or signal is Signal.REPORT:
            named += [track for track in own if track.topic not in topics]
        return named

    def _is_as_recorded(self, signal: Signal, history: History) -> bool:
        now, then = self._options.wiring, Wiring.of(history.settings)
        return (
            self._options.wire(signal, now.wires[signal]) == then.wires[signal]
            and (signal is not Signal.OUTCOME or now.actions == then.actions)
            and (signal not in RAW or self._options.trigger_for(signal) == then.triggers[signal])
        )

    def _mention_gaps(self, signal: Signal, chosen: list[Track], own: list[Track]) -> None:
        rows, flag = sum(len(track.rows) for track in chosen), FLAGS[signal]
        if signal is Signal.REPORT and own and rows < len(own[0].rows):
            log.warning(
                "%s: the observer used %d of the %d reports on %s; --reports %s reads them all",
                *(self._source, rows, len(own[0].rows), own[0].topic, own[0].topic),
            )
        wires = [w for o, s, w in self._wires if s is signal and (o is Origin.FILE or w.action)]
        if wires and not rows:
            log.warning("%s has no %s: %s", self._source, flag, self._lack(wires, chosen))

    def _lack(self, wires: list[Wire], tracks: list[Track]) -> str:
        for track in tracks:
            if track.problem:
                return track.problem
            if track.wire.action:
                return f"no goal of {track.topic.removesuffix(STATUS_TOPIC)} succeeded or failed"
            if absence := track.decoder.field.absence:
                return f"{track.topic} {absence}"
        hidden = any("/_action/" in wire.topic for wire in wires)
        names = ", ".join(wire.action or wire.topic for wire in wires)
        return f"no messages of {names}" + f" ({HIDDEN})" * hidden

    def _why_nothing(self) -> str:
        wires = [wire for origin, _, wire in self._wires if origin is not Origin.DEFAULT]
        if wires:
            found = (pair for tracks in self._found.values() for pair in tracks.items())
            tracks = [track for key, track in found if key[0] is not Origin.DEFAULT]
            return f"{self._lack(wires, tracks)}; the bag has {self._listing()}"
        return (
            "no messages on trust_observer's topics; run 'trust-observer init' on the bag, or "
            f"choose a signal with --actions NAME or --status TOPIC:FIELD from {self._listing()}"
        )

    def _listing(self) -> str:
        return ", ".join(f"{name} ({kind})" for name, kind in sorted(self._types.items())) or "none"


def _absolute(topic: str) -> str:
    return "/" + topic.strip("/")


def _namespace(topic: str, relative: str) -> str | None:
    ending = _absolute(relative)
    # `trust/used/outcome` is not `outcome` in a namespace.
    if topic.endswith(ending) and not topic.endswith(f"/trust/used{ending}"):
        return topic.removesuffix(ending).strip("/")
    return None


def _depth(namespace: str) -> int:
    return namespace.count("/") + bool(namespace)
