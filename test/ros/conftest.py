import importlib.util
import subprocess

import pytest

# These files import ROS messages at the top.
collect_ignore_glob = [] if importlib.util.find_spec("rclpy") else ["test_*.py"]


def pytest_report_header():
    return "test/ros is left out: ROS 2 is not installed" if collect_ignore_glob else None


@pytest.fixture
def rosbag2():
    if subprocess.run(["ros2", "bag", "record", "--help"], capture_output=True).returncode:
        pytest.skip("rosbag2 is not installed; it is not on PyPI")


@pytest.fixture
def observed(graph):
    """Starts an observer that has seen the clock at 100 s. Gives it and its estimates."""

    def start(**parameters):
        estimates = graph.estimates()
        process = graph.start("observer_node", parameters)
        graph.sync(100.0)
        return process, estimates

    return start
