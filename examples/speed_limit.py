"""Runs the speed-limit node, even where Nav2 is absent. There it gives only speed_limit_percent.

With Nav2, `ros2 run trust_observer speed_limit_node` does the same. To connect the reference to
another lever of your robot, start from trust_observer/ros/nodes/speed_limit.py.
"""

import sys
from typing import Any

from trust_observer.ros.process import Stop, run_process, spin


def limit_speed(executor: Any, stop: Stop) -> None:
    # rclpy is imported only now, so that `run_process` can explain a missing installation.
    from trust_observer.ros.nodes.speed_limit import SpeedLimitNode

    spin(executor, stop, SpeedLimitNode(needs_nav2=False))


if __name__ == "__main__":
    sys.exit(run_process(limit_speed))
