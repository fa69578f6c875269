"""One study mission on disk: a mission table that grows as it runs, and notes beside it."""

import csv
import os
import time
from contextlib import suppress
from copy import deepcopy
from itertools import count
from pathlib import Path
from typing import Any

from trust_observer.console.study.notes import notes_path, write_notes
from trust_observer.core.errors import InputError
from trust_observer.core.samples import Sample
from trust_observer.recordings.tables.header import COLUMNS
from trust_observer.recordings.tables.reader import table_row

SYNC_PERIOD = 2.0


class Recording:
    """Writes `STEM.incomplete.csv`, which `finish` renames. A repeat is `STEM_2`, and so on.

    Changes to `notes` are saved at the next `sync`.
    """

    def __init__(self, folder: Path, stem: str, notes: dict[str, Any]) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        names = (f"{stem}_{attempt}" if attempt > 1 else stem for attempt in count(1))
        name = next(name for name in names if not any(folder.glob(f"{name}.*")))
        self._supervisor_and_mission = folder.name, name.removeprefix("mission_")
        self._path, self.notes = folder / f"{name}.incomplete.csv", notes
        self._final = folder / f"{name}.csv"
        self._file = self._path.open("x", encoding="utf-8", newline="")
        self._writer = csv.writer(self._file, lineterminator="\n")
        self._writer.writerow(COLUMNS)
        self._written: dict[str, Any] | None = None
        self._synced = 0.0

    def add(self, sample: Sample) -> None:
        """Once this returns, the row survives a crash of the process."""
        self._writer.writerow(table_row(*self._supervisor_and_mission, sample))
        self._file.flush()
        if self._written is None:
            self._write_notes()

    def sync(self) -> None:
        """Call this often. A power loss then costs at most the last `SYNC_PERIOD` of data."""
        if time.monotonic() - self._synced >= SYNC_PERIOD:
            os.fsync(self._file.fileno())
            self._write_notes()
            self._synced = time.monotonic()

    def finish(self, result: dict[str, Any]) -> None:
        os.fsync(self._file.fileno())
        self._file.close()
        self.notes |= result
        self._write_notes()
        self._path.rename(self._final)

    def abandon(self) -> None:
        with suppress(OSError):
            self._file.close()
        with suppress(InputError):
            self._write_notes()

    def _write_notes(self) -> None:
        if self.notes != self._written:
            write_notes(notes_path(self._path), self.notes)
            self._written = deepcopy(self.notes)
