"""The samplers and the observer, for a robot or a fleet.

A robot's own launch file should include on_robot.launch.py instead.
"""

from launch import LaunchDescription

from trust_observer.ros.launching.arguments import Arguments, is_set
from trust_observer.ros.launching.description import describe
from trust_observer.ros.launching.processes import Processes, robot_executables


def build(arguments: Arguments, processes: Processes) -> None:
    guide, console = is_set(arguments, "guide"), is_set(arguments, "console")
    for executable in robot_executables(guide=guide, console=console):
        processes.node(executable)
    processes.recorder()


def generate_launch_description() -> LaunchDescription:
    return describe(
        build,
        {
            "use_sim_time": ("", "Follow /clock. Empty leaves it to params_file, then false."),
            "console": ("false", "Serve the trust buttons and the estimate to a browser."),
            "guide": ("false", "Publish cues and a reference that guide trust."),
        },
    )
