"""The arguments that the observer, demo and replay launch files all take."""

from collections.abc import Callable, Mapping
from typing import Any

from launch import LaunchDescription
from launch.actions import (
    DeclareLaunchArgument,
    OpaqueFunction,
    PopLaunchConfigurations,
    PushLaunchConfigurations,
)

from trust_observer.ros.launching.arguments import Arguments, absolute_namespace
from trust_observer.ros.launching.processes import Processes

_COMMON = {
    "namespace": ("", "One namespace is one supervisor."),
    "params_file": ("", "Parameters that replace the defaults in config/params.yaml."),
    "model": ("", "Model file. Empty leaves it to params_file, then to the default."),
    "profile": ("", "Profile. Empty leaves it to params_file."),
    "estimator": ("", "adaptive or switched. Empty leaves it to params_file."),
    "record": ("false", "Run 'ros2 bag record' on the trust topics."),
    "record_to": ("", "Folder for the recording. Empty means a new dated one."),
    "stop_on_failure": ("true", "If a process ends, stop the whole launch and exit with 1."),
}


def describe(
    build: Callable[[Arguments, Processes], None], own: Mapping[str, tuple[str | None, str]]
) -> LaunchDescription:
    """Declare the common arguments and `own`, and then call `build`.

    `own` has each argument's default and description. A default of None makes it required.
    Nothing starts until `build` has returned, so an error that it raises leaves nothing running.
    """
    table = {**_COMMON, **own}

    def run(context: Any) -> list[Any]:
        given = context.launch_configurations
        arguments = {name: given[name] for name in table}
        processes = Processes(arguments, absolute_namespace(arguments["namespace"], given))
        build(arguments, processes)
        return processes.actions

    declarations = [
        DeclareLaunchArgument(name, default_value=default, description=text)
        for name, (default, text) in table.items()
    ]
    # Without a scope, our defaults would replace those of a file that is included after ours.
    scoped = [*declarations, OpaqueFunction(function=run)]
    return LaunchDescription([PushLaunchConfigurations(), *scoped, PopLaunchConfigurations()])
