"""The `ros2 bag record` command."""

import os

from trust_observer.core.errors import InputError
from trust_observer.formats.resources import user_path
from trust_observer.ros.launching.arguments import Arguments, full_name, is_set, scratch_file
from trust_observer.wiring.topics import BACKLOG, RAW, SAMPLED, SETTINGS, TO_RECORD, USED

_OURS_ALONE = (*(SAMPLED[signal] for signal in RAW), *USED.values(), SETTINGS)
_WHOLE_BACKLOG = {
    "reliability": "reliable",
    "durability": "transient_local",
    "history": "keep_last",
    "depth": 4 * BACKLOG,
}
"""The recorder finds a topic late, and would keep only ten of the messages that were waiting."""


def record_command(arguments: Arguments, namespace: str) -> list[str]:
    # MCAP is written through buffers, which a killed recorder loses. This commits as it goes.
    command = ["ros2", "bag", "record", "--storage", "sqlite3"]
    command += ["--storage-preset-profile", "resilient"]
    profiles = {full_name(namespace, name): _WHOLE_BACKLOG for name in _OURS_ALONE}
    command += ["--qos-profile-overrides-path", str(scratch_file(profiles))]
    command += ["--use-sim-time"] * is_set(arguments, "use_sim_time")
    if arguments["record_to"]:
        if (folder := user_path(arguments["record_to"])).exists():
            raise InputError(f"record_to: {folder} exists already; name a new folder")
        command += ["--output", str(folder)]
    # Before Jazzy, topics are positional.
    command += [] if os.environ.get("ROS_DISTRO") in ("humble", "iron") else ["--topics"]
    return [*command, *(full_name(namespace, name) for name in TO_RECORD)]
