"""The arguments that every launch file takes."""

from collections.abc import Callable, Mapping
from typing import Any

from launch import LaunchDescription
from launch.actions import DeclareLaunchArgument, OpaqueFunction

from trust_observer.ros.launching.arguments import Arguments, full_name
from trust_observer.ros.launching.processes import Processes

_COMMON = {
    "namespace": ("", "One namespace is one supervisor."),
    "params_file": ("", "Parameters that replace the defaults in config/params.yaml."),
    "model": ("", "Model file. Empty leaves it to params_file, then to general."),
    "profile": ("", "Profile. Empty leaves it to params_file."),
    "estimator": ("", "adaptive or switched. Empty leaves it to params_file."),
    "record": ("false", "Run 'ros2 bag record' on the trust topics."),
    "record_to": ("", "Folder for the recording. Empty means a new dated one."),
    "stop_on_failure": ("true", "If a process ends, stop the whole launch and exit with 1."),
}


def describe(
    build: Callable[[Arguments, Processes], None], own: Mapping[str, tuple[str | None, str]]
) -> LaunchDescription:
    """Declare the common arguments and `own`, each a default and a description, then `build`.

    Nothing starts until `build` has returned, so an error that it raises leaves nothing running.
    """
    table = {**_COMMON, **own}

    def run(context: Any) -> list[Any]:
        given = context.launch_configurations
        arguments = {name: given[name] for name in table}
        namespace = arguments["namespace"]
        if not namespace.startswith("/"):  # An including file may have pushed one.
            namespace = full_name(given.get("ros_namespace", ""), namespace)
        processes = Processes(arguments, namespace)
        build(arguments, processes)
        return processes.actions

    declarations = [
        DeclareLaunchArgument(name, default_value=default, description=text)
        for name, (default, text) in table.items()
    ]
    return LaunchDescription([*declarations, OpaqueFunction(function=run)])
