"""The processes that a launch file starts, and what happens when one of them ends."""

import os
import shutil
import signal
from collections.abc import Mapping
from typing import Any

from ament_index_python.packages import PackageNotFoundError, get_package_prefix
from launch.actions import (
    ExecuteProcess,
    RegisterEventHandler,
    SetEnvironmentVariable,
    UnsetEnvironmentVariable,
)
from launch.event_handlers import OnProcessExit, OnProcessIO
from launch_ros.actions import Node

from trust_observer.core.errors import InputError
from trust_observer.formats.resources import resource
from trust_observer.ros.isolation import keep_on_this_machine
from trust_observer.ros.launching.arguments import Arguments, is_set, parameter_files
from trust_observer.ros.launching.recording import record_command

DEMO_DOMAIN = "73"
SAMPLERS = ("status_sampler_node", "intervention_sampler_node")


class Processes:
    """Collects launch actions. Each method checks what it can, and raises `InputError`."""

    def __init__(self, arguments: Arguments, namespace: str) -> None:
        self._arguments = arguments
        self.namespace = namespace
        """Where the nodes end up, with any namespace that an including file pushed."""
        self.actions: list[Any] = []

    def stay_local(self) -> None:
        """Simulated topics and a simulated /clock must not reach a robot on the network."""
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
        """Arguments and `values` win over `params_file` unless empty, and that over `defaults`."""
        arguments = self._arguments
        given: dict[str, Any] = {
            name: arguments[name] for name in ("model", "profile", "estimator")
        }
        if arguments["use_sim_time"]:
            given["use_sim_time"] = is_set(arguments, "use_sim_time")
        node = Node(
            package="trust_observer",
            executable=executable,
            namespace=arguments["namespace"] or None,
            parameters=parameter_files(arguments, {**given, **values}, defaults),
            output="screen",
        )
        self._add(node, executable)

    def recorder(self) -> None:
        """Start one if the arguments ask for it."""
        if is_set(self._arguments, "record"):
            if not shutil.which("ros2"):
                raise InputError("record:=true needs the ros2 command")
            command = record_command(self._arguments, self.namespace)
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
        last_words = ""

        def listen(event: Any) -> None:
            nonlocal last_words
            last_words = event.text.decode(errors="replace").strip() or last_words

        def check(event: Any, context: Any) -> None:
            code = event.returncode
            if context.is_shutdown or (may_close and not code):
                return
            # Only an exception makes launch exit with 1. It then stops the other processes.
            if code < 0:
                raise RuntimeError(f"{name} died: {signal.strsignal(-code)}")
            cause = f": {last_words.splitlines()[-1]}" if code and last_words else ""
            raise RuntimeError(f"{name} ended with exit code {code}{cause}")

        if is_set(self._arguments, "stop_on_failure"):
            self.actions += [
                RegisterEventHandler(OnProcessIO(target_action=process, on_stderr=listen)),
                RegisterEventHandler(OnProcessExit(target_action=process, on_exit=check)),
            ]
        self.actions.append(process)
