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
    "trust_record": ("", "Folder that gets a new bag at each start. Empty records nothing."),
    "trust_record_limit": ("1000", "Megabytes of those bags to keep. The oldest are deleted."),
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
    namespace = arguments["trust_namespace"] or None
    return [
        RestartingNode(executable, namespace=namespace, parameters=files)
        for executable in robot_executables(guide=guide, console=console)
    ]


def recorder(arguments: Mapping[str, str]) -> list[Any]:
    from trust_observer.ros.launching.rolling_recorder import rolling_recorder

    return [rolling_recorder(arguments)] if arguments["trust_record"] else []


def start(context: Any) -> list[Any]:
    actions = []
    for part, make in (("Trust Observer", nodes), ("Trust Observer's recorder", recorder)):
        try:
            actions += make(context.launch_configurations)
        except Exception as error:
            get_logger("trust_observer").error(f"{part} is not started: {error}")
            break
    return actions


def generate_launch_description() -> LaunchDescription:
    declarations = [
        DeclareLaunchArgument(name, default_value=default, description=text)
        for name, (default, text) in ARGUMENTS.items()
    ]
    return LaunchDescription([GroupAction([*declarations, OpaqueFunction(function=start)])])
