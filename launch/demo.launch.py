"""A simulated search with a simulated supervisor, or with you at the console."""

from typing import Any

from launch import LaunchDescription
from launch.actions import Shutdown
from launch_ros.actions import Node

from swarm_sim.world import INTERVENTION_MEANS
from trust_observer.formats.resources import resource
from trust_observer.launching import (
    PATIENT,
    SAMPLERS,
    Arguments,
    describe,
    is_set,
    node,
    recorder,
    stay_local,
)


def build(arguments: Arguments) -> list[Any]:
    console = is_set(arguments, "console") or bool(arguments["study"])
    if console and not is_set(arguments, "use_sim_time"):
        raise ValueError("the console pauses and restarts the clock, so it needs use_sim_time")
    person = "console_node" if console else "sim_supervisor_node"
    executables = ("swarm_sim_node", *SAMPLERS, "observer_node", person)
    # Numbers go as text, which the nodes accept and check. Empty ones are left to params_file.
    values = {
        "intervention.means": INTERVENTION_MEANS,
        "sim.publish_clock": is_set(arguments, "use_sim_time"),
        "sim.wait_for_nodes": len(executables),
        "sim.autostart": not console,
        "sim.speed": arguments["speed"],
        "sim.duration": arguments["duration"],
        "sim.seed": arguments["seed"],
        "supervisor.seed": arguments["seed"],
        "console.port": arguments["port"],
        "console.study": arguments["study"],
    }
    actions = [node(name, arguments, values, PATIENT, on_exit=Shutdown()) for name in executables]
    if is_set(arguments, "rviz"):
        config, namespace = str(resource("config/swarm.rviz")), arguments["namespace"] or None
        actions.append(
            Node(package="rviz2", executable="rviz2", namespace=namespace, arguments=["-d", config])
        )
    return [*stay_local(), *actions, *recorder(arguments)]


def generate_launch_description() -> LaunchDescription:
    return describe(
        build,
        {
            "use_sim_time": ("true", "The simulator publishes /clock, and all nodes follow it."),
            "speed": ("", "Simulated seconds in a real one. Empty leaves it to params_file."),
            "duration": ("", "Seconds of fuel. Empty leaves it to params_file."),
            "seed": ("", "Of the world and the supervisor. Empty leaves it to params_file."),
            "console": ("false", "Supervise the swarm yourself, in a browser."),
            "port": ("", "The console's port. Empty leaves it to params_file."),
            "study": ("", "Run this study file's protocol in the console."),
            "rviz": ("false", "Show the swarm in RViz."),
        },
    )
