"""A folder that gets a new bag at each start of the recorder, within a limit on its size."""

import re
import shutil
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from trust_observer.core.errors import InputError
from trust_observer.core.section import to_number
from trust_observer.formats.resources import user_path

PARTS = 10
"""A bag is full at one part in so many of the limit, so the oldest go in steps of that size."""
_LEAST_MEGABYTES = 100
"""One part must be well above the 4 MB that SQLite's log takes in any open bag."""
_NAME = re.compile(r"trust_\d{8}T\d{6}Z_\d+")
_NAMING = 'exec "$@" --output "$0/trust_$(date -u +%Y%m%dT%H%M%SZ)_$$"'
"""Launch restarts a process with the same command, so a shell names the bag at each start."""


class BagFolder:
    """Only bags with our own kind of name are counted, and nothing else is ever deleted."""

    def __init__(self, path: str, megabytes: str) -> None:
        self._limit = to_number(megabytes, "trust_record_limit (MB)", _LEAST_MEGABYTES, 1e9) * 1e6
        self.path = user_path(path).absolute()
        try:
            self.path.mkdir(parents=True, exist_ok=True)
            self._earlier = set(self.path.iterdir())
        except OSError as error:
            raise InputError(f"trust_record: cannot use {path}: {error.strerror}") from None

    def command(self, record: Sequence[str]) -> list[str]:
        """A `ros2 bag record` command, made to write to a new bag here."""
        return ["sh", "-c", _NAMING, str(self.path), *record]

    def tend(self, recorder: int) -> bool:
        """Delete the oldest bags until the open one has room to fill, and say whether it is full.

        `recorder` is the id of the process that writes it. Raises `OSError` if a bag cannot go.
        """
        bags = sorted(bag for bag in self.path.glob("trust_*") if _is_ours(bag))
        sizes, part = {bag: _size(bag) for bag in bags}, self._limit / PARTS
        # After a reboot, an earlier bag can have the same id, and a wrong clock a later name.
        own = [bag for bag in sizes.keys() - self._earlier if bag.name.endswith(f"_{recorder}")]
        is_full = sum(sizes.pop(bag) for bag in own) >= part
        while sum(sizes.values()) > self._limit - part:
            oldest = next(iter(sizes))
            shutil.rmtree(oldest)
            del sizes[oldest]
        return is_full


def _is_ours(bag: Path) -> bool:
    return bool(_NAME.fullmatch(bag.name)) and bag.is_dir() and not bag.is_symlink()


def _size(bag: Path) -> int:
    total = 0
    for file in bag.glob("*"):
        with suppress(FileNotFoundError):  # SQLite removes its log when it closes.
            total += file.lstat().st_size
    return total
