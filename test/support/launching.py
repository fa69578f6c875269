"""Runs launch files with upstream's `ros2 launch`. Importing this skips where that is absent."""

import os
import re
import shutil
import signal
import time
from pathlib import Path

import pytest

pytest.importorskip("launch_ros", reason="launch_ros is not installed; it is not on PyPI")
if not shutil.which("ros2"):
    pytest.skip("there is no ros2 command", allow_module_level=True)


def launch(graph, name, *arguments):
    """Start one of the package's launch files by its short name, or any other by its path."""
    file = [name] if isinstance(name, Path) else ["trust_observer", f"{name}.launch.py"]
    return graph.spawn("env", "--default-signal=INT", "ros2", "launch", *file, *arguments)


def interrupt(process, nodes):
    """Press Ctrl-C as in a terminal, where each node gets one directly and one from launch."""
    # Upstream's launch can hang if Ctrl-C finds it busy, as it is just after printing a line.
    while "State:\tS" not in Path(f"/proc/{process.child.pid}/status").read_text():
        time.sleep(0.05)
    os.killpg(process.child.pid, signal.SIGINT)
    assert process.child.wait(30) == 0
    # The recorder is not counted: rosbag2 0.26 can abort on a message that follows its bag's end.
    assert len(re.findall(r"_node-\d+\]: process has finished cleanly", process.log)) == nodes


def starts(process):
    """The name and process id of everything that launch has started, in order."""
    found = re.findall(r"\[(\w+)-\d+\]: process started with pid \[(\d+)\]", process.log)
    return [(name, int(number)) for name, number in found]


def children(process):
    """The latest process id of each name."""
    return dict(starts(process))
