"""`replay` against rosbags alone reading and decoding the same topics.

Both are whole processes, with their bytecode cached as after an installation. It compares CPU time.
"""

import math
import os
import shutil
import sys
from multiprocessing import get_context
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.measure import report_target, run_process

RELEVANT = 200_000
DECODE_ONLY = """
import sys
from pathlib import Path
from rosbags.highlevel import AnyReader
with AnyReader([Path(sys.argv[1])]) as reader:
    wanted = [c for c in reader.connections if c.topic in ("/battery", "/joystick")]
    for connection, _, data in reader.messages(wanted):
        reader.deserialize(data, connection.msgtype)
"""


def write(path: Path, storage: str, relevant: int, varied: bool = False) -> None:
    """Two small topics at 50 Hz each, among 4 kB strings at 10 Hz.

    If `varied`, each message has a text of its own, as diagnostics do, and must be decoded in full.
    """
    from rosbags.rosbag2 import StoragePlugin, Writer

    from trust_observer.recordings.bags.types import known_types

    store, small, large = known_types(), "sensor_msgs/msg/Temperature", "std_msgs/msg/String"
    text = store.serialize_cdr(store.types[large]("x" * 4096), large)
    with Writer(path, version=8, storage_plugin=StoragePlugin[storage]) as writer:
        topics = [
            writer.add_connection(t, small, typestore=store) for t in ("/battery", "/joystick")
        ]
        noise = writer.add_connection("/camera", large, typestore=store)
        for index in range(relevant):
            time = 1_700_000_000 * 10**9 + index * 10**7
            stamp = store.types["builtin_interfaces/msg/Time"](*divmod(time, 10**9))
            header = store.types["std_msgs/msg/Header"](stamp, str(index) if varied else "")
            message = store.types[small](header, 50 + 40 * math.sin(index / 3000), 0.0)
            writer.write(topics[index % 2], time, store.serialize_cdr(message, small))
            if not index % 10:
                writer.write(noise, time, text)


def measure(
    folder: Path, storage: str, relevant: int, repeats: int, *, varied: bool = False
) -> tuple[float, float, float]:
    bag = folder / "bag"
    # In a process of its own, as a child's peak memory starts from its parent's.
    writer = get_context("spawn").Process(target=write, args=(bag, storage, relevant, varied))
    writer.start()
    writer.join()
    fields = "--status", "/battery:temperature", "--intervention", "/joystick:temperature"
    ours = sys.executable, "-m", "trust_observer", "replay", bag, "--out", folder / "e.csv", *fields
    theirs = sys.executable, "-c", DECODE_ONLY, bag
    runs = [(run_process(ours), run_process(theirs)) for _ in range(repeats)]
    shutil.rmtree(bag)
    (seconds, peak), (plain, _) = min(run[0] for run in runs), min(run[1] for run in runs)
    # On a busy machine, the two halves of a pair are slowed alike.
    ratio = median(own[0] / other[0] for own, other in runs)
    print(f"{storage}, {relevant:,}: replay {seconds:.2f} s, {peak:.0f} MB; rosbags {plain:.2f} s")
    return seconds, peak, ratio


def main() -> None:
    with TemporaryDirectory() as folder:
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ |= {"PYTHONPYCACHEPREFIX": f"{folder}/bytecode", "OMP_NUM_THREADS": "1"}
        for storage in ("MCAP", "SQLITE3"):
            seconds, peak, ratio = measure(Path(folder), storage, RELEVANT, 9)
            long_seconds, long_peak, _ = measure(Path(folder), storage, 10 * RELEVANT, 1)
            report_target("time against rosbags", ratio, 1)
            report_target("time at ten times the size", long_seconds / seconds, 12)
            report_target("memory at ten times the size", long_peak / peak, 1.2)
            *_, ratio = measure(Path(folder), storage, RELEVANT, 3, varied=True)
            print(f"time against rosbags, decoding each message in full: {ratio:.2f}×")


if __name__ == "__main__":
    main()
