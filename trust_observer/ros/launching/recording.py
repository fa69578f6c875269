"""The `ros2 bag record` command."""

import os
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from trust_observer.core.errors import InputError
from trust_observer.formats.resources import user_path
from trust_observer.ros.launching.arguments import Arguments, full_name, is_set
from trust_observer.ros.launching.parameter_files import scratch_file
from trust_observer.wiring.fleet import on_robot
from trust_observer.wiring.topics import (
    BACKLOG,
    ESTIMATE,
    EVENT,
    RAW,
    RECORDED_ONCE,
    SAMPLED,
    SETTINGS,
    TO_RECORD,
    USED,
    USED_FACT,
)

_WITH_BACKLOG = (*(SAMPLED[signal] for signal in RAW), *USED.values(), EVENT, SETTINGS, USED_FACT)
"""Topics that only our nodes publish, so that they are certain to be transient-local."""
_WHOLE_BACKLOG = {
    "reliability": "reliable",
    "durability": "transient_local",
    "history": "keep_last",
    "depth": 4 * BACKLOG,
}
"""The recorder finds a topic late, and would keep only ten of the messages that were waiting."""


def record_command(arguments: Arguments, namespace: str, robots: Sequence[str] = ()) -> list[str]:
    """The command that records the trust topics in `namespace`, and those of each robot."""

    def full_names(topics: Iterable[str]) -> list[str]:
        homes = {topic: ("",) if topic in RECORDED_ONCE else ("", *robots) for topic in topics}
        return [full_name(namespace, on_robot(r, topic)) for topic in homes for r in homes[topic]]

    # MCAP is written through buffers, which a killed recorder loses. SQLite commits as it goes.
    command = ["ros2", "bag", "record", "--storage", "sqlite3"]
    command += ["--storage-preset-profile", "resilient"]
    profiles = dict.fromkeys(full_names(_WITH_BACKLOG), _WHOLE_BACKLOG)
    command += ["--qos-profile-overrides-path", str(scratch_file(profiles))]
    command += ["--use-sim-time"] * is_set(arguments, "use_sim_time")
    if arguments["record_to"]:
        if (folder := user_path(arguments["record_to"])).exists():
            raise InputError(f"record_to: {folder} exists already; name a new folder")
        command += ["--output", str(folder)]
    # Before Jazzy, topics are positional.
    command += [] if os.environ.get("ROS_DISTRO") in ("humble", "iron") else ["--topics"]
    return [*command, *full_names(TO_RECORD)]


def recorded_robots(bag: Path, namespace: str) -> tuple[str, ...]:
    """The robots under `namespace` for which the bag has estimates."""
    # Imported here because only a replay needs the libraries that read bags.
    from trust_observer.recordings.bags.storage import topic_names

    pattern = re.compile(f"{re.escape(namespace.rstrip('/'))}/(.+)/{ESTIMATE}")
    return tuple(sorted(found[1] for found in map(pattern.fullmatch, topic_names(bag)) if found))
