"""The observer's last reset, kept on disk because latched topics outlast the observer.

The note holds times and the ids of DDS publishers, and nothing about the person.
"""

import json
from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from trust_observer.core.errors import InputError
from trust_observer.core.mission import MAX_SPAN
from trust_observer.core.signals import Signal
from trust_observer.formats.output import whole_file


@dataclass(frozen=True)
class LastReset:
    until: Mapping[str, float]
    """By signal, the latest stamp that can be from before the reset."""
    publishers: Collection[str]
    """Those of the topics that had been heard. Any other has nothing from before."""

    @classmethod
    def load(cls, path: Path) -> "LastReset | None":
        try:
            data = json.loads(path.read_text())
            until = {name: float(time) for name, time in data["until"].items()}
            return cls(until, frozenset(data["publishers"]))
        except (AttributeError, KeyError, OSError, TypeError, ValueError):
            return None

    def save(self, path: Path) -> None:
        try:
            with whole_file(path) as file:
                json.dump({"until": self.until, "publishers": sorted(self.publishers)}, file)
        except InputError as error:
            raise InputError(f"{error}, so a restart may hear earlier reports again") from None

    def may_cover(self, signal: Signal, stamp: float | None, *, backlog: bool) -> bool:
        """Whether a latched message is from before the reset, if its publisher was there then.

        With no stamp to tell by, it is if it came as the `backlog` of a new subscription.
        """
        if signal.value not in self.until:
            return False
        age = self.until[signal.value] - (stamp or 0.0)
        return age >= 0 if stamp and abs(age) <= MAX_SPAN else backlog


def remove_note(path: Path) -> None:
    with suppress(OSError):
        path.unlink()
