"""A robot and a base station, in two network namespaces that this test makes."""

import json
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest

from support import lossy_link
from support.missions import REPORT, STATUS, run
from trust_observer.core import Sample, Signal

FIELD_NODE = Path(lossy_link.__file__).with_name("field_node.py")


@pytest.fixture
def namespaces():
    if os.geteuid() or not shutil.which("ip") or not os.path.exists("/dev/net/tun"):
        pytest.skip("network namespaces need root, the ip command and /dev/net/tun")
    names = [f"trust-{role}-{os.getpid()}" for role in ("robot", "base")]
    if subprocess.run(["ip", "netns", "add", names[0]]).returncode:
        pytest.skip("this machine does not allow network namespaces")
    subprocess.run(["ip", "netns", "add", names[1]], check=True)
    yield names
    for name in names:
        subprocess.run(["ip", "netns", "delete", name], check=True)


def logged(process, *names):
    lines = [line for line in process.log.splitlines() if line.endswith("]") and line[1].isdigit()]
    return [row for row in map(json.loads, lines) if row[1] in names]


@pytest.mark.timeout(300)
def test_after_loss_and_a_partition_the_estimate_is_that_of_an_unbroken_run(
    namespaces, graph, published
):
    link = graph.spawn(
        "ip",
        "netns",
        "exec",
        namespaces[0],
        sys.executable,
        lossy_link.__file__,
        namespaces[1],
        0.2,
    )
    graph.wait(lambda: "ready" in link.log)
    robot, base = (
        ("ip", "netns", "exec", name, "env", f"ROS_STATIC_PEERS={peer}")
        for name, peer in zip(namespaces, reversed(lossy_link.ADDRESSES), strict=True)
    )
    graph.start("observer_node", {"use_sim_time": False}, prefix=base)
    watcher = graph.spawn(*base, sys.executable, FIELD_NODE, "watch")
    graph.start("status_sampler_node", {"use_sim_time": False}, prefix=robot)
    talker = graph.spawn(*robot, sys.executable, FIELD_NODE, "talk")
    graph.wait(lambda: len(logged(watcher, "estimate")) > 5 and logged(watcher, "status"), 90)

    (graph.folder / "cut").touch()
    cut = time.time()
    graph.wait(lambda: time.time() > cut + 30)
    assert logged(watcher, "status")[-1][0] < cut < logged(talker, "status")[-1][0] - 25
    (graph.folder / "hush").touch()
    (graph.folder / "cut").unlink()

    def misses():
        sent = [Sample(t, Signal(name), v) for t, name, v in logged(talker, STATUS, REPORT)]
        stamp, _, trust = logged(watcher, "estimate")[-1]
        held = max(sample for sample in sent if sample.signal is STATUS)._replace(time=stamp)
        return abs(run(published, [*sent, held])[-1].trust - trust)

    assert misses() > 1e-3
    graph.wait(lambda: misses() < 1e-9, 80)
