"""Bags of other writers, and bags that a power loss or a bad disk has damaged."""

import random
import sqlite3
import struct
from contextlib import closing
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from mcap.writer import CompressionType, IndexType, Writer
from rosbags import rosbag1

from support.command import CASES, column, numbers
from support.seeded import SEEDED
from trust_observer.core import InputError
from trust_observer.recordings.bags.storage import READ_ERRORS, open_storage, zstd

RATED = "--reports", "/rating:data"
FEEDBACK = "/dock/_action/feedback"
ACTION = "string dock\n---\nbool docked\n---\nint8 FAR=1\nGap gap  # to go\n"
GAP = "float32 metres\n"
CDR = b"\0\1\0\0"
FEW = settings(SEEDED, max_examples=40)


def write_mcap(path, messages, schema=("std_msgs/msg/Float32", "ros2msg", "float32 data"), **how):
    with open(path, "wb") as file:
        writer = Writer(file, **how)
        writer.start()
        key = writer.register_schema(schema[0], schema[1], schema[2].encode())
        encoding, channels = "ros1" if schema[1] == "ros1msg" else "cdr", {}
        for topic, time, data in messages:
            if topic not in channels:
                channels[topic] = writer.register_channel(topic, encoding, key)
            writer.add_message(channels[topic], time, data, time)
        writer.finish()


def write_sqlite(path, messages):
    with closing(sqlite3.connect(path)) as database, database:
        database.executescript(
            "PRAGMA page_size = 1024;"
            "CREATE TABLE topics(id INTEGER PRIMARY KEY, name, type, serialization_format);"
            "CREATE TABLE messages(id INTEGER PRIMARY KEY, topic_id, timestamp, data);"
            "CREATE INDEX timestamp_idx ON messages (timestamp ASC);"
            "INSERT INTO topics VALUES (1, '/level', 'std_msgs/msg/Float32', 'cdr');"
        )
        database.executemany(
            "INSERT INTO messages VALUES (NULL, 1, ?, ?)", (m[1:] for m in messages)
        )


def write_ros1(path, messages, compression=None):
    writer = rosbag1.Writer(path)
    writer.chunk_threshold = 3000
    if compression:
        writer.set_compression(writer.CompressionFormat[compression])
    with writer:
        level = writer.add_connection("/level", "std_msgs/msg/Int8", msgdef="int8 data", md5sum="0")
        for _, time, data in messages:
            writer.write(level, time, data)


def write_zstd(path, messages):
    write_mcap(path, messages, use_chunking=False)
    data = path.read_bytes()
    path.write_bytes(
        b"".join(zstd.compress(data[at : at + 4000]) for at in range(0, len(data), 4000))
    )


def chunked(compression, **how):
    how |= {"chunk_size": 3000, "compression": CompressionType[compression]}
    return lambda path, messages: write_mcap(path, messages, **how)


WRITERS = {
    "mcap": chunked("NONE", enable_crcs=False),
    "mcap zstd": chunked("ZSTD"),
    "mcap lz4": chunked("LZ4"),
    "mcap with no chunks": lambda *what: write_mcap(*what, use_chunking=False),
    "mcap with no summary": chunked(
        "NONE",
        index_types=IndexType.NONE,
        **dict.fromkeys(("repeat_channels", "repeat_schemas", "use_statistics"), False),
    ),
    "zstd file": write_zstd,
    "sqlite": write_sqlite,
    "ros1": write_ros1,
    "ros1 bz2": lambda *what: write_ros1(*what, "BZ2"),
}


class Recording(tuple):
    def __repr__(self):
        return self[0]


@pytest.fixture(scope="module", params=WRITERS)
def recording(request, tmp_path_factory):
    """A file's form, its bytes and its messages. Some are long, and many end in zeros."""
    draw, path = random.Random(0), tmp_path_factory.mktemp("recording") / "bag"
    sizes = [draw.choice((12, 12, 40, 200, 2500)) for _ in range(120)]
    messages = [
        (10**18 + index, draw.randbytes(size) + bytes(draw.choice((0, 3))))
        for index, size in enumerate(sizes)
    ]
    WRITERS[request.param](path, [("/level", *message) for message in messages])
    assert read(path, path.read_bytes()) == messages
    return Recording((request.param, path, path.read_bytes(), messages))


def read(path, data):
    path.write_bytes(data)
    found = []
    try:
        with open_storage(path) as storage:
            try:
                for _, time, message in storage.messages([topic.id for topic in storage.topics]):
                    found.append((time, message))
            except READ_ERRORS:
                pass  # The reader keeps what came before, and warns.
    except InputError:
        assert not found
    return found


@FEW
@given(share=st.floats(0.15, 1), by_sector=st.booleans(), zeros=st.booleans())
def test_a_power_loss_keeps_every_whole_message_and_invents_none(
    recording, share, by_sector, zeros
):
    form, path, data, messages = recording
    cut = int(share * len(data)) // (512 if by_sector else 1) * (512 if by_sector else 1)
    if form == "sqlite" and zeros:
        # A row ends where its page does, so only whole sectors tell its zeros from the disk's.
        cut = min(cut - cut % 512, len(data) - 1024)
    found = read(path, data[:cut].ljust(len(data) if zeros else 0, b"\0"))
    assert found == [message for message in messages if message in found]
    if by_sector and form in ("mcap", "mcap with no chunks", "ros1", "sqlite"):
        short = [m for m in messages if len(m[1]) < 900 and m[1] in data[:cut]]
        assert set(short) <= set(found)
    assert len(found) >= (share - 0.2) * len(messages) - 5


