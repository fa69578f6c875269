"""A sqlite3 bag, read directly: rosbags skips a write-ahead log, and cannot open a cut file."""

import logging
import re
import shutil
import sqlite3
from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from itertools import chain, islice
from pathlib import Path
from typing import Any

from trust_observer.recordings.bags.damage import sound_extent
from trust_observer.recordings.bags.sqlite_pages import Pages
from trust_observer.recordings.bags.topic import Messages, Topic, offers_latched

log = logging.getLogger(__name__)

MAGIC = b"SQLite format 3"
_SUSPECT_ZEROS = 64
"""A file that ends in this many zeros is checked. A message may well end in a few."""


class SqliteFile:
    def __init__(self, path: Path, shown: Path, scratch: Path) -> None:
        self._path, self._shown = path, shown
        with path.open("rb") as file:
            size, whole_size = path.stat().st_size, Pages(file).declared_size
            zeros = size - sound_extent(file).end
        journal, uri = path.with_name(path.name + "-wal"), f"{path.resolve().as_uri()}?immutable=1"
        if journal.exists():  # Opening it would change the user's files.
            shutil.copyfile(journal, scratch / "copy-wal")
            uri = Path(shutil.copyfile(path, scratch / "copy")).as_uri()
        self._database = sqlite3.connect(uri, uri=True)
        self._database.text_factory = lambda data: data.decode(errors="replace")
        self._database.execute("PRAGMA writable_schema = ON")  # Lets a short file open.
        self._cut = not journal.exists() and (
            size < whole_size
            or (zeros >= _SUSPECT_ZEROS and list(self._rows("PRAGMA quick_check(1)")) != [("ok",)])
        )
        # Bags before Iron have no definitions.
        definitions = dict(
            self._rows("SELECT topic_type, encoded_message_definition FROM message_definitions")
        )

        def definition(kind: str) -> str:
            """From Kilted on, an action's topics have theirs under the action's own type."""
            action = re.sub(r"(/action/[^_]+)_.*", r"\1", kind)
            return str(definitions.get(kind) or definitions.get(action) or "")

        offers = dict(self._rows("SELECT id, offered_qos_profiles FROM topics"))
        self.topics = [
            Topic(
                key, name, kind, definition(kind), encoding, None, offers_latched(offers.get(key))
            )
            for key, name, kind, encoding in self._rows(
                "SELECT id, name, type, serialization_format FROM topics"
            )
            if all(isinstance(text, str) for text in (name, kind, encoding))
        ]
        if not self.topics and (self._cut or not list(self._rows("SELECT count(*) FROM topics"))):
            self.close()
            raise ValueError("its table of topics is missing or damaged")

    def messages(self, ids: Collection[int]) -> Messages:
        return chain.from_iterable(self._batches(ids))

    def _batches(self, ids: Collection[int]) -> Iterator[Iterable[tuple[int, int, bytes]]]:
        """Where SQLite gives up, the file's pages give the rest."""
        given = 0
        if not self._cut:
            marks = ",".join("?" * len(ids))
            columns = "topic_id, timestamp, CAST(coalesce(data, '') AS BLOB)"
            query = f"SELECT {columns} FROM messages WHERE topic_id IN ({marks}) ORDER BY id"
            with suppress(sqlite3.DatabaseError):
                rows = self._database.execute(query, list(ids))
                while batch := rows.fetchmany(32):
                    given += len(batch)
                    yield batch
                return
        yield islice(self._recover(ids), given, None)

    def _recover(self, ids: Collection[int]) -> Messages:
        count = 0
        with self._path.open("rb") as file:
            for _, key, time, data in Pages(file).messages():
                count += 1
                if key in ids:
                    yield key, time, data
        log.warning("%s is cut short or damaged; recovered %d messages from it", self._shown, count)

    def end_time(self) -> int | None:
        (time,) = next(self._rows("SELECT max(timestamp) FROM messages"), (None,))
        return time if isinstance(time, int) else None

    def close(self) -> None:
        self._database.close()

    def _rows(self, query: str) -> Iterator[Any]:
        """Those that can be read."""
        with suppress(sqlite3.DatabaseError):
            yield from self._database.execute(query)
