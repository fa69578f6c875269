import os

import pytest

from support.command import Command
from trust_observer.formats import load_model
from trust_observer.ros.isolation import WAYS_OUT

pytest.register_assert_rewrite("support.browser", "support.chromium")

os.environ.setdefault("OMP_NUM_THREADS", "1")  # Parallel workers' threads would fight for cores.
os.environ["ROS_AUTOMATIC_DISCOVERY_RANGE"] = "LOCALHOST"
os.environ["ROS_PYTHON_CHECK_FIELDS"] = "1"  # Humble always checks the fields of a message.
for name in WAYS_OUT:
    os.environ.pop(name, None)


@pytest.fixture(scope="session")
def published():
    return load_model()


@pytest.fixture(scope="session")
def general():
    return load_model("general")


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """The `trust-observer` command, run in an empty folder."""
    monkeypatch.chdir(tmp_path)
    return Command(capsys)


@pytest.fixture
def graph(tmp_path):
    """A ROS domain of the test's own, with a node to drive and watch it."""
    pytest.importorskip("rclpy", reason="ROS 2 is not installed")
    from support.graph import Graph

    with Graph(tmp_path) as made:
        yield made
