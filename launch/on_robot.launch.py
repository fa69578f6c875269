"""The launch file to include in a robot's own.

It reads only its `trust_` arguments and the including file's `use_sim_time`, and sets nothing. It
restarts a node that dies. Whatever goes wrong is logged, and the rest of the launch goes on.
"""

from collections.abc import Mapping
from typing import Any

from launch import LaunchDescription
from launch.actions import DeclareLaunchArgument, GroupAction, OpaqueFunction
from launch.logging import get_logger

ARGUMENTS = {
    "trust_params": ("", "Parameter file, such as the one that 'trust-observer init' writes."),
    "trust_model": ("", "Model file. Empty leaves it to trust_params, then to general."),
    "trust_namespace": ("", "One namespace is one supervisor."),
    "trust_console": ("false", "Serve the trust buttons and the estimate to a browser."),
    "trust_guide": ("false", "Publish cues and a reference that guide trust."),
}
"""Each argument's default and description."""


def nodes(arguments: Mapping[str, str]) -> list[Any]:
    # Imported here, so that even a broken installation of numpy cannot stop the robot's launch.
    from trust_observer.ros.launching.arguments import is_set
    from trust_observer.ros.launching.exits import RestartingNode
    from trust_observer.ros.launching.parameter_files import UserParameters
    from trust_observer.ros.launching.processes import robot_executables

    overrides: dict[str, Any] = {"model": arguments["trust_model"]}
    if arguments.get("use_sim_time"):
        overrides["use_sim_time"] = is_set(arguments, "use_sim_time")
    files = UserParameters(arguments["trust_params"]).files(overrides, {})
    guide, console = is_set(arguments, "trust_guide"), is_set(arguments, "trust_console")
    return [
        RestartingNode(
            package="trust_observer",
            executable=executable,
            namespace=arguments["trust_namespace"] or None,
            parameters=files,
            output="screen",
        )
        for executable in robot_executables(guide=guide, console=console)
    ]


def start(context: Any) -> list[Any]:
    try:
        return nodes(context.launch_configurations)
    except Exception as error:
        get_logger("trust_observer").error(f"Trust Observer is not started: {error}")
        return []


def generate_launch_description() -> LaunchDescription:
    declarations = [
        DeclareLaunchArgument(name, default_value=default, description=text)
        for name, (default, text) in ARGUMENTS.items()
    ]
    return LaunchDescription([GroupAction([*declarations, OpaqueFunction(function=start)])])
