"""One storage file of a bag, whatever its format: its topics, and its raw messages in order."""

import logging
import shutil
import sqlite3
from collections.abc import Collection, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple, Protocol

from rosbags.rosbag1 import Reader as Ros1Reader
from rosbags.rosbag1 import ReaderError as Ros1Error
from rosbags.rosbag2 import ReaderError as Ros2Error
from rosbags.rosbag2.storage_mcap import McapReader

from trust_observer.core.errors import InputError
from trust_observer.formats.bags.salvage import DAMAGE, salvage_mcap, salvage_ros1, zstd

log = logging.getLogger(__name__)

READ_ERRORS = (
    *DAMAGE,
    *(Ros1Error, Ros2Error, sqlite3.DatabaseError),
    # rosbags meets a damaged length or offset with one of these.
    *(AssertionError, MemoryError, OverflowError, TypeError),
)
ZSTD_MAGIC = b"\x28\xb5\x2f\xfd"


class Topic(NamedTuple):
    id: int
    name: str
    type: str
    definition: str
    encoding: str
    """`cdr` for ROS 2, `ros1` for ROS 1."""
    count: int | None  # type: ignore[assignment]
    """According to the file's index, if it has one."""


class Storage(Protocol):
    topics: list[Topic]

    def messages(self, ids: Collection[int]) -> Iterator[tuple[Any, int, bytes]]:
        """Something whose first item is the topic's id, the receive time in ns, and the bytes."""

    def close(self) -> None: ...


@contextmanager
def open_storage(path: Path) -> Iterator[Storage]:
    """Open a file by its content. One that was cut short is recovered, with a warning."""
    with TemporaryDirectory(prefix="trust_observer_") as scratch:
        try:
            storage = _open(path, path, Path(scratch))
        except InputError:
            raise
        except READ_ERRORS as error:
            cause = getattr(error, "strerror", None) or error
            raise InputError(f"{path}: nothing in this file can be read ({cause})") from None
        with closing(storage):
            yield storage


def _open(path: Path, shown: Path, scratch: Path) -> Storage:
    with path.open("rb") as file:
        head = file.read(100)
    if head.startswith(ZSTD_MAGIC):
        return _open(_inflate(path, scratch / "inflated"), shown, scratch)
    if head.startswith(b"SQLite format 3"):
        return _Sqlite(path, shown, head, scratch)
    for magic, reader, salvage in (
        (b"\x89MCAP", McapReader, salvage_mcap),
        (b"#ROSBAG V2.0", Ros1Reader, salvage_ros1),
    ):
        if head.startswith(magic):
            with suppress(*READ_ERRORS):
                return _Rosbags(reader(path))
            salvage(path, scratch / "salvaged")
            storage = _Rosbags(reader(scratch / "salvaged"))
            count = sum(topic.count or 0 for topic in storage.topics)
            log.warning("%s is cut short or damaged; recovered %d messages from it", shown, count)
            return storage
    raise InputError(f"{shown}: {'not an MCAP, sqlite3 or ROS 1 bag' if head else 'empty file'}")


def _inflate(path: Path, target: Path) -> Path:
    # What a cut file still gives is itself a cut file, which is recovered and reported in turn.
    with (
        zstd.open(path, "rb") as file,
        target.open("wb") as out,
        suppress(EOFError, zstd.ZstdError),
    ):
        while block := file.read1(1 << 17):
            out.write(block)
    return target


class _Rosbags:
    """MCAP or ROS 1. rosbags' `AnyReader` would refuse a bag over any one bad definition."""

    def __init__(self, reader: McapReader | Ros1Reader) -> None:
        reader.open()
        self._reader = reader
        self.topics = [
            Topic(
                *(c.id, c.topic, c.msgtype, c.msgdef.data),
                getattr(c.ext, "serialization_format", "ros1"),
                c.msgcount,
            )
            for c in reader.connections
        ]

    def messages(self, ids: Collection[int]) -> Iterator[tuple[Any, int, bytes]]:
        wanted = [connection for connection in self._reader.connections if connection.id in ids]
        if isinstance(self._reader, McapReader):
            # File order will do, and a scan holds one chunk at a time however long the file is.
            return self._reader.messages_scan(wanted)
        return self._reader.messages(wanted)

    def close(self) -> None:
        self._reader.close()


class _Sqlite:
    """Read directly: rosbags skips a write-ahead log, and cannot open a file that was cut."""

    def __init__(self, path: Path, shown: Path, head: bytes, scratch: Path) -> None:
        page_size = int.from_bytes(head[16:18], "big")
        whole_size = (65536 if page_size == 1 else page_size) * int.from_bytes(head[28:32], "big")
        journal = path.with_name(path.name + "-wal")
        size, uri = path.stat().st_size, f"{path.resolve().as_uri()}?immutable=1"
        if size < whole_size or journal.exists():
            copy = Path(shutil.copyfile(path, scratch / "copy"))
            if journal.exists():
                shutil.copyfile(journal, scratch / "copy-wal")
            else:
                log.warning("%s is cut short: %d%% of it is there", shown, 100 * size // whole_size)
                with copy.open("r+b") as file:
                    # A page that is half there would give rows of zeros.
                    file.truncate(size - size % max(page_size, 512))
                    file.truncate(whole_size)
            uri = copy.as_uri()
        self._database = database = sqlite3.connect(uri, uri=True)
        definitions = {}
        with suppress(sqlite3.DatabaseError):  # Bags before Iron have no such table.
            query = "SELECT topic_type, encoded_message_definition FROM message_definitions"
            definitions = dict(database.execute(query))
        query = "SELECT id, name, type, serialization_format FROM topics"
        self.topics = [
            Topic(key, name, kind, definitions.get(kind, ""), encoding, None)
            for key, name, kind, encoding in database.execute(query)
        ]

    def messages(self, ids: Collection[int]) -> Iterator[tuple[Any, int, bytes]]:
        marks = ",".join("?" * len(ids))
        query = f"SELECT topic_id, timestamp, data FROM messages WHERE topic_id IN ({marks})"
        for key, time, data in self._database.execute(f"{query} ORDER BY id", list(ids)):
            yield (key,), time, data

    def close(self) -> None:
        self._database.close()
