"""What the launch files share."""

import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from launch import LaunchDescription
from launch.actions import (
    DeclareLaunchArgument,
    ExecuteProcess,
    OpaqueFunction,
    SetEnvironmentVariable,
)
from launch_ros.actions import Node
from launch_ros.parameter_descriptions import ParameterValue

from trust_observer.formats.topics import RECORDED
from trust_observer.live.local import keep_on_this_machine

Arguments = Mapping[str, str]

DEMO_DOMAIN = "73"
PATIENT = {"step_delay": 0.5}
"""Simulated and recorded samples arrive a moment after their stamps."""
SAMPLERS = ("status_sampler_node", "intervention_sampler_node")
_COMMON = {
    "namespace": ("", "One namespace is one supervisor."),
    "params_file": ("", "Parameters that replace the defaults in config/params.yaml."),
    "model": ("", "Model file. Empty leaves it to params_file, then to general."),
    "profile": ("", "Profile. Empty leaves it to params_file."),
    "estimator": ("", "adaptive or switched. Empty leaves it to params_file."),
    "record": ("false", "Run 'ros2 bag record' on the trust topics."),
    "record_to": ("", "Folder for the recording. Empty means a new dated one."),
}


def describe(
    build: Callable[[Arguments], list[Any]], own: Mapping[str, tuple[str | None, str]]
) -> LaunchDescription:
    """Declare the common arguments and `own`, each a default and a description, then `build`."""
    table = {**_COMMON, **own}

    def run(context: Any) -> list[Any]:
        return build({name: context.launch_configurations[name] for name in table})

    declarations = [
        DeclareLaunchArgument(name, default_value=default, description=text)
        for name, (default, text) in table.items()
    ]
    return LaunchDescription([*declarations, OpaqueFunction(function=run)])


def is_set(arguments: Arguments, name: str) -> bool:
    value = arguments[name].lower()
    if value not in ("true", "false", "1", "0", ""):
        raise ValueError(f"{name} must be true or false, not '{arguments[name]}'")
    return value in ("true", "1")


def node(
    executable: str,
    arguments: Arguments,
    extra: Mapping[str, Any] = {},
    defaults: Mapping[str, Any] = {},
    **options: Any,
) -> Any:
    """Arguments and `extra` win over `params_file` unless empty, and that wins over `defaults`."""
    files = [Path(arguments["params_file"]).expanduser()] if arguments["params_file"] else []
    if files and not files[0].is_file():
        raise FileNotFoundError(f"params_file: there is no file {files[0]}")
    chosen = {name: arguments[name] for name in ("model", "profile", "estimator")}
    values = {
        name: ParameterValue(value, value_type=str) if isinstance(value, str) else value
        for name, value in {**chosen, **extra}.items()
        if value != ""
    }
    if arguments["use_sim_time"]:
        values["use_sim_time"] = is_set(arguments, "use_sim_time")
    return Node(
        package="trust_observer",
        executable=executable,
        namespace=arguments["namespace"] or None,
        parameters=[source for source in (dict(defaults), *files, values) if source],
        output="screen",
        **options,
    )


def topic(arguments: Arguments, relative: str) -> str:
    return "/" + "/".join(filter(None, (arguments["namespace"].strip("/"), relative)))


def recorder(arguments: Arguments) -> list[Any]:
    if not is_set(arguments, "record"):
        return []
    # Before Jazzy, topics are positional.
    flag = [] if os.environ.get("ROS_DISTRO") in ("humble", "iron") else ["--topics"]
    command = ["ros2", "bag", "record", *flag, *(topic(arguments, name) for name in RECORDED)]
    command += ["--use-sim-time"] * is_set(arguments, "use_sim_time")
    command += ["--output", arguments["record_to"]] * bool(arguments["record_to"])
    return [ExecuteProcess(cmd=command, output="screen")]


def stay_local() -> list[Any]:
    """Simulated topics and a simulated /clock must not reach a robot on the network."""
    environment = {
        "ROS_DISTRO": os.environ.get("ROS_DISTRO", ""),
        "ROS_DOMAIN_ID": os.environ.get("ROS_DOMAIN_ID") or DEMO_DOMAIN,
    }
    keep_on_this_machine(environment)
    return [SetEnvironmentVariable(name, value) for name, value in environment.items()]
