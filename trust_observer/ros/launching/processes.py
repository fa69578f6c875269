"""The processes that a launch file starts."""

import os
import shutil
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ament_index_python.packages import PackageNotFoundError, get_package_prefix
from launch.actions import ExecuteProcess, SetEnvironmentVariable, UnsetEnvironmentVariable
from launch_ros.actions import Node

from trust_observer.core.errors import InputError
from trust_observer.formats.resources import resource
from trust_observer.ros.isolation import keep_on_this_machine
from trust_observer.ros.launching.arguments import Arguments, full_name, is_set
from trust_observer.ros.launching.exits import stop_launch_on_exit
from trust_observer.ros.launching.parameter_files import UserParameters
from trust_observer.ros.launching.recording import record_command, recorded_robots
from trust_observer.wiring.fleet import robot_names

DEMO_DOMAIN = "73"
SAMPLERS = ("status_sampler_node", "intervention_sampler_node")


def robot_executables(*, guide: bool, console: bool) -> list[str]:
    """The nodes for a robot. A fleet has the same ones, as each node serves all of `robots`."""
    optional = {"guide_node": guide, "console_node": console}
    return [*SAMPLERS, "observer_node", *(name for name, wanted in optional.items() if wanted)]


class Processes:
    """Collects launch actions. Each method checks what it can, and raises `InputError`."""

    def __init__(self, arguments: Arguments, namespace: str) -> None:
        self._arguments = arguments
        self._namespace = namespace
        self._parameters = UserParameters(arguments["params_file"])
        self.actions: list[Any] = []

    def file_values(self, node: str) -> dict[str, Any]:
        """What `params_file` gives the node of this name, as text."""
        return self._parameters.values_for(full_name(self._namespace, node))

    def stay_local(self) -> None:
        """Keep simulated topics and a simulated /clock from reaching a robot on the network.

        The change lasts past an include, so that the including file's later nodes join the run.
        """
        old = dict(os.environ)
        new = old | {"ROS_DOMAIN_ID": old.get("ROS_DOMAIN_ID") or DEMO_DOMAIN}
        keep_on_this_machine(new)
        self.actions += [UnsetEnvironmentVariable(name) for name in old.keys() - new.keys()]
        self.actions += [SetEnvironmentVariable(*pair) for pair in new.items() - old.items()]

    def node(
        self,
        executable: str,
        values: Mapping[str, Any] = {},
        defaults: Mapping[str, Any] = {},
    ) -> None:
        """Add one of our nodes. The arguments and `values` win over `params_file` unless they are
        empty, and `params_file` wins over `defaults`."""
        arguments = self._arguments
        overrides: dict[str, Any] = {
            name: arguments[name] for name in ("model", "profile", "estimator")
        }
        if arguments["use_sim_time"]:
            overrides["use_sim_time"] = is_set(arguments, "use_sim_time")
        node = Node(
            package="trust_observer",
            executable=executable,
            namespace=arguments["namespace"] or None,
            parameters=self._parameters.files({**overrides, **values}, defaults),
            output="screen",
        )
        self._add(node, executable)

    def recorder(self, played: Path | None = None) -> None:
        """Add `ros2 bag record` if the arguments ask for it.

        It records the robots of `params_file`, or else those of the bag that is `played`.
        """
        if not is_set(self._arguments, "record"):
            return
        if not shutil.which("ros2"):
            raise InputError("record:=true needs the ros2 command")
        robots = robot_names(self.file_values("observer"))
        if played and not robots:
            robots = recorded_robots(played, self._namespace)
        command = record_command(self._arguments, self._namespace, robots)
        self._add(ExecuteProcess(cmd=command, name="recorder", output="screen"), "the recorder")

    def rviz(self) -> None:
        try:
            get_package_prefix("rviz2")
        except PackageNotFoundError:
            raise InputError("rviz:=true needs the package rviz2, which is not installed") from None
        viewer = Node(
            package="rviz2",
            executable="rviz2",
            namespace=self._arguments["namespace"] or None,
            arguments=["-d", str(resource("config/swarm.rviz"))],
        )
        self._add(viewer, "rviz2", may_close=True)

    def _add(self, process: Any, name: str, *, may_close: bool = False) -> None:
        if is_set(self._arguments, "stop_on_failure"):
            self.actions += stop_launch_on_exit(process, name, may_close=may_close)
        self.actions.append(process)
