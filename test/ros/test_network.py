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
from support.graph import executable
from support.missions import REPORT, STATUS, run
from trust_observer.core import Sample, Signal
from trust_observer.formats import load_model

FIELD_NODE = Path(lossy_link.__file__).with_name("field_node.py")
LISTEN = """
import select, socket, sys
ports = [socket.socket(type=socket.SOCK_DGRAM) for _ in sys.argv[1:]]
for port, number in zip(ports, sys.argv[1:]):
    port.bind(("", int(number)))
print("ready")
print("called", select.select(ports, [], [])[0])
"""
PEER_PROFILE = """<profiles><participant profile_name="robot" is_default_profile="true">
<rtps><builtin><initialPeersList><locator>
<udpv4><address>{address}</address><port>{port}</port></udpv4>
</locator></initialPeersList></builtin></rtps></participant></profiles>"""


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


def connect(graph, namespaces, loss):
    """Joins the namespaces, and gives the words that run a command in each."""
    inside = [("ip", "netns", "exec", name) for name in namespaces]
    link = graph.spawn(*inside[0], sys.executable, lossy_link.__file__, namespaces[1], loss)
    graph.wait(lambda: "ready" in link.log)
    return inside


def test_a_demo_calls_no_other_machine_whatever_the_environment_says(namespaces, graph):
    laptop, robot = connect(graph, namespaces, 0)
    address = lossy_link.ADDRESSES[1]
    first_port = 7410 + 250 * int(graph.environment["ROS_DOMAIN_ID"])
    profile = graph.folder / "DEFAULT_FASTDDS_PROFILES.xml"
    profile.write_text(PEER_PROFILE.format(address=address, port=first_port + 2))
    ways = [
        f"ROS_DISCOVERY_SERVER={address}:11811",
        f"ROS_STATIC_PEERS={address}",
        f"FASTDDS_DEFAULT_PROFILES_FILE={profile}",
        f"FASTRTPS_DEFAULT_PROFILES_FILE={profile}",
        "ROS_AUTOMATIC_DISCOVERY_RANGE=SUBNET",
    ]
    ports = graph.spawn(*robot, sys.executable, "-uc", LISTEN, 11811, first_port, first_port + 2)
    graph.wait(lambda: "ready" in ports.log)
    options = "--duration", 10, "--speed", 10, "--out", "out"
    demo = graph.spawn(*laptop, "env", *ways, executable("trust-observer"), "demo", *options)
    assert demo.child.wait(120) == 0
    assert "called" not in ports.log
    # A robot's own nodes must follow the same settings.
    graph.start("observer_node", prefix=(*laptop, "env", *ways))
    graph.wait(lambda: "called" in ports.log)


def test_a_demo_does_not_answer_a_robot_that_has_it_as_a_static_peer(namespaces, graph):
    laptop, robot = connect(graph, namespaces, 0)
    peer = f"ROS_STATIC_PEERS={lossy_link.ADDRESSES[0]}"
    far = graph.spawn(*robot, "env", peer, sys.executable, FIELD_NODE, "watch")
    near = graph.spawn(*laptop, sys.executable, FIELD_NODE, "watch")
    demo = graph.spawn(*laptop, executable("trust-observer"), "demo", "--speed", 2, "--out", "out")
    graph.wait(lambda: len(logged(near, "estimate")) > 12, 90)
    demo.kill()
    assert not logged(far, "estimate", "status")
    # The discovery range alone does not keep that robot out.
    graph.start("status_sampler_node", {"use_sim_time": False}, prefix=laptop)
    graph.spawn(*laptop, sys.executable, FIELD_NODE, "talk")
    graph.wait(lambda: logged(far, "status"))


@pytest.mark.timeout(300)
def test_after_loss_and_a_partition_the_estimate_is_that_of_an_unbroken_run(namespaces, graph):
    model = load_model("general")
    peers = reversed(lossy_link.ADDRESSES)
    robot, base = (
        (*inside, "env", f"ROS_STATIC_PEERS={peer}")
        for inside, peer in zip(connect(graph, namespaces, 0.2), peers, strict=True)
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
        return abs(run(model, [*sent, held])[-1].trust - trust)

    assert misses() > 1e-3
    graph.wait(lambda: misses() < 1e-9, 80)
