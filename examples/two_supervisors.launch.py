"""One observer for each supervisor, both watching the same robot's /status."""

from launch import LaunchDescription
from launch.actions import GroupAction, IncludeLaunchDescription
from launch.substitutions import PathJoinSubstitution
from launch_ros.actions import SetRemap
from launch_ros.substitutions import FindPackageShare


def generate_launch_description() -> LaunchDescription:
    observer = PathJoinSubstitution(
        [FindPackageShare("trust_observer"), "launch", "observer.launch.py"]
    )
    return LaunchDescription(
        GroupAction(
            [
                SetRemap("status", "/status"),
                IncludeLaunchDescription(observer, launch_arguments={"namespace": name}.items()),
            ]
        )
        for name in ("pilot", "medic")
    )
