"""Which of a bag's topics carry which signal, and for which supervisor."""

from collections.abc import Mapping

from trust_observer.core.errors import InputError
from trust_observer.core.samples import Signal
from trust_observer.formats.bags.storage import Topic
from trust_observer.formats.bags.tracks import Track
from trust_observer.formats.topics import RAW, SAMPLED, message_type


class Selection:
    """Collects tracks over all files of one bag. `named` holds the user's `TOPIC:FIELD`s."""

    def __init__(self, named: Mapping[Signal, str]) -> None:
        self._types: dict[str, str] = {}
        self._own: dict[str, tuple[str, Track]] = {}
        self._named: list[Track] = []
        for signal, text in named.items():
            topic, _, path = text.partition(":")
            self._named.append(Track(signal, _absolute(topic), path, raw=signal in RAW))

    def tracks(self, topic: Topic) -> list[Track]:
        """The tracks that this topic's messages go to."""
        name = _absolute(topic.name)
        self._types[name] = topic.type
        tracks = [track for track in self._named if track.topic == name]
        for signal, ending in (*SAMPLED.items(), *RAW.items()):
            ours = name.endswith(f"/{ending}") and topic.type == message_type(signal)
            if ours and all(track.signal is not signal for track in self._named):
                namespace = name.removesuffix(ending).strip("/")
                fresh = Track(signal, name, raw=ending in RAW.values())
                tracks.append(self._own.setdefault(name, (namespace, fresh))[1])
        return tracks

    def counts(self) -> dict[str, int]:
        """How many messages were read on each chosen topic."""
        tracks = [*self._named, *(track for _, track in self._own.values())]
        return {track.topic: len(track.rows) for track in tracks}

    def by_supervisor(self) -> dict[str, list[Track]]:
        """Each namespace's tracks. Those that the user named belong to every supervisor."""
        for track in self._named:
            if track.topic not in self._types:
                raise InputError(f"no topic {track.topic}; the bag has {self._listing()}")
            if not track.rows:
                raise InputError(f"{track.topic} has no readable messages")
        groups: dict[str, list[Track]] = {}
        for namespace, track in self._own.values():
            if track.rows:
                groups.setdefault(namespace, list(self._named)).append(track)
        for tracks in groups.values():
            sampled = {track.signal for track in tracks if not track.raw}
            for track in tracks:
                track.used = not (track.raw and track.signal in sampled)
        if not groups and not self._named:
            raise InputError(
                "no messages on trust_observer's topics; choose a signal with --status TOPIC:FIELD "
                f"from {self._listing()}"
            )
        return dict(sorted(groups.items())) or {"": self._named}

    def _listing(self) -> str:
        return ", ".join(f"{name} ({kind})" for name, kind in sorted(self._types.items())) or "none"


def _absolute(topic: str) -> str:
    return "/" + topic.strip("/")