@FEW
@given(changes=st.lists(st.tuples(st.floats(0, 1), st.binary(min_size=1, max_size=9)), max_size=6))
def test_damage_anywhere_gives_messages_or_a_refusal(recording, changes):
    _, path, data, messages = recording
    damaged = bytearray(data)
    for share, noise in changes:
        at = int(share * (len(data) - 9))
        damaged[at : at + len(noise)] = noise
    found = read(path, damaged)
    assert len(found) <= len(messages)
    assert all(isinstance(time, int) and isinstance(body, bytes) for time, body in found)


def test_a_damaged_chunk_costs_only_its_own_messages(tmp_path, caplog):
    messages = [(time, CDR + struct.pack("<f", time)) for time in range(1, 400)]
    chunked("NONE")(path := tmp_path / "bag", [("/level", *message) for message in messages])
    found = read(path, path.read_bytes().replace(messages[200][1], CDR + b"oops"))
    assert 300 < len(found) < 399
    assert {messages[0], messages[-1]} <= set(found) <= set(messages)
    assert "passed over 1 damaged chunk" in caplog.text


@pytest.mark.parametrize(
    ("bag", "clean"),
    [
        ("mcap-torn-length", "clean.csv"),
        ("mcap-torn-value", "clean.csv"),
        ("sqlite-zero-pages", "clean-sqlite.csv"),
    ],
)
def test_a_tail_of_zeros_is_passed_over_with_a_warning(cli, bag, clean):
    case = CASES / "power-loss-zero-tail"
    rows = cli.replay(case / bag, "--status", "/progress:point.x", *RATED)
    assert "cut short" in cli.err
    assert numbers(rows) == numbers(cli.replay(case / clean))


def test_a_killed_recorders_rows_are_read_from_its_log_which_stays_as_it_is(cli):
    Path("bag").mkdir()
    with closing(sqlite3.connect("live.db3")) as recorder:
        recorder.execute("PRAGMA journal_mode = WAL")
        recorder.execute("SELECT * FROM sqlite_master")  # While it is open, the log stays.
        write_sqlite("live.db3", [("", t * 10**9, CDR + struct.pack("<f", t)) for t in (40, 41)])
        left = {
            Path(f"bag/bag_0.db3{end}"): Path(f"live.db3{end}").read_bytes()
            for end in ("", "-wal", "-shm")
        }
    for path, data in left.items():
        path.write_bytes(data)
    assert b"topics" not in Path("bag/bag_0.db3").read_bytes()
    rows = cli.replay("bag", "--reports", "/level:data", "--estimator", "switched")
    assert column(rows, "trust") == [40, 41]
    assert {path: path.read_bytes() for path in Path("bag").iterdir()} == left


def test_a_bag_that_lost_its_topics_is_refused(cli):
    bag = CASES / "power-loss-zero-tail/sqlite-torn-topics"
    assert "table of topics" in cli.refuses("replay", bag, *RATED, "--out", "e.csv")


@pytest.mark.parametrize("name", ["empty-profile.mcap", "mixed-encodings.mcap"])
def test_other_profiles_and_encodings_do_not_matter(cli, name):
    case = CASES / "mcap-other-writers"
    rows = cli.replay(case / name, "--status", "/progress:data", *RATED)
    assert "warning" not in cli.err
    assert numbers(rows) == numbers(cli.replay(case / "clean.csv"))


def test_only_asking_for_an_unreadable_channel_is_refused(cli):
    case, out = CASES / "action-feedback-bag", ("--out", "e.csv")
    rows = cli.replay(
        case / "bag", "--status", "/odom:pose.pose.position.x", "--status-range", 0, 40
    )
    assert numbers(rows) == numbers(cli.replay(case / "clean.csv"))
    feedback = "/navigate_to_pose/_action/feedback:feedback.distance_remaining"
    refusal = cli.refuses("replay", case / "bag", "--status", feedback, *out)
    assert "--msg nav2_msgs/action/NavigateToPose.action" in refusal
    mixed = CASES / "mcap-other-writers/mixed-encodings.mcap"
    assert "'json'" in cli.refuses("replay", mixed, "--status", "/notes:text", *out)


def test_ros1_messages_in_an_mcap_are_read(cli):
    messages = [("/rating", 10**9, struct.pack("<f", 70))]
    write_mcap("r.mcap", messages, ("std_msgs/Float32", "ros1msg", "float32 data"))
    assert column(cli.replay("r.mcap", *RATED, "--estimator", "switched"), "trust") == [70]


@pytest.mark.parametrize(
    ("encoding", "text", "flags"),
    [
        ("unknown", "", ["--msg", "docks"]),
        ("unknown", "", ["--msg", "docks/action/Dock.action", "--msg", "docks/msg/Gap.msg"]),
        ("ros2msg", "not a definition!", ["--msg", "docks"]),
        ("ros2msg", f"{ACTION}{'=' * 80}\nMSG: docks/Gap\n{GAP}", []),
    ],
    ids=["folder", "files", "over a bad definition", "in the bag"],
)
def test_an_actions_definition_opens_its_feedback(cli, encoding, text, flags):
    for name, content in (("action/Dock.action", ACTION), ("msg/Gap.msg", GAP)):
        Path("docks", name).parent.mkdir(parents=True)
        Path("docks", name).write_text(content)
    messages = [(FEEDBACK, 10**9, CDR + bytes(range(16)) + struct.pack("<f", 42))]
    write_mcap("r.mcap", messages, ("docks/action/Dock_FeedbackMessage", encoding, text))
    field = "--reports", f"{FEEDBACK}:feedback.gap.metres"
    assert column(cli.replay("r.mcap", *field, *flags, "--estimator", "switched"), "trust") == [42]
