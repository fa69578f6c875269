"""Signals that come while a program is still importing its libraries."""

import signal
import sys
import time
from pathlib import Path

import pytest

from support.graph import executable


def await_library(process, library):
    maps = Path(f"/proc/{process.child.pid}/maps")
    while library not in maps.read_text():
        assert process.child.poll() is None, process.log
        time.sleep(0.002)


@pytest.mark.parametrize(
    ("name", "library", "number"),
    [
        ("observer_node", "numpy", signal.SIGINT),
        ("observer_node", "_rclpy", signal.SIGINT),
        ("status_sampler_node", "numpy", signal.SIGTERM),
        ("guide_node", "numpy", signal.SIGINT),
        ("swarm_sim_node", "numpy", signal.SIGINT),
    ],
)
def test_a_node_that_is_stopped_as_it_starts_exits_cleanly(graph, name, library, number):
    process = graph.spawn(executable(name))
    await_library(process, library)
    assert process.stop(number) == 0


@pytest.mark.parametrize("library", ["numpy", "_yaml"])
def test_a_command_that_is_interrupted_as_it_starts_leaves_no_traceback(graph, library):
    (graph.folder / "t.csv").write_text("time,outcome\n0,1\n")
    command = "replay", "t.csv", "--out", "e.csv", "--html", "r.html"
    # A shell starts its background jobs with SIGINT ignored, and the command respects that.
    python = "env", "--default-signal=INT", sys.executable
    process = graph.spawn(*python, "-m", "trust_observer", *command)
    await_library(process, library)
    assert (process.stop(), process.log) == (130, "")
